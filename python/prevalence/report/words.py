"""Names and numbers as a reader would write them."""

import re

_ACRONYMS = {"bmi", "ccg", "chd", "cse", "gp", "icb", "imd", "lsoa", "msoa", "nhs", "pcn", "psu", "qof"}
_MILLION = 1_000_000
_NONE = "\N{EN DASH}"


def name(code: str) -> str:
    """`sub_icb` as "sub ICB", `75_plus` as "75+", `bmi_local` as "BMI", and `sex:bmi` as an interaction."""
    if code == "age_sex":
        return "age and sex"
    text = re.sub(r"(?<=\d)_(?=\d)", "\N{EN DASH}", re.sub(r"(?<=\d)_plus", "+", code))
    text = re.sub(r"_local\b", "", text)
    words = text.replace(":", " \N{MULTIPLICATION SIGN} ").replace("_", " ").split(" ")
    return " ".join(word.upper() if word.rstrip(",") in _ACRONYMS else word for word in words)


def title(code: str) -> str:
    return name(code)[:1].upper() + name(code)[1:]


def plural(code: str) -> str:
    text = name(code)
    return re.sub(r"(?<![aeiou])y$", "ie", text) + ("es" if text.endswith(("s", "x", "ch", "sh")) else "s")


def number(value: float | None, form: str = ",.0f") -> str:
    return _NONE if value is None else format(value, form).replace("-", "\N{MINUS SIGN}")


def percent(value: float | None) -> str:
    return number(value, ".2%")


def amount(value: int | None) -> str:
    """A count that is already rounded: 11,900,000 as "11.9 million"."""
    return number(value) if value is None or abs(value) < _MILLION else f"{number(value / _MILLION, 'g')} million"


def amounts_between(lower: int, upper: int) -> str:
    if min(abs(lower), abs(upper)) < _MILLION:
        return f"{amount(lower)} to {amount(upper)}"
    places = max(len(f"{end / _MILLION:g}".partition(".")[2]) for end in (lower, upper))
    return f"{between(lower / _MILLION, upper / _MILLION, f'.{places}f')} million"


def between(lower: float | None, upper: float | None, form: str = ".2%") -> str:
    return _NONE if lower is None or upper is None else f"{number(lower, form)} to {number(upper, form)}"


def p_value(value: float | None) -> str:
    return "<0.001" if value is not None and value < 0.001 else number(value, ".3f")
