"""A record of backslash tiers, with the morphemes and glosses that it lacks."""

from collections.abc import Callable, Mapping, Sequence
from itertools import count, groupby, islice

from fstlearn.context.formats.filling import Pair, filled, morpheme_words, text_words, with_gaps
from fstlearn.context.glosser import Glosser
from fstlearn.corpus.glossed.tiers import (
    PIECE,
    WIDTHS,
    Aligned,
    column_measures,
    gloss_places,
    starts,
)
from fstlearn.corpus.glossed.toolbox import Field, Record, Stretch
from fstlearn.model.glossed import GlossedWord, Manner

Width = Callable[[str], int]


def new_record(words: Sequence[GlossedWord], translation: str, manner: Manner) -> str:
    free = [f"\\{'l' if len(manner.text) == 1 else 'ft'} {translation}"] if translation else []
    return "\n".join([*_tiers(words, manner), *free]) + "\n\n"


def completed(record: Record, manner: Manner, glosser: Glosser) -> str:
    """Lines are added, and placeholders filled. Others are only spaced anew, if in columns."""
    stretches = [
        (morpheme_words if tiers[1].strip() else text_words)(*tiers)
        for tiers in map(Stretch.tiers, record.stretches)
    ]
    words = with_gaps(word for own in stretches for word in own)
    guesses = (guess.word for guess in glosser.completed(words, record.translation))
    for stretch, own in zip(record.stretches, stretches, strict=True):
        guessed, (text, morphemes, glosses) = list(islice(guesses, len(own))), stretch.tiers()
        if morphemes.strip():
            _fill(stretch, own, guessed, manner, glosser)
        elif text.strip() and not glosses.strip():
            line, cuts, meanings = _tiers(guessed, manner._replace(text=stretch.text[0].marker))
            if manner.hyphens == "spaced" and _is_one_line(stretch.text):
                _set_line(stretch.text[0], line)
            _add_tier(stretch, stretch.morphemes, cuts)
            _add_tier(stretch, stretch.glosses, meanings)
    return "".join([line + "\n" for field in record.fields for line in field.lines])


def _tiers(words: Sequence[GlossedWord], manner: Manner) -> list[str]:
    """The lines of text, morphemes and glosses."""
    names = [f"\\{name}" for name in manner[:3]]
    if manner.hyphens == "joined":
        cut = [word for word in words if word.morphs]
        rows = [x.text for x in words], [x.cut for x in cut], [x.gloss for x in cut]
        return [" ".join([name, *row]) for name, row in zip(names, rows, strict=True)]
    width = WIDTHS[manner.columns]
    columns = [_padded(names, width)]
    for word in words:
        under = _in_columns([form for form, _ in word.morphs], word.glosses, width)
        columns.append(_padded([word.text, *under], width))
    return [" ".join(row).rstrip() for row in zip(*columns, strict=True)]


def _in_columns(forms: Sequence[str], glosses: Sequence[str], width: Width) -> Pair:
    pairs = [_padded(pair, width) for pair in zip(forms, glosses, strict=True)]
    return " ".join([a for a, _ in pairs]).rstrip(), " ".join([b for _, b in pairs]).rstrip()


def _padded(cells: Sequence[str], width: Width) -> list[str]:
    widest = max(map(width, cells))
    return [cell + " " * (widest - width(cell)) for cell in cells]


