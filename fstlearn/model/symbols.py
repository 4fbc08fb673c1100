"""Labels of the transducers before they are turned into bytes.

A letter's label is its code point. The rest are surrogates, which no decoded text contains.
"""

BOUNDARY = "\ud800"
"""Between two morphemes."""
OTHER = "\ud801"
"""Any one letter that the transducer's alphabet lacks; it is always copied."""
ANY = "\ud802"
"""Any one character at all; it is always copied."""


def marker(number: int) -> str:
    """Stands for a learned spelling change until a transducer carries it out."""
    return chr(0xD810 + number)
