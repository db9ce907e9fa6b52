"""How a fact about the data is known."""

from typing import Literal

# The user said it, the data show it, or it is only likely.
Basis = Literal["declared", "evident", "guessed"]
