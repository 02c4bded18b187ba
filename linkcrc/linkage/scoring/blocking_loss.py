"""How many true pairs blocking never offered for comparison.

Imagined second records are made for a sample of real ones. Each field of such a record keeps its
blocking keys or loses them as it did in a true pair picked at random, and the passes are replayed.
This assumes, as the model does, that errors in different fields are independent.
"""

import numpy as np

from linkcrc.arrays import Floats
from linkcrc.linkage.fields.lineup import Lineup
from linkcrc.linkage.scoring.blocking import PROBES, Candidates
from linkcrc.linkage.scoring.evidence import Evidence

_IMAGINED_PAIRS = 60_000
_PRIOR_MATCHES = 1.0  # taken to keep their keys, so that a study with no matches loses none


def blocking_recall(
    lineup: Lineup,
    candidates: Candidates,
    evidence: Evidence,
    matches: Floats,
    rng: np.random.Generator,
) -> float:
    """`matches` is the number of true pairs that each row of `evidence` stands for."""
    probe = np.arange(_IMAGINED_PAIRS) % min(PROBES, lineup.records)
    kept = np.zeros(len(probe), np.int64)
    one, other = np.append(evidence.left, evidence.right), np.append(evidence.right, evidence.left)
    for field in sorted({key.field for key in candidates.keys}):
        fair = np.tile(matches * (evidence.found_through >> field & 1 == 0), 2)
        fair *= lineup.fields[field].codes[one] >= 0
        pattern = np.zeros(len(one) + 1, np.int64)
        for bit, key in enumerate(candidates.keys):
            if key.field == field:
                pattern |= np.append(key.codes[one] == key.codes[other], True) << bit
        patterns, which = np.unique(pattern, return_inverse=True)
        often = np.bincount(which, np.append(fair, _PRIOR_MATCHES))
        kept |= rng.choice(patterns, len(probe), p=often / often.sum())
    found = np.zeros(len(probe), bool)
    for done in candidates.passes:
        needed = sum(1 << bit for bit in done.keys)
        found |= done.reached[probe] & (kept & needed == needed)
    return float(found.mean())
