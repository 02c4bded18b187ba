"""Link a simulated study with Splink or recordlinkage, for linkage_speed.py.

    python benchmarks/linkage_peers.py splink|recordlinkage|best-f1 STUDY_FOLDER OUTPUT_FOLDER

Both get every field that linkcrc gets, the same cleaning, the same blocking passes and no labels.
Neither compares across scripts, so names are romanised and also reduced to their consonants.
Each only links and writes who is who: it makes no estimate and no report.
"""

import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from anyascii import anyascii
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

NAMES = ("surname", "given_name", "father_name")
PASSES = (
    ("surname_start", "birth_date"),
    ("given_name_bones", "birth_date"),
    ("father_name_bones", "birth_date"),
    ("surname_start", "given_name_bones", "father_name_bones"),
    ("surname_start", "given_name_bones", "birth_year"),
    ("surname_start", "father_name_bones", "birth_year"),
)
THRESHOLDS = (0.05, 0.2, 0.5, 0.8, 0.95, 0.99, 0.999)
TITLES = re.compile(r"^(s[aeiy]+d(eh?|h)?|h[a]?j(i|y|ieh?|yh)?) ")


def spelling(name: str) -> str | None:
    return "".join(filter(str.isalpha, TITLES.sub("", anyascii(name).lower()))) or None


def bones(name: str) -> str | None:
    """What is left of a name in either script once vowels and doubled letters are gone."""
    letters = re.sub(r"[aeiouvwy]|(?<![cgksz])h$", "", name.replace("q", "gh").replace("zh", "j"))
    return re.sub(r"(.)\1", r"\1", letters) or None


def read_study(folder: Path) -> pd.DataFrame:
    lists = {path.stem: pd.read_csv(path, dtype=str) for path in sorted(folder.glob("?.csv"))}
    people = pd.concat(lists, names=["source", "row"]).reset_index()
    people["row"] += 1
    for name in NAMES:
        for made, change in ((name, spelling), (f"{name}_bones", bones)):
            values = people[name].dropna().unique()
            people[made] = people[name].map(dict(zip(values, map(change, values), strict=True)))
    # The start survives the loss of a surname's last word.
    people["surname_start"] = people["surname_bones"].str[:4]
    people["birth_year"] = people["birth_date"].str[:4]
    return people


def with_splink(people: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    import pyarrow as pa
    from splink import DuckDBAPI, Linker, SettingsCreator, block_on
    from splink import comparison_level_library as levels
    from splink import comparison_library as compare

    def by_frequency(column: str) -> levels.ExactMatchLevel:
        return levels.ExactMatchLevel(column, term_frequency_adjustments=True)

    def name(column: str) -> compare.CustomComparison:
        steps = [levels.NullLevel(column), by_frequency(column), by_frequency(f"{column}_bones")]
        if column == "surname":
            steps.append(by_frequency("surname_start"))
        steps += [
            levels.JaroWinklerLevel(column, 0.9),
            levels.LevenshteinLevel(f"{column}_bones", 1),
        ]
        return compare.CustomComparison([*steps, levels.ElseLevel()], output_column_name=column)

    birth = [
        levels.NullLevel("birth_date"),
        by_frequency("birth_date"),
        levels.DamerauLevenshteinLevel("birth_date", 1),
        levels.ExactMatchLevel("birth_year"),
        levels.LevenshteinLevel("birth_date", 2),
        levels.ElseLevel(),
    ]
    settings = SettingsCreator(
        link_type="dedupe_only",
        blocking_rules_to_generate_predictions=[block_on(*columns) for columns in PASSES],
        comparisons=[
            *map(name, NAMES),
            compare.CustomComparison(birth, output_column_name="birth_date"),
            compare.ExactMatch("sex"),
            compare.ExactMatch("province").configure(term_frequency_adjustments=True),
        ],
        retain_matching_columns=False,
    )
    table = pa.Table.from_pandas(people.rename_axis("unique_id").reset_index().drop(columns="row"))
    linker = Linker(DuckDBAPI().register(table), settings)
    all_agree = block_on(*(f"{column}_bones" for column in NAMES), "birth_date")
    linker.training.estimate_probability_two_random_records_match([all_agree], recall=0.5)
    linker.training.estimate_u_using_random_sampling(max_pairs=2e6, seed=0)
    for columns in (("surname_bones", "birth_date"), [f"{column}_bones" for column in NAMES]):
        linker.training.estimate_parameters_using_expectation_maximisation(block_on(*columns))
    linker.training.estimate_parameters_using_expectation_maximisation(
        block_on("given_name_bones", "father_name_bones", "birth_date")
    )
    found = linker.inference.predict(threshold_match_probability=0.05).as_pandas_dataframe()
    return tuple(found[c].to_numpy() for c in ("unique_id_l", "unique_id_r", "match_probability"))


def with_recordlinkage(people: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    import recordlinkage

    index = recordlinkage.Index()
    for columns in PASSES:
        index.block(list(columns))
    # With mostly true pairs among the candidates, EM needs some strangers to learn from.
    index.random(len(people), replace=True, random_state=0)
    compare = recordlinkage.Compare()
    for column in NAMES:
        compare.string(f"{column}_bones", f"{column}_bones", method="jarowinkler", threshold=0.88)
    for column in ("birth_date", "sex", "province"):
        compare.exact(column, column)
    features = compare.compute(index.index(people).unique(), people)
    classifier = recordlinkage.ECMClassifier()
    classifier.fit(features)
    found = classifier.prob(features)
    return *(found.index.get_level_values(side).to_numpy() for side in (0, 1)), found.to_numpy()


def persons(records: pd.DataFrame, pairs: np.ndarray, threshold: float) -> pd.DataFrame:
    left, right, _ = pairs[:, pairs[2] >= threshold].astype(int)
    graph = coo_array((np.ones(len(left)), (left, right)), shape=(len(records),) * 2)
    person = connected_components(graph, directed=False)[1]
    return records[["source", "row"]].assign(person_id=person)


def link(peer: str, study: Path, output: Path) -> None:
    people = read_study(study)
    pairs = np.array({"splink": with_splink, "recordlinkage": with_recordlinkage}[peer](people))
    output.mkdir(parents=True, exist_ok=True)
    persons(people, pairs, 0.5).to_csv(output / "records.csv", index=False)
    np.save(output / "pairs.npy", pairs[:, pairs[2] >= THRESHOLDS[0]])


def best_f1(study: Path, output: Path) -> float:
    """At the threshold that the truth shows to be best, which no user could know."""
    from linkcrc.simulation import evaluate

    records, pairs = pd.read_csv(output / "records.csv"), np.load(output / "pairs.npy")
    return max(evaluate(persons(records, pairs, t), study / "truth.csv").f1 for t in THRESHOLDS)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["best-f1", study, output]:
            print(best_f1(Path(study), Path(output)))
        case ["splink" | "recordlinkage" as peer, study, output]:
            link(peer, Path(study), Path(output))
        case _:
            raise SystemExit(__doc__)
