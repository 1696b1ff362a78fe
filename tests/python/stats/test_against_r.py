"""The statistics against R's survey, mice, mitml and pROC packages."""

import numpy as np
import pytest

from prevalence.errors import InputError
from prevalence.stats.bootstrap import refit_replicates
from prevalence.stats.discrimination import predict, roc_areas
from prevalence.stats.logistic import fit_logistic
from prevalence.stats.patterns import Patterns
from prevalence.stats.terms import parse_term
from prevalence.stats.wald import wald_test
from r_sample import PSU, TERMS, r_imputed_sample, r_sample, read
from support import needs_shared, r_name, reference

pytestmark = needs_shared


def assert_close(ours, theirs, label=""):
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-8, err_msg=label)


def test_all_thirty_fits_and_their_wald_tests():
    answers = reference("a_svyglm.json")
    assert len(answers) == 30
    for key, answer in answers.items():
        design, rows, model = key.split("/")
        fit = fit_logistic(r_sample(design, rows), TERMS[model])
        assert [r_name(one.term, one.level) for one in fit.parameters] == answer["names"], key
        assert fit.pooled.design_df == answer["design_df"], key
        assert_close(fit.pooled.estimates, answer["coef"], key)
        assert_close(fit.pooled.covariance, answer["cov"], key)
        for term, theirs in answer.get("term_tests", {}).items():
            ours = wald_test(fit.of_term(parse_term(term)))
            assert ours.term_df == theirs["df"]
            assert ours.f_statistic == pytest.approx(theirs["wald_F"], rel=0, abs=1e-6), key
            assert_close(ours.p_value, theirs["wald_p_design_df"], key)


def test_more_coefficients_than_the_design_can_bear_are_refused():
    pooled = fit_logistic(r_sample("masked"), TERMS["main"]).pooled
    with pytest.raises(InputError, match="too few degrees of freedom to test 22 coefficients"):
        wald_test(pooled.contrasts(np.eye(23)[1:]))


@pytest.mark.parametrize("design", PSU)
def test_rubins_rules_and_d1(design):
    answer = reference("c_rubin.json")[design]
    fit = fit_logistic(r_imputed_sample(design), TERMS["main"])
    assert_close(fit.pooled.estimates, answer["coef"])
    assert_close(fit.pooled.within, answer["cov_within"])
    assert_close(fit.pooled.covariance, answer["cov_total"])
    assert fit.pooled.degrees_of_freedom == pytest.approx(answer["df_barnard_rubin_mice"], rel=0, abs=1e-6)
    for term, theirs in answer["D1"].items():
        ours = wald_test(fit.of_term((term,)))
        assert ours[:4] == pytest.approx(
            [theirs[key] for key in ("F", "df1", "df2_reiter", "p_reiter")], rel=0, abs=1e-6
        )


def test_roc_areas_and_delong():
    answer, sample = reference("d_auc.json"), r_sample("masked")
    names = ["main", "small"]
    risks = [predict(sample, TERMS[name], fit_logistic(sample, TERMS[name]).pooled.estimates) for name in names]
    plain, weighted = (roc_areas(sample, risks, weighted) for weighted in (False, True))
    assert_close(plain.estimates, [answer[name]["auc"] for name in names])
    assert_close(plain.standard_errors, [answer[name]["se_delong"] for name in names])
    assert_close(weighted.estimates, [answer[name]["auc_weighted"] for name in names])
    paired = plain.contrasts(np.array([[1.0, -1]]))
    assert_close(paired.estimates / paired.standard_errors, answer["main_minus_small"]["z"])


@pytest.mark.parametrize("design", PSU)
def test_refits_on_rs_replicate_weights(design):
    sample, multipliers = r_sample(design), read(f"f_multipliers_{design}.csv").filter(like="rep").to_numpy(float)
    start = fit_logistic(sample, TERMS["main"]).pooled.estimates
    patterns = Patterns.of(sample, TERMS["main"])
    estimates, converged = refit_replicates(sample, patterns, start, sample.design.psu_of_row, multipliers)
    assert converged.all()
    assert_close(estimates, reference("f_bootstrap.json")[design]["coef_replicates"])
