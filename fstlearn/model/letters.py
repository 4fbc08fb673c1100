"""Comparing spellings."""


def shared_start(a: str, b: str) -> int:
    """How many letters two strings begin with in common."""
    if b.startswith(a):
        return len(a)
    size = 0
    for x, y in zip(a, b, strict=False):
        if x != y:
            break
        size += 1
    return size