def _fill(
    stretch: Stretch,
    words: Sequence[Aligned],
    guesses: Sequence[GlossedWord],
    manner: Manner,
    glosser: Glosser,
) -> None:
    """Fill a given morpheme tier's placeholders, and those of its glosses; or else add glosses."""
    text, morphemes, glosses = stretch.tiers()
    if not (places := gloss_places(morphemes, glosses)) and glosses.strip():
        return
    has_columns = manner.hyphens == "spaced" or "  " in morphemes.strip()
    measures = column_measures(text, morphemes, glosses) if has_columns else []
    width = WIDTHS[manner.columns if manner.columns in measures or not measures else measures[0]]
    pieces, meanings = morphemes.split(), glosses.split() or morphemes.split()
    for word, guess in zip(words, guesses, strict=True):
        pairs = filled(word, guess, glosser, manner.hyphens == "spaced")
        for at, (piece, gloss) in enumerate(pairs, word.start):
            own = places[at] if places else [at]
            if " " in piece:
                piece, gloss = _in_columns(piece.split(), gloss.split(), width)
            if len(own) == 1:
                pieces[at], meanings[own[0]] = piece, gloss
    if pieces != morphemes.split() or (places and meanings != glosses.split()):
        rewritten = [(stretch.morphemes, pieces), (stretch.glosses, meanings)][: 1 + bool(places)]
        if measures and all(_is_one_line(own) for own in stretch[: 1 + len(rewritten)]):
            _respace(stretch, {own[0].number: new for own, new in rewritten}, width)
        else:
            for fields, new in rewritten:
                _replace_pieces(fields, new)
    if not places:
        line, morphemes = f"\\{manner.glosses}", stretch.tiers()[1]
        end = width(line)
        for start, gloss in zip(starts(morphemes, width), " ".join(meanings).split(), strict=True):
            spaces = max(start - end, 1) if has_columns else 1
            line, end = line + " " * spaces + gloss, end + spaces + width(gloss)
        _add_tier(stretch, stretch.glosses, line)


def _replace_pieces(fields: Sequence[Field], pieces: Sequence[str]) -> None:
    places = count()
    for field in fields:
        for n, line in enumerate(field.lines):
            kept = len(field.marker) + 1 if line[:1] == "\\" and not n else 0
            field.lines[n] = line[:kept] + PIECE.sub(lambda _: pieces[next(places)], line[kept:])


def _respace(stretch: Stretch, new: Mapping[int, Sequence[str]], width: Width) -> None:
    """Put new pieces into the lines with those numbers. Where one needs more room, all the lines
    that share their columns move to the right from there on."""
    columns = set(starts(stretch.tiers()[1], width))
    fields = [field for own in stretch[:3] for field in own if field.text.strip()]
    fields += [
        x for x in stretch.others if _is_one_line([x]) and columns >= set(starts(x.text, width))
    ]
    cells = sorted(
        (column, row, piece)
        for row, x in enumerate(fields)
        for column, piece in zip(
            starts(x.text, width), new.get(x.number, x.text.split()), strict=True
        )
    )
    lines, shift = [f"\\{x.marker}" for x in fields], 0
    ends = list(map(width, lines))
    for column, group in groupby(cells, lambda cell: cell[0]):
        own = list(group)
        shift = max(shift, *(ends[row] + 1 - column for _, row, _ in own))
        for _, row, piece in own:
            lines[row] += " " * (column + shift - ends[row]) + piece
            ends[row] = column + shift + width(piece)
    for field, line in zip(fields, lines, strict=True):
        _set_line(field, line)


def _is_one_line(fields: Sequence[Field]) -> bool:
    lines = [line for field in fields for line in field.lines]
    return len(fields) == 1 and lines[0][:1] == "\\" and not "".join(lines[1:]).strip()


def _set_line(field: Field, line: str) -> None:
    field.lines[0] = line + "\r" * field.lines[0].endswith("\r")


def _add_tier(stretch: Stretch, empty: Sequence[Field], line: str) -> None:
    """In the place of an empty field of its kind, or else under the text and the morphemes."""
    if empty:
        _set_line(empty[0], f"\\{empty[0].marker} {line.partition(' ')[2]}".rstrip())
        return
    above = max(stretch.text + stretch.morphemes, key=lambda field: field.number).lines
    last = max(n for n, text in enumerate(above) if text.strip())
    above.insert(last + 1, line + "\r" * above[last].endswith("\r"))
