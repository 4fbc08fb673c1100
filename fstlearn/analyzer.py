"""The library's Analyzer: an archive's answers for single words, and for words in context."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from fstlearn.model.lexemes import Reading
from fstlearn.runtime.analyzer import WordAnalyzer

if TYPE_CHECKING:
    from fstlearn.context.annotator import Annotator
    from fstlearn.model.model import ModelData

CHUNK = 1 << 16
"""A text is annotated so many characters at a time, so that little is in memory at once."""


class Analyzer(WordAnalyzer):
    """Safe to share between threads. A pickle carries the archive, so workers need no file."""

    @cached_property
    def annotator(self) -> "Annotator":
        """What stands behind `annotate`. It takes several inputs at once, too."""
        from fstlearn.context.annotator import Annotator  # Lookup starts faster without it.

        return Annotator(self)

    def annotate(
        self,
        text: str,
        format: str | None = None,
        *,
        input_format: str | None = None,
        **options: Any,
    ) -> str:
        """A text in any format that the command takes, tagged or glossed as the command does it.
        `options` are `language`, `gloss_language`, `approve` and `abbreviations`."""
        chunks = (text[at : at + CHUNK] for at in range(0, len(text), CHUNK))
        return "".join(self.annotate_stream(chunks, format, input_format=input_format, **options))

    def annotate_stream(
        self,
        chunks: Iterable[str],
        format: str | None = None,
        *,
        input_format: str | None = None,
        jobs: int = 1,
        **options: Any,
    ) -> Iterator[str]:
        """The same, from chunks cut anywhere, such as a file's lines. Memory stays constant,
        except for XML."""
        return self.annotator([("the text", chunks)], format, input_format, jobs, **options)

    def annotate_words(self, words: Sequence[str]) -> list[Reading]:
        """For each word of one sentence, the reading that fits there."""
        words = words.split() if isinstance(words, str) else words
        found = self.annotator.tagging.tagger.ranked(
            [" ".join(word.split()) or "_" for word in words]
        )
        return [Reading(best.lemma, best.tag, confidence) for (best, confidence), *_ in found]

    def explain(self, word: str, model: "ModelData | None" = None) -> list[tuple[str, ...]]:
        """The lines of the command, each a topic and its fields. The archive's own `model` adds the
        user's files, the rules and the relatives."""
        from fstlearn.report.explanation import Explanation

        return list(Explanation(self, model, word).lines())
