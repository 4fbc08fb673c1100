"""From each word's morphs to its morphemes: a derived word takes over its base's analysis."""

from collections import Counter
from collections.abc import Collection, Container, Mapping, Sequence
from functools import cache
from itertools import accumulate

from fstlearn.learn.attach import respell
from fstlearn.learn.weighted.derivations import Source, Sources
from fstlearn.learn.weighted.lattice import Lattice
from fstlearn.learn.weighted.paths import Morphs
from fstlearn.learn.weighted.respellings import RIVAL
from fstlearn.learn.weighted.script import pack
from fstlearn.model.analysis import Analysis, Kind, Morpheme


def read_morphs(lattice: Lattice, morphs: Morphs, kinds: Sequence[Kind]) -> dict[str, Analysis]:
    """Each piece is its own underlying form. The shortest word is first."""

    @cache
    def piece(text: str, state: int) -> Morpheme:
        return Morpheme(text, kinds[state], text)

    found: list[list[Morpheme]] = [[] for _ in lattice.words]
    for word, start, end, state in zip(*(column.tolist() for column in morphs), strict=True):
        found[word].append(piece(lattice.words[word][start:end], state))
    return dict(zip(reversed(lattice.words), map(Analysis, reversed(found)), strict=True))


def inherit(
    analyses: Mapping[str, Analysis],
    sources: Sources,
    listed: Container[str],
    given: Collection[str],
    paired: Container[str],
) -> dict[str, Analysis]:
    """Where a word is cut as one of its derivations says, the base gives that part's morphemes.

    So relatives agree, and a base that was respelled comes back: citi|es is city +es. Once the
    user has `given` words, only those, and words built on them, can change how another is cut.
    A word that a table has `paired` with its lemma keeps its own cuts.
    """
    done: dict[str, Analysis] = {}
    settled = set(given)
    final = Counter(analysis[-1].surface for analysis in analyses.values() if len(analysis) > 1)

    def analyze(word: str, own: Analysis) -> Analysis:
        ends = list(accumulate([len(piece.surface) for piece in own]))
        for count in range(len(own), 1, -1):
            source = sources.of(word, ends[count - 1], ends)
            if source and (start := derived(word, source, own[: ends.index(source.cut) + 1])):
                rest = own[ends.index(source.cut) + 1 if source.kind is Kind.SUFFIX else count :]
                found = Analysis((*start, *rest))
                if source.base in settled and word not in given:
                    settled.add(word)
                elif (given or word in paired) and found.segments != own.segments:
                    break
                return found
        return own

    def derived(word: str, source: Source, leading: Sequence[Morpheme]) -> Sequence[Morpheme]:
        """The morphemes up to the source's suffix or its end, if they are known."""
        kind, base, member, cut, regular = source
        if kind is Kind.PREFIX:
            prefixes = [piece._replace(kind=kind) for piece in leading]
            return (*prefixes, *done[base]) if base in done else ()
        if kind is Kind.ROOT:
            return done[base] + done[member] if base in done and member in done else ()
        if base in done:
            stem = done[base] if base == word[:cut] else respell(done[base], word[:cut])
        elif base in listed and base != word[:cut]:
            last = leading[-1]
            stem = [*leading[:-1], last._replace(form=base[cut - len(last.surface) :] or last.form)]
        else:
            return ()
        form, kind, surface = stem[-1]
        # What ends words in its own right is another suffix, not this one respelled.
        rival = kind is Kind.SUFFIX and final[surface] > RIVAL * final[form]
        fits = form == surface or (regular and not rival)
        return stem if fits and surface and kind is not Kind.PREFIX else ()

    for word, own in analyses.items():
        done[word] = analyze(word, own) if len(own) > 1 else own
    return done


def packed(analyses: dict[str, Analysis]) -> dict[str, Analysis]:
    """In ordinary spelling."""
    if pack(text := " ".join(analyses)) == text:
        return analyses

    @cache
    def piece(morpheme: Morpheme) -> Morpheme:
        return Morpheme(pack(morpheme.form), morpheme.kind, pack(morpheme.surface))

    return {pack(word): Analysis(map(piece, analysis)) for word, analysis in analyses.items()}
