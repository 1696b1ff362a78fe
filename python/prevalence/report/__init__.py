"""A release's report: one HTML file that needs no network, made from the published tables alone."""

from prevalence.report.page import render_report

__all__ = ["render_report"]
