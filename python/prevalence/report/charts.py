"""The report's charts. Each names its data, which the page supplies for the chosen condition and area."""

from typing import Any

import altair as alt
from altair.utils.schemapi import debug_mode

from prevalence.stats.estimate import Z_95

# Okabe and Ito's colours, which stay apart in colour blindness. Shape or dashes repeat what colour says.
_BLUE, _ORANGE, _GREY, _INK = "#0072b2", "#d55e00", "#8b95a1", "#1c2530"
_PAIR = alt.Scale(range=[_BLUE, _ORANGE])
_CONFIG = {
    "font": "Segoe UI, Roboto, Helvetica, Arial, sans-serif",
    "background": "white",
    "view": {"stroke": None},
    "axis": {
        "labelFontSize": 12,
        "titleFontSize": 12,
        "titleFontWeight": "normal",
        "gridColor": "#e8ebef",
        "domainColor": _GREY,
        "tickColor": _GREY,
    },
    "title": {"anchor": "start", "frame": "bounds", "fontSize": 12, "subtitleFontSize": 12},
    "axisQuantitative": {"tickCount": 5, "labelSeparation": 6},
    "axisBand": {"labelLimit": 210, "ticks": False, "domain": False, "labelPadding": 6},
    # From the right, so that on a phone it runs on over a chart's labels and not off the page.
    "legend": {
        "orient": "top",
        "layout": {"top": {"anchor": "end"}},
        "title": None,
        "labelFontSize": 12,
        "symbolSize": 400,
    },
}
_PERCENT = alt.Axis(format="~%")
_AREA_TIP = [alt.Tooltip("name:N", title="Area"), alt.Tooltip("code:N", title="Code")]
_ROW_HEIGHT = alt.Step(20)


def chart_specs() -> dict[str, dict[str, Any]]:
    charts = [intervals, named_intervals, history, drivers, peers, forest, roc, cut_offs, boxes, residuals]
    charts += [scatter, bland_altman, funnel, burden_by_age, burden_by_level]
    charts += [gradient, register_gradient, what_ifs, fractions, rank_range, waterfall]
    # Altair's checks of each object take longer than all the rest of the report.
    with debug_mode(False):
        specs = {chart.__name__: chart().to_dict(validate=False) for chart in charts}
    return {name: {"height": 300} | spec | {"config": _CONFIG} for name, spec in specs.items()}


def _of(data: str) -> alt.Chart:
    return alt.Chart(alt.NamedData(name=data))


def _rule(**where: Any) -> Any:
    return _of("once").mark_rule(color=_INK).encode(**where)


def _rows(field: str = "label") -> alt.Y:
    return alt.Y(f"{field}:N", sort=None, title=None)


def _cloud(x: alt.X, y: alt.Y, *tips: alt.Tooltip, data: str = "compared", **look: Any) -> Any:
    """A point for each base area, and a ring round the chosen one."""
    points = _of(data).mark_circle(color=_BLUE, opacity=0.45, size=22, aria=False)
    ring = _of("chosen").mark_point(stroke=_INK, fill="white", size=120, strokeWidth=3, opacity=1)
    return points.encode(x, y, tooltip=[*_AREA_TIP, *tips], **look) + ring.encode(x, y)


def _against_the_nation(along: Any, figure: Any, other_end: Any, size: Any) -> Any:
    """A point and its limits for each listed area. `figure` and `other_end` are the channels of prevalence."""
    sides = alt.Scale(domain=["Above", "Not clearly different", "Below"], range=[_ORANGE, _GREY, _BLUE])
    shapes = alt.Scale(domain=["Above", "Not clearly different", "Below"], range=["triangle", "circle", "square"])
    legend = alt.Legend(symbolSize=80, symbolOpacity=1)
    tips = [*_AREA_TIP, alt.Tooltip("shown:N", title="Prevalence"), alt.Tooltip("limits:N", title="Limits")]
    areas = _of("listed").encode(along, alt.Color("side:N", scale=sides, legend=legend), tooltip=tips)

    def of(field: str) -> Any:
        return figure(f"{field}:Q", title="Prevalence", axis=_PERCENT, scale=alt.Scale(zero=False))

    faint = alt.expr("clamp(120 / length(data('listed')), 0.04, 0.5)")
    limits = areas.transform_filter("isValid(datum.lower)").mark_rule(opacity=faint, aria=False)
    points = areas.mark_point(filled=True, size=size, opacity=1, cursor="pointer", aria=False)
    return alt.layer(
        limits.encode(of("lower"), other_end("upper:Q")),
        points.encode(of("prevalence"), alt.Shape("side:N", scale=shapes, legend=legend)),
        _of("nation").mark_rule(color=_INK, strokeDash=[6, 3]).encode(of("prevalence")),
    )


