"""Turns a file's bytes into UTF-8, by the encoding that is given or that the bytes show."""

import codecs
import re
from collections.abc import Callable

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# With no mark, these show by the NULs around the first characters, if those are ASCII.
_UNMARKED = {
    "utf-32-le": rb"([^\0]\0\0\0){2}",
    "utf-32-be": rb"(\0\0\0[^\0]){2}",
    "utf-16-le": rb"([^\0]\0){2}",
    "utf-16-be": rb"(\0[^\0]){2}",
}
_OTHER_FORMATS = {
    rb"PK\x03\x04": "a zip archive or an Excel workbook",
    rb"BZh[1-9]1AY": "bzip2 data",
    rb"\xfd7zXZ": "xz data",
    rb"\x28\xb5\x2f\xfd": "Zstandard data",
    rb"\x89RLC": "a snapshot",
    rb"[^\r\n]{0,1000}\0": "binary data",
}
# Western words have few accents in a row. Cyrillic, Greek or Chinese ones, read as Western, are nothing else.
# Letters of DOS and Mac code pages fall on Windows' gaps and signs.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|[A-Za-z][\x82\x84\x86-\x89\xb3\xb9][a-z]")
_BEYOND_ASCII = re.compile("[^\0-\x7f]")
_GIVE_ENCODING = "save the file as UTF-8, or give the option encoding"


def encoding_of(raw: bytes, given: str | None = None) -> str | None:
    """A byte-order mark prevails over what is given."""
    encoding = next((name for mark, name in _MARKS.items() if raw.startswith(mark)), given)
    return encoding or next((name for name, start in _UNMARKED.items() if re.match(start, raw)), None)


def other_format_of(raw: bytes) -> str | None:
    """What it is, if it is no text."""
    return next((name for start, name in _OTHER_FORMATS.items() if re.match(start, raw)), None)


def as_utf8(raw: bytes, encoding: str | None, warn: Callable[[str], None], whole: bool) -> bytes:
    """The result has no byte-order mark. If `raw` is not the `whole` file, its last line is dropped."""
    encoding = encoding_of(raw, encoding)
    if encoding is None:
        if other := other_format_of(raw):
            raise ValueError(f"this is {other}, and an edge file is text, gzipped text or Parquet")
    else:
        raw = _decoded(raw, encoding, whole).encode()
    if not whole:
        raw = raw[: max(raw.rfind(b"\n"), raw.rfind(b"\r")) + 1]
    return raw if _is_utf8(raw) else _from_windows(raw, warn)


def _decoded(raw: bytes, encoding: str, whole: bool) -> str:
    try:
        # Only `str.encode` tells text encodings from other codecs.
        "".encode(encoding)
        return codecs.getincrementaldecoder(encoding)().decode(raw, final=whole)
    except LookupError:
        raise ValueError(f"there is no encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = _line_after(error.object[: error.start].decode(encoding, "replace"))
        raise ValueError(f"line {line}: the {error.encoding} text is cut or corrupt") from None


def _is_utf8(raw: bytes) -> bool:
    try:
        raw.isascii() or raw.decode()
    except UnicodeDecodeError:
        return False
    return True


def _from_windows(raw: bytes, warn: Callable[[str], None]) -> bytes:
    if _BEYOND_ASCII.search(raw.decode(errors="ignore")) or _NOT_WESTERN.search(raw):
        before = re.split("[\udc80-\udcff]", raw.decode(errors="surrogateescape"), maxsplit=1)[0]
        raise ValueError(f"line {_line_after(before)}: not UTF-8, nor all Western Windows text: {_GIVE_ENCODING}")
    text = raw.decode("cp1252")
    first = next(_BEYOND_ASCII.finditer(text)).start()
    word = re.split(r"[\s,;|]", text[max(0, first - 30) : first])[-1] + re.split(r"[\s,;|]", text[first:][:30])[0]
    line = _line_after(text[:first])
    warn(f"line {line}: not UTF-8, so read as Windows-1252, which gives {word!r}; if that is wrong, {_GIVE_ENCODING}")
    return text.encode()


def _line_after(text: str) -> int:
    return 1 + text.count("\n") + text.count("\r") - text.count("\r\n")
