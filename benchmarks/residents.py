"""The time and peak memory of england-residents, on made-up head counts for every LSOA.

python benchmarks/residents.py DATA

DATA holds england's other files, whose lookup says which LSOAs there are.
"""

import shutil
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from measure import OUT, prevalence
from scale import slowest

from prevalence.readers.folder import MARKER
from prevalence.synthetic.demography import age_sex_shares


def write_estimates(data: Path, folder: Path) -> int:
    """A workbook in ONS's layout. Returns its number of LSOAs."""
    lookup = pd.read_csv(next(data.glob("LSOA_(2011)*")), dtype=str).drop_duplicates("LSOA21CD")
    lookup, random = lookup[lookup["LSOA21CD"].str.startswith("E")], np.random.default_rng(1)
    by_year = np.repeat(age_sex_shares(random.normal(size=len(lookup))), 5, axis=2) / 5
    by_year[..., 90] = by_year[..., 90:].sum(axis=2)
    people = random.poisson(1700 * by_year[..., :91]).reshape(len(lookup), -1)
    places = {"LAD 2023 Code": "LAD22CD", "LAD 2023 Name": "LAD22NM", "LSOA 2021 Code": "LSOA21CD"}
    rows = pd.DataFrame({heading: lookup[column].to_numpy() for heading, column in places.items()})
    rows["LSOA 2021 Name"] = "Synthetic " + rows["LSOA 2021 Code"]
    rows = rows.join(pd.DataFrame(people, columns=[f"{sex}{age}" for sex in "FM" for age in range(91)]))
    folder.mkdir(parents=True, exist_ok=True)
    (folder / MARKER).write_text("The head counts here are made up.\n")
    rows.to_excel(folder / "sapelsoasyoa.xlsx", sheet_name="Mid-2024 LSOA 2021", index=False, startrow=3)
    return len(rows)


def main(data: Path) -> None:
    folder, out = OUT / "residents_inputs", OUT / "residents"
    print(f"SYNTHETIC head counts for {write_estimates(data, folder):,} LSOAs. Writing them is not timed.", flush=True)
    shutil.rmtree(out, ignore_errors=True)
    cost = prevalence("build", "england-residents", "--data", folder, "--data", data, "--out", out)
    print(f"{cost.seconds:.0f} s, {cost.gigabytes:.1f} GB\n  {slowest(out)}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
