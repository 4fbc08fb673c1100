"""Which column holds what: by the headings, and then by the contents."""

import re
from collections import Counter
from itertools import combinations

from fstlearn.corpus.layout import ABSENT, Columns, Layout
from fstlearn.corpus.notation import is_placeholder
from fstlearn.corpus.tables.table import FEATURES, Table, holds_lemmas, is_tag, most
from fstlearn.corpus.tables.wide import find_wide
from fstlearn.errors import FstlearnError, notice
from fstlearn.model.tags import NO_TAG

_FEW_ROWS = 50
"""A table with fewer rows than this may hold nothing but irregular forms."""
_REPEATED = 0.8
"""A table is a corpus, with a row for each token, if under this share of its rows are distinct."""
_MORPHEME = 1.8
"""Pieces with fewer letters than this, on average, are phonemes."""
_CUT = re.compile(r"\w(?:[ +|=]|@@|-)+\w")


def input_layout(table: Table, name: str) -> Layout | None:
    """Of a file that could be anything. None if it is no table."""
    if table.width == 1:
        return table.layout("words", Columns(0)) if table.wordy or table.numeric else None
    if found := _wide(table, name) or _headed(table, name) or _inflected(table):
        return found
    if table.numeric and table.wordy:
        return _counted(table, name)
    is_tabbed = table.delimiter == "\t"
    if is_tabbed and table.numeric == [0] and table.width == 2 and not table.could_count(0):
        return table.layout("counts", Columns(1, count=0))._replace(kind="text", columns=Columns(1))
    if table.delimiter == " ":
        is_tagged = table.is_taglike(1) and not table.is_taglike(0) and len(table.rows) > 2
        return table.layout("corpus", Columns(0, tag=(1,))) if is_tagged else None
    if len(table.texts) < 2 or not table.wordy:
        return table.layout("words", Columns(table.wordy[0])) if table.wordy else None
    first, second, *rest = table.texts
    for word, tag in ((first, second), (second, first)):
        if table.has_tags(tag) and (table.is_taglike(tag) or not table.is_taglike(word)):
            tags = (tag, *filter(table.is_taglike, rest))
            return table.layout("corpus", Columns(word, tag=tags))
    if not is_tabbed and (table.wordy != table.texts or len(table.rows) < 3):
        return None
    likeliest = _paired(table, first, second) if _likeness(table, first, second) > 0.5 else None
    raise _doubt(
        table, name, "its columns hold neither counts nor tags", likeliest or Columns(first)
    )


def table_layout(table: Table, name: str) -> Layout | None:
    """Of a file that the user has called a table. Where nothing else decides, three columns are
    in UniMorph's order of lemma, form and tag, and two are the form and its lemma."""
    if (found := _wide(table, name) or _headed(table, name)) and found.kind in ("table", "corpus"):
        return found._replace(kind="table")
    rows = [cells for n, cells in table.numbered if n >= table.start and len(cells) > 1]
    width = max(map(len, rows), default=0)
    columns = [[row[n] for row in rows if len(row) > n and row[n]] for n in range(width)]
    texts = [n for n, cells in enumerate(columns) if cells and n not in table.numeric]
    if len(texts) > 3 and (inflected := inflection_columns(table)):
        return table.layout("table", inflected)
    if len(texts := texts[:3]) < 2:
        return None

    def tag_share(n: int) -> float:
        return sum(cell == NO_TAG or is_tag(cell) for cell in columns[n]) / len(columns[n])

    tag = max(reversed(texts), key=tag_share)
    tags = (tag,) if tag_share(tag) > 0.5 else tuple(texts[2:])
    first, *others = (n for n in texts if n not in tags)
    return table.layout(
        "table", _paired(table, first, others[0], tags) if others else Columns(first, tag=tags)
    )


