"""Whether pooled waves mean the same by their codes and units."""

from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from itertools import combinations

from prevalence.readers.headings import matching
from prevalence.readers.survey_values import Answers, columns_read, labels_of
from prevalence.study import AGE, Condition, Study
from prevalence.study.cells import as_numbers


def relabelled_codes(study: Study, condition: Condition, waves: Mapping[str, Answers]) -> Iterator[str]:
    """Wording changes from year to year. A label that is nearer to another code's has moved."""
    labelled = [one for one in waves.values() if any(one.wave.given.page.value_labels.values())]
    for pair in combinations(labelled, 2):
        read = [{use.column.lower() for use, _ in columns_read(study, condition, one, is_shared=True)} for one in pair]
        assert study.survey is not None
        areas = {
            area.column.lower()
            for area in study.survey.areas.values()
            if all(x.wave.given.has(area.column) for x in pair)
        }
        for heading in sorted(read[0] & read[1] | areas):
            first, second = (labels_of(one, heading) for one in pair)
            for code in sorted(first.keys() & second.keys()):
                likeness = {own: SequenceMatcher(None, first[code], label).ratio() for own, label in second.items()}
                nearest = max(likeness, key=likeness.__getitem__)
                if likeness[nearest] > max(likeness[code] + 0.1, 0.7):
                    yield (
                        f'{pair[1].file}: code {code} of {heading} is labelled "{second[code]}", and "{first[code]}" '
                        f"in {pair[0].file}. List the labels in place of the codes in study.yml, or recode one wave "
                        'with its own "derive".'
                    )
                    break


def unlike_units(study: Study, condition: Condition, waves: Mapping[str, Answers]) -> Iterator[str]:
    """Where the middle halves of a measurement lie far apart. Waves may be of different ages."""
    if len(waves) < 2:
        return
    quartiles: dict[str, list[tuple[float, float, str, str]]] = {}
    for wave, one in waves.items():
        uses = {
            use.column: rows
            for use, rows in columns_read(study, condition, one, is_shared=True)
            if use.role == "measure"
        }
        for heading, rows in uses.items():
            values = as_numbers(one.wave.plain(heading))[0][rows].dropna()
            if values.nunique() > 20 and not matching(study.factors[AGE].survey or AGE, [heading]):
                lower, upper = values.quantile([0.25, 0.75])
                quartiles.setdefault(heading.lower(), []).append((lower, upper, one.file, wave))
    for heading, own in quartiles.items():
        (lower, upper, file, _), (other_lower, other_upper, other, wave) = min(own), max(own)
        if other_lower > 1.4 * upper > 0:
            yield (
                f"{other}: {heading} is mostly from {other_lower:.4g} to {other_upper:.4g}, and in {file} from "
                f'{lower:.4g} to {upper:.4g}. Bring it to one unit with "derive" under survey.waves.{wave} in '
                "study.yml."
            )


def unlike_outcomes(name: str, waves: Mapping[str, Answers]) -> Iterator[str]:
    """Files with no labels can still show that yes and no have changed places, or that a unit has changed."""
    if len(waves) < 2:
        return
    tallies = {
        wave: one.sample["outcome"][one.counted].astype(float).groupby(one.levels[AGE]).agg(["sum", "count"])
        for wave, one in waves.items()
    }
    for pair in combinations(waves, 2):
        first, second = tallies[pair[0]].align(tallies[pair[1]], join="inner")
        rate = (first["sum"] + second["sum"]) / (first["count"] + second["count"])
        expected = [(rate * own["count"]).sum() for own in (first, second)]
        if min(expected) >= 20:
            ratios = [own["sum"].sum() / cases for own, cases in zip((first, second), expected, strict=True)]
            if max(ratios) > 3 * min(ratios):
                shares = [f"{own['sum'].sum() / own['count'].sum():.0%}" for own in (first, second)]
                yield (
                    f'{waves[pair[0]].file}: {shares[0]} of its respondents have "{name}", and {shares[1]} of those '
                    f"of like ages in {waves[pair[1]].file}. If the codes or units differ, recode one wave with its "
                    f'own "derive". If the people do, pool only like waves, under conditions.{name}.waves in '
                    "study.yml."
                )
