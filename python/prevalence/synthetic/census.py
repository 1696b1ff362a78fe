"""The made-up country's neighbourhood statistics, in the layouts of ONS, MHCLG and OHID."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from prevalence.synthetic.country import Country
from prevalence.synthetic.demography import projections
from prevalence.synthetic.people import LEVELS

_ASIAN = "Asian, Asian British or Asian Welsh"
_NOT_DISABLED = "Not disabled under the Equality Act"
_ADULTS = "Total: All usual residents aged 16 years and over"
_MANAGERS = "managerial, administrative and professional occupations"

# For each census table: its factor, its title, its total, and the columns that share each level's people.
_TABLES: dict[str, tuple[str, str, str, list[list[str]]]] = {
    "ts021": (
        "ethnicity",
        "Ethnic group",
        "Total: All usual residents",
        [
            ["White"],
            ["Mixed or Multiple ethnic groups"],
            [f"{_ASIAN}: Indian", f"{_ASIAN}: Pakistani", f"{_ASIAN}: Bangladeshi"],
            ["Black, Black British, Black Welsh, Caribbean or African"],
            [f"{_ASIAN}: Chinese", f"{_ASIAN}: Other Asian", "Other ethnic group"],
        ],
    ),
    "ts038": (
        "illness",
        "Disability",
        "Total: All usual residents",
        [
            [f"{_NOT_DISABLED}: No long term physical or mental health conditions"],
            [
                f"{_NOT_DISABLED}: Has long term physical or mental health condition "
                "but day-to-day activities are not limited"
            ],
            ["Disabled under the Equality Act"],
        ],
    ),
    "ts062": (
        "occupation",
        "National Statistics Socio-economic Classification (NS-SEC)",
        _ADULTS,
        [
            [f"L1, L2 and L3 Higher {_MANAGERS}"],
            [f"L4, L5 and L6 Lower {_MANAGERS}"],
            ["L7 Intermediate occupations"],
            ["L8 and L9 Small employers and own account workers"],
            ["L10 and L11 Lower supervisory and technical occupations"],
            ["L12 Semi-routine occupations"],
            ["L13 Routine occupations"],
            ["L14.1 and L14.2 Never worked and long-term unemployed"],
            ["L15 Full-time students"],
        ],
    ),
    "ts067": (
        "qualification",
        "Highest level of qualification",
        _ADULTS,
        [
            ["Level 4 qualifications and above"],
            ["Level 3 qualifications"],
            ["Level 2 qualifications", "Apprenticeship"],
            ["Level 1 and entry level qualifications"],
            ["Other qualifications"],
            ["No qualifications"],
        ],
    ),
}


def codes(prefix: str, numbers: np.ndarray, digits: int = 6) -> np.ndarray:
    return np.asarray((prefix + pd.Series(numbers).astype("str").str.zfill(digits)).to_numpy())


def lsoa_codes(numbers: np.ndarray) -> np.ndarray:
    """Numbered past the real LSOAs, so that none can be taken for one."""
    return codes("E01", numbers + 100_000)


def neighbourhood_files(country: Country) -> Iterator[tuple[str, pd.DataFrame]]:
    pieces = _pieces(len(country.kind))
    old, district = pieces["old"].to_numpy(), country.district[pieces["old"]]
    old_codes, new_codes = lsoa_codes(old), lsoa_codes(pieces["new"].to_numpy())
    lookup = {
        "LSOA11CD": old_codes,
        "LSOA11NM": "Synthetic " + old_codes,
        "LSOA21CD": new_codes,
        "LSOA21NM": "Synthetic " + new_codes,
        "CHGIND": pieces["change"].to_numpy(),
        "LAD22CD": codes("E079", district, 5),
        "LAD22NM": codes("Synthetic district ", district + 1, 1),
    }
    yield "LSOA_(2011)_to_LSOA_(2021)_to_Local_Authority_District_(2022).csv", pd.DataFrame(lookup)

    districts, first_lsoa = np.unique(country.district, return_index=True)
    regions = {
        "LAD22CD": codes("E079", districts, 5),
        "RGN22CD": codes("E12", country.region[first_lsoa] + 1),
        "RGN22NM": codes("Synthetic survey region ", country.region[first_lsoa] + 1, 1),
    }
    yield "Local_Authority_District_to_Region.csv", pd.DataFrame(regions)

    residents = country.residents[old] / np.bincount(old)[old]
    for table, (factor, title, total, groups) in _TABLES.items():
        people = country.level_shares(factor)[old] * residents[:, None]
        columns = {name: people[:, level] / len(names) for level, names in enumerate(groups) for name in names}
        counts = pd.DataFrame(columns).groupby(new_codes).sum().round().astype(int)
        counts.insert(0, total, counts.sum(axis=1))
        for subtotal in (_ASIAN, _NOT_DISABLED):
            if parts := [name for name in counts.columns if name.startswith(f"{subtotal}: ")]:
                counts[subtotal] = counts[parts].sum(axis=1)
        keys = pd.DataFrame({"date": 2021, "geography": "Synthetic " + counts.index}, index=counts.index)
        keys["geography code"] = counts.index
        yield f"census2021-{table}-lsoa.csv", keys.join(counts.add_prefix(f"{title}: "))

    lsoas = lsoa_codes(np.arange(len(country.kind)))
    scores = {
        "lsoa11_code": lsoas,
        "lsoa11_name": "Synthetic " + lsoas,
        "IMD_score": country.deprivation_score,
    }
    yield "imd2019_scores_lsoa11.csv", pd.DataFrame(scores)
    yield "overweight_adult.csv", _excess_weight(country)


def projection_file(country: Country, random: np.random.Generator) -> tuple[str, pd.DataFrame]:
    districts = np.arange(country.district.max() + 1)
    people = np.zeros((len(districts), *country.age_sex_shares.shape[1:]))
    np.add.at(people, country.district, country.residents[:, None, None] * country.age_sex_shares)
    rows = projections(codes("E079", districts, 5), people, range(2025, 2045, 5), {"principal": 0.002}, random)
    return "snpp_principal.csv", rows.drop(columns="scenario").assign(sex=rows["sex"].str[0])


def _pieces(size: int) -> pd.DataFrame:
    """Between the censuses, one LSOA in forty is split in two and one pair is merged."""
    old = np.arange(size)
    split, merged = old[old % 40 == 7], old[(old % 40 // 2 == 11) & (old // 2 * 2 + 1 < size)]
    kept = np.setdiff1d(old, [*split, *merged])
    parts = [
        (kept, kept, "U"),
        (np.repeat(split, 2), size + np.arange(2 * split.size), "S"),
        (merged, size + 2 * split.size + np.arange(merged.size) // 2, "M"),
    ]
    return pd.concat(pd.DataFrame({"old": a, "new": b, "change": change}) for a, b, change in parts)


def _excess_weight(country: Country) -> pd.DataFrame:
    heavy = country.level_shares("bmi")[:, LEVELS["bmi"].index("overweight") :].sum(axis=1) * country.residents
    by_district = np.bincount(country.district, heavy) / np.bincount(country.district, country.residents)
    districts = np.arange(by_district.size)
    latest = pd.DataFrame(
        {
            "area_code": ["E92000001", *codes("E079", districts, 5)],
            "area_name": ["Synthetic England", *codes("Synthetic district ", districts + 1, 1)],
            "area_type": ["Country"] + ["District"] * districts.size,
            "period": "2021/22",
            "value": np.round(100 * np.array([heavy.sum() / country.residents.sum(), *by_district]), 1),
        }
    )
    return pd.concat([latest.assign(period="2020/21", value=(latest["value"] - 0.5).round(1)), latest])