def intervals() -> Any:
    axis = alt.Axis(labels=False, ticks=False, grid=False)
    along = alt.X("rank:Q", title="From the lowest to the highest", axis=axis, scale=alt.Scale(nice=False, padding=8))
    size = alt.expr("clamp(3000 / length(data('listed')), 6, 45)")
    return _against_the_nation(along, alt.Y, alt.Y2, size).properties(height=400)


def named_intervals() -> Any:
    along = _rows().sort(field="rank", order="descending").axis(labelLimit=alt.expr("min(260, width * 0.7 + 60)"))
    return _against_the_nation(along, alt.X, alt.X2, 70).properties(height=_ROW_HEIGHT)


def history() -> Any:
    years = alt.Scale(zero=False, nice=False, padding=12)
    series = _of("history").encode(
        alt.X("year:Q", title="Year ending", axis=alt.Axis(format="d", tickMinStep=1), scale=years),
        alt.Y("qof_prevalence:Q", title="Prevalence on the register", axis=_PERCENT, scale=alt.Scale(zero=False)),
    )
    lines = series.mark_line().encode(alt.Color("series:N", scale=_PAIR), alt.StrokeDash("series:N"))
    tips = ["period:N", alt.Tooltip("qof_prevalence:Q", format=".2%", title="Prevalence")]
    return (lines + series.mark_circle(color=_INK, size=30, opacity=1).encode(tooltip=tips)).properties(height=200)


def drivers() -> Any:
    bars = (
        _of("drivers")
        .mark_bar()
        .encode(
            alt.X("points:Q", title="Percentage points"),
            _rows("driver"),
            color=alt.when(alt.datum.points > 0).then(alt.value(_ORANGE)).otherwise(alt.value(_BLUE)),
            tooltip=[alt.Tooltip("points:Q", format="+.2f", title="Points")],
        )
    )
    return (bars + _rule(x=alt.datum(0))).properties(height=alt.Step(26))


def peers() -> Any:
    x = alt.X("drawn_ratio:Q", title="Register over the usual register", scale=alt.Scale(zero=False))
    others = _of("peers").mark_tick(color=_BLUE, opacity=0.6, size=30, aria=False).encode(x, tooltip=_AREA_TIP)
    own = _of("chosen").mark_point(color=_INK, shape="diamond", filled=True, size=220, opacity=1).encode(x)
    return (others + own).properties(height=50)


def forest() -> Any:
    scale, axis = alt.Scale(type="log", nice=False, padding=12), alt.Axis(format="~g", labelOverlap=True)
    title, ratios = "Odds ratio (log scale)", _of("odds_ratios").encode(_rows())
    limits = (
        ratios.transform_filter("isValid(datum.lower_95)")
        .mark_rule(color=_BLUE, strokeWidth=2)
        .encode(alt.X("lower_95:Q", title=title, scale=scale, axis=axis), x2="upper_95:Q")
    )
    points = ratios.mark_square(color=_BLUE, size=60, opacity=1).encode(
        alt.X("odds_ratio:Q", title=title), tooltip=["label:N", alt.Tooltip("odds_ratio:Q", format=".2f")]
    )
    return alt.layer(points, limits, _rule(x=alt.datum(1))).properties(height=_ROW_HEIGHT)


def roc() -> Any:
    curves = (
        _of("curves")
        .transform_calculate(false_alarms="1 - datum.specificity")
        .mark_line()
        .encode(
            alt.X("false_alarms:Q", title="1 \N{MINUS SIGN} specificity", axis=_PERCENT),
            alt.Y("sensitivity:Q", title="Sensitivity", axis=_PERCENT),
            alt.Color("model:N", scale=_PAIR),
            alt.StrokeDash("model:N"),
            alt.Order("cut_off:Q"),
        )
    )
    return curves + _rule(x=alt.datum(0), y=alt.datum(0), x2=alt.datum(1), y2=alt.datum(1))


