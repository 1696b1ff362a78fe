"""The `inputs` section: the files that describe areas, and which of their columns hold what."""

import re
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from prevalence.errors import listing
from prevalence.study.base import Codes, Digits, Heading, Name, Range, Section, Sql
from prevalence.study.servers import PasswordVariable, ServerAddress

PLACEHOLDER = re.compile(r"\{(\w+)\}")
# Each area's present code, with the codes of those that it replaced.
Successors = dict[str, Codes]


class File(Section):
    """Where an input's files or tables are, how they combine, and how to read them if they do not show it."""

    # Whether files of different dates are years of a history, rather than parts of one table.
    SPANS_YEARS: ClassVar[bool] = False

    file: Codes = Field(default_factory=list)
    fallback: Codes = Field(default_factory=list)
    fallback_is_last_resort: bool = False
    about: str = ""
    sheet: str | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    heading_rows: int = Field(default=1, ge=1, le=2)
    database: ServerAddress | None = None
    password_variable: PasswordVariable | None = None
    table: Codes = Field(default_factory=list)
    query: Sql | None = None
    stack: bool = False
    join: Heading | None = None
    from_name: str | None = None

    @model_validator(mode="after")
    def _is_one_place(self) -> Self:
        if not (self.file or self.database):
            raise ValueError('say where it is: add "file", or a "database".')
        if (self.table and self.query) or (self.database and not (self.table or self.query)):
            raise ValueError('a database is read by "table" or by "query". Give one of them.')
        if self.stack and self.join:
            raise ValueError('give "stack" or "join", not both. Remove an inherited one with null.')
        if len(self.table) > 1 and not (self.stack or self.join):
            raise ValueError('several tables need "stack: true", or a "join".')
        if self.from_name and (self.join or not PLACEHOLDER.search(self.from_name)):
            raise ValueError('"from_name" takes a pattern such as "list_{sex}.csv", and cannot go with "join".')
        return self


class Source(File):
    # What the headings of a wide file may say, and the key of the column that their cells become.
    IN_HEADINGS: ClassVar[tuple[str, ...]] = ()
    IN_CELLS: ClassVar[str] = ""

    wide: Codes = Field(default_factory=list)
    top_age: int | None = None
    aliases: dict[str, Heading] = Field(default_factory=dict)
    missing: dict[str, Codes] = Field(default_factory=dict)
    derive: dict[str, Sql] = Field(default_factory=dict)
    pad: dict[str, Digits] = Field(default_factory=dict)
    where: Sql | None = None
    ranges: dict[str, Range] = Field(default_factory=dict)
    date: Heading | None = None

    @property
    def wide_keys(self) -> list[str]:
        """The keys of the columns that a wide file's columns turn into, with that of their cells last."""
        return [*sorted(PLACEHOLDER.findall(self.wide[0])), self.IN_CELLS] if self.wide else []

    @model_validator(mode="before")
    @classmethod
    def _name_wide_columns(cls, data: Any) -> Any:
        """A file that is only ever wide need not name the columns that it turns into."""
        if not isinstance(data, dict) or not data.get("wide") or not cls.IN_CELLS:
            return data
        said = [key for key in PLACEHOLDER.findall(str(data["wide"])) if key in cls.IN_HEADINGS]
        keys = said if data.get("share") else [*said, cls.IN_CELLS]
        return data | {key: key for key in keys if data.get(key) is None}

    @model_validator(mode="after")
    def _patterns_agree(self) -> Self:
        if self.wide and not self.IN_HEADINGS:
            raise ValueError('"wide" does not apply to this input.')
        said = [sorted(PLACEHOLDER.findall(pattern)) for pattern in self.wide]
        if any(not own or own != sorted(set(said[0]) & set(self.IN_HEADINGS)) for own in said):
            choices = listing(f"{{{key}}}" for key in self.IN_HEADINGS)
            raise ValueError(f'each "wide" pattern needs the same one or more of {choices}, once each.')
        return self


class Population(Source):
    IN_HEADINGS, IN_CELLS = ("sex", "age"), "people"

    area: Heading
    sex: Heading
    age: Heading
    people: Heading


class Registrations(Source):
    area: Heading
    lsoa: Heading
    patients: Heading


class Geography(Section):
    code: Heading
    name: Heading | None = None


class LookupGeography(Geography):
    optional: bool = False


class Parent(Geography):
    unallocated: str | None = None
    # Whether its areas are meant to lie in several of a larger level's.
    straddles: bool = False
    # The column of the codes that its boundary file uses, if those are not its own.
    boundary_code: Heading | None = None


class Hierarchy(Source):
    area: Heading
    name: Heading | None = None
    boundary_code: Heading | None = None
    parents: dict[Name, Parent] = Field(default_factory=dict)


class Lookup(Source):
    geographies: dict[Name, LookupGeography] = Field(min_length=2)


