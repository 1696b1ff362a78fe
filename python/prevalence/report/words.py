"""Names and numbers as a reader would write them."""

import re

_ACRONYMS = {"bmi", "ccg", "chd", "cse", "gp", "icb", "imd", "lsoa", "msoa", "nhs", "pcn", "psu", "qof"}
_NONE = "\N{EN DASH}"


def name(code: str) -> str:
    """`sub_icb` as "sub ICB", `75_plus` as "75+", `bmi_local` as "BMI", and `sex:bmi` as an interaction."""
    if code == "age_sex":
        return "age and sex"
    text = re.sub(r"(?<=\d)_(?=\d)", "\N{EN DASH}", re.sub(r"(?<=\d)_plus", "+", code))
    text = re.sub(r"_local\b", "", text)
    words = text.replace(":", " \N{MULTIPLICATION SIGN} ").replace("_", " ").split(" ")
    return " ".join(word.upper() if word in _ACRONYMS else word for word in words)


def title(code: str) -> str:
    return name(code)[:1].upper() + name(code)[1:]


def number(value: float | None, form: str = ",.0f") -> str:
    return _NONE if value is None else format(value, form).replace("-", "\N{MINUS SIGN}")


def percent(value: float | None) -> str:
    return number(value, ".2%")


def between(lower: float | None, upper: float | None, form: str = ".2%") -> str:
    return _NONE if lower is None or upper is None else f"{number(lower, form)} to {number(upper, form)}"


def p_value(value: float | None) -> str:
    return "<0.001" if value is not None and value < 0.001 else number(value, ".3f")
