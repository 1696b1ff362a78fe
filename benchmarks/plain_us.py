"""The three estimates of `us` for each county, as an analyst would script them: no intervals, checks or report.

It fits on complete answers where the study imputes, so the two agree closely and not exactly.

python benchmarks/plain_us.py DATA RESULT
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar
from scipy.sparse import csr_array, diags_array
from scipy.special import expit

OUTCOMES = {"diabetes": "DIABETE3", "depression": "ADDEPEV2", "chd": "CVDCRHD4"}
FIRST_AGES = [18, 25, 35, 45, 55, 65, 75]
SEXES = {"Male": 1, "Female": 2}
RACES = {1: "H", 2: "B", 8: "I"}
SCHOOLING = {1: "9th", 2: "High school", 3: "college|Associate", 4: "Bachelor|Graduate"}
FACTORS = ["SEX", "age", "_RACE", "_EDUCAG"]


def acs(data: Path, table: str) -> pd.DataFrame:
    rows = pd.read_csv(next(data.glob(f"*_{table}_*")), skiprows=1, encoding="latin-1", dtype={"Id2": str})
    return rows.set_index("Id2").filter(like="Estimate; ")


def by_stratum(table: pd.DataFrame, level: str = "") -> np.ndarray:
    """[county, sex, age band]. A band of the table that spans two of ours counts in both."""
    parts = table.columns.str.extract(r"; (\w+): - (\d+)(?: to (\d+))?[^-]*(?:- (.*))?$")
    first = parts[1].astype(float)
    last = parts[2].astype(float).fillna(first.mask(table.columns.str.contains("over"), 200))
    is_level = parts[3].str.contains(level) if level else parts[3].isna()
    bands = list(zip(FIRST_AGES, [*FIRST_AGES[1:], 201], strict=True))
    wanted = [(parts[0] == sex) & is_level & (first < end) & (last >= start) for sex in SEXES for start, end in bands]
    return (table.to_numpy(float) @ np.transpose(wanted)).reshape(len(table), len(SEXES), -1)


def shares_of(amounts: list[np.ndarray]) -> np.ndarray:
    stacked = np.stack(amounts, axis=-1).clip(0) + 1e-12
    return stacked / stacked.sum(axis=-1, keepdims=True)


def fit(survey: pd.DataFrame, outcome: str, poverty: pd.Series) -> pd.Series:
    """Laplace's approximation, with each state's weights adding up to its effective sample size."""
    rows = survey[survey[outcome] < 7]
    states = rows["_LLCPWT"].groupby(rows["_STATE"])
    weights = rows["_LLCPWT"] * (states.sum() / states.agg(lambda own: own @ own))[rows["_STATE"]].to_numpy()
    groups = pd.DataFrame({"people": weights, "cases": weights * (rows[outcome] == 1)})
    groups = groups.groupby([rows[name] for name in [*FACTORS, "_STATE"]]).sum().reset_index()
    fixed = pd.get_dummies(groups[FACTORS], columns=FACTORS, drop_first=True, dtype=float)
    fixed = fixed.assign(intercept=1, poverty=poverty[groups["_STATE"]].to_numpy())
    terms = fixed.join(pd.get_dummies(groups["_STATE"], dtype=float))
    design, is_random = csr_array(terms.to_numpy()), np.arange(terms.shape[1]) >= fixed.shape[1]
    people, cases, estimates = groups["people"].to_numpy(), groups["cases"].to_numpy(), np.zeros(terms.shape[1])

    def cost(deviation: float) -> float:
        penalty, step = is_random / deviation**2, np.ones(1)
        while np.abs(step).max() > 1e-8:
            risk = expit(log_odds := design @ estimates)
            curvature = (design.T @ diags_array(people * risk * (1 - risk)) @ design).toarray() + np.diag(penalty)
            step = np.linalg.solve(curvature, design.T @ (cases - people * risk) - penalty * estimates)
            estimates[:] += step
        misfit = people @ np.logaddexp(0, log_odds) - cases @ log_odds + penalty @ estimates**2 / 2
        return misfit + np.log(np.diag(curvature)[is_random] * deviation**2).sum() / 2 - np.log(deviation)

    cost(minimize_scalar(cost, bounds=(0.01, 1), options={"xatol": 1e-4}).x)
    return pd.Series(estimates, terms.columns)


def main(data: Path, result: Path) -> None:
    counties = acs(data, "B01001")
    people, states = by_stratum(counties), counties.index.str[:2].astype(int)
    races = [by_stratum(acs(data, f"B01001{letter}").loc[counties.index]) for letter in RACES.values()]
    schooling = acs(data, "B15001").loc[counties.index]
    weights = people[..., None, None] * shares_of([*races, people - sum(races)])[..., None]
    weights = weights * shares_of([by_stratum(schooling, words) for words in SCHOOLING.values()])[..., None, :]
    income, everyone = acs(data, "B17001").loc[counties.index], counties.iloc[:, 0]
    poverty = 100 * income.iloc[:, 1] / income.iloc[:, 0]
    state_poverty = (poverty * everyone).groupby(states).sum() / everyone.groupby(states).sum()

    columns = ["_STATE", "_LLCPWT", "SEX", "_AGE80", "_RACE", "_EDUCAG", *OUTCOMES.values()]
    survey = pd.read_csv(next(data.glob("brfss*")), usecols=columns, engine="pyarrow")
    survey = survey[(survey[["SEX", "_RACE", "_EDUCAG"]] < 9).all(axis=1)]
    survey["age"] = np.digitize(survey["_AGE80"], FIRST_AGES)
    survey["_RACE"] = survey["_RACE"].where(survey["_RACE"].isin(RACES), 3).astype(int)
    survey["_EDUCAG"] = survey["_EDUCAG"].astype(int)

    estimates, levels = {}, [SEXES.values(), range(1, len(FIRST_AGES) + 1), [*RACES, 3], SCHOOLING]
    for name, outcome in OUTCOMES.items():
        model = fit(survey, outcome, state_poverty)
        effects = [[model.get(f"{x}_{level}", 0) for level in own] for x, own in zip(FACTORS, levels, strict=True)]
        offsets = (
            model["intercept"] + model["poverty"] * poverty.to_numpy() + [model.to_dict().get(x, 0) for x in states]
        )
        cases = weights * expit(np.add.outer(offsets, sum(np.ix_(*effects))))
        estimates[name] = cases.sum(axis=(1, 2, 3, 4)) / people.sum(axis=(1, 2))
    pd.DataFrame(estimates, counties.index.rename("area_code")).to_csv(result)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
