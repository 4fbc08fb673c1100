"""lexc source: stems under continuation classes, one for each paradigm."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from fstlearn.alignment import edges, shared_start
from fstlearn.errors import notice
from fstlearn.model.analysis import Kind
from fstlearn.model.model import ModelData
from fstlearn.model.tags import NO_TAG
from fstlearn.wholeword.accepted import Accepted

MOST_CLASSES = 1500
"""Each round makes at most so many continuation classes."""
LINES_OF_A_CLASS = 3
"""A class takes so many lines besides its endings."""
SHOWN_FORMS = 6
"""A class's comment shows so many forms."""
ROUNDS = 3
"""Classes are sought so many times, each time among the endings that are left over."""
USUAL_ENDING_STEMS = 30
"""An ending is usual if so many stems take it."""
OVERLAP_LETTERS = 3
"""An ending may have so many letters in common with its lemma's."""
_SPECIAL = re.compile(
    r"""[!"#%:;<>0\s{}@]|^(?=LEXICON|Lexicon|END|Definitions|Multichar_Symbols)"""
)
_MARKS = "\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe20-\ufe2f"
_CLUSTER, _MARK = re.compile(f"[^{_MARKS}\n][{_MARKS}]+"), re.compile(f"[{_MARKS}]")
"""foma looks up a letter with its combining marks as one symbol. So each such cluster is declared,
and no stem ends inside one."""


class Ending(NamedTuple):
    lemma: str
    tags: tuple[str, ...]
    form: str


class Stem(NamedTuple):
    upper: str
    lower: str
    lemma: str


Paradigm = frozenset[Ending]


def lexc_text(model: ModelData, accepted: Sequence[Accepted]) -> str:
    weight: Counter[str] = Counter()
    for word in accepted:
        weight[word.lemma] += model.lexicon.counts.get(word.word, 0)
    stems = dict(_stems(model, accepted))
    members, irregular = _classified(stems)
    named: dict[str, Paradigm] = {}
    for paradigm, own in sorted(members.items(), key=lambda item: -len(item[1])):
        own.sort(key=lambda stem: (-weight[stem.lemma], stem))
        name = re.sub(r"[\W0]", "_", own[0].lemma) + "_class"
        while name in named:
            name += "_"
        named[name] = paradigm
    tags = sorted({tag for own in stems.values() for ending in own for tag in ending.tags})
    tags += sorted(set(_CLUSTER.findall("\n".join([x for word in accepted for x in word[:2]]))))
    lines = [
        "! Written by fstlearn. The upper side is a lemma with its tags, and the lower a form."
    ]
    lines += [
        "",
        "Multichar_Symbols",
        *(" ".join(map(escaped, tags[n : n + 8])) for n in range(0, len(tags), 8)),
    ] * bool(tags)
    lines += ["", "LEXICON Root", *["Stems ;"] * bool(named), *["Irregular ;"] * bool(irregular)]
    for name, paradigm in named.items():
        first = members[paradigm][0]
        endings = sorted(paradigm, key=lambda x: (len(x.tags), x.tags, x))
        forms = list(dict.fromkeys(first.lower + ending.form for ending in endings))
        lines += [
            "",
            f"LEXICON {name} ! {', '.join(forms[:SHOWN_FORMS])}"
            + ", ..." * bool(forms[SHOWN_FORMS:]),
        ]
        lines += [lexc_line(x.lemma + "".join(x.tags), x.form, "#") for x in endings]
    lines += ["", "LEXICON Stems"] * bool(named)
    for name, paradigm in named.items():
        lines += [lexc_line(stem.upper, stem.lower, name) for stem in sorted(members[paradigm])]
    lines += ["", "LEXICON Irregular"] * bool(irregular)
    lines += [lexc_line(upper, lower, "#") for upper, lower in sorted(irregular)]
    forms_covered = len({word.word for word in accepted})
    size = f"{len(lines):,} lines, with {len(named):,} classes"
    notice(f"the source covers {forms_covered:,} forms in {size}")
    return "\n".join([*lines, ""])


def escaped(text: str) -> str:
    return _SPECIAL.sub(lambda match: "%" + match[0], text)


def lexc_line(upper: str, lower: str, following: str) -> str:
    pair = escaped(upper) if upper == lower else f"{escaped(upper) or 0}:{escaped(lower) or 0}"
    return f"{pair} {following} ;".lstrip()


