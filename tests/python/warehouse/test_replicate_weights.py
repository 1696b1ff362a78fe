"""Surveys that ship replicate weights, from the file to the standard errors."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import t

from prevalence.errors import InputError
from r_answers import KINDS, answers, nhanes_with
from shires import Shires, estimates_of
from support import needs_shared, warnings, write_study
from warehouse import Warehouse

SETTINGS = {
    "bootstrap": {"method": "bootstrap"},
    "brr": {"method": "brr"},
    "fay": {"method": "brr", "fay": 0.3, "centre": "estimate"},
    "jackknife": {"method": "jackknife"},
    "stratified_jackknife": {"method": "jackknife", "scale": [0.5] * 30},
}


def nhanes(folder, kind, **settings):
    rows = nhanes_with(kind)
    levels = {name: sorted(rows[name].astype(str).unique()) for name in ("sex", "age_band", "limiting_illness")}
    shares = [f"A,{name},{level},{1 / len(own)}" for name, own in levels.items() for level in own]
    table = {"file": "shares.csv", "area": "area", "factor": "factor", "level": "level", "share": "share"}
    factors = {name: {"levels": own, "local": {"table": "shares"}} for name, own in levels.items()}
    factors["age_band"]["survey"] = "age"
    design = {"weight": "weight", "replicates": {"columns": "weight*"} | settings}
    study = {
        "inputs": {"tables": {"shares": table}},
        "survey": {"waves": {"one": {"file": "survey.csv"}}, "design": design},
        "factors": factors,
        "conditions": {"hypertension": {"outcome": "htn_diagnosed = 1", "terms": list(levels)}},
    }
    shares = "\n".join(["area,factor,level,share", *shares])
    return Warehouse(write_study(folder, study, shares=shares, survey=rows.to_csv(index=False)))


@needs_shared
@pytest.mark.parametrize("kind", KINDS)
def test_standard_errors_are_rs(tmp_path, kind):
    warehouse, theirs = nhanes(tmp_path, kind, **SETTINGS[kind]), answers()[kind]
    ours = warehouse.query("from model_coefficients where model = 'local'")
    assert ours["standard_error"].tolist() == pytest.approx(theirs["standard_errors"], rel=0, abs=1e-8)
    assert set(ours["degrees_of_freedom"]) == {theirs["degrees_of_freedom"]}
    direct = warehouse.query("from direct_estimates where breakdown in ('all', 'sex')")
    assert direct["standard_error"].tolist() == pytest.approx(theirs["direct"], rel=0, abs=1e-10)
    assert "no bootstrap, which cannot go with survey.design.replicates" in warnings(warehouse)
    assert "no strata and no PSUs" not in warnings(warehouse)


@needs_shared
@pytest.mark.parametrize(
    ("kind", "settings", "message"),
    [
        ("fay", {"method": "brr"}, "vary 0.49 times as much"),
        ("brr", {"method": "brr", "fay": 0.5}, "vary 4 times as much"),
        ("jackknife", {"method": "bootstrap"}, "vary 0.0357 times as much"),
        ("bootstrap", {"method": "jackknife"}, "vary 19 times as much"),
        ("stratified_jackknife", {"method": "jackknife"}, "1.93 times as much.*needs its scale"),
        ("brr", {"method": "brr", "are_multipliers": True}, "survey.csv: its 16 replicate weights vary"),
        ("brr", {"method": "brr", "scale": [1, 1]}, "finds 16 columns"),
        ("brr", {"method": "brr", "columns": "weight16"}, "finds 1 column"),
        ("brr", {"method": "brr", "columns": "repwt*"}, r'no column "repwt\*"'),
        ("brr", {"method": "bootstrap", "fay": 0.5}, '"fay" sets the scale'),
    ],
)
def test_weights_that_do_not_fit_their_settings_are_refused(tmp_path, kind, settings, message):
    with pytest.raises(InputError, match=message):
        nhanes(tmp_path, kind, **settings).ref("risk_fits")


def with_jackknife(shires, groups=40):
    """People are in clusters, and each replicate drops one."""
    shires.survey["cluster"] = shires.survey["id"] % groups
    dropped = pd.get_dummies(shires.survey["cluster"], prefix="rep")
    shires.survey = shires.survey.join(~dropped * groups / (groups - 1))
    replicates = {"columns": "rep_*", "method": "jackknife", "are_multipliers": True}
    shires.settings["survey"]["design"]["replicates"] = replicates
    return shires


@pytest.mark.parametrize("is_multilevel", [False, True])
def test_pooled_waves_with_gaps_give_what_their_clusters_give(tmp_path, is_multilevel):
    results = []
    for by_replicates in (True, False):
        shires = with_jackknife(Shires())
        shires.survey.loc[shires.survey["id"] % 7 == 0, "smoking"] = None
        shires.settings["imputation"] = {"copies": 5}
        shires.settings["survey"]["waves"]["two"] = {"file": "later.csv"}
        if not by_replicates:
            shires.settings["survey"]["design"] = {"weight": "weight", "psu": "cluster"}
        if not is_multilevel:
            del shires.condition["multilevel"]
        warehouse = shires.warehouse(folder := tmp_path / str(by_replicates))
        with_jackknife(Shires(respondents=3000), groups=25).survey.to_csv(folder / "later.csv", index=False)
        # Replicates do not tell the clusters, so an area's own error has another source.
        estimates = warehouse.query("select model_standard_error as standard_error from prevalence_estimates")
        results.append((estimates, warehouse.query("from model_performance")))
    for ours, theirs in zip(*results, strict=True):
        assert ours["standard_error"].tolist() == pytest.approx(theirs["standard_error"].tolist(), rel=0.02)


def clustered(regions):
    """50 people in each cluster, with a jackknife that drops one. The first four have these weights of well and ill."""
    totals = [(625, 350), (673, 356), (560, 470), (843, 157), *((700 + 9 * n, 300 - 5 * n) for n in range(36))]
    people = [
        {"cluster": cluster, "region": region, "ill": ill, "weight": totals[cluster][ill] / size}
        for cluster, region in enumerate(regions)
        for ill, size in enumerate([35, 15])
        for _ in range(size)
    ]
    rows = pd.DataFrame(people).assign(id=lambda own: own["cluster"], smoking="no")
    shires = Shires()
    shires.survey = rows.assign(sex=np.resize(["female", "male"], len(rows)), age=np.resize([30, 30, 60], len(rows)))
    shires.settings["survey"] |= {"areas": {"region": "region"}, "region": "region"}
    del shires.condition["multilevel"]
    return with_jackknife(shires, groups=len(regions))


REGIONS = ["R0"] * 4 + ["R1"] * 18 + ["R2"] * 18


@pytest.mark.parametrize(
    ("stated", "degrees", "limits"),
    [(None, [3, 17, 17], [0.1500178268, 0.5798313669]), (39, [39, 39, 39], [0.2042832180, 0.4868420136])],
)
def test_a_region_has_its_own_degrees_of_freedom_unless_they_are_stated(tmp_path, stated, degrees, limits):
    """R's survey package gives these, by `degf` and `svyciprop(method = "xlogit")` on each `subset`."""
    shires = clustered(REGIONS)
    shires.settings["survey"]["design"]["replicates"]["degrees_of_freedom"] = stated
    warehouse = shires.warehouse(tmp_path)
    regions = warehouse.query("from direct_prevalence where breakdown = 'region' order by level")
    assert regions["t_quantile"].tolist() == pytest.approx(t.ppf(0.975, degrees))
    small = warehouse.query("from direct_estimates where level = 'R0'").iloc[0]
    assert small[["prevalence", "standard_error"]].tolist() == pytest.approx([0.3304412494, 0.0714874058])
    assert small[["lower_95", "upper_95"]].tolist() == pytest.approx(limits)


