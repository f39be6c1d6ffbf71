"""The verdicts for readers: a page of HTML, and the errata in Markdown."""

from ising_exact.report.page import write_report

__all__ = ["write_report"]
