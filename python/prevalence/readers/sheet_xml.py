"""What an .xlsx or .ods sheet holds that calamine hands back as a blank: errors, and formulas with no result."""

import html
import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

# A row and a column, each counted from 0.
Place = tuple[int, int]

_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def unreadable_cells(content: bytes, sheet: str) -> Iterator[tuple[Place, str]]:
    """Each with the text that it would have in a CSV file, or else its formula."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" in archive.namelist():
            yield from _in_xlsx(archive.read(_path_of(archive, sheet)))
        elif "content.xml" in archive.namelist():
            yield from _in_ods(archive.read("content.xml"), sheet)


def _path_of(archive: zipfile.ZipFile, sheet: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    [link] = [own for one in sheets if one.get("name") == sheet for key, own in one.items() if key.endswith("}id")]
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    [target] = [one.attrib["Target"] for one in links if one.get("Id") == link]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _in_xlsx(xml: bytes) -> Iterator[tuple[Place, str]]:
    if not re.search(rb't="e"|<f[ >]', xml):
        return
    for attributes, inside in re.findall(rb"<c ([^>]*)(?<!/)>(.*?)</c>", xml, re.DOTALL):
        value, formula = (re.search(rb"<%b\b[^>]*(?<!/)>([^<]+)<" % tag, inside) for tag in (b"v", b"f"))
        # A formula whose result is empty text is marked as text.
        has_no_result = b"<f" in inside and not value and b't="str"' not in attributes
        if (has_no_result or b't="e"' in attributes) and (place := re.search(rb'r="([A-Z]+)(\d+)"', attributes)):
            text = value[1] if value else b"=" + (formula[1] if formula else b"")
            yield (int(place[2]) - 1, column_number(place[1]) - 1), html.unescape(text.decode())


def _in_ods(xml: bytes, sheet: str) -> Iterator[tuple[Place, str]]:
    if b'value-type="error"' not in xml:
        return
    tables = ElementTree.fromstring(xml).iter(f"{_ODS_TABLE}table")
    rows = next(one for one in tables if one.get(f"{_ODS_TABLE}name") == sheet).iter(f"{_ODS_TABLE}table-row")
    for row, down in _repeated(rows, "rows"):
        for cell, across in _repeated(iter(row), "columns"):
            if any(key.endswith("}value-type") and kind == "error" for key, kind in cell.items()):
                yield from (((one, other), "".join(cell.itertext())) for one in down for other in across)


def _repeated(elements: Iterator[ElementTree.Element], kind: str) -> Iterator[tuple[ElementTree.Element, range]]:
    end = 0
    for element in elements:
        yield element, range(end, end := end + int(element.get(f"{_ODS_TABLE}number-{kind}-repeated", 1)))
