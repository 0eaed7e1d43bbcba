"""From bytes to text with plain line ends."""

import codecs
import math
import re
import unicodedata

from ....errors import InputError
from ...wording import count, quote
from .. import size_limits as limits
from ..read_options import option
from ..table import Report

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file. Save it as .xlsx or CSV",
    b"PAR1": "a Parquet file. Load it with pandas, and use SignedNetwork.from_frame",
    b"\x93NUMPY": "a NumPy array. Load it with NumPy, and use SignedNetwork.from_scipy",
    b"MATLAB ": "a MATLAB file. Load it with SciPy, and use SignedNetwork.from_scipy",
    b"\x80\x04\x95": "a pickle, which could run code. Save the network as CSV or GraphML",
    b"\x80\x05\x95": "a pickle, which could run code. Save the network as CSV or GraphML",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding=[\"']([\w.-]+)")
_STRAY = re.compile("[\udc80-\udcff]")
_CODE_PAGES = "cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256 cp932 gb18030 big5 cp949 koi8_r"
# For each code page, the range of its everyday characters, and about how many of them there are.
_EAST_ASIAN = {
    "gb18030": (b"\xb0\xa1", b"\xd7\xf9", 3_755),
    "big5": (b"\xa4\x40", b"\xc6\x7e", 5_401),
    "cp932": (b"\x82\x9f", b"\x98\x72", 3_100),
    "cp949": (b"\xb0\xa1", b"\xc8\xfe", 2_350),
}
# A Korean syllable without a rare letter is one of about 800 that make up nearly all names.
_RARE_KOREAN = re.compile("[ᄁᄄᄈᄊ쨰ᅨᅫᅰᆩᆪᆬ-ᆮᆰ-ᆶᆹ-ᆻᆽ-ᇂ]|[ᅣᅪᅬᅭᅯᅱᅲᅴ][ᆷᆸ]")
_ODD_IN_NAMES = re.compile(
    r"[¡-¿×÷ƒ†‡ˆ‰‹›˜™]\w|\w[¡-³µ-¸¹¼-¿×÷ƒ†‡ˆ‰‹›˜]|[a-z][ŠŒŽŸÀ-Þ]|[^\0-\x7f]{4}"
)


def decode(data: bytes | str, encoding: str | None, report: Report) -> str:
    """Decode a file, and say so if its encoding had to be guessed."""
    text = data if isinstance(data, str) else _decode(data, encoding, report)
    if "\0" in text.rstrip("\0"):
        raise InputError(
            "This is not a text file, or it is damaged. Save the network as CSV, .xlsx or GraphML, "
            f"or name the encoding with {option('encoding')}."
        )
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    limits.at_most(text.count("\n") if len(text) > limits.MAX_ROWS else 0, limits.MAX_ROWS, "line")
    return text.lstrip("\ufeff").rstrip("\0\x1a")


def _decode(data: bytes, encoding: str | None, report: Report) -> str:
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"This is {what}.")
    if data[257:262] == b"ustar":
        raise InputError("This is a tar archive. Unpack it, and open the file that has the edges.")
    report.encoding = encoding or _marked(data) or "utf-8"
    try:
        text = data.decode(report.encoding)
        if not text.isascii():
            text.encode()  # a few codecs let halves of surrogate pairs through
        return text
    except (LookupError, ValueError) as error:
        if report.encoding != "utf-8" or encoding or data.startswith(codecs.BOM_UTF8):
            raise InputError(
                f"The file cannot be read as {quote(report.encoding)} ({error}). Name its "
                f"encoding with {option('encoding')}, or get a fresh copy."
            ) from None
    text = data.decode("utf-8", errors="surrogateescape")
    strays = _STRAY.findall(text)
    if len(text) - len(text.encode("ascii", errors="ignore")) >= 3 * len(strays):
        report.notices.append(
            f"The file is UTF-8 but for {count(len(strays), 'byte')}, read as cp1252. If labels "
            f"are misspelled, name the encoding with {option('encoding')}."
        )
        return _STRAY.sub(lambda c: bytes([ord(c[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    report.encoding = _code_page(data)
    text = data.decode(report.encoding, errors="replace")
    if word := re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", text):
        report.notices.append(
            f"The file is not UTF-8, and was read as {report.encoding}. If {quote(word[0])} is "
            f"misspelled, name the encoding with {option('encoding')}."
        )
    return text


def _marked(data: bytes) -> str | None:
    """Return the encoding that the file itself shows."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Commas, digits and line ends give UTF-16 a zero in every other byte.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > max(10 * min(even, odd), len(data[:2000]) / 10):
        return "utf-16-le" if odd > even else "utf-16-be"
    declared = _DECLARED.match(data[:200])
    name = declared[1].decode().lower() if declared else ""
    # A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    return None if name.startswith("utf") else name or None


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    lines = [line for line in data[: 2**22].splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:500])
    # A few names are too little for statistics, so Western European wins when it reads well.
    western = sample.decode("cp1252", errors="replace")
    if "\ufffd" not in western and not _ODD_IN_NAMES.search(western):
        return "cp1252"
    best = from_bytes(sample, cp_isolation=[*_CODE_PAGES.split(), "mac_roman", "cp850"]).best()
    guess = best.encoding if best else "cp1252"
    if guess in _EAST_ASIAN:
        # These share their byte ranges, so a few names are told apart only by how usual they are.
        guess = max(_EAST_ASIAN, key=lambda encoding: _likelihood(sample, encoding))
    # Latin-1 keeps every byte distinct, so labels may look wrong but never merge.
    for encoding in (guess, "cp1252"):
        if "\ufffd" not in data.decode(encoding, errors="replace"):
            return encoding
    return "latin-1"


def _likelihood(sample: bytes, encoding: str) -> float:
    """Return the logarithm of the chance of the sample, if everyday characters are the rule."""
    low, high, everyday = _EAST_ASIAN[encoding]
    total = 0.0
    for letter in re.findall(r"[^\0-\x7f]", sample[:4000].decode(encoding, errors="replace")):
        code = letter.encode(encoding, errors="replace")
        is_usual = len(code) == 2 and low <= code <= high and (code[1] > 0xA0 or low[1] < 0xA1)
        chance = 1 / everyday if is_usual else 1e-12 if letter == "\ufffd" else 1e-6
        if is_usual and encoding == "cp949":
            chance = 2e-5 if _RARE_KOREAN.search(unicodedata.normalize("NFD", letter)) else 1 / 800
        total += math.log(chance)
    return total
