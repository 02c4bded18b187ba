"""Figures from the papers and from R, with the call that gave them."""

import pytest
from pytest import approx

from linkcrc import NoEstimateError, OverlapTable, estimate
from linkcrc.sensitivity import analyse

# Bailly et al. 2015, Table 2: total, Wald limits, df, G2. None where the paper is in error.
BREAST = {
    "HR*MTM + HR*CSP + MTM*CSP": (793, (782, 804), 0, 0.0),
    "HR*MTM + HR*CSP": (799, (779, 819), 1, 14.6),
    "MTM*CSP + HR*CSP": (807, (796, 819), 1, 2.7),
    "MTM*CSP + HR*MTM": (791, (784, 797), 1, 2.2),
    "MTM*CSP": (803, (794, 813), 2, 10.6),
    "HR*CSP": (812, (799, 824), 2, 15.6),
    "HR*MTM": (793, (783, 802), 2, 19.5),
    "HR + MTM + CSP": (806, None, 3, 24.6),
}
# Their Table 5.
COLORECTAL = {
    "HR*MTM + HR*CSP + MTM*CSP": (None, None, 0, 0.0),
    "HR*MTM + HR*CSP": (551, (479, 623), 1, 2.7),
    "MTM*CSP + HR*CSP": (527, (517, 536), 1, 0.4),
    "MTM*CSP + HR*MTM": (525, None, 1, 1.1),
    "MTM*CSP": (526, (516, 535), 2, 1.1),
    "HR*CSP": (528, (518, 538), 2, 3.7),
    "HR*MTM": (529, (508, 549), 2, 4.5),
    "HR + MTM + CSP": (527, (517, 536), 3, 4.6),
}


@pytest.mark.parametrize(
    ("cancer", "model", "printed"),
    [("breast", *row) for row in BREAST.items()]
    + [("colorectal", *row) for row in COLORECTAL.items()],
)
def test_baillys_log_linear_tables(request, cancer, model, printed):
    table = request.getfixturevalue(cancer)
    total, limits, df, deviance = printed
    got = estimate(table, "loglinear", model, interval="wald")
    assert (got.df, got.deviance) == (df, approx(deviance, abs=0.06))
    assert total is None or round(got.total) == total
    if limits:
        # The paper lets a limit fall below the number seen; we do not.
        assert (got.low, got.high) == approx((max(limits[0], table.observed), limits[1]), abs=0.6)


def test_baillys_pairs_odds_ratio_and_pooling(breast):
    checks = analyse(breast).diagnostics
    assert checks["pairs"]["petersen"].round().tolist() == [814, 766, 958]
    odds = checks["pairs"].iloc[2][["odds_ratio", "odds_low", "odds_high"]]
    assert odds.tolist() == approx([0.52, 0.37, 0.724], abs=0.005)
    pooled = estimate(breast.pool(["MTM", "CSP"]), "petersen", interval="wald")
    assert (pooled.total, pooled.low, pooled.high) == approx((803.2, 793.8, 812.5), abs=0.06)


def test_schoutens_table_4():
    # His strata are not printed. These two are made to have his 10,613 cases, 187 missed and the
    # variance that his limits imply.
    counts = [[0, 665, 1500, 8321], [0, 47, 47, 33]]
    table = OverlapTable(("MR", "PA"), counts, ("site",), (("easy",), ("hard",)))
    analysis = analyse(table, method="petersen", interval="wald")
    assert (table.observed, round(analysis.estimate.missed)) == (10_613, 187)
    shares = 100 * analysis.sensitivity["dependence"].filter(like="completeness")
    assert shares["completeness"].round(1).tolist() == [99.1, 98.3, 97.4, 96.6, 95.8, 95.0]
    assert shares["completeness_low"].tolist() == approx(
        [98.9, 97.9, 96.9, 95.9, 94.9, 94], abs=0.1
    )
    assert shares["completeness_high"].tolist() == approx(
        [99.4, 98.7, 98.0, 97.3, 96.7, 96.0], abs=0.1
    )


def test_schoutens_table_1_summed_by_registry():
    counts = [[0, 217, 387, 2248], [0, 221, 597, 2803], [0, 371, 689, 3080]]
    table = OverlapTable(("MR", "PA"), counts, ("registry",), (("IKL",), ("IKMN",), ("IKO",)))
    got = estimate(table, "petersen")
    assert got.missed == approx(167.42, abs=0.01)
    assert got.strata["completeness"].tolist() == approx([0.9871, 0.9872, 0.9803], abs=1e-4)
    assert estimate(table, "loglinear", "MR*registry + PA*registry").missed == approx(got.missed)


@pytest.mark.parametrize(
    ("method", "model", "expected"),
    [  # Rcapture 1.4-4: closedpCI.t(hepatitis, dfreq=TRUE, ...)
        ("loglinear", "P + Q + E", (388.4835, 21.5529, 350.31, 435.41)),
        ("loglinear", "P*Q + Q*E", (526.7059, 78.0217, 408.90, 734.18)),
        ("closed", "M0", (388.7883, 21.5911, 350.55, 435.80)),
        ("closed", "Mh Chao", (479.1488, 43.6872, 405.55, 579.94)),
        ("closed", "Mth Chao", (478.6739, 43.6028, 405.22, 579.27)),
        ("closed", "Mth Poisson2", (736.2901, 158.4274, 504.45, 1169.78)),
        ("closed", "Mth Darroch", (1313.4748, 516.5424, 656.24, 3022.92)),
        ("closed", "Mh Gamma3.5", (2629.0117, 1554.869, 904.20, 8950.94)),
    ],
)
def test_rcapture(hepatitis, method, model, expected):
    got = estimate(hepatitis, method, model)
    assert (got.total, got.se, got.low, got.high) == approx(expected, rel=1e-4)


def test_rcaptures_criteria(hepatitis):
    got = estimate(hepatitis, "loglinear")
    assert (got.model, got.aic, got.bic) == ("P*Q + P*E + Q*E", approx(51.39107), approx(76.6059))
    assert len(got.models) == 8


def test_care(hepatitis):
    # CARE1 1.1.0: estN.pair(HAV) and estN(HAV)
    pair = estimate(hepatitis.select(["P", "Q"]), "chapman")
    assert (pair.total, pair.se, pair.low, pair.high) == approx(
        (333.56, 28.69971, 288.679, 403.408)
    )
    forms = {"independent": 407.00379, "dependent": 970.804764, "one-step": 507.771996}
    for form, total in forms.items():
        assert estimate(hepatitis, "sample-coverage", form).total == approx(total)
    assert estimate(hepatitis, "sample-coverage").se == approx(47, rel=0.15)


def test_dga(hepatitis, breast):
    # dga 2.0.2: bma.cr(Y, Nmissing=0:(10 * n), delta=1/8, graphs3)
    for table, expected in [(hepatitis, (291, 271, 959)), (breast, (794, 787, 818))]:
        got = estimate(table, "graph-average")
        assert (got.total, got.low, got.high) == approx(expected, rel=0.003)


def test_models_without_an_estimate_are_refused_and_never_ranked(sparse):
    # MultipleSystemsEstimation 1.2.0: check_extended_MLE
    for model in ("A*B + A*C + B*C", "A*B + A*C", "A*B + B*C"):
        with pytest.raises(NoEstimateError):
            estimate(sparse, "loglinear", model)
    boundary = estimate(sparse, "loglinear", "A*C + B*C")
    assert (boundary.total, boundary.df) == (approx(296), 0)
    assert estimate(sparse, "loglinear").models["total"].max() < 2000
