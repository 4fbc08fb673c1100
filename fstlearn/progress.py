"""How long work says where it has got to."""

from collections.abc import Callable

Progress = Callable[[str], None]
"""Takes the name of a step, which is a Step if the work can be counted."""


class Step(str):
    done: int
    total: int

    def __new__(cls, name: str, done: int, total: int) -> "Step":
        step = super().__new__(cls, name)
        step.done, step.total = done, total
        return step


def quiet(_: str) -> None:
    pass
