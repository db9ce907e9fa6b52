"""The parts of an analysis, named in one place, and how they make a result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, cast

from ..._errors import TableError
from ...data.base import Data, Observations
from ...data.counts import Axis, Counts, Trace
from ...data.traces import RowTrace
from ...reading.request import Call, Layout, Request
from ...routing import declared_design, read, with_clean_table
from . import storage
from .declaring import Declared
from .options import Options
from .presentation import Presentation
from .result import Result, presentation_of
from .study import Study
from .view import View

_BY_NAME: dict[str, "Analysis[Any, Any]"] = {}


@dataclass(frozen=True)
class Analysis[**Keywords, Kind: Result[Any]]:
    name: str
    keywords: Callable[Keywords, Declared]  # The class of options, as type checkers see it.
    study: type[Study[Any, Any]]
    view: type[View[Any]]
    result: type[Kind]
    typed_layout: Layout | None  # Of the table of counts that may be typed for it, if one may.
    example: str
    default_levels: Sequence[Sequence[str] | str] = ()  # For each axis, names or a stem to number.
    takes: type[Counts | Observations] | None = Counts  # What it makes of rows; a plan takes none.
    shape_hint: str = "For a larger table, use crosstab."
    variant: Callable[[Counts], "Analysis[Keywords, Kind] | None"] | None = (
        None  # For other shapes.
    )
    other_study: Callable[[Any], type[Study[Any, Any]] | None] | None = None  # For some data.
    other_view: Callable[[Any], type[View[Any]] | None] | None = None  # For some of its studies.

    # It may fill in options from the data, and gives what finishes the data once they are read.
    prepare: Callable[[Any, Any, Request], tuple[Any, Callable[[Data], Data]]] | None = None

    def __post_init__(self) -> None:
        _BY_NAME[self.name] = self
        storage.OPENERS[self.name] = self.reopened

    @property
    def options(self) -> type[Options]:
        return cast(type[Options], self.keywords)

    @property
    def layout(self) -> Layout:
        assert self.typed_layout is not None
        return self.typed_layout

    def run(self, data: Any, given: Mapping[str, Any], data_name: str = "DATA") -> Kind:
        """`data_name` stands for the data in any line that a refusal suggests."""
        result = self._run_as_given(data, given, data_name)
        shown = presentation_of(result)
        if shown.options.plot:
            shown.plot_kind(shown.options.plot)  # It refuses a kind that this result lacks.
        return result

    def _run_as_given(self, data: Any, given: Mapping[str, Any], data_name: str) -> Kind:
        options = self.options(**given)
        if self.takes is None:
            return self.checked(Counts((), ()), options)
        design = declared_design(data)
        if self.knows_design(design) and given.get("design") is None:
            options = options.changed(design=design)
        try:
            return self._run_on(data, options, data_name)
        except TableError as error:
            if self.typed_layout is None:
                raise
            plainly = partial(self._run_on, data, self.options(), data_name)
            raise with_clean_table(error, data, self.request(options), plainly) from None

    def knows_design(self, design: str | None) -> bool:
        """Whether a design that a dataset declares means anything to this analysis."""
        option = self.options.declared().get("design")
        return option is not None and design in option.choices

    def _run_on(self, data: Any, options: Options, data_name: str) -> Kind:
        finish = None
        if self.prepare:
            options, finish = self.prepare(data, options, self.request(options, data_name))
        request = self.request(options, data_name)
        found = read(data, request)
        found = finish(found) if finish else found
        if request.names_columns and isinstance(found, Counts):
            options = options.fitted_to(found)
        return self.checked(found, options)

    def request(self, options: Options, data_name: str = "DATA") -> Request:
        """What the readers are asked for, under these options."""
        call = Call(self.name, data_name, shape_hint=self.shape_hint)
        return options.steer(Request(self.typed_layout or Layout.GRID, self.takes or Counts, call))

    def checked(self, data: Data, options: Options) -> Kind:
        """The result of data that have been read, or an error if they cannot be analysed."""
        if isinstance(data, Counts):
            if (other := self.for_shape(data)) is not self:
                return other.checked(data, options)
            data = self.labelled(data)
        # The trace is true of this result alone, and not of those that are made from its data.
        data, trace = replace(data, trace=None), data.trace
        study = self._study_of(data, options)
        study.check()
        return self._result_of(study, trace)

    def for_shape(self, table: Counts) -> "Analysis[Keywords, Kind]":
        """Itself, or its variant for a table of this shape."""
        return (self.variant(table) if self.variant else None) or self

    def labelled(self, table: Counts) -> Counts:
        """The table with a neutral label for each level that has none."""
        defaults = self.for_shape(table).default_levels
        for index, (axis, names) in enumerate(zip(table.axes, defaults, strict=True)):
            if not all(axis.levels):
                table = table.with_axis(index, _with_default_levels(axis, names))
        return table

    def reopened(self, data: Data, settings: Mapping[str, Any]) -> Kind:
        return self._result_of(self._study_of(data, self.options.holding(settings)))

    def _study_of(self, data: Data, options: Options) -> Study[Any, Any]:
        study = self.other_study(data) if self.other_study else None
        return (study or self.study)(data, options)

    def _result_of(self, study: Study[Any, Any], trace: Trace | RowTrace | None = None) -> Kind:
        view = self.other_view(study) if self.other_view else None
        return self.result(study, Presentation(self.name, (view or self.view)(study), trace))

    def part(self, data: Data, whole: Options) -> Kind:
        """A part of another analysis, with the settings that the two share."""
        declared = {name: x for name, x in self.options.declared().items() if not x.for_plot}
        shared = {
            name: value
            for name, value in whole.settings().items()
            if name in declared and name != "title" and value in (declared[name].choices or [value])
        }
        if isinstance(data, Counts):  # It was cut from a larger table, whose rows the flow counts.
            data = replace(data, flow=())
        return self.reopened(data, shared)


def analysis_of(shown: Presentation) -> Analysis[Any, Any]:
    """The analysis that made a result, and can make another like it."""
    return _BY_NAME[shown.name]


def _with_default_levels(axis: Axis, names: Sequence[str] | str) -> Axis:
    def default(position: int) -> str:
        if isinstance(names, str):
            return f"{names} {position + 1}"
        return names[position] if position < len(names) else str(position + 1)

    return replace(axis, levels=tuple(x or default(n) for n, x in enumerate(axis.levels)))
