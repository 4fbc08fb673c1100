from fstlearn.arrays import Floats, Ints

def expect(states: int, /, *arrays: Ints | Floats) -> None: ...
def tally(spans: Ints, own: Floats, counts: Floats, /) -> None: ...
def emit(
    spans: Ints,
    sizes: Ints,
    lift: Floats,
    counts: Floats,
    fresh: Floats,
    most: float,
    total: float,
    row: Floats,
    /,
) -> None: ...
