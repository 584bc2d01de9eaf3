"""A page to explore a result in, and the table that a notebook shows of one."""

from shyre.results.notebook import summary_table
from shyre.view.page import view_page, write_view

__all__ = ["summary_table", "view_page", "write_view"]
