"""GEE against R's geepack and statsmodels, and the likelihood ratio test against R's survey package."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from prevalence.errors import InputError
from prevalence.stats.bootstrap import refit_replicates
from prevalence.stats.design import Design
from prevalence.stats.gee import household_correlation
from prevalence.stats.likelihood import likelihood_ratio_p
from prevalence.stats.logistic import fit_logistic
from prevalence.stats.patterns import Patterns
from prevalence.stats.sample import Households
from r_sample import TERMS, r_sample, read
from small_samples import sample_of_cells
from support import needs_shared, reference


def in_households(grouping, is_weighted, terms):
    """As R's reference has it: households are the only clusters."""
    sample, people = r_sample("masked"), read("analysis.csv").query("complete == 1")
    homes = people.merge(read("e_households.csv"))[grouping]
    weights = pd.Series(sample.design.weights if is_weighted else 1.0, index=homes.index)
    design = Design.of(0 * homes, homes, weights, np.ones(len(homes), dtype=bool), "fail")
    sample = replace(sample, design=design, households=Households(design.psu_of_row))
    start = fit_logistic(sample, terms).pooled.estimates
    return sample.with_correlation(household_correlation(sample, Patterns.of(sample, terms), start))


@needs_shared
@pytest.mark.parametrize(("grouping", "model"), [("hh_seqn", "small"), ("hh_sbp", "small"), ("hh_sbp", "main")])
def test_the_unweighted_fit_is_geepacks(grouping, model):
    sample, answer = (
        in_households(grouping, False, TERMS[model]),
        reference("e_gee.json")[f"{grouping}/unweighted/{model}"],
    )
    fit = fit_logistic(sample, TERMS[model]).pooled

    assert sample.households.correlation == pytest.approx(answer["alpha"], abs=1e-3)
    np.testing.assert_allclose(fit.estimates, answer["coef"], rtol=0, atol=1e-3)
    np.testing.assert_allclose(fit.standard_errors, answer["se_robust"], rtol=0, atol=1e-3)


@needs_shared
def test_the_weighted_fit_is_statsmodels_and_near_geepacks():
    sample = in_households("hh_sbp", True, TERMS["main"])
    fit, patterns = fit_logistic(sample, TERMS["main"]).pooled, Patterns.of(sample, TERMS["main"])
    structure = sm.cov_struct.Exchangeable()
    model = sm.GEE(
        sample.outcome,
        patterns.matrix[patterns.of_row[0]].toarray(),
        sample.households.of_row,
        family=sm.families.Binomial(),
        cov_struct=structure,
        weights=sample.design.weights,
        update_dep=False,
    )
    structure.dep_params = sample.households.correlation
    answer = reference("e_gee.json")["hh_sbp/weighted/main"]

    np.testing.assert_allclose(
        fit.estimates, model.fit(start_params=np.array(answer["coef"])).params, rtol=0, atol=1e-6
    )
    assert (np.abs(fit.estimates - answer["coef"]) / answer["se_robust"]).max() < 0.14


@needs_shared
def test_a_replicate_is_a_fit_with_its_weights():
    sample, terms = in_households("hh_sbp", True, TERMS["small"]), TERMS["small"]
    design = sample.design
    multipliers = np.random.default_rng(1).integers(1, 4, size=(design.psus, 1)).astype(float)
    reweighted = replace(sample, design=replace(design, weights=design.weights * multipliers[design.psu_of_row, 0]))
    start = fit_logistic(sample, terms).pooled.estimates

    [replicate], [converged] = refit_replicates(
        sample, Patterns.of(sample, terms), start, design.psu_of_row, multipliers
    )
    assert converged
    np.testing.assert_allclose(replicate, fit_logistic(reweighted, terms).pooled.estimates, rtol=0, atol=1e-7)


def test_households_of_one_are_refused():
    sample = sample_of_cells({"00": (5, 5), "11": (3, 7)})
    sample = replace(sample, households=Households(np.arange(20)))
    with pytest.raises(InputError, match="too few respondents share a household"):
        household_correlation(sample, Patterns.of(sample, [("a",)]), np.zeros(2))


@needs_shared
@pytest.mark.parametrize("design", ["masked", "fine"])
def test_the_likelihood_ratio_test_is_rs(design):
    sample, answers = r_sample(design), reference("a_svyglm.json")[f"{design}/all/main"]["term_tests"]
    whole = fit_logistic(sample, TERMS["main"])
    for term in TERMS["main"]:
        smaller = fit_logistic(sample, [other for other in TERMS["main"] if other != term], near=whole)
        expected = answers[term[0]]["lrt"]["p_satterthwaite_design_df"]
        assert likelihood_ratio_p(sample, whole, smaller) == pytest.approx(expected, rel=1e-5, abs=1e-12)