def answer_layout(table: Table, lemmas_last: bool = False) -> Layout:
    """Of words, each with its segments or another answer; any further text counts as a tag. With
    `lemmas_last`, words seldom repeat."""
    roles = table.roles
    answers = [roles.index(name) for name in ("segments", "lemma") if name in roles]
    texts = [n for n in table.texts if roles[n] not in ("gloss", "other")]
    if "form" in roles and answers:
        word, answer = roles.index("form"), answers[0]
    elif len(texts) < 2:
        word, answer = 0, 1
    else:
        first, second = ([row[n] for row in table.rows] for n in texts[:2])
        cut, other = (sum(map(bool, map(_CUT.search, column))) for column in (first, second))
        plain = 10 * max(cut, other) <= len(first)
        backwards = lemmas_last and holds_lemmas(first, second) if plain else cut > 2 * other + 1
        word, answer = texts[1::-1] if backwards else texts[:2]
    further = range(len(table.header), max(table.width, 2) + 1)
    tag = [n for n in further if n not in (word, answer, *table.numeric)][:1]
    return table.layout("answers", Columns(word, tag=tuple(tag), segments=answer))


def kind_of(table: Table, columns: Columns) -> str:
    if columns.lemma == ABSENT and not columns.tag:
        is_text = columns.form < table.width and columns.form not in table.wordy
        if columns.segments != ABSENT and is_text:
            return "interlinear"
        return "words" if columns.count == ABSENT else "counts"
    is_repeated = len(set(map(tuple, table.rows))) < _REPEATED * len(table.rows)
    return (
        "corpus" if columns.lemma == ABSENT or columns.count != ABSENT or is_repeated else "table"
    )


def _wide(table: Table, name: str) -> Layout | None:
    if not (found := find_wide(table)):
        return None
    if not found.is_sure:
        cause = "it has several columns of forms, but no headings that name their cells"
        raise _doubt(table, name, cause, found.columns)
    return table.layout("table", found.columns, found.start)


def _headed(table: Table, name: str) -> Layout | None:
    """A column headed Form outranks any other of words, as in CLDF; and spelling outranks sound."""
    roles, headings = table.roles[: table.width], table.headings[: table.width]

    def place(kind: str) -> int:
        own = [n for n, found in enumerate(roles) if found == kind and table.filled(n)]
        return min(own, key=lambda n: (headings[n] != kind, "phon" in headings[n]), default=ABSENT)

    form, lemma, segments, gloss, text = map(place, ("form", "lemma", "segments", "gloss", "text"))
    languages = (
        sorted(set(table.filled(headings.index("language_id"))))
        if "language_id" in headings
        else []
    )
    if languages[1:]:
        cause = f"it mixes languages, such as {languages[0]} and {languages[1]}"
        notice(f"{name}: {cause}", warning=True)
    if form == ABSENT:
        form, lemma = lemma, ABSENT
    if form == ABSENT and text != ABSENT:
        if segments == ABSENT:
            return table.layout("text", Columns(text))
        meanings = [n for n, name in enumerate(table.roles) if name == "gloss"]
        free = next((n for n in meanings if "transl" in table.header[n].lower()), ABSENT)
        gloss = next((n for n in meanings if n != free), ABSENT)
        columns = Columns(text, segments=segments, gloss=gloss, translation=free)
        return table.layout("interlinear", columns)
    counts = [n for n in table.numeric if table.could_count(n)]
    count = next((n for n in counts if roles[n] == "count"), ABSENT)
    if form == ABSENT or (counts and count == ABSENT and lemma == ABSENT):
        return None
    tags = [n for n, kind in enumerate(roles) if kind in ("tag", "feature") and n not in counts]
    tags = [
        n for n in tags if table.filled(n) and (headings[n] != "xpos" or "upos" not in headings)
    ]
    if lemma != ABSENT and not tags:
        tags = [n for n in table.texts if not roles[n] and table.is_taglike(n)]
    if segments != ABSENT:
        pieces = re.split(r"[ +=|-]+", " ".join(table.filled(segments)))
        segments = segments if len("".join(pieces)) >= _MORPHEME * len(pieces) else ABSENT
    columns = Columns(form, lemma, tuple(tags), count, segments, gloss)
    return table.layout(kind_of(table, columns), columns)


