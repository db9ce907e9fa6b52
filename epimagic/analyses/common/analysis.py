"""The parts of an analysis, named in one place, and how they make a result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, cast

from ..._errors import TableError
from ...data.counts import Axis, Counts, Trace
from ...reading.orientation import position
from ...reading.request import Layout, Request
from ...routing import read, with_clean_table
from . import storage
from .declaring import Declared
from .options import Options
from .presentation import Presentation
from .result import Result
from .study import Study
from .view import View

_BY_NAME: dict[str, "Analysis[Any, Any]"] = {}


@dataclass(frozen=True)
class Analysis[**Keywords, Kind: Result[Any]]:
    name: str
    keywords: Callable[Keywords, Declared]  # The class of options, as type checkers see it.
    study: type[Study[Any]]
    view: type[View[Any]]
    result: type[Kind]
    layout: Layout
    example: str
    default_levels: Sequence[Sequence[str] | str]  # For each axis, names or a stem to number.
    shape_hint: str = "For a larger table, use crosstab."
    variant: Callable[[Counts], "Analysis[Keywords, Kind] | None"] | None = (
        None  # For other shapes.
    )
    other_view: Callable[[Any], type[View[Any]] | None] | None = None  # For some of its studies.

    def __post_init__(self) -> None:
        _BY_NAME[self.name] = self
        storage.OPENERS[self.name] = self.reopened

    @property
    def options(self) -> type[Options]:
        return cast(type[Options], self.keywords)

    def run(self, data: Any, given: Mapping[str, Any]) -> Kind:
        options = self.options(**given)
        if self.layout is Layout.NONE:
            return self.checked(Counts((), ()), options)
        if self.layout.has_detail:
            return self.checked(read(data, self.request(options)), options)
        try:
            return self._run_on(data, options)
        except TableError as error:
            plainly = partial(self._run_on, data, self.options())
            raise with_clean_table(error, data, self.request(options), plainly) from None

    def _run_on(self, data: Any, options: Options) -> Kind:
        request = self.request(options)
        table = read(data, request)
        if request.names_columns and (event := options.settings().get("event")) is not None:
            # Levels that were merged, or picked by their code, are now the first outcome.
            is_label = any(position(x, event) is not None for x in table.axes if len(x.levels) == 2)
            options = options.changed(event=str(event) if is_label else table.axes[-1].levels[0])
        return self.checked(table, options)

    def request(self, options: Options) -> Request:
        """What the readers are asked for, under these options."""
        steering = {x: getattr(options, x) for x in Request.__annotations__ if hasattr(options, x)}
        return Request(self.layout, self.name, shape_hint=self.shape_hint, **steering)

    def checked(self, table: Counts, options: Options) -> Kind:
        """The result of a table that has been read, or an error if it cannot be analysed."""
        if (other := self.for_shape(table)) is not self:
            return other.checked(table, options)
        # The trace is true of this result alone, and not of tables that are made from its own.
        study = self.study(replace(self.labelled(table), trace=None), options)
        study.check()
        return self._result_of(study, table.trace)

    def for_shape(self, table: Counts) -> "Analysis[Keywords, Kind]":
        """Itself, or its variant for a table of this shape."""
        return (self.variant(table) if self.variant else None) or self

    def labelled(self, table: Counts) -> Counts:
        """The table with a neutral label for each level that has none."""
        if table.sample is not None or table.detail is not None:
            return table
        defaults = self.for_shape(table).default_levels
        for index, (axis, names) in enumerate(zip(table.axes, defaults, strict=True)):
            if not all(axis.levels):
                table = table.with_axis(index, _with_default_levels(axis, names))
        return table

    def reopened(self, table: Counts, settings: Mapping[str, Any]) -> Kind:
        return self._result_of(self.study(table, self.options.holding(settings)))

    def _result_of(self, study: Study[Any], trace: Trace | None = None) -> Kind:
        view = self.other_view(study) if self.other_view else None
        return self.result(study, Presentation(self.name, (view or self.view)(study), trace))

    def part(self, table: Counts, whole: Options) -> Kind:
        """A part of another analysis, with the settings that the two share."""
        declared = self.options.declared()
        shared = {
            name: value
            for name, value in whole.settings().items()
            if name in declared and name != "title" and value in (declared[name].choices or [value])
        }
        return self.reopened(table, shared)


def analysis_of(shown: Presentation) -> Analysis[Any, Any]:
    """The analysis that made a result, and can make another like it."""
    return _BY_NAME[shown.name]


def _with_default_levels(axis: Axis, names: Sequence[str] | str) -> Axis:
    def default(position: int) -> str:
        if isinstance(names, str):
            return f"{names} {position + 1}"
        return names[position] if position < len(names) else str(position + 1)

    return replace(axis, levels=tuple(x or default(n) for n, x in enumerate(axis.levels)))