def cut_offs() -> Any:
    return (
        _of("curves")
        .transform_filter(alt.datum.model == "local")
        .transform_fold(["sensitivity", "specificity"])
        .mark_line()
        .encode(
            alt.X("cut_off:Q", title="Cut-off on the predicted risk", axis=_PERCENT),
            alt.Y("value:Q", title=None, axis=_PERCENT),
            alt.Color("key:N", scale=_PAIR),
            alt.StrokeDash("key:N"),
        )
    )


def boxes() -> Any:
    title, groups = "Predicted risk", _of("risk_boxes").encode(_rows())
    tips = [alt.Tooltip(f"{key}:Q", format=".1%", title=f"{key[1:]}th percentile") for key in ("p25", "p50", "p75")]
    whiskers = groups.mark_rule(color=_INK).encode(alt.X("p10:Q", title=title, axis=_PERCENT), x2="p90:Q")
    middles = groups.mark_bar(size=22).encode(
        alt.X("p25:Q", title=title), alt.X2("p75:Q"), alt.Color("is_case:N", scale=_PAIR, legend=None), tooltip=tips
    )
    medians = groups.mark_tick(color="white", size=22, thickness=2, opacity=1).encode(alt.X("p50:Q", title=title))
    return (whiskers + middles + medians).properties(height=alt.Step(36))


def residuals() -> Any:
    """One candidate's, on the same scales as the others'."""
    x, title = alt.X("predicted:Q", title="Predicted risk", axis=_PERCENT), "Observed less predicted"
    everyone = _of("residuals").transform_calculate(
        lower=f"datum.residual - {Z_95} * datum.standard_error", upper=f"datum.residual + {Z_95} * datum.standard_error"
    )
    ends = (x, alt.Y("lower:Q", title=title, axis=_PERCENT), alt.Y2("upper:Q"))
    own = everyone.transform_filter("datum.is_chosen")
    return alt.layer(
        everyone.mark_rule(opacity=0, aria=False).encode(*ends),
        own.mark_rule(color=_BLUE).encode(*ends),
        own.mark_circle(color=_BLUE, size=45, opacity=1).encode(x, alt.Y("residual:Q", title=title)),
        _rule(y=alt.datum(0)),
    ).properties(height=180)


def scatter() -> Any:
    x = alt.X("qof_prevalence:Q", title="Prevalence on the register", axis=_PERCENT)
    y = alt.Y("model_prevalence:Q", title="Modelled prevalence", axis=_PERCENT)
    cloud = _cloud(
        x,
        y,
        alt.Tooltip("qof_prevalence:Q", format=".2%", title="Register"),
        alt.Tooltip("model_prevalence:Q", format=".2%", title="Model"),
    )
    equal = (
        _of("compared")
        .transform_aggregate(model="max(model_prevalence)", register="max(qof_prevalence)")
        .transform_calculate(ends="[0, min(datum.model, datum.register)]")
        .transform_flatten(["ends"], ["qof_prevalence"])
        .transform_calculate(model_prevalence="datum.qof_prevalence")
    )
    return cloud + equal.mark_line(color=_INK, strokeWidth=1).encode(x, y)


def bland_altman() -> Any:
    y = alt.Y("difference:Q", title="Modelled less registered prevalence", axis=_PERCENT)
    cloud = _cloud(alt.X("mean:Q", title="Mean of the two", axis=_PERCENT, scale=alt.Scale(zero=False)), y)
    limits = _of("agreement").transform_calculate(difference="datum.estimate")
    return cloud + limits.mark_rule(color=_ORANGE, strokeDash=[6, 3], strokeWidth=2).encode(y) + _rule(y=alt.datum(0))


def funnel() -> Any:
    """Limits depend on an area's kind as well as its size, so they are smooth only against its precision."""
    scale = alt.Scale(zero=False, nice=False, padding=8)
    x = alt.X("precision:Q", title="Precision (1 ÷ standard deviation)", scale=scale)
    y = alt.Y("drawn_ratio:Q", title="Register over the usual register", scale=alt.Scale(zero=False))
    limits = (
        _of("funnel_limits")
        .mark_line(color=_INK, strokeWidth=1.5, aria=False)
        .encode(x, y, alt.StrokeDash("limit:N", scale=alt.Scale(range=[[6, 3], [1, 0]])), alt.Detail("side:N"))
    )
    colour = alt.when("test('low', datum.signal)").then(alt.value(_ORANGE)).otherwise(alt.value(_BLUE))
    cloud = _cloud(x, y, alt.Tooltip("relative_ratio:Q", title="Ratio"), data="judged", color=colour)
    return (cloud + limits + _rule(y=alt.datum(1))).properties(height=360)