def inflection_columns(table: Table) -> Columns | None:
    """Two columns that look alike, and one or more of tags."""
    words = [n for n in table.texts if not most(("@@" in x for x in table.columns[n]), 0.1)]

    def merit(pair: tuple[int, int]) -> tuple[int, float]:
        return -sum(map(table.is_taglike, pair)), round(_likeness(table, *pair), 1)

    if len(words) < 3:
        return None
    pair = max(combinations(words, 2), key=merit)
    tags = tuple(
        n
        for n in words
        if n not in pair
        and table.has_tags(n)
        and (table.is_taglike(n) or _likeness(table, pair[0], n) < 0.5)
    )
    tags = tuple(n for n in tags if table.is_taglike(n) or len(set(table.filled(n))) > 1) or tags
    # A few rows may all be irregular, and then tags of several features are the sign.
    few = len(table.rows) < _FEW_ROWS and all(
        any(FEATURES.search(row[n]) for n in tags) for row in table.rows
    )
    return _paired(table, *pair, tags) if tags and (few or _likeness(table, *pair) >= 0.5) else None


def _inflected(table: Table) -> Layout | None:
    if table.delimiter == " " and not (table.width == 3 and any(map(table.is_taglike, (1, 2)))):
        return None
    columns = inflection_columns(table)
    return table.layout(kind_of(table, columns), columns) if columns else None


def _likeness(table: Table, a: int, b: int) -> float:
    """The share of rows in which two columns have mostly the same letters."""
    pairs = [(set(x[a].lower()), set(x[b].lower())) for x in table.rows if not is_placeholder(x[b])]
    return sum(2 * len(x & y) > len(x) for x, y in pairs) / (len(pairs) or 1)


def _paired(table: Table, a: int, b: int, tags: tuple[int, ...] = ()) -> Columns:
    """Which of two columns has the lemmas: the one with placeholders, or that plainly repeats.
    Else it is the first if there are tags, unless those stand between the two."""
    rows = [x for n, x in table.numbered if n >= table.start and len(x) > b and x[a] and x[b]]
    lemma, form = (a, b) if tags and not any(a < n < b for n in tags) else (b, a)
    lemmas, forms = ([row[n] for row in rows] for n in (lemma, form))
    unsaid = Counter(x[0] for x in forms if is_placeholder(x))
    # A form recurs too, if it has several tags, but never with several of its own lemma's forms.
    repeats = holds_lemmas(forms, lemmas) and len(set(forms)) < len(set(lemmas)) - 1
    if repeats or unsaid["<"] + unsaid["@"] + unsaid["="] > sum(map(is_placeholder, lemmas)):
        lemma, form = form, lemma
    return Columns(form, lemma, tags)


def _counted(table: Table, name: str) -> Layout | None:
    if table.delimiter == " " and len(table.wordy) > 1 and len(table.rows) < 5:
        return None  # A few short sentences, each with a number in it.
    varied = max(len(set(table.columns[i])) for i in table.wordy)
    words = [i for i in table.wordy if table.roles[i] == "form"]
    word = (words or [i for i in table.wordy if 2 * len(set(table.columns[i])) > varied])[0]
    named = [i for i in table.numeric if table.roles[i] == "count"]
    counts = named or list(filter(table.could_count, table.numeric))
    if not counts:
        start = table.layout("counts", Columns(word, count=table.numeric[0])).preamble
        return table.layout("words", Columns(word), start)._replace(preamble=start)
    counts = [i for i in counts if all(cell.isdecimal() for cell in table.columns[i])] or counts
    if len(counts) > 1 and not named:
        cause = f"columns {counts[0] + 1} and {counts[1] + 1} could both be counts"
        varied_count = max(counts, key=lambda n: len(set(table.columns[n])))
        raise _doubt(table, name, cause, Columns(word, count=varied_count))
    return table.layout("counts", Columns(word, count=counts[0]))


def _doubt(table: Table, name: str, cause: str, likeliest: Columns) -> FstlearnError:
    return FstlearnError(
        f"{name}:{table.numbered[0][0] + 1}: {cause}; the likeliest reading is "
        f"--columns {likeliest} (or see --input-format)"
    )
