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


def kept_end(lemma: str, form: str) -> tuple[int, int]:
    """Where the lemma's first letters start and stop in a form; all of it, if they are absent."""
    start = max(form.find(lemma[:3]), 0)
    return start, start + (shared_start(lemma, form[start:]) or len(form))
