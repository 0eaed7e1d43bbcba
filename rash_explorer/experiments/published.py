"""The figures that the paper prints, kept apart from everything that we measure.

Source: Zahoor, Bashir and Gillani, "From Propagation to Protection: Risk-Aware Diffusion for Harm
Minimization in Signed Social Networks".
"""

import pandas as pd

from ..selection.methods import HEURISTICS

BUDGETS = (5, 10, 15, 20)
METHODS = (*HEURISTICS, "greedy")

# Nodes and edges. The paper gives one result for BA, without its p⁺: we set it beside p⁺ = 0.5.
SIZES = {
    "ba-0.5": (500, None),
    "bitcoin-alpha": (3_783, 24_186),
    "bitcoin-otc": (5_881, 35_592),
    "epinions": (131_828, 841_372),
    "slashdot": (81_871, 545_671),
    "wiki-rfa": (10_835, 159_388),
}

# The runtime table: a row for each budget, a column for each method.
_REDUCTIONS = {
    "ba-0.5": [
        (38, 52, 61, 69, 75, 82, 90),
        (46, 61, 69, 77, 83, 91, 98),
        (48, 63, 71, 78, 84, 92, 99),
        (49, 64, 72, 79, 85, 93, 100),
    ],
    "bitcoin-alpha": [
        (41, 55, 65, 74, 82, 91, 98),
        (44, 58, 68, 77, 84, 94, 100),
        (45, 59, 69, 78, 85, 95, 100),
        (45, 59, 69, 78, 86, 95, 99),
    ],
    "bitcoin-otc": [
        (39, 53, 62, 71, 78, 87, 94),
        (43, 57, 67, 76, 83, 92, 98),
        (45, 59, 69, 78, 85, 94, 100),
        (46, 60, 70, 79, 86, 95, 100),
    ],
    "epinions": [
        (19, 25, 29, 34, 38, 42, 46),
        (27, 34, 40, 46, 51, 57, 63),
        (32, 41, 47, 55, 61, 68, 75),
        (35, 44, 51, 59, 66, 74, 81),
    ],
    "slashdot": [
        (25, 32, 38, 44, 49, 55, 61),
        (33, 41, 47, 53, 59, 66, 72),
        (37, 45, 52, 58, 64, 71, 79),
        (40, 48, 56, 62, 68, 75, 84),
    ],
    "wiki-rfa": [
        (29, 37, 43, 49, 55, 62, 69),
        (37, 46, 52, 58, 64, 71, 77),
        (41, 50, 57, 63, 69, 76, 83),
        (44, 54, 61, 67, 73, 81, 88),
    ],
}
_SECONDS = {
    "ba-0.5": [
        (0.001, 0.001, 0.004, 0.170, 0.20, 0.003, 3.05),
        (0.001, 0.001, 0.004, 0.171, 0.34, 0.003, 6.02),
        (0.001, 0.001, 0.004, 0.172, 0.43, 0.003, 8.91),
        (0.001, 0.001, 0.004, 0.172, 0.51, 0.003, 11.84),
    ],
    "bitcoin-alpha": [
        (0.001, 0.001, 0.006, 0.31, 0.38, 0.006, 5.42),
        (0.001, 0.001, 0.006, 0.32, 0.65, 0.006, 10.61),
        (0.001, 0.001, 0.007, 0.32, 0.91, 0.006, 15.73),
        (0.001, 0.001, 0.007, 0.32, 1.18, 0.006, 20.89),
    ],
    "bitcoin-otc": [
        (0.001, 0.001, 0.006, 0.34, 0.42, 0.006, 5.89),
        (0.001, 0.001, 0.006, 0.35, 0.71, 0.006, 11.52),
        (0.001, 0.001, 0.007, 0.35, 1.02, 0.006, 17.08),
        (0.001, 0.001, 0.007, 0.36, 1.31, 0.006, 22.56),
    ],
    "epinions": [
        (0.002, 0.002, 0.012, 1.84, 2.15, 0.018, 33.25),
        (0.002, 0.002, 0.013, 1.86, 4.20, 0.018, 65.05),
        (0.002, 0.002, 0.013, 1.87, 6.24, 0.018, 96.80),
        (0.002, 0.002, 0.014, 1.89, 8.27, 0.018, 128.40),
    ],
    "slashdot": [
        (0.001, 0.001, 0.009, 0.92, 1.10, 0.011, 19.15),
        (0.001, 0.001, 0.010, 0.93, 2.15, 0.011, 37.48),
        (0.001, 0.001, 0.010, 0.94, 3.18, 0.011, 55.65),
        (0.001, 0.001, 0.011, 0.95, 4.21, 0.011, 73.58),
    ],
    "wiki-rfa": [
        (0.001, 0.001, 0.008, 0.61, 0.73, 0.009, 13.32),
        (0.001, 0.001, 0.009, 0.62, 1.42, 0.009, 25.98),
        (0.001, 0.001, 0.009, 0.63, 2.10, 0.009, 38.45),
        (0.001, 0.001, 0.010, 0.64, 2.77, 0.009, 50.72),
    ],
}


def beside_published(table: pd.DataFrame) -> pd.DataFrame:
    """Add the paper's reduction and time to rows that name a network, a method and a k."""
    published = pd.DataFrame(
        [
            (network, k, method, float(rows[i][j]), _SECONDS[network][i][j])
            for network, rows in _REDUCTIONS.items()
            for i, k in enumerate(BUDGETS)
            for j, method in enumerate(METHODS)
        ],
        columns=["network", "k", "method", "paper_reduction", "paper_seconds"],
    )
    return table.merge(published, how="left", on=["network", "k", "method"])
