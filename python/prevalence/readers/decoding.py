"""Bytes to text with plain line ends, a piece at a time."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain

WINDOWS = "cp1252"
ASK_FOR_ENCODING = 'its text is not {}. Save it as UTF-8, or set its "encoding" in study.yml'

_MARKS = {b"\xff\xfe\0\0": "utf-32", b"\0\0\xfe\xff": "utf-32", b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16"}


class Text:
    """A `ValueError` says why the bytes are not text."""

    def __init__(self, chunks: Iterable[bytes], encoding: str | None) -> None:
        self._chunks, self._encoding = iter(chunks), encoding
        self.guessed_encoding: str | None = None

    def __iter__(self) -> Iterator[str]:
        held = ""
        for piece in self._decoded():
            # A line end can lie across two pieces.
            whole = held + piece
            text = whole.rstrip("\r\x1a")
            held = whole[len(text) :]
            yield _tidied(text)
        yield _tidied(held).rstrip("\x1a")

    def _decoded(self) -> Iterator[str]:
        first = next(self._chunks, b"")
        stated = self._encoding or _evident_encoding(first)
        decoder, has_been_plain = codecs.getincrementaldecoder(stated or "utf-8")(), True
        refusal = ValueError(ASK_FOR_ENCODING.format(stated or "UTF-8"))
        for chunk in chain([first], self._chunks, [b""]):
            waiting = decoder.getstate()[0]
            try:
                piece = None if self.guessed_encoding else decoder.decode(chunk, final=not chunk)
            except UnicodeError:
                if stated or not has_been_plain:
                    raise refusal from None
                piece, chunk, self.guessed_encoding = None, waiting + chunk, WINDOWS
            if piece is None and (piece := _as_western(chunk)) is None:
                raise refusal
            has_been_plain &= piece.isascii()
            yield piece


def _evident_encoding(start: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS.items() if start.startswith(mark)), None):
        return marked
    if start[:200].count(0) > len(start[:200]) // 3:
        return "utf-16-le" if start[0] else "utf-16-be"
    return None


def _as_western(chunk: bytes) -> str | None:
    """Western text has an accent here and there. Runs of them mean another code page, or UTF-8 with a stray byte."""
    text = chunk.decode(WINDOWS, errors="replace")
    return None if "\ufffd" in text or re.search(rb"[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]", chunk) else text


def _tidied(text: str) -> str:
    if "\0" in text:
        raise ValueError("it is not a text file")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").replace("\u200b", "")
