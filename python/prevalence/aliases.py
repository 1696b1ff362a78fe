"""The released import paths of modules that have moved. Both paths give the same module."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "ages": "study.ages",
    "cells": "study.cells",
    "fetch": "readers.fetch",
    "limits": "study.limits",
    "progress": "build.progress",
    "releases": "release.releases",
    "runner": "build.runner",
    "stages": "build.stages",
    "warehouse.adjustments": "warehouse.risk.adjustments",
    "warehouse.agreement": "warehouse.comparison.agreement",
    "warehouse.area_margins": "warehouse.estimates.area_margins",
    "warehouse.blocks": "warehouse.risk.blocks",
    "warehouse.bootstrap_areas": "warehouse.estimates.bootstrap_areas",
    "warehouse.cell_grids": "warehouse.estimates.cell_grids",
    "warehouse.choice": "warehouse.risk.choice",
    "warehouse.coefficients": "warehouse.risk.coefficients",
    "warehouse.dictionary": "release.dictionary",
    "warehouse.direct": "warehouse.risk.direct",
    "warehouse.drivers": "warehouse.estimates.drivers",
    "warehouse.head_start": "build.head_start",
    "warehouse.landing": "warehouse.inputs.landing",
    "warehouse.model_building": "warehouse.risk.model_building",
    "warehouse.performance": "warehouse.risk.performance",
    "warehouse.plugin": "build.plugin",
    "warehouse.previous": "warehouse.inputs.previous",
    "warehouse.provenance": "build.provenance",
    "warehouse.proxy": "warehouse.risk.proxy",
    "warehouse.publish": "release.publish",
    "warehouse.raking": "warehouse.estimates.raking",
    "warehouse.replicates": "warehouse.risk.replicates",
    "warehouse.run": "build.run",
    "warehouse.samples": "warehouse.risk.samples",
    "warehouse.shifts": "warehouse.estimates.shifts",
    "warehouse.study_tables": "warehouse.inputs.study_tables",
    "warehouse.summary": "release.summary",
    "warehouse.waves": "warehouse.risk.waves",
}


class Aliases(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        package, module = name.partition(".")[::2]
        return ModuleSpec(name, self) if package == __package__ and module in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        # An import returns whatever it then finds under its name.
        sys.modules[module.__name__] = import_module(f"{__package__}.{MOVED[module.__name__.partition('.')[2]]}")