class Registers(Source):
    SPANS_YEARS = True

    area: Heading
    group: Heading
    cases: Heading
    list_size: Heading


class LocalTable(Source):
    """Risk factors by area: a column for each level (wide), or a row for each (long)."""

    IN_HEADINGS, IN_CELLS = ("sex", "age", "level"), "count"

    area: Heading
    geography: Name | None = None
    sex: Heading | None = None
    age: Heading | None = None
    factor: Heading | None = None
    level: Heading | None = None
    share: Heading | None = None
    count: Heading | None = None
    are_counts: bool = False
    recode: Successors = Field(default_factory=dict)

    @property
    def wide_keys(self) -> list[str]:
        return ["share" if key == "count" and self.share else key for key in super().wide_keys]

    @property
    def is_long(self) -> bool:
        return self.level is not None

    @model_validator(mode="after")
    def _long_or_wide(self) -> Self:
        if self.is_long and (self.share is None) == (self.count is None):
            raise ValueError('a table with "level" needs either "share" or "count".')
        if self.wide and not self.is_long:
            raise ValueError('"wide" makes a long table: put {level} in its pattern, or name a "level" column.')
        if not self.is_long and (self.factor or self.share or self.count):
            raise ValueError('"factor", "share" and "count" describe a long table: add "level".')
        return self


class Projections(Source):
    """A row for each year or, without `year` and `people`, a column for each."""

    IN_HEADINGS, IN_CELLS = ("sex", "age", "year"), "people"

    area: Heading
    sex: Heading
    age: Heading
    year: Heading | None = None
    people: Heading | None = None
    scenario: Heading | None = None
    optional: bool = False

    @model_validator(mode="after")
    def _long_or_wide(self) -> Self:
        if (self.year is None) != (self.people is None):
            raise ValueError('give both "year" and "people" or, if each year has its own column, neither.')
        return self


class YearlyCounts(Source):
    """Counts that are averaged over the years."""

    IN_HEADINGS, IN_CELLS = ("sex", "age", "year", "level"), "count"

    sex: Heading | None = None
    age: Heading | None = None
    count: Heading
    year: Heading | None = None
    level: Heading | None = None


class Counts(YearlyCounts):
    """A proxy's: by sex and age or, with `people`, of everyone and beside the people whom they are among."""

    people: Heading | None = None
    area: Heading | None = None

    @model_validator(mode="after")
    def _split_or_not(self) -> Self:
        given = {key for key in ("sex", "age", "people", "area") if getattr(self, key)}
        if given not in ({"sex", "age"}, {"people"}, {"people", "area"}):
            raise ValueError('give "sex" and "age" or, for counts with no such split, "people" and optionally "area".')
        if self.people and not self.level:
            raise ValueError('counts with no split by sex and age need a "level" to spread the cases over.')
        return self


class Deaths(YearlyCounts):
    sex: Heading
    age: Heading
    area: Heading
    cause: Heading


class LifeTable(Source):
    IN_HEADINGS, IN_CELLS = ("sex", "age"), "years_left"

    sex: Heading
    age: Heading
    years_left: Heading


class RateTable(Source):
    """National prevalence by age and, unless it is the same in all, by sex."""

    IN_HEADINGS, IN_CELLS = ("sex", "age"), "rate"

    age: Heading
    rate: Heading
    sex: Heading | None = None
    lower: Heading | None = None
    upper: Heading | None = None
    base: Heading | None = None

    @model_validator(mode="after")
    def _one_measure_of_error(self) -> Self:
        if bool(self.lower) != bool(self.upper) or (self.lower and self.base):
            raise ValueError('give both "lower" and "upper", or else a "base", or none of them.')
        return self


class Boundaries(File):
    """The shapes of one area level, in GeoJSON or TopoJSON."""

    code: Heading = Field(default_factory=lambda: ["code", "id"])
    pad: Digits | None = None
    layer: str | None = None
    crs: str | None = None
    recode: Successors = Field(default_factory=dict)
    projection: Literal["equal_area", "albers_usa"] = "equal_area"
    optional: bool = False

    @model_validator(mode="after")
    def _is_no_table(self) -> Self:
        for key in ("sheet", "decimal", "database", "table", "query", "join", "from_name"):
            if getattr(self, key):
                raise ValueError(f'"{key}" does not apply to boundaries. Remove it.')
        return self


class Inputs(Section):
    population: Population | None = None
    registrations: Registrations | None = None
    hierarchy: Hierarchy | None = None
    registers: Registers | None = None
    projections: Projections | None = None
    deaths: Deaths | None = None
    life_table: LifeTable | None = None
    proxies: dict[Name, Counts] = Field(default_factory=dict)
    lookups: dict[Name, Lookup] = Field(default_factory=dict)
    tables: dict[Name, LocalTable] = Field(default_factory=dict)
    rates: dict[Name, RateTable] = Field(default_factory=dict)
    boundaries: dict[Name, Boundaries] = Field(default_factory=dict)
