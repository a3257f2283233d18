"""Reading a user's file as text, however Windows, a spreadsheet or an editor saved it."""

import codecs
import re
import unicodedata
from functools import lru_cache
from pathlib import Path

from studies.errors import InputError, nearest, quoted

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*[A-Za-z]|[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u200b\ufeff\u202a-\u202e]"
)
_UNDECODED = re.compile("[\udc80-\udcff]")
_FENCE = re.compile(r"\A\s*?```\w*[ \t]*$(.*)^```\s*\Z", re.DOTALL | re.MULTILINE)


def read_bytes(path: Path, limit: int) -> bytes:
    """The bytes of a file of at most `limit` bytes."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder; name a file in it")
        with path.open("rb") as file:
            too_large = path.stat().st_size > limit
            data = b"" if too_large else file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file{_similar_file(path)}") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read ({reason}); check the path") from None
    if too_large or len(data) > limit:
        raise InputError(
            f"{path}: the file is larger than the limit of {limit // 10**6} MB; split the file"
        )
    return data


def _similar_file(path: Path) -> str:
    try:
        match = nearest(path.name, (entry.name for entry in path.parent.iterdir()), 0.8)
    except OSError:
        match = None
    return f"; did you mean {match!r}?" if match else "; check the path"


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """Text with plain line ends, and a remark if its encoding had to be guessed."""
    remarks = []
    if encoding is None:
        encoding = _unicode_encoding(data)
    if encoding is None:
        text, remark = _decode_legacy(data)
        remarks.append(remark)
    else:
        try:
            text = data.decode(encoding)
        except (LookupError, ValueError):
            raise InputError(
                f"the file is not {quoted(encoding)} text; save it again as UTF-8"
            ) from None
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if len(re.findall(r"[\x01-\x08\x0e-\x1a]", text[:4000])) > 3:
        raise InputError("this is not a text file; save it as UTF-8 text")
    fenced = _FENCE.match(text)
    return fenced[1] if fenced else text, remarks


def _unicode_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    start = data[:400]
    for offset, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 4 and not start[1 - offset :: 2].count(0):
            return name
    return "utf-8" if _try_decode(data, "utf-8") is not None else None


def _try_decode(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _decode_legacy(data: bytes) -> tuple[str, str]:
    """Guess a code page. Digits and Latin letters are the same in all, so only names can suffer."""
    mixed = data.decode("utf-8", "surrogateescape")
    first = _UNDECODED.search(mixed)
    line = mixed.count("\n", 0, first.start() if first else 0) + 1
    page = _code_page(data, mixed)
    if page == "cp1252":
        text = _UNDECODED.sub(lambda m: bytes([ord(m[0]) - 0xDC00]).decode(page, "replace"), mixed)
    else:
        text = data.decode(page)
    cure = "if names look wrong, save the file as UTF-8"
    return text, f"line {line} is not UTF-8 and was read as code page {page}; {cure}"


def _code_page(data: bytes, mixed: str) -> str:
    # Western text has its accents one or two at a time; other scripts fill whole words.
    if not re.search(rb"[\x80-\xff]{3}|(?:[\x81-\x9f][\x40-\xfc]){2}", data):
        return "cp1252"
    stray = len(_UNDECODED.findall(mixed))
    if sum(not character.isascii() for character in mixed) > 3 * stray:
        return "cp1252"
    words = re.findall(r"[^\x00-\x7f]+", _try_decode(data, "cp1251") or "")
    if words and all(re.fullmatch("[А-ЯЁ]?[а-яё]*[²³°]?|[А-ЯЁ]+|МПа|кПа|кН|№", w) for w in words):
        return "cp1251"
    korean = _try_decode(data, "euc_kr")
    if korean and not re.search(r"[^\x00-\x7f\uac00-\ud7a3]", korean):
        return "cp949"
    for test, page in (("gb2312", "gbk"), ("cp932", "cp932"), ("gbk", "gbk")):
        if _try_decode(data, test) and _try_decode(data, page):
            return page
    return "cp1252"


def clean(text: str) -> str:
    """One line of text without control codes, odd spaces or detached accents."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """A name without its letter case and separators, for matching headings to variables."""
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFKC", name).casefold())


def unaccented(text: str) -> str:
    """A text in lower case and without the accents of Latin letters."""
    if text.isascii():
        return text.lower()
    parted = unicodedata.normalize("NFKD", text.casefold())
    return unicodedata.normalize("NFC", re.sub("(?<=[a-z])[\u0300-\u036f]+", "", parted))


def plain_key(name: str) -> str:
    """A `name_key` without accents and full stops, for matching words of several languages."""
    return name_key(unaccented(name)).replace(".", "")
