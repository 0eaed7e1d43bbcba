"""Run several notebooks in one kernel, since starting it takes longer than most of them do."""

from tests.kernel import executed

RESET = "%reset -f"
# Figures are drawn in full, but with few pixels.
SMALL_FIGURES = "from rash_explorer.plots import figure; figure._SCREEN_DPI = 15"
OFFLINE = "from rash_explorer.networks import datasets; del datasets.Dataset.fetch"


def executed_in_turn(notebooks, folder, first=""):
    """Run lists of cells' sources, each in an empty namespace, and return each one's cells."""
    sources = [f"{SMALL_FIGURES}\n{first}"]
    for cells in notebooks:
        sources += [RESET, *cells]
    ran = []
    for cell in executed(sources, folder).cells[1:]:
        if cell.source == RESET:
            ran.append([])
        else:
            ran[-1].append(cell)
    return ran
