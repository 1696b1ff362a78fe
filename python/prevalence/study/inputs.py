"""The `inputs` section: the files that describe areas, and which of their columns hold what."""

from typing import Literal, Self

from pydantic import Field, model_validator

from prevalence.study.base import Codes, Heading, Name, Range, Section, Sql


class File(Section):
    """Where a file is, and how to read it if that cannot be told from the file."""

    file: Heading
    fallback: Codes = Field(default_factory=list)
    about: str = ""
    sheet: str | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None


class Source(File):
    aliases: dict[str, Heading] = Field(default_factory=dict)
    where: Sql | None = None
    ranges: dict[str, Range] = Field(default_factory=dict)
    date: Heading | None = None


class Population(Source):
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


class Hierarchy(Source):
    area: Heading
    name: Heading | None = None
    parents: dict[Name, Parent] = Field(default_factory=dict)


class Lookup(Source):
    geographies: dict[Name, LookupGeography] = Field(min_length=2)


class Registers(Source):
    area: Heading
    group: Heading
    cases: Heading
    list_size: Heading


class LocalTable(Source):
    """Risk factors by area: a column for each level (wide), or a row for each (long)."""

    area: Heading
    geography: Name | None = None
    sex: Heading | None = None
    age: Heading | None = None
    factor: Heading | None = None
    level: Heading | None = None
    share: Heading | None = None
    count: Heading | None = None

    @property
    def is_long(self) -> bool:
        return self.level is not None

    @model_validator(mode="after")
    def _long_or_wide(self) -> Self:
        if self.is_long and (self.share is None) == (self.count is None):
            raise ValueError('a table with "level" needs either "share" or "count".')
        if not self.is_long and (self.factor or self.share or self.count):
            raise ValueError('"factor", "share" and "count" describe a long table: add "level".')
        return self


class Projections(Source):
    """A row for each year or, without `year` and `people`, a column for each."""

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


class Counts(Source):
    """Counts by sex and age, which are averaged over the years."""

    sex: Heading
    age: Heading
    count: Heading
    year: Heading | None = None
    level: Heading | None = None


class Deaths(Counts):
    area: Heading
    cause: Heading


class LifeTable(Source):
    sex: Heading
    age: Heading
    years_left: Heading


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
