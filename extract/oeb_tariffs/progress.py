"""How long work tells of its progress."""

from collections.abc import Callable

# Called with a task's name, the steps done and the steps in all.
Progress = Callable[[str, int, int], None]
