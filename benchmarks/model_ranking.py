"""Times the ranking of all 6,893 five-list log-linear models, existence checks included.

python benchmarks/model_ranking.py [TABLE.csv ...]
"""

import sys
import time
import warnings
from pathlib import Path

import numpy as np

import linkcrc
from linkcrc.overlap import OverlapTable, histories


def simulated(total: int, capture: float) -> OverlapTable:
    times = histories(5).sum(axis=1)
    counts = np.random.default_rng(0).multinomial(
        total, capture**times * (1 - capture) ** (5 - times)
    )
    return OverlapTable(tuple("ABCDE"), counts * (times > 0))


def main() -> None:
    warnings.simplefilter("ignore", linkcrc.EstimateWarning)
    tables = {"simulated, full": simulated(10_000, 0.4), "simulated, sparse": simulated(600, 0.15)}
    tables |= {Path(path).stem: linkcrc.read_overlap(path) for path in sys.argv[1:]}
    for name, table in tables.items():
        start = time.process_time()
        ranked = len(linkcrc.estimate(table, "loglinear", "aic").models)
        seconds = time.process_time() - start
        empty = np.count_nonzero(table.counts[0, 1:] == 0)
        print(
            f"{name}: {empty} empty cells, {ranked:,} models with a total, {seconds:.2f} s of CPU"
        )


if __name__ == "__main__":
    main()
