"""`fetch england`, from a server of the test's own, and then a build on what came: the publishers' zips and names."""

import threading
import zipfile
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pandas as pd

from prevalence.cli import main
from reading import ENGLAND
from support import SHARED, command, needs_shared, write_study

pytestmark = needs_shared
DATA, LATER = SHARED / "data/england", SHARED / "data/england-2026"


def read(pattern):
    return pd.read_csv(next(DATA.glob(pattern)), dtype=str, keep_default_na=False)


def projections():
    """The five-year bands of the real figures, in ONS's layout."""
    rows = read("snpp*").pivot(index=["area_code", "sex", "age_group"], columns="year", values="population")
    rows = rows.reset_index().rename(columns=str.upper).replace({"SEX": {"f": "females", "m": "males"}})
    files = {f"2022 SNPP Population {sex}.csv": own for sex, own in rows.groupby("SEX")}
    return files | {"2022 SNPP Population persons.csv": rows.assign(SEX="persons")}


def publish(site):
    """A file for each of the study's downloads."""
    ranks = pd.read_excel(next(LATER.glob("File_1*")), sheet_name=1, engine="calamine")
    ranks["Index of Multiple Deprivation (IMD) Score"] = 40_000 - ranks.filter(like="Rank").iloc[:, 0]
    ranks.to_csv(site / "File_7_IoD2025.csv", index=False)
    weights = read("overweight*").query("inequality == 'NA'").rename(columns={"period": "Time period"})
    weights = pd.concat([weights.assign(Age="18+ yrs"), weights.assign(Age="18-24 yrs", value="37")])
    weights.assign(Sex="Persons").to_csv(site / "overweight_adult.csv", index=False)
    zips = {
        "gp-reg-pat-prac-lsoa-2021-male-female.zip": {path.name: pd.read_csv(path) for path in LATER.glob("*lsoa*")},
        "QOF2425.zip": {"PREVALENCE_2425.csv": read("PREVALENCE*"), "ACHIEVEMENT_2425.csv": pd.DataFrame()},
        "2022snpppopulationsyoamigcat23.zip": projections(),
    }
    for table in ("ts021", "ts038", "ts062", "ts067"):
        own = {f"census2021-{table}-lsoa.csv": read(f"*{table}*"), f"census2021-{table}-msoa.csv": pd.DataFrame()}
        zips[f"census2021-{table}.zip"] = own
    for name, members in zips.items():
        with zipfile.ZipFile(site / name, "w") as archive:
            for member, rows in members.items():
                archive.writestr(member, rows.to_csv(index=False))
    for path in LATER.glob("*.zip"):
        (site / path.name).write_bytes(path.read_bytes())


def test_what_is_fetched_builds_with_forecasts_and_the_build_says_what_it_took(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (site := tmp_path / "site").mkdir()
    publish(site)
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=site)) as server:
        threading.Thread(target=server.serve_forever).start()
        downloads = {name: f"http://127.0.0.1:{server.server_port}/{name}" for name in ENGLAND.downloads}
        study = write_study(tmp_path, {"extends": "england", "downloads": downloads})
        code = main(["fetch", str(study), "--data", str(tmp_path / "data")])
        server.shutdown()
    assert code == 0
    result = command("prevalence", "build", study, "--data", tmp_path / "data", "--out", tmp_path / "out", cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    assert "QOF2425.zip/PREVALENCE_2425.csv was read for inputs.registers." in result.stdout + result.stderr
    forecasts = pd.read_parquet(tmp_path / "out/current/prevalence_forecasts.parquet")
    practices = forecasts.query("condition == 'depression' and area_level == 'practice'")
    assert practices["year"].value_counts().to_dict() == {2030: 80, 2035: 80, 2040: 80}
