"""What a magic's line asks of a plot: which one, and where to save it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._errors import TableError
from .._saving import save_file
from ..analyses.common.options import Plotted


def with_kind(options: Mapping[str, Any], plot: str | bool | None) -> dict[str, Any]:
    """The options, and if any is for a plot, the kind that it is for.

    A label or a limit is true of one kind alone, so the result must remember which.
    """
    is_framed = any(options.get(name) is not None for name in Plotted.declared())
    return {**options, "plot": plot} if is_framed and isinstance(plot, str) else dict(options)


def without_plot(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options, less all that are for a plot."""
    return {name: value for name, value in options.items() if name not in Plotted.declared()}


def check(flags: Mapping[str, Any]) -> None:
    """Refuse a way of saving that cannot work, before any time is spent on the analysis."""
    if "save" not in flags:
        if flags.get("overwrite"):
            raise TableError("--overwrite needs a file to write. Add one, as in --save figure.svg.")
        return
    if flags.get("edit") or flags.get("practice"):
        raise TableError(
            "--save goes without --edit and --practice, whose pictures change. Save from a cell "
            "that has neither."
        )
    from ..render.plots import files  # matplotlib is slow to load.

    files.format_of(Path(flags["save"]))


def save(plot: Any, flags: Mapping[str, Any]) -> None:
    """Write the plot to any file that --save names."""
    if "save" in flags:
        from ..render.plots import files

        path = Path(flags["save"])
        content = files.as_bytes(plot, files.format_of(path))
        save_file(path, content, bool(flags.get("overwrite")))
        print(f"Saved the plot as {path}.")
