from collections.abc import Sequence

from fstlearn.context import plain_crf
from fstlearn.context.tags import Type
from fstlearn.context.vocabulary import Seen
from fstlearn.model.lexemes import Reading

class Field(plain_crf.Field):
    def best_tags(self, words: Sequence[Type], /) -> list[int]: ...
    def best_lemma(
        self,
        tables: tuple[object, ...],
        word: Type,
        tag: int,
        is_first: bool,
        readings: Sequence[Reading],
        /,
    ) -> str: ...

def word_type(
    tables: tuple[object, ...],
    form: str,
    key: str,
    shape: str,
    seen: Sequence[Seen],
    readings: Sequence[Reading],
    /,
) -> Type | None: ...
