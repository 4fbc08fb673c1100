"""The tables that `inspect` prints and the report shows."""

from collections import Counter, defaultdict
from typing import NamedTuple

from fstlearn.alignment import shared_start
from fstlearn.model.analysis import Kind, Morpheme
from fstlearn.model.model import ModelData
from fstlearn.model.transform import SAMPLES, tally_transforms

Row = tuple[str | int | float, ...]
_STEMS_SHOWN = 8
"""A paradigm shows so many of its stems."""


class Table(NamedTuple):
    title: str
    note: str
    columns: tuple[str, ...]
    rows: list[Row]


def describe(model: ModelData, plain_strategies: bool = False) -> list[Table]:
    """The tables that have any rows. Plain strategies are written as `X → kuX`."""
    uses = Counter(piece for analysis in model.analyses.values() for piece in analysis)
    tables = (
        _summary(model, uses),
        _transforms(model),
        _alternations(uses),
        _paradigms(model),
        _strategies(model, plain_strategies),
    )
    return [table for table in tables if table.rows]


def as_text(tables: list[Table], top: int) -> str:
    """Tab-separated rows, each table under a line that begins with #."""
    lines = []
    for title, _, columns, rows in tables:
        shown = rows if title == "Summary" else rows[:top]
        cut = f" ({len(shown)} of {len(rows):,})" if len(shown) < len(rows) else ""
        lines += [
            f"# {title}{cut}: {', '.join(columns)}",
            *("\t".join(map(str, row)) for row in shown),
            "",
        ]
    return "\n".join(lines)


def _summary(model: ModelData, uses: Counter[Morpheme]) -> Table:
    kinds = Counter(kind for _, kind in {piece[:2] for piece in uses})
    rows: list[Row] = [
        (
            "method",
            model.settings.get("method", "unknown") + (" with rules" if model.rules else ""),
        ),
        ("words", len(model.lexicon.counts)),
        ("words split", sum(len(model.analysis(word)) > 1 for word in model.lexicon.counts)),
        ("roots", kinds[Kind.ROOT]),
        ("prefixes", kinds[Kind.PREFIX]),
        ("suffixes", kinds[Kind.SUFFIX]),
        ("lexemes", len({model.lemma(word) for word in model.lexicon.counts})),
        ("strategies", len(model.strategies)),
    ]
    return Table("Summary", "", ("what", "value"), rows)


def _transforms(model: ModelData) -> Table:
    rows: list[Row] = [
        (str(transform), pairs, " ".join(samples))
        for transform, pairs, samples in model.transforms or tally_transforms(model.analyses)
    ]
    note = "What is taken off a base and what is put on; $ is nothing, and + marks the base's side."
    return Table("Transforms", note, ("transform", "pairs", "examples"), rows)


def _alternations(uses: Counter[Morpheme]) -> Table:
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    changes: dict[str, Counter[str]] = defaultdict(Counter)
    for piece, count in uses.items():
        form, kind, surface = piece
        if kind is not Kind.ROOT:
            spellings[str(piece)][surface or "∅"] += count
        elif form != surface:
            kept = shared_start(form, surface)
            change = f"{form[kept:] or '∅'} → {surface[kept:] or '∅'}"
            changes["doubling" if surface == form + form[-1] else change][f"{form}/{surface}"] += (
                count
            )
    found = [
        (seen.total(), label, " ~ ".join(surface for surface, _ in seen.most_common(12)))
        for label, seen in spellings.items()
        if len(seen) > 1
    ] + [
        (seen.total(), change, " ".join(pair for pair, _ in seen.most_common(SAMPLES)))
        for change, seen in changes.items()
    ]
    rows: list[Row] = [(name, count, shown) for count, name, shown in sorted(found, reverse=True)]
    note = "Affixes with more than one spelling, and changes at the end of a root."
    return Table("Alternations", note, ("affix or change", "words", "spellings"), rows)


def _paradigms(model: ModelData) -> Table:
    rows: list[Row] = [
        (p.name, len(p.stems), " ".join(p.stems[:_STEMS_SHOWN])) for p in model.paradigms
    ]
    return Table(
        "Paradigms",
        "Suffixes, and the stems that take just those.",
        ("suffixes", "stems", "examples"),
        rows,
    )


def _strategies(model: ModelData, is_plain: bool) -> Table:
    ranked = sorted(model.strategies, key=lambda strategy: -strategy.pairs)
    rows: list[Row] = [
        (str(x.edit), x.source_tag, x.target_tag, x.pairs, x.example, str(x))
        if is_plain
        else (str(x), x.pairs, x.example)
        for x in ranked
    ]
    note = (
        "Whole-word relations. X, Y and Z are the letters that stay, and : doubles the one before."
        " In the notation, # is any letter, and * is a letter or none."
    )
    columns = ("from", "to", "pairs", "example", "notation") if is_plain else ("pairs", "example")
    return Table("Strategies", note, ("strategy", *columns), rows)
