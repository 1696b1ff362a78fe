"""The `inputs` section: the files that describe areas, and which of their columns hold what."""

from typing import Self

from pydantic import Field, model_validator

from prevalence.study.base import Heading, Name, Section, Sql


class Source(Section):
    file: str
    where: Sql | None = None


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


class Parent(Geography):
    unallocated: str | None = None


class Hierarchy(Source):
    area: Heading
    name: Heading | None = None
    parents: dict[Name, Parent] = Field(default_factory=dict)


class Lookup(Source):
    geographies: dict[Name, Geography] = Field(min_length=2)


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


class Inputs(Section):
    population: Population | None = None
    registrations: Registrations | None = None
    hierarchy: Hierarchy | None = None
    registers: Registers | None = None
    lookups: dict[Name, Lookup] = Field(default_factory=dict)
    tables: dict[Name, LocalTable] = Field(default_factory=dict)
