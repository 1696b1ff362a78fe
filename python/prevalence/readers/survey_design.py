"""The strata and PSUs of a condition's rows, for the gate and for the fits alike."""

import pandas as pd

from prevalence.errors import InputError, listing
from prevalence.stats import Mask
from prevalence.stats.design import Design
from prevalence.study import Study


def stratified_design(study: Study, rows: pd.DataFrame, analysed: Mask) -> Design:
    assert study.survey is not None
    strata = rows["stratum"] if study.survey.design.waves_share_psus else rows["stratum"] + " of wave " + rows["wave"]
    return Design.of(strata, rows["psu"], rows["weight"], analysed, study.survey.design.lonely_psu)


def cannot_be_fitted(study: Study, condition: str, cause: InputError) -> InputError:
    assert study.survey is not None
    files = (study.survey.waves[wave].file[0] for wave in study.conditions[condition].waves or study.survey.waves)
    return InputError(f'{listing(files)}: the model for "{condition}" cannot be fitted: {cause}')


def refuse_designs_without_variance(study: Study, survey: pd.DataFrame) -> None:
    """Each design is made as the build will make it, so that `prevalence check` refuses what the build would."""
    for name, rows in survey[["wave", "stratum", "psu", "weight", "exclusion"]].groupby(
        survey["condition"], sort=False
    ):
        is_placed = (rows["stratum"].notna() & rows["psu"].notna()).to_numpy()
        analysed = rows["exclusion"].isna().to_numpy()
        # Direct estimates also count those with a gap in a risk factor.
        counted = analysed | (rows["exclusion"] == "factor_missing").to_numpy()
        # The gate names such a row, and a lonely PSU may only be its echo.
        if (counted & ~is_placed).any():
            continue
        # Which PSU is which does not matter here, and numbers sort much faster than text.
        placed = rows.assign(psu=pd.factorize(rows["psu"])[0])[is_placed]
        try:
            for members in [counted] if (counted == analysed).all() else [counted, analysed]:
                stratified_design(study, placed, members[is_placed])
        except InputError as error:
            raise cannot_be_fitted(study, str(name), error) from None
