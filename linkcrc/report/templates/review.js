// Whatever came from a user's file reaches the page as a text node, never as markup.
const data = JSON.parse(document.getElementById("data").textContent);
const $ = (id) => document.getElementById(id);
const count = (n) => n.toLocaleString("en");

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// ---- Answers. The browser keeps {decision, time, saved} under a hash of the pair, and no more.

const PREFIX = "linkcrc:";
const allPairs = data.queues.flatMap((queue) => queue.pairs);
const answers = new Map();
const undoable = [];

function restore() {
  try {
    for (const pair of allPairs) {
      const kept = JSON.parse(localStorage.getItem(PREFIX + pair.id));
      if (kept) answers.set(pair.id, kept);
      else answers.delete(pair.id);
    }
  } catch {
    warnOfNoStorage();
  }
}

function keep(pair, answer) {
  if (answer) answers.set(pair.id, answer);
  else answers.delete(pair.id);
  try {
    if (answer) localStorage.setItem(PREFIX + pair.id, JSON.stringify(answer));
    else localStorage.removeItem(PREFIX + pair.id);
  } catch {
    warnOfNoStorage();
  }
}

function warnOfNoStorage() {
  say("This browser will not remember your answers. Save them before you close the page.");
  onbeforeunload = (event) => void (unsaved() && event.preventDefault());
}

// An answer that the run had already read counts only once: as a row of the study's file.
function newAnswer(pair) {
  const answer = answers.get(pair.id);
  const known = pair.earlier && answer?.saved && answer.time <= pair.earlier.time;
  return known ? undefined : answer;
}

const decisionOn = (pair) => (newAnswer(pair) ?? pair.earlier)?.decision;
const unsaved = () => allPairs.filter((pair) => newAnswer(pair)?.saved === false).length;

// ---- Moving about. `place` is past the last pair once a queue is finished.

let queue;
let place;

function nextOpen(from) {
  const later = queue.pairs.findIndex((pair, at) => at >= from && !decisionOn(pair));
  const first = queue.pairs.findIndex((pair) => !decisionOn(pair));
  if (queue.answered) return from;
  return later >= 0 ? later : first >= 0 ? first : queue.pairs.length;
}

function begin(chosen) {
  queue = chosen;
  place = nextOpen(0);
  show();
}

function step(by) {
  place = Math.max(0, Math.min(queue.pairs.length - 1, place + by));
  show();
}

function decide(decision) {
  const pair = queue.pairs[place];
  if (!pair) return;
  undoable.push({ queue, place, before: answers.get(pair.id) });
  keep(pair, { decision, time: new Date().toISOString().slice(0, 19) + "Z", saved: false });
  place = nextOpen(place + 1);
  say("");
  show();
}

function undo() {
  const last = undoable.pop();
  if (!last) return;
  ({ queue, place } = last);
  keep(queue.pairs[place], last.before && { ...last.before, saved: false });
  show();
}

// ---- Saving

function csvCell(text) {
  const inert = /^[=+\-@\t\r]/.test(text) ? "'" + text : text; // or Excel would run it
  return `"${inert.replaceAll('"', '""')}"`;
}

function save() {
  const reviewer = $("reviewer").value.trim();
  if (!reviewer) {
    say("Type your name beside “Reviewer” and press Enter: it is saved with your decisions.");
    return $("reviewer").focus();
  }
  const answered = allPairs.filter(newAnswer);
  const replaced = new Set(answered.map((pair) => pair.id));
  const rows = [
    ...data.earlier.filter((answer) => !replaced.has(answer.id)),
    ...answered.map((pair) => ({ ...pair, ...newAnswer(pair), reviewer })),
  ];
  if (!rows.length) return say("There is nothing to save yet.");
  const lines = rows.map((row) =>
    [row.decision, row.reviewer, row.time, row.sample, ...row.keys, data.format].map(csvCell).join(),
  );
  const text = ["\ufeffdecision,reviewer,time,sample,key_a,key_b,format", ...lines, ""].join("\r\n");
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  element("a", { href, download: "decisions.csv" }).click();
  for (const pair of answered) keep(pair, { ...newAnswer(pair), saved: true });
  say(
    `decisions.csv is in your downloads, with all answers so far (${count(rows.length)}). ` +
      "Put it beside your study file, in place of any older one.",
  );
  show();
  $("pair").focus({ preventScroll: true });
}

