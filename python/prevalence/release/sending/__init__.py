"""Sending a release to PostgreSQL."""

from prevalence.release.sending.transaction import Sent, send

__all__ = ["Sent", "send"]
