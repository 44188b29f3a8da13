"""From the bytes of a file to its lines, and from lines to rows of cells."""

from __future__ import annotations

import codecs
import csv
import io
import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, Any, NamedTuple

from charset_normalizer import from_bytes
from tqdm import tqdm

MAX_LINE = 1_000_000
MAX_COLUMNS = 16_384
#: The encoding is judged by this many bytes.
_SAMPLE = 65_536
_NOT_TEXT = {
    rb"PK\x03\x04": "a workbook (.xlsx or .ods) or a zip archive. Save the sheet as CSV",
    rb"\xd0\xcf\x11\xe0": "a workbook (.xls). Save the sheet as CSV",
    rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)": "a workbook or a page in XML. Save it as CSV",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd": "compressed. Unpack it, or pipe it to --input -",
    rb"%PDF-|PAR1\x15|\x89PNG|\x89HDF|SQLite format": "not a text file. Export its table as CSV",
    rb'\s*(\[\s*)?\{\s*"': "JSON. Export its table as CSV",
}
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8": (codecs.BOM_UTF8,),
}
#: What Windows saves text in, beyond western Europe and the Americas.
_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]


def _as_windows(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


# A log may begin in ASCII, which passes for UTF-8, and have its first accent far down.
codecs.register_error("srk-mline", _as_windows)


class Row(NamedTuple):
    """The cells that begin on a `line`, counted from 1."""

    line: int
    cells: list[str]


def _encoding(sample: bytes) -> str:
    for encoding, marks in _MARKS.items():
        if sample.startswith(marks):
            return encoding
    even, odd = sample[:200:2].count(0), sample[1:200:2].count(0)
    if abs(even - odd) > len(sample[:200]) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(sample, final=len(sample) < _SAMPLE)
    except UnicodeDecodeError:
        return _code_page(sample)
    return "utf-8"


def _code_page(sample: bytes) -> str:
    """Return a code page. A few accents among Latin letters are too little to tell them apart by."""
    for encoding in ("cp1252", "cp850", "mac_roman"):
        if re.search(r"\W°[CF]\b", sample.decode(encoding, "replace")):
            break
    else:
        encoding = "cp1252"
    words = b"\n".join(line for line in sample.splitlines() if not line.isascii())
    if re.search(rb"[\x80-\xff]{4}", words) and (best := from_bytes(words, cp_isolation=_CODE_PAGES).best()):
        encoding = best.encoding
        warnings.warn(f"The file seems to be in {encoding}. If it is not, give --encoding.", stacklevel=1)
    return encoding


class _Bytes(io.RawIOBase):
    """A stream whose `sample` has been looked at, from its start again. A pipe cannot be rewound."""

    def __init__(self, stream: IO[bytes], progress: Any) -> None:
        self.stream, self.progress = stream, progress
        self.sample = self.unread = stream.read(_SAMPLE)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.unread[: len(buffer)] or self.stream.read(len(buffer))
        self.unread = self.unread[len(data) :]
        buffer[: len(data)] = data
        self.progress.update(len(data))
        return len(data)


@contextmanager
def lines_of(name: str, encoding: str | None) -> Iterator[Iterator[str]]:
    """Open a file, or standard input for "-". On a terminal, a progress bar follows a long read."""
    with ExitStack() as stack:
        try:
            stream = sys.stdin.buffer if name == "-" else stack.enter_context(open(name, "rb"))
        except OSError as error:
            raise OSError(f"could not read {name!r}: {error.strerror}") from None
        size = None if name == "-" else Path(name).stat().st_size or None
        progress = tqdm(total=size, unit="B", unit_scale=True, delay=1.0, leave=False, disable=None)
        raw = _Bytes(stream, stack.enter_context(progress))
        for start, what in _NOT_TEXT.items():
            if re.match(start, raw.sample):
                raise ValueError(f"{'the input' if name == '-' else repr(name)} is {what}")
        encoding = encoding or _encoding(raw.sample)
        try:
            errors = "srk-mline" if codecs.lookup(encoding).name == "utf-8" else "replace"
            text = io.TextIOWrapper(io.BufferedReader(raw), encoding, errors)
        except LookupError:
            raise ValueError(f"there is no encoding {encoding!r}. Try utf-8, utf-16 or cp1252") from None
        yield _lines(text)


def _lines(text: IO[str]) -> Iterator[str]:
    for number, line in enumerate(iter(partial(text.readline, MAX_LINE + 1), ""), 1):
        if len(line) > MAX_LINE and line[-1] != "\n":
            raise ValueError(f"line {number} is longer than the limit of {MAX_LINE} characters")
        # Byte-order marks, the padding that a power cut leaves, and DOS's end of file.
        yield line.strip("\ufeff\0\x1a").replace("\0", "\ufffd")


def rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    """Yield the rows that have anything in them. A quotation mark that is never closed ends with its line."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    lines = iter(lines if separator != " " else (line.replace("\t", " ").strip() + "\n" for line in lines))
    dialect: dict[str, Any] = {"delimiter": separator, "skipinitialspace": True}
    taken: list[str] = []
    again: Iterator[str] = iter(())
    number = 1

    def noted() -> Iterator[str]:
        for line in chain(again, lines):
            taken.append(line)
            yield line

    while True:
        try:
            for cells in csv.reader(noted(), strict=True, **dialect):
                if "".join(cells).strip():
                    yield Row(number, cells)
                number += len(taken)
                taken.clear()
            return
        except csv.Error:
            yield Row(number, next(csv.reader([taken[0].rstrip("\n")], **dialect)))
            number, again = number + 1, iter([*taken[1:], *again])
            taken.clear()
