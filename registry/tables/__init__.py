"""One streaming reader for tables, however they were saved. docs/files.md has its rules."""

from registry.tables.layout import Column, Layout, Limits
from registry.tables.questions import Answers, Question, UnclearColumns
from registry.tables.table import Row, Table

__all__ = ["Answers", "Column", "Layout", "Limits", "Question", "Row", "Table", "UnclearColumns"]
