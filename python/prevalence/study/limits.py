"""Sizes far beyond any real use. Past them a build stops at once, rather than after filling the memory."""

from prevalence.errors import InputError

FILE_BYTES = 4_000_000_000
# Real tables pack about 30 to 1 at best.
PACKING_RATIO = 200
ALWAYS_UNPACKED_BYTES = 50_000_000
COLUMNS = 10_000
SHEET_CELLS = 100_000_000
SPARSE_SHEET_CELLS = 10_000_000
STUDY_BYTES = 1_000_000
STUDY_VALUES = 200_000
EXPRESSION_SIZE = 10_000
EXPRESSION_MEMORY = "2GB"
LEVELS = 200
COEFFICIENTS = 1_000
INTERACTING_CELLS = 10_000
MODEL_CELLS = 10_000_000_000
WHAT_IFS = 100
GROUPINGS = 20
COPIES = 200
REPLICATES = 100_000


def unpacked_bytes(packed: int) -> int:
    return min(max(PACKING_RATIO * packed, ALWAYS_UNPACKED_BYTES), FILE_BYTES)


def refuse_above(limit: int, size: int, what: str, unit: str, cure: str) -> None:
    if size > limit:
        raise InputError(f"{what} more than the limit of {limit:,} {unit}. {cure}")
