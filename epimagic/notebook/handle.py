"""All that a user's code sees of an editor."""

from typing import Any

from ..analyses.common.result import Result
from .cell_view import CellView


class EditorHandle:
    """The public members of every editor. They keep its inner parts out of the interface."""

    def __init__(self, view: CellView[Any]) -> None:
        self._view, self._live = view, view.live

    @property
    def result(self) -> Result[Any]:
        """The result as the editor now has it.

        Returns
        -------
        Result
            While the input cannot be used, it is the last result that could be made.

        Examples
        --------
        >>> import epimagic
        >>> editor = epimagic.edit(epimagic.twobytwo([[200, 138], [14, 22]]))
        >>> editor.result.counts
        ((200, 138), (14, 22))
        >>> editor.close()
        """
        return self._view.result

    def close(self) -> None:
        """Free the widgets. The last results stay in the notebook as an ordinary output.

        Examples
        --------
        >>> import epimagic
        >>> editor = epimagic.edit(epimagic.twobytwo([[200, 138], [14, 22]]))
        >>> editor.close()
        """
        self._live.close()

    def _ipython_display_(self) -> None:
        self._live.display()
