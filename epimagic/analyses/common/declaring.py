"""How an option is declared: once, for signatures, type checkers, flags, help and editors."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, Self, dataclass_transform, get_args

from ..._errors import TableError, unknown
from ...data.counts import Counts
from ...reading.request import GivenOption, Request, Role
from ..elsewhere import no_such_option, not_offered
from .parsers import canonical


@dataclass(frozen=True)
class Option[Given, Held]:
    """A user passes `Given`, and the analysis reads `Held`."""

    default: Any
    parse: Callable[[Any], Any]
    help: str
    choices: tuple[str, ...] = ()
    reads: bool = False  # It steers the reader, and is spent once the table has been read.
    editable: bool = False  # The live editor has a control for it.
    role: Role | None = None  # That of the columns which it names.
    for_rows: bool = False  # A typed table has no use for it.
    for_plot: bool = False  # It changes a picture, and nothing else.

    def __get__(self, options: object, owner: object = None) -> Held:
        default: Held = self.default
        return default

    if TYPE_CHECKING:  # It gives the keyword its type. At run time it would hide held values.

        def __set__(self, options: object, value: Given | None) -> None: ...


def choice(
    default: str | None, literal: Any, help: str, editable: bool = False
) -> Option[Any, Any]:
    choices = get_args(literal)

    def parse(value: Any) -> str:
        if (name := canonical(value)) not in choices:
            raise TableError(f"{unknown('choice', value, choices)}{not_offered(str(value))}")
        return name

    return Option(default, parse, help, choices, editable=editable)


@dataclass_transform(kw_only_default=True)
class Declared:
    """A set of options. Its keywords are parsed and checked, and None means the default."""

    lacks: ClassVar[tuple[str, ...]] = ()  # Inherited options that would mean nothing.

    def __init__(self, /, **given: Any) -> None:
        declared = self.declared()
        for name, value in given.items():
            if name not in declared:
                raise no_such_option(name, declared)
            try:
                if value is not None:
                    vars(self)[name] = declared[name].parse(value)
            except TableError as error:
                raise TableError(f"In the {name} option: {error}") from None

    @classmethod
    @cache
    def declared(cls) -> Mapping[str, Option[Any, Any]]:
        """Those that shape the result, then its plot, then those that steer the reader."""
        members = {name: x for base in reversed(cls.__mro__) for name, x in vars(base).items()}
        options = [
            (name, x)
            for name, x in members.items()
            if isinstance(x, Option) and name not in cls.lacks
        ]
        return dict(sorted(options, key=lambda item: (item[1].reads, item[1].for_plot)))

    @classmethod
    def given_type(cls, name: str) -> Any:
        owner = next(base for base in cls.__mro__ if name in vars(base))
        return get_args(owner.__annotations__[name])[0]

    @classmethod
    def holding(cls, held: Mapping[str, Any]) -> Self:
        """From values that have been parsed already."""
        options = cls()
        vars(options).update(held)
        return options

    def changed(self, **held: Any) -> Self:
        return self.holding(vars(self) | held)

    def steer(self, request: Request) -> Request:
        """The request, with these options' columns. Each group of options adds its own word."""
        declared, columns, given = self.declared(), {}, []
        for name, value in vars(self).items():
            option = declared[name]
            given.append(GivenOption(name, value, option.for_rows))
            if option.role:
                columns[option.role] = value
        return replace(request, columns=columns, call=request.call._replace(options=tuple(given)))

    def fitted_to(self, table: Counts) -> Self:
        """The options, with any level that they name put in the words of a table from rows."""
        return self

    def settings(self) -> dict[str, Any]:
        """The options that shape the result and differ from their defaults."""
        held = vars(self)
        return {
            name: held[name]
            for name, option in self.declared().items()
            if name in held and not option.reads and held[name] != option.default
        }