function forget() {
  if (!confirm("Forget the answers given on this page? Files that you saved are not touched.")) return;
  for (const pair of allPairs) keep(pair, undefined);
  undoable.length = 0;
  begin(queue);
}

// ---- Differences

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/u;

// For each side, which of its pieces lie outside the longest run that both share in order.
function unshared(a, b) {
  const longest = Array.from({ length: a.length + 1 }, () => new Uint16Array(b.length + 1));
  for (let i = a.length - 1; i >= 0; i--)
    for (let j = b.length - 1; j >= 0; j--)
      longest[i][j] =
        a[i] === b[j] ? longest[i + 1][j + 1] + 1 : Math.max(longest[i + 1][j], longest[i][j + 1]);
  const marks = [a.map(() => true), b.map(() => true)];
  if (longest[0][0] < Math.min(a.length, b.length) * 0.6) return marks; // alike only by chance
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    if (a[i] === b[j]) marks[0][i++] = marks[1][j++] = false;
    else if (longest[i + 1][j] >= longest[i][j + 1]) i++;
    else j++;
  }
  return marks;
}

// Letters that join are marked by the word, as a mark inside a word can break its shape.
function cut(text, kind) {
  if (kind === "date") return text.split(/([-, ]+)/);
  if (kind === "name" && RIGHT_TO_LEFT.test(text)) return text.split(/(\s+)/);
  return ["name", "id", "code", "text"].includes(kind) ? [...text] : [text];
}

function marked(values, kind) {
  const pieces = values.map((value) => cut(value, kind));
  const plain = values.map((value, side) => {
    const folded = cut(foldedOf.get(value) ?? value, kind);
    return (folded.length === pieces[side].length ? folded : pieces[side]).map((it) => it.toLowerCase());
  });
  const marks = unshared(...plain);
  return pieces.map((side, which) =>
    side.reduce((nodes, piece, at) => {
      if (!marks[which][at]) nodes.push(piece);
      else if (marks[which][at - 1]) nodes.at(-1).append(piece);
      else nodes.push(element("mark", {}, piece));
      return nodes;
    }, []),
  );
}

// ---- Showing

function fieldRow(field, values, evidence) {
  const readings = values.map((value) => (field.kind === "name" && readingOf.get(value)) || "");
  // Between two scripts, or an age and a date, everything differs: marks would say nothing.
  const [a, b] = values.map((value, side) => Boolean(readings[side]) || value.startsWith("aged "));
  const comparable = field.compared && values.every(Boolean) && a === b;
  const contents = comparable ? marked(values, field.kind) : values.map((value) => [value]);
  const cells = values.map((value, side) =>
    element(
      "td",
      { className: "value" },
      value && element("bdi", { dir: RIGHT_TO_LEFT.test(value) ? "rtl" : "ltr" }, ...contents[side]),
      element("small", {}, value ? readings[side] : "not recorded"),
    ),
  );
  const label = element("th", { scope: "row" }, field.label);
  const why = element("td", { className: "why" }, ...evidence.map(weighed));
  const against = evidence.some(([, , weight]) => weight <= -1);
  const className = !field.compared ? "carried" : against ? "differs" : "";
  return element("tr", { className }, label, ...cells, why);
}

function weighed([field, agreement, weight], _, all) {
  const words = all.length > 1 ? `${field}: ${agreement}` : agreement;
  if (!weight) return element("div", {}, words);
  const bar = element("i", {});
  bar.style.width = `${Math.min(100, Math.abs(weight) * 7)}%`;
  const figure = element("b", {}, (weight > 0 ? "+" : "−") + Math.abs(weight).toFixed(1));
  return element("div", { className: weight > 0 ? "for" : "against" }, figure, words, bar);
}

