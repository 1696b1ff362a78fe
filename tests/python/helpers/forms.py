"""The same tables of a small study, kept in other ways."""

import sqlite3
from contextlib import closing

import duckdb
import numpy as np

from reading import write_book


def entries(settings):
    """The settings of every input and survey wave."""
    inputs = settings["inputs"]
    groups = [inputs, settings.get("survey", {}).get("waves", {})]
    groups += [inputs.get(kind, {}) for kind in ("tables", "lookups", "proxies", "rates")]
    return [entry for group in groups for entry in group.values() if "file" in entry]


def write_in(form, folder, settings, files):
    """Writes the files, and changes the settings to read them."""
    folder.mkdir(parents=True, exist_ok=True)
    if form == "recoded":
        tables = settings["inputs"]["tables"]
        tables["smoking"] = tables["lsoas"] | {"recode": {"NEW": "E00"}}
        settings["factors"]["smoking"]["local"]["table"] = "smoking"
    for entry in entries(settings):
        name = entry["file"].removesuffix(".csv")
        FORMS[form](folder, name, files[name], entry)


def csv(folder, name, rows, entry):
    rows.to_csv(folder / f"{name}.csv", index=False)


def stacked(folder, name, rows, entry):
    """A text file and a Parquet file, which are the fallback."""
    rows[: len(rows) // 2].to_csv(folder / f"{name}_1.csv", index=False, sep=";", decimal=",")
    rows[len(rows) // 2 :].iloc[:, ::-1].to_parquet(folder / f"{name}_2.parquet", index=False)
    entry.update(fallback=f"{name}_*", fallback_is_last_resort=True, stack=True, decimal=",")


def joined(folder, name, rows, entry):
    """The second file is in another order."""
    rows = rows.assign(key=np.arange(len(rows)))
    rows[[rows.columns[0], "key"]].to_csv(folder / f"{name}_1.csv", index=False)
    rows.iloc[::-1, 1:].to_parquet(folder / f"{name}_2.parquet", index=False)
    entry.update(file=f"{name}.csv | {name}_*", join="key")


def wide(folder, name, rows, entry):
    """Ages across two heading rows, the last without its plus, and a sheet for each sex."""
    if "age" not in entry:
        return csv(folder, name, rows, entry)
    rows = rows.assign(age=rows["age"].replace("65+", "65"))
    keys, sheets = rows.columns.difference(["sex", "age", "n"]).tolist(), {}
    for sex, own in rows.groupby("sex"):
        table = own.pivot(index=keys, columns="age", values="n").reset_index()
        upper = ["Key", *[""] * (len(keys) - 1), "Ages"]
        sheets[f"Of {sex}"] = [upper, table.columns, *table.to_numpy().tolist()]
    write_book(folder / f"{name}.xlsx", **sheets)
    entry.update(file=f"{name}.xlsx", sheet="Of *", stack=True, from_name="Of {sex}")
    return entry.update(heading_rows=2, wide="Ages {age}", top_age=65)


def derived(folder, name, rows, entry):
    """The patients' LSOAs as bare numbers, and their counts with zeros in front."""
    if name == "homes":
        rows = rows.assign(lsoa=rows["lsoa"].str[1:].astype(int))
        entry.update(derive={"lsoa": "'E' || lpad(lsoa::integer::varchar, 2, '0')"}, pad={"n": 8})
    csv(folder, name, rows, entry)


def recoded(folder, name, rows, entry):
    """Smoking from a table of its own, in which an LSOA has a new code."""
    if entry.get("recode"):
        rows, name = rows.replace({"lsoa": {"E00": "NEW"}}), "recoded"
        entry.update(file="recoded.csv")
    csv(folder, name, rows, entry)


def in_duckdb(folder, name, rows, entry):
    with duckdb.connect(folder / "all.duckdb") as database:
        database.execute(f"create or replace table {name} as from rows")
    entry.update(file="all.duckdb", table=name)


def in_sqlite(folder, name, rows, entry):
    with closing(sqlite3.connect(folder / "all.db")) as database:
        rows.to_sql(name, database, index=False, if_exists="replace")
    entry.update(file="all.db", query=f"select * from {name} order by rowid")


FORMS = {form.__name__: form for form in (csv, stacked, joined, wide, derived, recoded, in_duckdb, in_sqlite)}
