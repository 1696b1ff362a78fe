"""The nation meets the rates that it was given, and a part of it does not."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq
from scipy.special import expit

from towns import PEOPLE, RATES, figure, stops, towns

THIRDS, RATIOS = ["rich", "middling", "poor"], np.array([1, 1.5, 3])
ODDS = {"wealth": dict(zip(THIRDS, RATIOS.tolist(), strict=True)), "smoking": {"no": 1, "yes": 2.5}}


def country(folder, seed, level=None, kept=None, local=None, **changes):
    """Zones of very unequal size. The poor are younger, and smoke more."""
    random = np.random.default_rng(seed)
    zones = pd.DataFrame({"area": [f"Z{number:02}" for number in range(30)], "score": np.arange(30.0)})
    zones["yes"] = (100 + 15 * zones["score"] * random.random(30)).round()
    zones["no"] = random.integers(300, 3000, 30)
    people = pd.DataFrame(product(zones["area"], ["female", "male"], ["20-64", "65+"]), columns=PEOPLE.columns[:3])
    sizes = np.repeat(random.lognormal(6, 1, 30) * (1 + zones["score"] / 10), 4).to_numpy()
    people["n"] = (
        sizes * random.uniform(0.5, 1, 120) * np.where(people["age"] == "65+", 1 - people.index / 150, 2)
    ).round()
    warehouse = towns(
        folder,
        {
            "people": people[: 4 * (kept or 30)],
            "zones": zones,
            "pills": "level,n,among\nrich,1,9\nmiddling,2,9\npoor,3,9",
        },
        inputs__tables={"zones": {"file": "zones.csv", "area": "area"}},
        factors__wealth={"local": {"table": "zones", "score": "score"} | (local or {}), "levels": THIRDS},
        factors__smoking={
            "local": {"table": "zones"},
            "levels": {level: {"columns": level} for level in ("no", "yes")},
        },
        **{"conditions__ill__published": (level or RATES) | {"odds_ratios": ODDS}} | changes,
    )
    return warehouse, people.merge(zones)


@pytest.mark.parametrize("seed", range(12))
def test_a_drawn_nation_meets_its_figures_however_its_levels_are_assigned(tmp_path, seed):
    cuts = [[9.5, 19.5], [3, 25]][seed % 2]
    local = [{}, {"cut_points": cuts}, {"cut_points": cuts, "whole_area": True}][seed % 3]
    is_by_rates = seed % 4 > 0
    warehouse, rows = country(tmp_path, seed, None if is_by_rates else {"source": "x", "prevalence": 0.2}, local=local)
    ratios = RATIOS[np.searchsorted(local.get("cut_points", [9.5, 19.5]), rows["score"])]
    rows = rows.assign(odds=np.log(ratios), smoke=rows["yes"] / (rows["yes"] + rows["no"]))
    rows["rate"] = rows["age"].map({"20-64": 0.02, "65+": 0.3}) if is_by_rates else 0.2

    def cases(own, intercept):
        risks = [expit(intercept + own["odds"] + np.log(ratio)) for ratio in (1, 2.5)]
        return own["n"] * ((1 - own["smoke"]) * risks[0] + own["smoke"] * risks[1])

    def spread(own):
        return cases(own, brentq(lambda x: cases(own, x).sum() - own["n"] @ own["rate"], -9, 3, xtol=1e-13))

    groups = [own for _, own in rows.groupby(["sex", "age"])] if is_by_rates else [rows]
    expected = pd.concat(map(spread, groups)).groupby(rows["area"]).sum()
    found = warehouse.query("from prevalence_estimates").set_index("area_code")["cases"]
    assert found["ALL"] == pytest.approx(rows["n"] @ rows["rate"], rel=1e-8)
    assert found.drop("ALL").to_dict() == pytest.approx(expected.to_dict(), rel=1e-7)
    assert warehouse.failures("nation_meets_its_rates") == 0
    warehouse.connection.execute("update stratum_estimates set independent_risk = 1.001 * independent_risk")
    assert warehouse.failures("nation_meets_its_rates")


def test_a_part_is_not_made_to_meet_the_nations_rates(tmp_path):
    few, _ = country(tmp_path, 0, kept=3)
    more, _ = country(tmp_path / "more", 0, kept=10)
    assert figure(few, area="Z00") == pytest.approx(figure(more, area="Z00"))
    assert few.query("select max(risk) as risk from stratum_risks")["risk"].item() < 0.25


def test_a_small_part_has_no_row_under_the_countrys_name(tmp_path):
    part = country(tmp_path, 0, kept=10)[0]
    assert part.query("from prevalence_estimates")["area_level"].unique().tolist() == ["town"]
    assert part.query("select area_code, reason from excluded_areas").to_numpy().tolist() == [
        ["ALL", "too_little_covered"]
    ]
    assert part.failing_tests() == []
    own, rows = country(tmp_path, 0, kept=10, areas__are_complete=True)
    assert figure(own, "population") == rows["n"][:40].sum()


def test_a_nations_figure_is_not_spread_over_one_board(tmp_path):
    pills = {"pills": {"file": "pills.csv", "level": "level", "count": "n", "people": "among"}}
    proxy = {"proxy": {"table": "pills", "factor": "wealth", "prevalence": {"female": 0.1, "male": 0.1}}}
    for changes in [
        {"inputs__proxies": pills, "conditions__ill": proxy},
        {"conditions__ill__benchmark": {"prevalence": {"ALL": 0.1}}},
    ]:
        message = 'people.csv: the head counts reach 12 of the 30 places in inputs.tables.zones.*"are_complete: true"'
        stops(country(tmp_path, 0, kept=12, **changes)[0], message)
        assert figure(country(tmp_path, 0, kept=12, areas__are_complete=True, **changes)[0]) == pytest.approx(0.1)
        assert figure(country(tmp_path, 0, **changes)[0]) == pytest.approx(0.1)


def test_the_nations_total_does_not_give_back_a_withheld_area(tmp_path):
    warehouse, rows = country(tmp_path, 1, thresholds={"withhold_below": 100})
    withheld = warehouse.query("from excluded_areas where reason = 'withheld'")["area_code"]
    shown = rows[~rows["area"].isin(withheld)]
    assert 0 < len(withheld) < 10
    assert figure(warehouse, "cases") == pytest.approx(shown["n"] @ shown["age"].map({"20-64": 0.02, "65+": 0.3}))