def burden_by_age() -> Any:
    return (
        _of("burden_by_age_sex")
        .transform_calculate(label="datum.sex + ', ' + datum.age")
        .mark_bar(stroke="white")
        .encode(
            alt.X("years:Q", title="Years, in one year", axis=alt.Axis(format="~s")),
            _rows(),
            alt.Color(
                "kind:N",
                scale=alt.Scale(range=[_BLUE, "#e69f00"]),
                legend=alt.Legend(direction="vertical", symbolSize=100),
            ),
            tooltip=["label:N", "kind:N", alt.Tooltip("years:Q", format=",.0f")],
        )
        .properties(height=_ROW_HEIGHT)
    )


def burden_by_level() -> Any:
    title, levels = "Years with disability per 100,000", _of("burden_by_deprivation").encode(_rows())
    bars = levels.mark_bar(color=_BLUE).encode(
        alt.X("yld_rate:Q", title=title), tooltip=["label:N", alt.Tooltip("yld_rate:Q", format=",.0f")]
    )
    limits = (
        levels.transform_filter("isValid(datum.yld_rate_lower_95)")
        .mark_rule(color=_INK, strokeWidth=2)
        .encode(alt.X("yld_rate_lower_95:Q", title=title), x2="yld_rate_upper_95:Q")
    )
    return (bars + limits).properties(height=alt.Step(34))


def _ranges(rows: Any, axis: alt.Axis, colour: str = _BLUE, zero: bool = False) -> Any:
    """A point and its limits for each of a figure's own rows. The page gives the titles."""
    rows = rows.encode(tooltip=[alt.Tooltip("label:N", title="Of"), alt.Tooltip("shown:N", title="Figure")])
    scale = alt.Scale(zero=zero, padding=8)
    points = rows.mark_square(color=colour, size=70, opacity=1).encode(alt.X("value:Q", axis=axis, scale=scale))
    limits = rows.transform_filter("isValid(datum.lower)").mark_rule(color=colour, strokeWidth=2, aria=False)
    return (points + limits.encode(x="lower:Q", x2="upper:Q")).properties(height=alt.Step(26))


def _ranges_under_labels(axis: alt.Axis, zero: bool = True) -> Any:
    """For labels that are too long to stand beside the chart."""
    rows = _of("rows").encode(alt.Y("place:O", axis=None))
    labels = rows.mark_text(align="left", dy=-13, fontSize=12, limit=alt.expr("width"), aria=False)
    return (_ranges(rows, axis, zero=zero) + labels.encode(x=alt.value(2), text="label:N")).properties(
        height=alt.Step(40)
    )


def _none_at(value: int) -> Any:
    return _of("once").mark_rule(color=_GREY, strokeDash=[4, 3]).encode(x=alt.datum(value))


def gradient() -> Any:
    return _ranges(_of("rows").encode(_rows()), _PERCENT)


def register_gradient() -> Any:
    return _ranges(_of("rows").encode(_rows()), alt.Axis(format=".2f"), _ORANGE) + _none_at(1)


def what_ifs() -> Any:
    return _ranges_under_labels(alt.Axis(format=",~f")) + _none_at(0)


def fractions() -> Any:
    return _ranges_under_labels(_PERCENT) + _none_at(0)


def rank_range() -> Any:
    ends = alt.expr("[1, data('rows')[0].areas]")
    axis = alt.Axis(format=",d", values=ends)
    return _ranges_under_labels(axis, zero=False)


def waterfall() -> Any:
    """The totals are marks and not bars, since the axis does not start at zero."""
    rows, axis = _of("rows").encode(_rows().sort(field="place", op="min")), alt.Axis(format=",~f", tickCount=4)
    colour = alt.when("datum.upper > datum.lower").then(alt.value(_ORANGE)).otherwise(alt.value(_BLUE))
    steps = rows.transform_filter("isValid(datum.lower)").mark_bar()
    totals = rows.transform_filter("isValid(datum.value)").mark_tick(color=_INK, thickness=4, opacity=1)
    return alt.layer(
        steps.encode(alt.X("lower:Q", axis=axis, scale=alt.Scale(zero=False, padding=8)), x2="upper:Q", color=colour),
        totals.encode(x="value:Q"),
        rows.mark_text(align="right", dx=72, fontSize=12).encode(x=alt.value("width"), text="shown:N"),
    ).properties(height=alt.Step(26))
