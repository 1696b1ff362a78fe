"""Finding a study's files and opening them, whatever their format."""

import csv
import glob
import gzip
import io
import zipfile
import zlib
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from prevalence.errors import InputError, listing

_STATISTICAL = {".dta": "read_dta", ".sav": "read_sav", ".sas7bdat": "read_sas7bdat", ".xpt": "read_xport"}


def find_file(data_dir: Path, pattern: str, setting: str) -> Path:
    """The one file that a name or a pattern with * stands for."""
    named = data_dir / Path(pattern).expanduser()
    # Only * is special: brackets and question marks are ordinary in file names.
    wild = glob.escape(str(named)).replace("[*]", "*")
    matches = sorted(path for path in map(Path, glob.glob(wild)) if path.is_file())  # noqa: PTH207
    if not matches:
        raise InputError(
            f'No file in {data_dir} matches "{pattern}" ({setting}). '
            "Put the file there, or name its folder with --data."
        )
    if len(matches) > 1:
        raise InputError(
            f'Several files in {data_dir} match "{pattern}": {listing(path.name for path in matches)}. '
            f"Remove the others, or narrow {setting} in study.yml."
        )
    return matches[0]


def read_file(path: Path) -> pd.DataFrame:
    """The file's cells, indexed by the row numbers that a user sees. Text files stay text."""
    try:
        name, content = _unpack(path)
        suffix = Path(name).suffix.lower()
        if suffix in _STATISTICAL:
            frame, first_row = _read_statistical(content, suffix), 1
        elif suffix == ".parquet":
            frame, first_row = pd.read_parquet(io.BytesIO(content)), 1
        elif suffix in (".xlsx", ".xls", ".ods"):
            raise ValueError("it is a workbook")
        else:
            frame, first_row = _read_delimited(content), 2
    except (ValueError, OSError, EOFError, zlib.error, zipfile.BadZipFile, csv.Error) as error:
        raise InputError(
            f"{path.name} cannot be read: {str(error).rstrip('.'):.200}. "
            "Download it again, or save it as a UTF-8 CSV file with the headings in its first row."
        ) from None
    if frame.empty:
        raise InputError(f"{path.name} has no rows. Download it again.")
    return frame.set_axis(pd.RangeIndex(first_row, first_row + len(frame)))


def _unpack(path: Path) -> tuple[str, bytes]:
    if path.suffix.lower() == ".gz":
        return path.stem, gzip.decompress(path.read_bytes())
    if path.suffix.lower() != ".zip":
        return path.name, path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        members = [member.filename for member in archive.infolist() if not member.is_dir()]
        if len(members) != 1:
            raise InputError(f"{path.name} holds {len(members)} files. Unpack the one that the study needs.")
        return members[0], archive.read(members[0])


def _read_delimited(content: bytes) -> pd.DataFrame:
    text = content.decode("utf-16" if content.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    first_line = text[:1_000_000].lstrip("\r\n").partition("\n")[0].partition("\r")[0]
    if not first_line:
        return pd.DataFrame()
    headings, delimiter = max(
        ((next(csv.reader([first_line], delimiter=mark)), mark) for mark in ",\t;|"),
        key=lambda candidate: len(candidate[0]),
    )
    # Arrow refuses a row with too few cells, where pandas would pad a cut-off file in silence.
    table = pyarrow.csv.read_csv(
        io.BytesIO(text.encode()),
        parse_options=pyarrow.csv.ParseOptions(delimiter=delimiter, newlines_in_values=True),
        convert_options=pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(headings, pa.string())),
    )
    frame: pd.DataFrame = table.rename_columns([str(i) for i in range(table.num_columns)]).to_pandas()
    return frame.set_axis(table.column_names, axis="columns")


def _read_statistical(content: bytes, suffix: str) -> pd.DataFrame:
    import pyreadstat

    # SPSS would blank its declared missing codes, and a study may give those a meaning.
    options = {"user_missing": True} if suffix == ".sav" else {}
    try:
        frame: pd.DataFrame = getattr(pyreadstat, _STATISTICAL[suffix])(io.BytesIO(content), **options)[0]
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError) as error:
        raise ValueError(error) from None
    return frame
