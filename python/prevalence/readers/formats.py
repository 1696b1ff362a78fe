"""Opening a file, whatever its format."""

import csv
import io

import pandas as pd
import pyarrow.parquet

from prevalence import limits
from prevalence.errors import InputError
from prevalence.readers import workbook
from prevalence.readers.delimited import read_delimited
from prevalence.readers.folder import Located
from prevalence.readers.headings import Wanted
from prevalence.readers.page import Page, refuse_too_wide
from prevalence.study.inputs import File

_STATISTICAL = {
    ".dta": "read_dta",
    ".sav": "read_sav",
    ".zsav": "read_sav",
    ".sas7bdat": "read_sas7bdat",
    ".xpt": "read_xport",
}


def read_page(located: Located, source: File, wanted: Wanted) -> Page:
    content = located.read()
    try:
        if located.suffix in _STATISTICAL:
            page = _read_statistical(content, _STATISTICAL[located.suffix])
        elif located.suffix == ".parquet":
            page = _read_parquet(content)
        elif located.suffix in workbook.SUFFIXES:
            page = workbook.read_workbook(content, wanted, source.sheet)
        else:
            page = read_delimited(content, wanted, source.encoding)
    except (ValueError, LookupError, OSError, csv.Error) as error:
        raise InputError(
            f"{located.name} cannot be read: {str(error).rstrip('.'):.200}. Mend it, or download it again."
        ) from None
    if page.cells.empty:
        raise InputError(f"{located.name} has no rows. Download it again.")
    return page


def _numbered(frame: pd.DataFrame) -> pd.DataFrame:
    refuse_too_wide(frame.shape[1])
    plain = frame.astype({name: object for name, kind in frame.dtypes.items() if kind == "category"}).infer_objects()
    return plain.set_axis(pd.RangeIndex(1, len(frame) + 1))


def _read_parquet(content: bytes) -> Page:
    about = pyarrow.parquet.read_metadata(io.BytesIO(content))
    # Every cell takes a few bytes once it is read, however well it packs.
    if 4 * about.num_rows * about.num_columns > limits.FILE_BYTES:
        raise ValueError(f"it unpacks to more than the limit of {limits.FILE_BYTES:,} bytes")
    frame = pd.read_parquet(io.BytesIO(content))
    return Page(_numbered(frame.reset_index() if any(frame.index.names) else frame))


def _read_statistical(content: bytes, reader: str) -> Page:
    import pyreadstat

    # SPSS would blank its declared missing codes, and a study may give those a meaning.
    options = {"user_missing": True} if reader == "read_sav" else {}
    try:
        frame, about = getattr(pyreadstat, reader)(io.BytesIO(content), **options)
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError) as error:
        raise ValueError(error) from None
    return Page(_numbered(frame), value_labels=about.variable_value_labels)
