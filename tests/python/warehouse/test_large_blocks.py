"""Bootstrap scoring takes a large block apart by the kinds of its cells. That must change no limit."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from prevalence.stats import scoring
from small_studies import SEXES, plain


def know_smoking_by_stratum(study):
    rows = pd.DataFrame(product(study.files["lsoas"]["lsoa"], SEXES, ["16-44", "45+"]), columns=["lsoa", "sex", "age"])
    never, ever = np.random.default_rng(0).integers(10, 90, (2, len(rows)))
    study.files["smoking"] = rows.assign(never=never, ever=ever)
    study.settings["inputs"]["tables"]["smoking"] = {"file": "smoking.csv", "area": "lsoa", "sex": "sex", "age": "age"}
    study.settings["factors"]["smoking"]["local"] = {"table": "smoking"}


@pytest.mark.parametrize("has_false_negatives", [False, True])
@pytest.mark.parametrize(("pairs", "is_by_stratum"), [(["sex:smoking"], False), ([], True), (["sex:smoking"], True)])
def test_scoring_by_kind_equals_scoring_whole(tmp_path, monkeypatch, pairs, is_by_stratum, has_false_negatives):
    study = plain(source="fitted", bootstraps=True, has_false_negatives=has_false_negatives)
    study.condition["terms"] = ["sex", "age_band", "smoking", "wealth", "smoking:wealth", *pairs]
    if is_by_stratum:
        know_smoking_by_stratum(study)
    warehouse, by_kind, parts, results = study.warehouse(tmp_path), scoring._by_kind, [], []
    monkeypatch.setattr(scoring, "_by_kind", lambda *given: parts.append(by_kind(*given)) or parts[-1])
    for fixed_cells in (10**9, 1):
        monkeypatch.setattr(scoring, "_FIXED_CELLS", fixed_cells)
        warehouse.forget("bootstrap_estimates")
        results.append(warehouse.query("from bootstrap_estimates order by all"))
    assert len(parts[0]) == 1 < len(parts[-1])
    pd.testing.assert_frame_equal(*results, rtol=0, atol=1e-7)