def test_a_domain_of_pooled_waves_has_its_clusters_less_its_waves(tmp_path):
    shires = clustered(REGIONS)
    shires.settings["survey"]["waves"]["two"] = {"file": "later.csv"}
    warehouse = shires.warehouse(tmp_path)
    clustered(["R0"] * 5 + ["R1"] * 20).survey.to_csv(tmp_path / "later.csv", index=False)
    degrees = {"all": 39 + 24, "one": 39, "two": 24, "R0": 3 + 4, "R1": 17 + 19, "R2": 17}
    ours = warehouse.query("from direct_prevalence").set_index("level")["t_quantile"]
    assert ours[list(degrees)].tolist() == pytest.approx(t.ppf(0.975, list(degrees.values())))


def test_a_blank_replicate_weight_is_refused_and_a_missing_code_is_a_weight(tmp_path):
    shires = with_jackknife(Shires())
    shires.settings["survey"] |= {"missing": [-9, 0], "columns": {x: {"missing": []} for x in ("ill", "weight", "age")}}
    assert len(estimates_of(shires.warehouse(tmp_path / "whole"))) == 103
    shires.survey.loc[5, "rep_3"] = np.nan
    with pytest.raises(InputError, match=r"survey\.csv: column rep_3 has no number in row 7"):
        shires.warehouse(tmp_path / "blank").ref("risk_fits")


def test_replicates_beside_psus_are_refused(tmp_path):
    shires = with_jackknife(Shires())
    shires.settings["survey"]["design"]["psu"] = "cluster"
    with pytest.raises(InputError, match='"replicates" take the place of "stratum" and "psu"'):
        shires.warehouse(tmp_path).ref("study")
