"""What an .xlsx or .ods sheet holds that calamine hides: errors, formulas with no result, and per cent signs."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from xml.etree import ElementTree

from prevalence.study import limits

# A row and a column, each counted from 0.
Place = tuple[int, int]

_MOST_ROWS = 1 << 20
_REFERENCE = re.compile(r"([A-Z]{1,3})(\d+)")
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def unreadable_cells(content: bytes, sheet: str) -> Iterator[tuple[Place, str]]:
    """Each with the text that it would have in a CSV file, or else its formula."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" in archive.namelist():
            cells = _in_xlsx(archive.read(_path_of(archive, sheet)))
        elif "content.xml" in archive.namelist():
            cells = _in_ods(archive.read("content.xml"), sheet, "error")
        else:
            return
    try:
        for (row, column), text in cells:
            # The sheet will be laid out as far as this.
            if row >= _MOST_ROWS or column >= limits.COLUMNS or (row + 1) * (column + 1) > limits.SHEET_CELLS:
                raise ValueError(f"a sheet spans more than the limit of {limits.SHEET_CELLS:,} cells")
            yield (row, column), text
    except ElementTree.ParseError as error:
        raise ValueError(f"its XML is damaged ({error})") from None


def percent_cells(content: bytes, sheet: str) -> Iterator[Place]:
    """Those whose number is shown as a percentage."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive, suppress(ElementTree.ParseError):
        if "xl/styles.xml" in archive.namelist():
            styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
            codes = {one.get("numFmtId"): one.get("formatCode", "") for one in styles.iterfind(".//{*}numFmt")}
            # A sign in quotes is only printed, and scales nothing.
            own = {"9", "10"} | {key for key, code in codes.items() if "%" in re.sub(r'"[^"]*"|\\.', "", code)}
            used = [str(n) for n, one in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if one.get("numFmtId") in own]
            xml = archive.read(_path_of(archive, sheet)) if used else b""
            for style in re.finditer(rf""" s=["'](?:{"|".join(used)})["']""".encode(), xml):
                tag = xml[xml.rfind(b"<", 0, style.start()) : xml.find(b">", style.end())]
                if place := re.search(rb""" r=["']([A-Z]+)(\d+)""", tag):
                    yield int(place[2]) - 1, column_number(place[1]) - 1
        elif "content.xml" in archive.namelist():
            yield from (place for place, _ in _in_ods(archive.read("content.xml"), sheet, "percentage"))


def _path_of(archive: zipfile.ZipFile, sheet: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    [link] = [own for one in sheets if one.get("name") == sheet for key, own in one.items() if key.endswith("}id")]
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    [target] = [one.attrib["Target"] for one in links if one.get("Id") == link]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _in_xlsx(xml: bytes) -> Iterator[tuple[Place, str]]:
    """Most sheets have neither, and are not parsed. A row or a cell that gives no place follows the last."""
    if not re.search(rb"""=\s*["']e["']""", xml) and not re.search(rb"[<:]f[\s/>]", xml):
        return
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column, space = int(element.get("r", row + 2)) - 1, -1, element.tag.removesuffix("row")
        for cell in element.iterfind(f"{space}c"):
            place = _REFERENCE.fullmatch(cell.get("r", ""))
            row, column = (int(place[2]) - 1, column_number(place[1].encode()) - 1) if place else (row, column + 1)
            value, formula, kind = cell.findtext(f"{space}v"), cell.findtext(f"{space}f"), cell.get("t")
            # A formula whose result is empty text is marked as text.
            if kind == "e" or (formula is not None and not value and kind not in ("str", "inlineStr")):
                yield (row, column), value or f"={formula or ''}"
        element.clear()


def _in_ods(xml: bytes, sheet: str, wanted: str) -> Iterator[tuple[Place, str]]:
    if not re.search(rb"""value-type\s*=\s*["']""" + wanted.encode(), xml):
        return
    tables = ElementTree.fromstring(xml).iter(f"{_ODS_TABLE}table")
    rows = next(one for one in tables if one.get(f"{_ODS_TABLE}name") == sheet).iter(f"{_ODS_TABLE}table-row")
    for row, down in _repeated(rows, "rows"):
        for cell, across in _repeated(iter(row), "columns"):
            if any(key.endswith("}value-type") and kind == wanted for key, kind in cell.items()):
                text = "".join(cell.itertext())
                # The far corner first, so that a vast block is refused at once.
                yield from (((one, other), text) for one in reversed(down) for other in reversed(across))


def _repeated(elements: Iterator[ElementTree.Element], kind: str) -> Iterator[tuple[ElementTree.Element, range]]:
    end = 0
    for element in elements:
        yield element, range(end, end := end + int(element.get(f"{_ODS_TABLE}number-{kind}-repeated", 1)))