def word_tags(model: ModelData, word: Accepted) -> tuple[str, ...]:
    """Its tag's features; or else the affixes that it has and its lemma lacks."""
    if word.tag != NO_TAG:
        return tuple(["+" + part for part in re.split(r"[;|](?![^(]*\))", word.tag) if part])
    left, found = Counter(map(str, model.analysis(word.lemma))), []
    for morpheme in model.analysis(word.base or word.word) if word.word != word.lemma else ():
        left[str(morpheme)] -= 1
        if morpheme.kind in (Kind.PREFIX, Kind.SUFFIX) and left[str(morpheme)] < 0:
            found.append(str(morpheme))
    found += [word.affix] * bool(word.affix)
    return tuple([x if x[0] == "+" else f"+{x.removesuffix('+')}-" for x in found])


def _stems(model: ModelData, accepted: Iterable[Accepted]) -> Iterator[tuple[Stem, Paradigm]]:
    """A stem ends where the endings that it leaves are commonest. Forms that lack it, or that begin
    otherwise, get a further stem."""
    lexemes: dict[tuple[str, str, str], list[tuple[str, tuple[str, ...]]]] = defaultdict(list)
    for word in accepted:
        is_plain = shared_start(word.lemma, word.word) >= len(word.lemma) / 2
        old, new, *_ = ("", "") if is_plain else edges(word.lemma, word.word)
        if _MARK.match(word.lemma, len(old)) or _MARK.match(word.word, len(new)):
            old = new = ""
        lexemes[word.lemma, old, new].append((word.word[len(new) :], word_tags(model, word)))
    uses = Counter(
        Ending(lemma[len(old) + size :], tags, form[size:])
        for (lemma, old, _), forms in lexemes.items()
        for form, tags in forms
        for shared in [_shared_clusters(lemma[len(old) :], form)]
        for size in range(max(shared - OVERLAP_LETTERS, 0), shared + 1)
    )
    for (lemma, old, new), forms in lexemes.items():
        rest = lemma[len(old) :]
        shared = {x: _shared_clusters(lemma[len(old) :], x[0]) for x in forms}
        while shared:
            ways = {
                size: {
                    x: Ending(rest[size:], x[1], x[0][size:])
                    for x, n in shared.items()
                    if n >= size
                }
                for size in sorted(set(shared.values()), reverse=True)
            }
            size = max(ways, key=lambda n: sum([math.log(uses[x] + 1) for x in ways[n].values()]))
            yield Stem(old + rest[:size], new + rest[:size], lemma), frozenset(ways[size].values())
            shared = {x: n for x, n in shared.items() if x not in ways[size]}


def _shared_clusters(lemma: str, form: str) -> int:
    size = shared_start(lemma, form)
    while size and (_MARK.match(lemma, size) or _MARK.match(form, size)):
        size -= 1
    return size


def _classified(
    stems: Mapping[Stem, Paradigm],
) -> tuple[dict[Paradigm, list[Stem]], list[tuple[str, str]]]:
    """A stem takes the largest classes that fit it. What they leave over may make further classes,
    and the rest is irregular."""
    members: dict[Paradigm, list[Stem]] = defaultdict(list)
    left = dict(stems)
    for _ in range(ROUNDS):
        by_rarest = _saving_classes(left.values())
        for stem, whole in left.items():
            fitting = sorted(x for end in whole for x in by_rarest.get(end, ()) if x[1] <= whole)
            while fitting and left[stem] & (
                best := max(fitting, key=lambda x: len(x[1] & left[stem]))[1]
            ):
                members[best].append(stem)
                left[stem] -= best
    lines = ((x.upper + y.lemma + "".join(y.tags), x.lower + y.form) for x in left for y in left[x])
    return members, list(lines)


def _saving_classes(paradigms: Collection[Paradigm]) -> dict[Ending, list[tuple[int, Paradigm]]]:
    """Those that save lines, once rare endings are set aside; by their rarest, with their ranks."""
    uses = Counter(ending for paradigm in paradigms for ending in paradigm)
    sizes = Counter(
        frozenset([x for x in own if uses[x] >= USUAL_ENDING_STEMS]) for own in paradigms
    )
    sizes |= Counter(paradigms)
    saved = {x: max(len(x) - 1, 1) * n - len(x) - LINES_OF_A_CLASS for x, n in sizes.items() if x}
    found: dict[Ending, list[tuple[int, Paradigm]]] = defaultdict(list)
    for rank, paradigm in enumerate(sorted(saved, key=lambda x: -saved[x])[:MOST_CLASSES]):
        if saved[paradigm] > 0:
            found[min(paradigm, key=lambda x: (uses[x], x))].append((rank, paradigm))
    return found