function showPair(pair) {
  $("pair").classList.toggle("blind", !pair.evidence);
  $("place").textContent = `Pair ${count(place + 1)} of ${count(queue.pairs.length)}`;
  $("verdict").textContent = decisionOn(pair) ? `Answered: ${decisionOn(pair)}` : "";
  $("verdict").dataset.decision = decisionOn(pair) ?? "";
  $("reason").textContent = pair.reason;
  pair.records.forEach((record, side) =>
    $(`origin-${side}`).replaceChildren(
      element("bdi", {}, record.source),
      element("small", {}, `row ${record.line}`),
    ),
  );
  const rows = data.fields.flatMap((field, at) => {
    const values = pair.records.map((record) => record.values[at]);
    return values.some(Boolean) ? [fieldRow(field, values, pair.evidence?.[at] ?? [])] : [];
  });
  $("fields").replaceChildren(...rows);
  $("back").disabled = place === 0;
  $("forward").disabled = place === queue.pairs.length - 1;
}

function showFinished() {
  const next = data.queues.find((other) => !other.pairs.every(decisionOn));
  $("finished-title").textContent = queue.pairs.length ? "All answered" : "No pair is in doubt";
  $("finished-text").replaceChildren(
    next
      ? element("button", { onclick: () => begin(next) }, `Go on to: ${next.title}`)
      : queue.pairs.length
        ? "Save your decisions, and run the study again."
        : "There is nothing to review.",
  );
}

function showQueue(one, tab) {
  const done = one.pairs.filter(decisionOn).length;
  tab.ariaPressed = one === queue;
  tab.replaceChildren(
    element("b", {}, one.title),
    element("small", {}, `${count(done)} of ${count(one.pairs.length)}`),
    element("progress", { max: one.pairs.length || 1, value: done }),
  );
}

function show() {
  const pair = queue.pairs[place];
  $("about").textContent = queue.pairs.length ? queue.about : "";
  $("pair").hidden = !pair;
  $("finished").hidden = Boolean(pair);
  if (pair) showPair(pair);
  else showFinished();
  data.queues.forEach((one, at) => showQueue(one, $("queues").children[at]));
  for (const button of decisionButtons) {
    button.disabled = !pair;
    button.ariaPressed = Boolean(pair) && decisionOn(pair) === button.dataset.decision;
  }
  $("undo").disabled = !undoable.length;
  $("unsaved").textContent = unsaved() ? `(${count(unsaved())} new)` : "";
}

function say(message) {
  $("message").textContent = message;
  $("message").hidden = !message;
}

// ---- Wiring

const readingOf = new Map(data.readings);
const foldedOf = new Map(data.folded);
const decisionButtons = $("answers").querySelectorAll("[data-decision]");
const KEYS = {
  s: () => decide("same"),
  d: () => decide("different"),
  u: () => decide("unsure"),
  z: undo,
  arrowleft: () => step(-1),
  arrowright: () => step(1),
};

onkeydown = (event) => {
  // On a Persian or Russian keyboard the key's place stands in for its letter.
  const key = (/^[ -~]+$/.test(event.key) ? event.key : event.code.replace("Key", "")).toLowerCase();
  const command = event.ctrlKey || event.metaKey;
  const typing = event.target === $("reviewer");
  const plain = !typing && !event.altKey && (!command || key === "z");
  const action = command && key === "s" ? save : plain && KEYS[key];
  if (!action) return;
  event.preventDefault();
  if (!event.repeat || key.startsWith("arrow")) action(); // a held key must not answer unseen pairs
};

for (const button of decisionButtons) button.onclick = () => decide(button.dataset.decision);
$("queues").append(...data.queues.map((one) => element("button", { onclick: () => begin(one) })));
$("back").onclick = KEYS.arrowleft;
$("forward").onclick = KEYS.arrowright;
$("undo").onclick = undo;
$("forget").onclick = forget;
$("saving").onsubmit = (event) => {
  event.preventDefault();
  const onlyNamed = document.activeElement === $("reviewer") && $("message").hidden;
  if (onlyNamed) $("pair").focus();
  else save();
};
onstorage = () => {
  restore(); // another tab has answered
  show();
};

restore();
begin(data.queues.find((one) => !one.pairs.every(decisionOn)) ?? data.queues[0]);
