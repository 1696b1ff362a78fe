"""The build never guesses between two readings that give different figures."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from towns import PEOPLE, drawn, figure, respondents, stops, surveyed, towns

FIFTHS = ["least", "less", "middle", "more", "most"]
RATIOS = dict(zip(FIFTHS, [1, 1.5, 2, 3, 4], strict=True))


def test_a_figure_for_a_narrowed_condition_says_whom_it_is_for(tmp_path):
    def benchmarked(**among):
        benchmark = {"prevalence": {"ALL": 1880 / 15600}} | among
        return towns(tmp_path, conditions__ill__min_age=65, conditions__ill__benchmark=benchmark)

    stops(benchmarked(), 'study.yml: conditions.ill.benchmark: .*"among: reported"')
    assert figure(benchmarked(among="everyone")) == pytest.approx(0.3)
    assert figure(benchmarked(among="reported")) == pytest.approx(1880 / 15600)
    pills = {"pills": {"file": "people.csv", "sex": "sex", "age": "age", "count": "n", "where": "area = 'T1'"}}
    proxy = {"min_age": 65, "proxy": {"table": "pills", "prevalence": {"female": 0.2, "male": 0.2}}}
    stops(towns(tmp_path, inputs__proxies=pills, conditions__ill=proxy), 'conditions.ill.proxy: .*"among: everyone"')


@pytest.mark.parametrize("heading", ["weight", "WTMEC2YR", "_LLCPWT", "PWGTP"])
def test_a_weight_is_named_or_set_aside(tmp_path, heading):
    rows = respondents(ill={1: 30, 0: 70}, **{heading: {900: 5, 100: 50, 900.0001: 45}})
    stops(surveyed(tmp_path, rows), f'survey.csv: "ill" has no weight.*"weight: {heading}"')
    assert figure(surveyed(tmp_path, rows, survey__design__weight=heading)) == pytest.approx(0.14, abs=1e-6)
    assert figure(surveyed(tmp_path, rows, survey__design__ignore=heading)) == pytest.approx(0.3)


def test_a_weight_of_the_body_that_the_study_reads_is_no_weight_of_the_design(tmp_path):
    rows = respondents(weight={110: 30, 70: 70}).assign(growth=np.arange(400), respondent=np.arange(400))
    rows["overweight"] = rows["weight"] // 100
    assert figure(surveyed(tmp_path, rows, "weight > 100")) == pytest.approx(0.3)


def clustered(seed):
    psus = np.resize(np.arange(20), 600)
    risks = np.linspace(0.05, 0.5, 20)[np.random.default_rng(0).permutation(20)][psus]
    return drawn(seed, 600, psu=psus % 2, stratum=psus // 2, ill=np.random.default_rng(seed + 9).binomial(1, risks))


def test_waves_that_return_to_their_clusters_are_as_one_sample(tmp_path):
    waves, design = {f"in_{seed}": clustered(seed) for seed in range(3)}, {"stratum": "stratum", "psu": "psu"}
    stops(
        surveyed(tmp_path, waves, survey__design=design),
        'codes of psu occur in several waves.*"waves_share_psus: true"',
    )
    errors = {
        shared: figure(
            surveyed(tmp_path, waves, survey__design=design | {"waves_share_psus": shared}), "model_standard_error"
        )
        for shared in (True, False)
    }
    as_one = figure(surveyed(tmp_path, pd.concat(waves.values()), survey__design=design), "model_standard_error")
    assert errors[True] == pytest.approx(as_one)
    assert errors[False] < 0.8 * as_one


def test_a_flag_is_no_replicate(tmp_path):
    rows = drawn(4, 400, w=np.resize([10, 90], 400))
    draws = np.random.default_rng(5).choice([0.5, 1.5], (400, 32)) * rows[["w"]].to_numpy()
    rows = rows.join(pd.DataFrame(draws).add_prefix("REPWT"))

    def with_columns(ignore=(), **columns):
        design = {"weight": "w", "replicates": {"columns": "repwt*", "method": "brr", "fay": 0.5}, "ignore": [*ignore]}
        return surveyed(tmp_path, rows.assign(**columns), survey__design=design)

    clean = figure(with_columns(), "model_standard_error")
    assert figure(with_columns(REPWT=1), "model_standard_error") == clean
    stops(with_columns(REPWT99=1), r"finds REPWT99, but its total is 0.02 times.*ignore: \[REPWT99\]")
    assert figure(with_columns(["REPWT99"], REPWT99=1), "model_standard_error") == clean


def test_one_row_does_not_turn_percentages_into_counts(tmp_path):
    def with_smoking(last, **table):
        text = "area,age,no,yes\nT1,20-21,95,5\nT1,22-64,80,20\nT1,65+,90,10\n"
        text += f"T2,20-21,95,5\nT2,22-64,80,20\nT2,65+,{last}"
        return towns(
            tmp_path,
            {"smoking": text},
            inputs__tables={"smoking": {"file": "smoking.csv", "area": "area", "age": "age"} | table},
            factors__smoking={"local": {"table": "smoking"}, "levels": {x: {"columns": x} for x in ("no", "yes")}},
            conditions__ill__published__odds_ratios={"smoking": {"no": 1, "yes": 2}},
        )

    for last in ("77,20", "8,20"):
        stops(with_smoking(last), "smoking.csv: .* shares cannot be added up")
    shares = with_smoking("77,20", are_counts=True).query("from marginals where level = 'yes' and stratum_id = 1")
    assert shares["share"].tolist() == [0.125, 0.125]


def by_fifths(folder, zones, table=None, level=None, **local):
    people = pd.concat(PEOPLE[:4].assign(area=code) for code in zones["area"][:10])
    return towns(
        folder,
        {"people": people, "zones": zones},
        inputs__tables={"zones": {"file": "zones.csv", "area": "area"} | (table or {})},
        factors__deprivation={"local": {"table": "zones"} | local, "levels": FIFTHS},
        conditions__ill__published={"source": "x", "odds_ratios": {"deprivation": RATIOS}}
        | (level or {"intercept": -3}),
    )


def test_an_extract_of_ranks_takes_the_nations_fifths(tmp_path):
    zones = pd.DataFrame({"area": [f"Z{n}" for n in range(10)], "rank": [4, 19, 33, 50, 88, 99, 150, 187, 200, 201]})
    stops(
        by_fifths(tmp_path, zones, rank="rank"), 'zones.csv: its ranks go up to 201, but it has 10 zones.*"out_of: N"'
    )
    stops(by_fifths(tmp_path, zones, rank="rank", out_of=100), "out_of is 100")
    expected = 0.9 * expit(-3 + np.log(4)) + 0.1 * expit(-3 + np.log(3))
    assert figure(by_fifths(tmp_path, zones, rank="rank", out_of=1000), area="Z9") == pytest.approx(
        expit(-3 + np.log(3))
    )
    nation = {"prevalence": float(expit(-3 + np.log([*RATIOS.values()])).mean())}
    towns_own = by_fifths(tmp_path, zones, level=nation, rank="rank", out_of=1000)
    assert towns_own.query("select avg(prevalence) as p from prevalence_estimates where area_level = 'town'")[
        "p"
    ].item() == pytest.approx(expected)


@pytest.mark.parametrize("zones", [10, 11, 12, 13, 14, 37])
def test_ranks_out_of_their_own_number_fall_as_they_would_anyway(tmp_path, zones):
    table = pd.DataFrame({"area": [f"Z{n:02}" for n in range(zones)], "rank": np.arange(zones) + 1})
    query = "select level from deprivation_quintiles order by zone_code"
    plain = by_fifths(tmp_path, table, rank="rank").query(query)
    assert by_fifths(tmp_path, table, rank="rank", out_of=zones).query(query).equals(plain)


def test_scores_that_where_cuts_down_say_whose_fifths_are_meant(tmp_path):
    zones = pd.DataFrame({"area": [f"Z{n:02}" for n in range(50)], "score": np.arange(50.0)[::-1]})
    cut = {"where": "area < 'Z10'"}
    stops(by_fifths(tmp_path, zones, cut, score="score"), 'where keeps 10 of its 50 zones.*"out_of: 10"')
    assert figure(by_fifths(tmp_path, zones, score="score"), area="Z09") == pytest.approx(expit(-3 + np.log(4)))
    assert figure(by_fifths(tmp_path, zones, cut, score="score", out_of=10), area="Z09") == pytest.approx(expit(-3))
