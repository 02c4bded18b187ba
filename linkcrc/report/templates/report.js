// The report is complete without this script, which only saves figures and copies text.
const PRINT_DPI = 600;

function download(blob, name) {
  const link = document.createElement("a");
  Object.assign(link, { href: URL.createObjectURL(blob), download: name }).click();
}

async function toPng(svg) {
  const image = new Image();
  image.src = "data:image/svg+xml," + encodeURIComponent(svg);
  await image.decode();
  const canvas = document.createElement("canvas");
  const zoom = Math.min(PRINT_DPI / 96, 16000 / image.height); // browsers refuse a taller canvas
  canvas.width = image.width * zoom;
  canvas.height = image.height * zoom;
  const pen = canvas.getContext("2d");
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

for (const button of document.querySelectorAll("[data-save]")) {
  button.onclick = async () => {
    const figure = button.closest("figure");
    const svg = new XMLSerializer().serializeToString(figure.querySelector(".wide svg"));
    const kind = button.dataset.save;
    const blob = kind === "png" ? await toPng(svg) : new Blob([svg], { type: "image/svg+xml" });
    download(blob, `${figure.dataset.name}.${kind}`);
  };
}

for (const button of document.querySelectorAll("[data-copy]")) {
  button.onclick = async () => {
    const passage = button.closest("p").previousElementSibling;
    getSelection().selectAllChildren(passage); // so that Ctrl+C works where the clipboard is barred
    await navigator.clipboard.writeText(passage.innerText);
    button.textContent = "Copied";
  };
}

addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details:not([open])");
  folded.forEach((table) => (table.open = true));
  addEventListener("afterprint", () => folded.forEach((table) => (table.open = false)), { once: true });
});
