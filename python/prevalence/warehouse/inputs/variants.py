"""A study's variants as rows: the other sets of people that its models are applied to."""

from collections.abc import Iterator, Sequence

from prevalence.study import AGE, SEX, Study
from prevalence.study.questions import Grouping, Move
from prevalence.warehouse.tables import Row


def variant_rows(study: Study) -> list[Row]:
    rows = [*_what_ifs(study), *(row for grouping in study.groupings for row in _groups(study, grouping))]
    return [row | {"variant_id": number} for number, row in enumerate(rows, start=1)]


def _what_ifs(study: Study) -> Iterator[Row]:
    if not study.what_ifs:
        return
    yield {"kind": "today", **_flows([])}
    for name, what_if in study.what_ifs.items():
        label = what_if.label or "; ".join(map(_in_words, what_if.moves))
        yield {"kind": "what_if", "name": name, "label": label, **_flows(what_if.moves)}
    for name, factor in study.modelled_factors.items():
        if name in study.applied_factors and name not in (SEX, AGE):
            level = factor.reference or next(iter(factor.levels))
            yield {"kind": "attributable", "name": name, "level": level, **_everyone_to(study, name, level)}


def _groups(study: Study, grouping: Grouping) -> Iterator[Row]:
    factor, levels = study.factors[grouping.factor], study.groups_of(grouping)
    is_ordered, is_reversed = factor.ordered or bool(factor.local and factor.local.is_scored), False
    if (ends := study.burden.deprivation) and (stated := study.grouping_named(ends.factor)).factor == grouping.factor:
        own = study.groups_of(stated)
        is_ordered, is_reversed = {ends.most, ends.least} == {own[0], own[-1]} or is_ordered, ends.most == own[0]
    for part, level in enumerate(levels, start=1):
        yield {
            "kind": "group",
            "name": grouping.name,
            "factor": grouping.factor,
            "level": level,
            "position": len(levels) + 1 - part if is_reversed else part,
            "group_count": len(levels),
            "part": part if grouping.is_cut_afresh else None,
            "within_level": grouping.within,
            "is_ordered": is_ordered,
            "is_asked": grouping in study.groups,
            **(_flows([]) if grouping.is_cut_afresh else _everyone_to(study, grouping.factor, level)),
        }


def _everyone_to(study: Study, factor: str, level: str) -> Row:
    move = {"factor": factor, "from": list(study.factors[factor].levels), "to": level, "share": 1}
    return _flows([Move.model_validate(move)])


def _flows(moves: Sequence[Move]) -> Row:
    """Each move takes a share of a level's people from it, and gives them to another."""
    flows = [
        (move.factor, source, level, sign * move.share)
        for move in moves
        for source in move.sources
        for level, sign in [(source, -1), (move.to, 1)]
        if source != move.to
    ]
    columns = ["moved_factors", "from_levels", "to_levels", "shares"]
    return {name: [flow[place] for flow in flows] for place, name in enumerate(columns)}


def _in_words(move: Move) -> str:
    words = f"{100 * move.share:g}% of those whose {move.factor} is {' or '.join(move.sources)} were {move.to}"
    return words.replace("_", " ")
