"""The study file: what it may say, and how it is read and checked."""

from prevalence.study.conditions import Condition
from prevalence.study.factors import AGE, SEX
from prevalence.study.load import find_study, load_study
from prevalence.study.published import Published
from prevalence.study.study import Study

__all__ = ["AGE", "SEX", "Condition", "Published", "Study", "find_study", "load_study"]
