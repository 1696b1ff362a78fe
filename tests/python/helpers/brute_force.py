"""A small study's what-ifs and groups, by a sum over every cell of its own files. Only the model is the build's."""

from itertools import product

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from small_studies import AGES, BANDS, SEXES, WEALTH

STRATUM, FACTORS = ["practice", "sex", "age_band"], {"smoking": ["no", "yes"], "wealth": WEALTH}
# The European Standard Population's people in each year of age.
STANDARD = np.repeat([5, 5.5, 5.5, 5.5, 6, 6, 6.5, 7, 7, 7, 7, 6.5, 6, 5.5, 5, 4, 2.5, 1.5, 0.8, 0.2], 5)
BAND_AGES = dict(zip(BANDS, [(16, 44), (45, 64), (65, 120)], strict=True))


def equal_parts(scores, weights, parts):
    """From 0 for the lowest scores, by middle rank."""
    totals = weights.groupby(scores).sum()
    return scores.map((parts * (totals.cumsum() - totals / 2) / totals.sum()).round(9) // 1).astype(int)


class BruteForce:
    def __init__(self, study, built):
        self.study, self.built = study, built
        lsoas = study.files["lsoas"]
        self.lsoas = lsoas.assign(
            wealth=np.take(WEALTH, equal_parts(lsoas["score"], lsoas["score"] * 0 + 1, 3)),
            smokers=lsoas.eval("ever / (ever + never)"),
        )
        self.homes = study.files["homes"].merge(self.lsoas)
        self.coefficients = built.query("from applied_coefficients where centre is null order by parameter")
        self.offsets = built.query("from area_offsets").set_index("area_code")["log_odds"]
        today = built.query("from stratum_estimates join study_strata using (stratum_id)")
        self.today = today.rename(columns={"area_code": "practice"}).set_index(STRATUM)
        self.people = self._people().reindex(self.today.index)
        self.members = built.query("from area_membership").rename(columns={"base_area_code": "practice"})
        self.unshifted = self.risks(self.shares_of(self.homes))

    def _ages(self, band):
        first, last = BAND_AGES[band]
        return max(first, self.study.condition.get("min_age", 0)), min(last, self.study.condition.get("max_age", 120))

    def _people(self):
        rows = self.study.files["people"].merge(pd.Series(BANDS, name="age_band"), how="cross")
        spans = [(AGES[age], self._ages(band)) for age, band in rows[["age", "age_band"]].to_numpy()]
        shares = [max(min(b, last) - max(a, first) + 1, 0) / (b - a + 1) for (a, b), (first, last) in spans]
        return (rows["n"] * shares).groupby([rows[key] for key in STRATUM]).sum()

    def shares_of(self, homes):
        amounts = {("smoking", "yes"): homes["smokers"], ("smoking", "no"): 1 - homes["smokers"]}
        amounts |= {("wealth", level): homes["wealth"] == level for level in WEALTH}
        patients = pd.DataFrame(amounts).mul(homes["n"], axis=0).groupby(homes["practice"]).sum()
        return patients.div(homes.groupby("practice")["n"].sum(), axis=0)

    def risks(self, shares, change=0):
        """By stratum, with no shift. `change` is added to the coefficients."""
        rows = self.today.index.to_frame(index=False).assign(intercept="all")
        total, shares = 0, shares.reindex(rows["practice"]).reset_index(drop=True)
        for cell in product(*FACTORS.values()):
            rows[list(FACTORS)] = cell
            log_odds = rows["practice"].map(self.offsets).fillna(0)
            for one, estimate in zip(
                self.coefficients.itertuples(), self.coefficients["estimate"] + change, strict=True
            ):
                log_odds += estimate * (rows[one.term.split(":")] == one.level.split(":")).all(axis=1)
            total += shares["smoking", cell[0]] * shares["wealth", cell[1]] * expit(log_odds)
        return total.set_axis(self.today.index)

    def shifted(self, risks):
        """By as much as today's are. Raking is no shift."""
        return expit(logit(risks) + logit(self.today["risk"]) - logit(self.today["unshifted_risk"]))

    def moved(self, moves):
        before = self.shares_of(self.homes)
        after = before.copy()
        for move in moves:
            for source in move["from"]:
                after[move["factor"], source] -= move["share"] * before[move["factor"], source]
                after[move["factor"], move["to"]] += move["share"] * before[move["factor"], source]
        return after

    def rolled_up(self, by_stratum):
        rows = by_stratum.rename("n").reset_index().merge(self.members)
        return rows.assign(n=rows["n"] * rows["fraction"]).groupby(["area_key", *by_stratum.index.names[1:]])["n"].sum()

    def cases_if(self, moves):
        return self.rolled_up(self.people * self.shifted(self.risks(self.moved(moves)))).groupby("area_key").sum()

    def groups(self, grouping):
        """Each area's people, cases and standardised prevalence by level."""
        homes, parts = self._homes_by_level(grouping), {}
        for level, own in homes.groupby("level"):
            share = own.groupby("practice")["n"].sum() / homes.groupby("practice")["n"].sum()
            if grouping["factor"] == "wealth":
                shares = self.shares_of(own)
            else:
                shares = self.moved([{"factor": "smoking", "from": ["no", "yes"], "to": level, "share": 1}])
            people = self.people.mul(share, level="practice")
            parts[level] = pd.DataFrame({"people": people, "cases": people * self.shifted(self.risks(shares))}).dropna()
        rows = pd.concat(parts, names=["level"]).reset_index()
        estimates = (self.people * self.today["risk"]).reindex(pd.MultiIndex.from_frame(rows[STRATUM])).to_numpy()
        rows["cases"] *= estimates / rows.groupby(STRATUM)["cases"].transform("sum")

        links = self.members.merge(homes[["level"]].drop_duplicates(), how="cross")
        if self.study.choices["is_apportioned"]:
            living = homes.groupby(["practice", "level", "district"])["n"].sum()
            living = (living / living.groupby(["practice", "level"]).transform("sum")).reset_index(name="fraction")
            living["area_key"] = "district:" + living["district"]
            links = pd.concat([links[links["area_level"] != "district"], living])
        rows, keys = rows.merge(links[["practice", "level", "area_key", "fraction"]]), ["area_key", "sex", "age_band"]
        rows = (
            rows[["people", "cases"]].mul(rows["fraction"], axis=0).groupby([rows[x] for x in [*keys, "level"]]).sum()
        )
        for column, whole in [("people", self.people), ("cases", self.people * self.today["risk"])]:
            rows[column] *= (self.rolled_up(whole) / rows[column].groupby(keys).sum())[
                rows.index.droplevel(3)
            ].to_numpy()
        totals = rows.groupby(["area_key", "level"]).sum()
        return totals.assign(standardised=self._standardised(rows.eval("cases / people")))

    def _standardised(self, rates):
        sizes = {band: STANDARD[self._ages(band)[0] : self._ages(band)[1] + 1].sum() for band in BANDS}
        strata = list(product(self.study.condition.get("sexes", SEXES), [band for band in BANDS if sizes[band]]))
        weights = np.array([sizes[band] for _, band in strata])
        return rates.unstack(["sex", "age_band"])[strata] @ weights / weights.sum()

    def _homes_by_level(self, grouping):
        homes = self.homes[self.homes["practice"].isin(self.study.files["people"]["practice"])]
        if grouping["factor"] == "smoking":
            shares = {"yes": homes["smokers"], "no": 1 - homes["smokers"]}
            return pd.concat(homes.assign(level=level, n=homes["n"] * own) for level, own in shares.items())
        names = [str(n) for n in range(grouping["parts"], 0, -1)] if "parts" in grouping else WEALTH
        if within := grouping.get("within"):
            adults = homes["practice"].map(self.study.people(16, 120, SEXES))
            people = homes["n"] / homes.groupby("practice")["n"].transform("sum") * adults
            is_by_home = within == "district" and self.study.choices["is_apportioned"]
            parents = self.study.files["practices"].set_index("practice")[within]
            areas = homes.groupby(homes[within] if is_by_home else homes["practice"].map(parents))
            part = pd.concat(equal_parts(own["score"], people[own.index], len(names)) for _, own in areas)
        else:
            scores = self.lsoas.set_index("lsoa")["score"]
            part = homes["lsoa"].map(equal_parts(scores, scores * 0 + 1, len(names)))
        return homes.assign(level=part.map(dict(enumerate(names))))
