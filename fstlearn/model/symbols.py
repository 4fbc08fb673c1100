"""Labels of the transducers before they are turned into bytes.

A letter's label is its code point. The rest are surrogates, which no decoded text contains.
"""

BOUNDARY = "\ud800"
"""Between two morphemes."""
OTHER = "\ud801"
"""Any one letter that the transducer's alphabet lacks; it is always copied."""
ANY = "\ud802"
"""Any one character at all; it is always copied."""

# What a strategy may ask of its variables, besides particular letters.
RUN = "\ud803"
"""Any letters, or none."""
LETTER = "\ud804"
CONSONANT = "\ud805"
VOWEL = "\ud806"
CONSONANTS = "\ud807"
"""Any consonants, or none."""
OPTIONAL = "\ud808"
"""One letter, or none."""
AGAIN = "\ud80a"
"""At the start of a strategy's ending: the letter before, once more."""
NEXT = "\ud809"
"""Between what is asked of one variable and of the next."""


def marker(number: int) -> str:
    """Stands for a learned spelling change until a transducer carries it out."""
    return chr(0xD810 + number)


def is_symbol(label: str) -> bool:
    """Rather than a letter."""
    return "\ud800" <= label <= "\udfff"
