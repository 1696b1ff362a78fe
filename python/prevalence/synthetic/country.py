"""A made-up country: LSOAs along a ring, and practices that draw their patients from those nearby."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array
from scipy.special import ndtri

from prevalence.stats import Floats, Integers
from prevalence.study.study import Generate
from prevalence.synthetic import demography
from prevalence.synthetic.people import BAND_STARTS, TRAITS, TRUE_MODELS, trait_shares

_LSOAS_PER_PRACTICE = 4.4
_CATCHMENT = 41
_LSOAS_PER_NEIGHBOURHOOD = 5
_LSOAS_PER_DISTRICT = 100
# LSOAs come in a limited number of kinds, and area effects in steps, so that the truth can be enumerated.
_DEPRIVATION_STEPS, _DIVERSITY_STEPS, _EFFECT_STEPS = 20, 5, 9


@dataclass(frozen=True)
class Country:
    deprivation_score: Floats
    quintile: Integers
    kind: Integers
    district: Integers
    region: Integers
    # By condition: each LSOA's log odds beyond what its people's risk factors explain.
    area_effects: dict[str, Floats]
    # By factor: [kind, age band, social position, level].
    trait_shares: dict[str, Floats]
    # [LSOA, sex, five-year band], summing to 1 for each LSOA.
    age_sex_shares: Floats
    # [practice, LSOA]
    patients: csr_array

    @classmethod
    def invent(cls, settings: Generate, random: np.random.Generator) -> Self:
        size = round(settings.practices * _LSOAS_PER_PRACTICE)
        place = np.arange(size)

        def smooth() -> Floats:
            """Standard normal, with neighbours alike."""
            spans = (1, _LSOAS_PER_NEIGHBOURHOOD, 5 * _LSOAS_PER_NEIGHBOURHOOD)
            return np.asarray(sum(random.normal(size=size)[place // span] for span in spans) / np.sqrt(3))

        deprivation, diversity, youth = smooth(), smooth(), smooth()
        deprivation_step, diversity_step = (
            _steps(deprivation, _DEPRIVATION_STEPS),
            _steps(diversity, _DIVERSITY_STEPS),
        )
        kinds = np.meshgrid(_midpoints(_DEPRIVATION_STEPS), _midpoints(_DIVERSITY_STEPS), indexing="ij")

        effect_sizes = settings.area_effect_sd * _midpoints(_EFFECT_STEPS) / _midpoints(_EFFECT_STEPS).std()
        effects = {name: effect_sizes[_steps(smooth(), _EFFECT_STEPS)] for name in TRUE_MODELS}
        effects["hypertension_undiagnosed"] = effects["hypertension_diagnosed"]

        district = place // min(_LSOAS_PER_DISTRICT, size // 9)
        return cls(
            deprivation_score=np.round(17.5 * np.exp(0.6 * deprivation), 6),
            quintile=_steps(deprivation, 5),
            kind=deprivation_step * _DIVERSITY_STEPS + diversity_step,
            district=district,
            region=district * 9 // (district.max() + 1),
            area_effects=effects,
            trait_shares={
                name: trait_shares(trait, kinds[0].ravel(), kinds[1].ravel(), settings.dependence)
                for name, trait in TRAITS.items()
            },
            age_sex_shares=demography.age_sex_shares(youth + 0.4 * diversity),
            patients=_patients(settings.practices, size, random),
        )

    @property
    def residents(self) -> Floats:
        return np.asarray(self.patients.sum(axis=0), dtype=float)

    @property
    def adult_shares(self) -> Floats:
        """[LSOA, sex, adult age band], as shares of all residents. Bands are even by year."""
        years = np.arange(100)
        in_band = (years[:, None] >= BAND_STARTS) & (years[:, None] < [*BAND_STARTS[1:], 100])
        return np.asarray(self.age_sex_shares @ in_band.reshape(len(demography.BAND_STARTS), 5, -1).mean(axis=1))

    def level_shares(self, factor: str) -> Floats:
        """[LSOA, level], among adults."""
        by_age = self.adult_shares.sum(axis=1)
        shares = np.einsum("la,lav->lv", by_age, self.trait_shares[factor].mean(axis=2)[self.kind])
        return np.asarray(shares / by_age.sum(axis=1, keepdims=True))


def _steps(values: Floats, steps: int) -> Integers:
    return np.argsort(np.argsort(values)) * steps // len(values)


def _midpoints(steps: int) -> Floats:
    return np.asarray(ndtri((np.arange(steps) + 0.5) / steps))


def _patients(practices: int, lsoas: int, random: np.random.Generator) -> csr_array:
    offsets = np.arange(_CATCHMENT) - _CATCHMENT // 2
    homes = (np.arange(practices)[:, None] * lsoas // practices + offsets) % lsoas
    pull = np.exp(-np.abs(offsets) / 3) * random.gamma(3, size=homes.shape)
    list_sizes = random.lognormal(8.9, 0.45, size=(practices, 1))
    patients = np.ceil(list_sizes * pull / pull.sum(axis=1, keepdims=True)).astype(np.int64)
    rows = np.repeat(np.arange(practices), _CATCHMENT)
    return csr_array((patients.ravel(), (rows, homes.ravel())), shape=(practices, lsoas))
