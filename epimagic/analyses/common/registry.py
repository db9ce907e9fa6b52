"""Turn an analysis into its public function, and list it for the magics."""

import inspect
from collections.abc import Callable
from typing import Any, Protocol, cast

from .analysis import Analysis
from .docstrings import write_docstring
from .result import Result

ANALYSES: dict[str, Analysis[Any, Any]] = {}
CALCULATORS: dict[str, Analysis[Any, Any]] = {}  # They take options, and no table.


class Function[**Keywords, Kind](Protocol):
    def __call__(self, data: Any, *_: Keywords.args, **options: Keywords.kwargs) -> Kind: ...


class ShortSignature(inspect.Signature):
    """A signature that holds every option, but prints them as **options, to keep help() short."""

    def __str__(self) -> str:
        first = [name for name, x in self.parameters.items() if x.kind is not x.KEYWORD_ONLY]
        return f"({', '.join([*first, '**options'])})"

    def format(self, **_: Any) -> str:
        """From Python 3.13, help() calls this in place of str()."""
        return str(self)


def register[**Keywords, Kind: Result[Any]](
    kind: Analysis[Keywords, Kind], closing: str
) -> Function[Keywords, Kind]:
    """The function of an analysis. `closing` ends its docstring, with See Also and Examples."""

    def function(data: Any, **options: Any) -> Kind:
        return kind.run(data, options)

    data = inspect.Parameter("data", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    _describe(function, kind, [data], closing)
    ANALYSES[kind.name] = kind
    return cast(Function[Keywords, Kind], function)


def register_for_text[**Keywords, Kind: Result[Any]](
    kind: Analysis[Keywords, Kind], closing: str
) -> Function[Keywords, Kind]:
    """As `register`, for an analysis whose data are only ever text."""

    def function(text: Any, **options: Any) -> Kind:
        return kind.run(text, options)

    text = inspect.Parameter("text", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    _describe(function, kind, [text], closing)
    ANALYSES[kind.name] = kind
    return cast(Function[Keywords, Kind], function)


def register_calculator[**Keywords, Kind: Result[Any]](
    kind: Analysis[Keywords, Kind], closing: str
) -> Callable[Keywords, Kind]:
    """As `register`, for an analysis that takes no table."""

    def function(**options: Any) -> Kind:
        return kind.run(None, options)

    _describe(function, kind, [], closing)
    CALCULATORS[kind.name] = kind
    return cast(Callable[Keywords, Kind], function)


def _describe(
    function: Any, kind: Analysis[Any, Any], first: list[inspect.Parameter], closing: str
) -> None:
    declared, keyword = kind.options.declared(), inspect.Parameter.KEYWORD_ONLY
    parameters = [
        inspect.Parameter(
            name, keyword, default=x.default, annotation=kind.options.given_type(name)
        )
        for name, x in declared.items()
    ]
    function.__signature__ = ShortSignature([*first, *parameters])
    function.__name__ = function.__qualname__ = kind.name
    function.__module__ = "epimagic"
    function.__doc__ = write_docstring(kind, closing)
