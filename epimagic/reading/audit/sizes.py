"""The size of a group, from "11/20", "Drug A (n = 20)" or a label such as Participants."""

from dataclasses import replace

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ..cells.figures import SIZE_IN_LABEL, parse
from ..cells.grid import is_total
from ..request import Layout
from ..sheet import Entry, Key, Sheet, innermost
from .counts import count
from .ledger import Ledger

SIZES = "Group size"
_EVENT = words.OUTCOME_LIKE | words.CASES | words.FOUND


def as_totals(sheet: Sheet, layout: Layout, ledger: Ledger) -> Sheet:
    """Move each row's size into a column. A count's own denominator outranks its label's."""
    if layout is Layout.LIST:
        return sheet
    in_labels = [_in_label(key, row[0]) for key, row in zip(sheet.rows, sheet.cells, strict=True)]
    has_labels = layout is not Layout.RATES and _are_all(in_labels, sheet.rows)
    own = [_in_cells(row) for row in sheet.cells]
    if not has_labels and (len(own) < 2 - layout.has_time or not all(own)):
        return sheet
    if layout is not Layout.RATES:
        keys = [key and (*key[:-1], SIZE_IN_LABEL.sub("", key[-1])) for key in sheet.rows]
        sheet = replace(sheet, rows=keys)
    cells = []
    for row, mine, labelled in zip(sheet.cells, own, in_labels, strict=True):
        if mine and labelled and layout is not Layout.RATES and mine.value != labelled.value:
            ledger.note(
                f"{quoted(row[0].text)} has a denominator of its own, which was used in place of "
                f"n = {labelled.text}."
            )
        if mine:
            row = [e._replace(figure=e.figure and e.figure._replace(size=None)) for e in row]
        cells.append([*row, mine or labelled or Entry("", row[0].place, None)])
    total = "Person-time" if layout is Layout.RATES else SIZES
    return replace(sheet, cells=cells, columns=[*sheet.columns, (total,)])


def _are_all(sizes: list[Entry | None], keys: list[Key]) -> bool:
    return any(sizes) and all(
        size or is_total(innermost(key)) for size, key in zip(sizes, keys, strict=True)
    )


def _in_label(key: Key, beside: Entry) -> Entry | None:
    found = SIZE_IN_LABEL.search(key[-1]) if key and "=" in key[-1] else None
    return Entry(found[1], beside.place, parse(found[1])) if found else None


def _in_cells(row: list[Entry]) -> Entry | None:
    """The denominator that a row's cells share. Several cells must add up to it."""
    size = row[0].size
    if size is None or any(entry.size != size for entry in row):
        return None
    is_whole_group = len(row) == 1 or size == sum(e.value or 0 for e in row)
    return Entry.of(size, row[0].place) if is_whole_group else None


def with_complement(sheet: Sheet, events: int, totals: list[int]) -> Sheet:
    """Rows of events and group sizes become rows of events and non-events."""
    stated = [i for i in totals if innermost(sheet.rows[i]) != SIZES]
    if len({tuple(entry.value for entry in sheet.cells[i]) for i in stated}) > 1:
        raise TableError(
            f"{listed(innermost(sheet.rows[i]) for i in stated)} each give the size of the groups, "
            "and they differ. Keep the one that the events are out of."
        )
    others = []
    sizes = sheet.cells[totals[0]]
    for key, event, size in zip(sheet.columns, sheet.cells[events], sizes, strict=True):
        if not size.text and is_total(innermost(key)):
            others.append(size)
            continue
        happened, out_of = count(event, 1e15), count(size, 1e15)
        if happened > out_of:
            raise TableError(
                f"{quoted(event.text)} in {event.place} gives {happened:,} events among only "
                f"{out_of:,}. Check the count and the size of its group."
            )
        others.append(Entry.of(out_of - happened, size.place))
    name = innermost(sheet.rows[events])
    is_no_name = words.means(words.COUNT, name) or words.plain(name) in ("n/n", "n (%)", "sum")
    name = "" if is_no_name else name
    rows: list[Key] = [(name,), (words.opposite(name),)]
    return replace(sheet, cells=[sheet.cells[events], others], rows=rows, groups_in_columns=True)


def find_size_row(sheet: Sheet, ledger: Ledger) -> list[int]:
    """The row that holds the sizes of the groups in the columns, if one does."""
    names = [innermost(key) for key in sheet.rows]
    for i, name in enumerate(names):
        if len(names) == 2:
            is_size = _is_size(sheet, i, ledger)
        else:
            is_size = words.means(words.DENOMINATOR, name) and any(map(is_event, names))
            is_size = is_size and _is_largest(sheet, i)
        if is_size:
            ledger.note(f"{quoted(name)} was read as the size of each group.")
            return [i]
    return []


def _is_size(sheet: Sheet, index: int, ledger: Ledger) -> bool:
    name, other = innermost(sheet.rows[index]), innermost(sheet.rows[1 - index])
    is_firm, is_doubtful = words.means(words.DENOMINATOR, name), words.means(words.MAYBE_SIZE, name)
    is_named = is_firm or is_doubtful or words.means(words.PEOPLE, name)
    if {name, other} & {"", words.OTHERS} or words.means(words.DENOMINATOR, other):
        return False
    across = [innermost(key) for key in sheet.columns]
    are_groups = words.any_mentions(words.OUTCOME_LIKE, across)
    if is_named and (words.means(words.OUTCOME, other) or (is_event(other) and not are_groups)):
        return True
    is_counterpart = words.is_reference(other) or words.first_level((name, other)) is not None
    is_counterpart |= words.plain(other).endswith(words.plain(name))
    if is_counterpart or not _is_largest(sheet, index):
        return False
    if is_doubtful and not words.means(words.HEALTHY, other):
        raise TableError(
            f"{quoted(name)}, beside {quoted(other)}, may be a category or the size of each "
            "group. If it is the size, label it Total; if not, give it another label."
        )
    if are_groups or (words.first_level(across) is not None and all(map(words.is_bare, across))):
        return False
    if is_firm:
        return True
    is_named = is_named or words.mentions(words.SIZE_WORD, name)
    is_unknown = is_event(other) and not words.mentions(words.OUTCOME_LIKE, name)
    if is_unknown or (is_named and not words.mentions(words.PEOPLE_WORD, other)):
        # A plural such as Deaths is a tally, which usually stands beside its denominator.
        ledger.note(
            f"{quoted(name)} was read as those who are not under {quoted(other)}. If it is the "
            "size of each group, label it Total.",
            alert=is_named or other.endswith("s"),
        )
    return False


def is_event(label: str) -> bool:
    """Whether a label names something that happens to people, or is found in them."""
    if words.means(words.HEALTHY, label) or words.mentions(words.CONTROL, label):
        return False
    return words.mentions(_EVENT, label)


def _is_largest(sheet: Sheet, index: int) -> bool:
    columns = sheet.transposed().cells
    return all((column[index].value or 0) >= (x.value or 0) for column in columns for x in column)
