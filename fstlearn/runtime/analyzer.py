"""Analysis and generation from an archive alone."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from typing import Any

from fstlearn.files import StrPath
from fstlearn.model.analysis import Analysis
from fstlearn.model.glossed import UNKNOWN
from fstlearn.model.lexemes import Reading
from fstlearn.model.normalization import LONGEST_WORD, Normalization
from fstlearn.model.strategy import Form
from fstlearn.model.tags import LEMMA_MARK
from fstlearn.runtime.analyses import find_analyses
from fstlearn.runtime.archive import Archive
from fstlearn.runtime.costs import COPY
from fstlearn.runtime.engine import best_outputs, encoded
from fstlearn.runtime.generation import Generator, plausible
from fstlearn.runtime.grammar import GrammarFacts
from fstlearn.runtime.inflection import GrammarGenerator
from fstlearn.runtime.legacy import OldGenerator, TableLemmatizer
from fstlearn.runtime.lemmas import Lemmatizer
from fstlearn.runtime.readings import find_readings
from fstlearn.runtime.text import as_typed, rewrite_text
from fstlearn.runtime.typed import Parts, Typing

_JOINED = re.compile(r"\S\+\S")


class WordAnalyzer:
    """The answers for words out of context."""

    def __init__(self, path: StrPath) -> None:
        self._attach(Archive.open(path))

    def _attach(self, archive: Archive) -> None:
        self.archive = archive
        self.meta: dict[str, Any] = archive.meta
        self.normalize = Normalization.recorded(self.meta["normalization"])
        self.tags: list[str] = self.meta["tags"]
        self._grammar = archive.parsed("cells", GrammarFacts.read) if archive.has("cells") else None
        if self._grammar:
            self.tags = list(dict.fromkeys([*self._grammar.tags, *self.tags]))
        self._generators: dict[bool, Generator] = {}
        self._machine = (archive.machine if archive.has("analyze") else archive.absent)("analyze")
        self._segment = partial(archive.machine, "segment") if archive.has("segment") else None
        self._aligned: bool = self.meta.get("aligned", False)
        self._only_lowers = not (self.normalize.keep_case or self.normalize.has_dotless_i)
        """Whether that is all there is to normalizing ASCII."""
        self._stems_typed = self._aligned and self._only_lowers
        self._lemmas: Lemmatizer | None = None
        self._typed_lemma: Callable[[str, bool], str | None] = lambda *_: None
        """It becomes the kernel's shortcut once the lemmas are loaded."""
        self._typing = Typing(archive, self.normalize)
        self._is_plain, self._parts = self._typing.is_plain, self._typing.parts
        self._with_case = self.normalize._replace(keep_case=True)

    def __getstate__(self) -> tuple[bytes, str]:
        return self.archive.data, self.archive.name

    def __setstate__(self, state: tuple[bytes, str]) -> None:
        self._attach(_shared_archive(*state))

    @property
    def sizes(self) -> dict[str, int]:
        """Of each key in the archive, in bytes."""
        return self.archive.sizes()

    def analyze(self, word: str) -> Analysis:
        if len(word) > LONGEST_WORD or (not self._is_plain(word) and self._parts(word)):
            return self.analyze_many([word])[0]
        return find_analyses([self.normalize(word)], self._machine, self._segment, self._aligned)[0]

    def analyze_many(self, words: Iterable[str]) -> list[Analysis]:
        """Much faster than one word at a time, and lets other threads run meanwhile."""
        return self._typing.answers(_listed(words), self._analyses, Parts.as_analysis)

    def _analyses(self, words: Iterable[str]) -> list[Analysis]:
        return find_analyses(self._normalized(words), self._machine, self._segment, self._aligned)

    def nbest(self, word: str, n: int) -> list[Analysis]:
        """Up to `n` different analyses, best first."""
        best = self.analyze(word)
        others = [
            Analysis.parse(best.word, text)
            for text, cost in self.archive.paths("analyze", best.word, n)
            if text != str(best) and cost < COPY
        ]
        return [best, *others][:n]

    def segment(self, word: str) -> list[str]:
        if self.archive.has("analyze"):
            return self.analyze(word).segments
        return self.segment_many([word])[0]

    def segment_many(self, words: Iterable[str]) -> list[list[str]]:
        """Much faster than one word at a time. Either `analyze` or `segment` will do."""
        if self.archive.has("analyze") or not self.archive.has("segment"):
            return [analysis.segments for analysis in self.analyze_many(words)]
        return self._typing.answers(_listed(words), self._segments, Parts.as_segments)

    def _segments(self, words: Iterable[str]) -> list[list[str]]:
        normal = self._normalized(words)
        lines = [word.replace("\n", " ") for word in normal]
        cuts = best_outputs(self.archive.machine("segment"), lines, LONGEST_WORD)
        found = zip(normal, lines, cuts, strict=True)
        return [cut.split(" ") if cut != line else [word] * bool(word) for word, line, cut in found]

    def stem(self, word: str) -> str:
        """A key for search indexing."""
        if self._stems_typed and (found := self._machine.stem(word, True)):
            return found
        if not self._is_plain(word) and self._parts(word):
            return self.stem_many([word])[0]
        found = self._machine.stem(self.normalize(word), False) if self._aligned else None
        return found or self.analyze(word).stem

    def stem_many(self, words: Iterable[str]) -> list[str]:
        """Lets other threads run meanwhile."""
        return self._typing.answers(_listed(words), self._stems, Parts.as_stem)

    def _stems(self, words: Iterable[str]) -> list[str]:
        normal = self._normalized(words)
        stems = self._machine.stems(normal) if self._aligned else [None] * len(normal)
        rest = iter(self._analyses(w for w, stem in zip(normal, stems, strict=True) if not stem))
        return [stem or next(rest).stem for stem in stems]

    def lemma(self, word: str) -> str:
        """The key that a word's inflected forms share: its citation form, where one can be told."""
        if found := self._typed_lemma(word, True):
            return found
        own = self._lemmatizer
        if not self._is_plain(word) and self._parts(word):
            return self.lemma_many([word])[0]
        return (
            own.quick(normal := self.normalize(word), False)
            or own.lemmas([word if len(word) > LONGEST_WORD else normal])[0]
        )

    def lemma_many(self, words: Iterable[str]) -> list[str]:
        """Much faster than one word at a time."""
        return self._typing.answers(_listed(words), self._plain_lemmas, Parts.around)

    def _plain_lemmas(self, words: Iterable[str]) -> list[str]:
        return self._lemmatizer.lemmas(self._normalized(words))

    def lemma_lines(self, lines: str) -> bytes:
        """As `lookup_lines`, with lemmas."""
        normal, typed = (encoded(x) for x in (self.normalize(lines), lines))
        return self._typing.lines(lines, self._lemmatizer.lines(normal, typed), self.lemma_many)

    @property
    def has_tags(self) -> bool:
        """Whether any of the `readings` have tags."""
        return self.archive.has_tags

    def readings(self, word: str, n: int | None = None) -> list[Reading]:
        """Lemmas with tags, best first."""
        parts = None if self._is_plain(word) else self._parts(word)
        found = find_readings(self.archive, self._normalized([parts.word if parts else word])[0])
        return [x._replace(lemma=parts.around(x.lemma)) if parts else x for x in found[:n]]

    def gloss(self, word: str) -> list[str]:
        """By the archive's grammar, a gloss for each of the analysis's morphemes; or else `???`."""
        analysis = self.analyze(word)
        if not (self._grammar and self.archive.has("lemmatize")):
            return [UNKNOWN] * len(analysis.morphemes)
        return self._grammar.glossed(analysis, self.readings(word)[0].tag)

    @property
    def _lemmatizer(self) -> Lemmatizer:
        """Cached by hand: a cached_property would slow every attribute of the one-word calls."""
        if self._lemmas is None:
            archive, is_old = self.archive, self.meta["format"] < 3
            self._lemmas = (
                TableLemmatizer(archive, self.analyze_many) if is_old else Lemmatizer(archive)
            )
            if self._only_lowers:
                self._typed_lemma = self._lemmas.quick
        return self._lemmas

    def _normalized(self, words: Iterable[str]) -> list[str]:
        given = list(words)
        lines = self.normalize(typed := "\n".join(given))
        if lines == typed:
            return given
        normal = lines.split("\n")
        if len(normal) == len(given) and max(map(len, given)) <= LONGEST_WORD:
            return normal
        return [word if len(word) > LONGEST_WORD else self.normalize(word) for word in given]

    def spell(self, underlying: str) -> str:
        """The word for morphemes that are joined by `+`, or printed as `analyze` prints them."""
        if " " in underlying and underlying not in self and not _JOINED.search(underlying):
            underlying = "+".join([label.strip("+") for label in underlying.split()])
        paths = self.archive.paths("spell", self._with_case(underlying), 1)
        return paths[0][0] if paths else underlying.replace("+", "")

    def __contains__(self, word: str) -> bool:
        """Whether the word was in the lexicon. A hyphenated one is only known by its parts."""
        return self.archive.lists(self.normalize(word))

    def lookup_lines(self, lines: str, *, segments: bool = False) -> bytes:
        """The bulk path: words in, each with a newline, and `word<TAB>answer` lines out."""

        def written(words: list[str]) -> list[str]:
            found = (
                map(" ".join, self.segment_many(words)) if segments else self.analyze_many(words)
            )
            return list(map(str, found))

        return self._typing.lines(lines, self._plain_lines(lines, segments), written)

    def _plain_lines(self, lines: str, segments: bool) -> bytes:
        typed = encoded(lines)
        normal = encoded(self.normalize(lines))
        if not segments:
            return self._machine.best(normal, LONGEST_WORD, typed)
        if not self.archive.has("segment"):
            words = lines.split("\n")[:-1]
            pairs = zip(words, self.segment_many(words), strict=True)
            return encoded("".join([f"{word}\t{' '.join(cut)}\n" for word, cut in pairs]))
        segmenter = self.archive.machine("segment")
        if self._aligned and self.meta["format"] > 2 and self.archive.has("analyze"):
            return self._machine.best(normal, LONGEST_WORD, typed, segmenter)
        return segmenter.best(normal, LONGEST_WORD, typed)

    def rewrite(
        self, chunks: Iterable[str], write: Callable[[Analysis], str] = str
    ) -> Iterator[str]:
        """Running text, in chunks cut anywhere, with each word replaced and all else kept."""
        return self.rewrite_words(chunks, lambda words: map(write, self.analyze_many(words)))

    def rewrite_words(
        self, chunks: Iterable[str], replace: Callable[[list[str]], Iterable[str]]
    ) -> Iterator[str]:
        """The same, with a function from words to their replacements.

        For `stem_many` and `lemma_many` the kernel does most of the work itself.
        """
        stems, lemmas = replace == self.stem_many and self._aligned, replace == self.lemma_many
        if not (stems or lemmas) or not self._only_lowers or self.normalize.letters:
            return rewrite_text(chunks, replace, self.normalize)
        machine = self._machine if stems else self._lemmatizer.table
        return rewrite_text(
            chunks, replace, self.normalize, lambda text: machine.text(encoded(text), stems)
        )

    def cut_many(self, words: Iterable[str], separator: str) -> list[str]:
        """Each word just as it was typed, with the separator between its segments."""
        typed = _listed(words)
        pairs = zip(self.segment_many(typed), typed, strict=True)
        return [separator.join(as_typed(cut, word, self.normalize)) for cut, word in pairs]

    def generate(
        self,
        base: str,
        tag: str | None = None,
        *,
        top: int | None = None,
        min_confidence: float | None = None,
        blocking: bool | None = None,
    ) -> list[Form]:
        """The forms of a base, seen or not, best first. With neither a `tag` nor a
        `min_confidence`, they are the plausible ones."""
        normal = self.normalize(base)
        may_be_marked = not normal.isalpha() and self.meta["format"] > 2 and self.has_tags
        if may_be_marked and not self.archive.lists(normal, surely=False):
            normal = LEMMA_MARK.sub("", normal)
        forms = self._generator(blocking).forms(normal, base, tag)
        if tag is None and min_confidence is None and "plausible" in self.meta:
            forms = plausible(forms, self.meta, is_coined=normal not in self)
        forms = [f for f in forms if f.confidence >= (min_confidence or 0)][:top]
        if self.normalize.folds and not base.isascii():
            return [f._replace(form=self.normalize.respelled(f.form, base)) for f in forms]
        return forms

    def new_words(
        self,
        top: int | None = None,
        *,
        tag: str | None = None,
        min_confidence: float = 0.0,
        blocking: bool | None = None,
    ) -> list[Form]:
        """The likeliest words that the lexicon lacks, best first, each spelling once."""
        return self._generator(blocking, "missing").missing(tag, top, min_confidence)

    def all_forms(
        self, *, tag: str | None = None, min_confidence: float = 0.0, blocking: bool | None = None
    ) -> Iterator[Form]:
        """The whole lexicon expanded, base by base, as the forms are asked for."""
        return self._generator(blocking).everything(tag, min_confidence)

    def _generator(self, blocking: bool | None, key: str = "generate") -> Generator:
        blocks = bool(self.meta["blocking"]) if blocking is None else blocking
        self.archive.machine(key)
        if blocks not in self._generators and self._grammar:
            own = GrammarGenerator(self.archive, self, blocks, self.meta, self._grammar)
            self._generators[blocks] = own
        elif blocks not in self._generators:
            self._generators[blocks] = (
                OldGenerator(self.archive, self, blocks)
                if self.meta["format"] < 3
                else Generator(self.archive, self, blocks, self.meta)
            )
        return self._generators[blocks]


def _listed(words: Iterable[str]) -> list[str]:
    """A lone string is one word, and not its letters."""
    return [words] if isinstance(words, str) else list(words)


_shared_archive = lru_cache(maxsize=2)(Archive)
"""A worker that is sent the same analyzer with every task loads it once."""
