"""The funnel, the peers and the drivers, against their definitions worked in NumPy."""

import math
from itertools import permutations, product

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq
from scipy.special import expit
from scipy.stats import norm

from support import write_study
from village import OLD, OLD_SMOKER, YOUNG, YOUNG_SMOKER, village
from warehouse import Warehouse

FACTORS = ["deprivation", "illness_local", "bmi_local"]


@pytest.fixture(scope="module")
def warehouse(generated, tmp_path_factory):
    terms = ["sex", "age_band", *FACTORS, "sex:bmi_local", "deprivation:illness_local"]
    conditions = dict.fromkeys(["hypertension_undiagnosed", "depression", "diabetes"])
    settings = {"extends": "england-hse", "imputation": {"copies": 0}, "bootstrap": {"replicates": 0}}
    settings |= {"conditions": conditions | {"hypertension_diagnosed": {"terms": terms}}, "case_finding": {"peers": 10}}
    return Warehouse(write_study(tmp_path_factory.mktemp("study"), settings), generated)


def test_the_funnels_limits_leave_out_the_share_that_they_were_set_by(warehouse):
    rows = warehouse.query("from case_finding")
    misses, chance = np.sqrt(rows["register"] / rows["fitted_register"]) - 1, 1 / (4 * rows["fitted_register"])
    # Of 99 areas, the 80th from the centre lies on the 80% limits.
    between = brentq(lambda own: np.sort(abs(misses) / np.sqrt(chance + own))[79] - norm.ppf(0.9), 0, 1)

    assert rows["relative_ratio"].tolist() == pytest.approx((rows["register"] / rows["fitted_register"]).tolist())
    for column, quantile in [("lower_95", 0.025), ("upper_95", 0.975), ("lower_998", 0.001), ("upper_998", 0.999)]:
        limits = (1 + norm.ppf(quantile) * np.sqrt(chance + between)) ** 2
        assert rows[f"funnel_{column}"].tolist() == pytest.approx(limits.tolist(), rel=1e-5)
    is_inside = rows["relative_ratio"].between(rows["funnel_lower_95"], rows["funnel_upper_95"])
    assert is_inside.equals(rows["signal"] == "as_expected")
    assert rows["is_outside_poisson_998"].equals(abs(misses) / np.sqrt(chance) > norm.ppf(0.999))


def test_peers_are_alike_and_ranked(warehouse):
    rows = warehouse.query("from case_finding").eval("usual_prevalence = fitted_register / list_size")
    peers = rows.groupby("peer_group")
    quartiles = peers["relative_ratio"].transform("quantile", 0.75) * rows["fitted_register"] / rows["expected_cases"]

    assert peers.size().tolist() == [11] * 9
    assert peers["usual_prevalence"].std().mean() < 0.5 * rows["usual_prevalence"].std()
    assert rows["peer_rank"].tolist() == peers["relative_ratio"].rank(ascending=False).tolist()
    assert rows["peer_upper_quartile"].tolist() == pytest.approx(quartiles.tolist())


def test_one_register_alone_has_a_gap_and_no_signal(tmp_path):
    row = village(tmp_path).query("from case_finding").iloc[0]
    assert row[["gap", "relative_ratio", "signal", "peer_rank"]].isna().tolist() == [False, True, True, True]


def test_registers_change_no_estimate(tmp_path):
    one, other = (village(tmp_path / n, {"qof": f"practice,group,n,list\n007,HYP,{n},500"}) for n in ("60", "400"))
    pd.testing.assert_frame_equal(one.query("from prevalence_estimates"), other.query("from prevalence_estimates"))


def test_drivers_are_shapley_values(warehouse):
    coefficients = warehouse.query("from model_coefficients where model = 'local'")
    people = warehouse.query("from prevalence_by_age_sex where area_level = 'practice'")
    people = people.pivot(index="area_code", columns=["sex", "age_band"], values="population")
    totals, long = people.sum(axis=1), warehouse.query("from area_shares")
    shares = {"age_sex": people.div(totals, axis=0)} | {
        factor: long[long["factor"] == factor].pivot(index="area_code", columns="level", values="share")
        for factor in FACTORS
    }
    risks = []
    for stratum, *levels in product(*(own.columns for own in shares.values())):
        person = dict(zip(["sex", "age_band", *FACTORS], [*stratum, *levels], strict=True)) | {"intercept": "all"}
        applies = coefficients["term"].map(lambda term, of=person: ":".join(of[x] for x in term.split(":")))
        risks.append(expit(coefficients["estimate"][applies == coefficients["level"]].sum()))
    risks = np.reshape(risks, [own.shape[1] for own in shares.values()])

    def prevalence(local):
        mixes = [
            own if x in local else np.tile(totals @ own / totals.sum(), (len(own), 1)) for x, own in shares.items()
        ]
        return np.einsum("ijkl,ai,aj,ak,al->a", risks, *map(np.asarray, mixes))

    values = pd.DataFrame(0.0, index=people.index, columns=list(shares))
    for order, place in product(permutations(shares), range(4)):
        values[order[place]] += (prevalence(order[: place + 1]) - prevalence(order[:place])) / math.factorial(4)

    ours = warehouse.query("from prevalence_drivers where area_level = 'practice'")
    ours = ours.pivot(index="area_code", columns="driver", values="contribution")[list(shares)]
    np.testing.assert_allclose(ours, values - totals @ values / totals.sum(), rtol=0, atol=1e-9)


def test_standardised_prevalence(tmp_path):
    counts = [f"007,{sex},{age},{n}" for n, (sex, age) in enumerate(product(["Female", "Male"], ["0-64", "65+"]), 1)]
    people = "\n".join(["practice,sex,age,n", *counts, "P2,Male,20-64,50"])
    rows = village(tmp_path, {"people": people}).query("from prevalence_estimates where area_level = 'practice'")
    young, old = 0.8 * YOUNG + 0.2 * YOUNG_SMOKER, 0.8 * OLD + 0.2 * OLD_SMOKER

    assert rows["standardised_prevalence"][0] == pytest.approx((63_400 * young + 19_500 * old) / 82_900)
    assert pd.isna(rows["standardised_prevalence"][1])
