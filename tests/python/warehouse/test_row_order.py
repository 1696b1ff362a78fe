"""The same rows give the same release, in any order."""

import numpy as np
import pandas as pd
import pytest

from prevalence.project import PROJECT_DIR
from small_studies import plain

# These two name files by their hashes, and rows by their numbers.
MARTS = sorted({path.stem for path in PROJECT_DIR.glob("models/marts/*/*.sql")} - {"build_info", "data_quality"})


def tables_of(study, folder):
    warehouse = study.warehouse(folder)
    return {name: warehouse.query(f"from {name} order by all") for name in MARTS}


@pytest.mark.parametrize("seed", range(6))
def test_a_drawn_study_does_not_depend_on_the_order_of_any_file(tmp_path, seed):
    random = np.random.default_rng(seed)
    choices = {name: bool(random.integers(2)) for name in ("is_apportioned", "forecasts", "has_burden")}
    study = plain(seed, source="fitted", bootstraps=True, has_replicate_weights=seed == 5, **choices)
    survey, design = study.files["survey"], study.settings["survey"]["design"]
    survey["smoking"] = survey["smoking"].mask(random.random(len(survey)) < 0.2)
    survey["id"] = random.permutation(len(survey))
    study.settings["imputation"] = {"copies": 5}
    design |= {"id": "id"} if seed % 2 else {}
    if seed in (0, 3):
        design |= {"psu": None, "ignore": "psu"}
    shuffled = study.copy()
    shuffled.files = {name: rows.sample(frac=1, random_state=seed) for name, rows in study.files.items()}
    expected, found = tables_of(study, tmp_path / "given"), tables_of(shuffled, tmp_path / "shuffled")
    assert len(expected["prevalence_estimates"])
    for name in MARTS:
        pd.testing.assert_frame_equal(found[name], expected[name], rtol=1e-9, atol=1e-9, obj=name)
