"""Edge lists in which each line ends in a Python dictionary, as NetworkX writes them."""

import re

from ....errors import InputError
from ...wording import quote
from ..cells.rows import lines_of
from ..read_options import Options
from ..table import Report, Table, attribute_columns, numbered

_WITH_DICT = re.compile(r"(\S+?)[ \t,;]+(\S+?)[ \t,;]+\{(.*)\}\s*")
_ITEM = re.compile(r"""'([^']{1,99})': (?:np\.\w{1,20}\()?(?:'([^']*)'|"([^"]*)"|([^,)]*))""")


def has_dicts(text: str) -> bool:
    """Recognise ``ana bo {'weight': -1}``, which NetworkX's ``write_edgelist`` writes."""
    first = next((line for line in lines_of(text) if line.strip() and line[0] != "#"), "")
    return bool(re.search(r"[ \t,;]\{('.*)?\}\s*$", first[:500]))


def read_dicts(text: str, options: Options, report: Report) -> Table:
    """Read such lines by pattern. Nothing is evaluated."""
    records, lines = [], []
    for line, content in enumerate(lines_of(text), 1):
        if content.strip() and content[0] != "#":
            if len(content) > 5000 or not (match := _WITH_DICT.fullmatch(content)):
                raise InputError(
                    f"Line {line} is {quote(content.strip())}, not two labels and their "
                    "attributes. If labels have spaces, save the graph as GraphML or CSV."
                )
            values = {key: "".join(value) for key, *value in _ITEM.findall(match[3])}
            records.append(values | {"source": match[1], "target": match[2]})
            lines.append(line)
    return Table(attribute_columns(records), locate=numbered(lines))
