"""Text, lists and frames that hold a table become a labelled, oriented one."""

from .sources import read_table as read_table
from .sources import rows_of_values as rows_of_values
