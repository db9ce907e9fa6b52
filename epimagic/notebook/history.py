"""Undo and redo, for a view whose state is an immutable value."""

from collections.abc import Hashable

_MOST_STEPS = 200


class History[State]:
    """The states that came before the present one, and those that were undone."""

    def __init__(self) -> None:
        self.past: list[State] = []
        self.undone: list[State] = []
        self._run: Hashable = None

    def record(self, before: State, run: Hashable = None) -> None:
        """Note a change. Those in one `run`, such as keystrokes in a box, are undone as one."""
        if run is None or run != self._run:
            self.past = [*self.past, before][-_MOST_STEPS:]
        self._run, self.undone = run, []

    def end_run(self) -> None:
        self._run = None

    def undo(self, now: State) -> State:
        """The state before the last change; `now` itself if there was none."""
        return self._move(now, self.past, self.undone)

    def redo(self, now: State) -> State:
        return self._move(now, self.undone, self.past)

    def _move(self, now: State, source: list[State], target: list[State]) -> State:
        self.end_run()
        if not source:
            return now
        target.append(now)
        return source.pop()
