"""Finding and opening rule files and grammars. Pynini is imported only once one is asked for."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from fstlearn.errors import FstlearnError, nearest, require
from fstlearn.files import StrPath

if TYPE_CHECKING:
    from fstlearn.grammar.syntax import GrammarFile
    from fstlearn.rules.ruleset import RuleSet

    Rules = StrPath | RuleSet | Sequence[StrPath | RuleSet]


def load_rules(grammar: "Rules", encoding: str | None = None) -> "RuleSet":
    """A rule file by its path, or a shipped grammar by its name; or several, applied in turn."""
    require("pynini", "compiling rules")
    from fstlearn.rules.parser import joined_rules
    from fstlearn.rules.ruleset import RuleSet

    if isinstance(grammar, RuleSet):
        return grammar
    if not isinstance(grammar, str | os.PathLike):
        sets = [load_rules(one, encoding) for one in grammar]
        if len(sets) == 1:
            return sets[0]
        files = [own.file for own in sets]
        return RuleSet(joined_rules([x.text for x in files]), " and ".join([x.name for x in files]))
    return RuleSet(*_text_of(grammar, ".rules", encoding))


def load_grammar(grammar: StrPath, encoding: str | None = None) -> "GrammarFile":
    """A file that it includes is looked for beside it, and then among the shipped rule files."""
    require("pynini", "compiling a grammar")
    from fstlearn.grammar.parser import parse_grammar
    from fstlearn.rules.ruleset import RuleSet
    from fstlearn.rules.syntax import MOST_BYTES

    def include(name: str) -> str:
        beside = os.path.join(os.path.dirname(grammar), name)
        is_shipped = name.isalpha() and not os.path.isfile(beside)
        return RuleSet(*_text_of(name if is_shipped else beside, ".rules", encoding)).file.text

    text, name = _text_of(grammar, ".grammar", encoding)
    if len(text.encode()) > MOST_BYTES:
        raise FstlearnError(f"{name}: a grammar file may be at most 1 MB")
    return parse_grammar(text, name, include)


def _text_of(grammar: StrPath, suffix: str, encoding: str | None) -> tuple[str, str]:
    """The text of a file, or of a shipped one with this suffix; and its name."""
    from fstlearn.corpus.source import Source
    from fstlearn.rules.ruleset import shipped_grammars
    from fstlearn.rules.syntax import MOST_BYTES

    name = os.fspath(grammar)
    if not os.path.isfile(name):
        shipped = shipped_grammars(suffix)
        if name in shipped:
            return shipped[name], name
        if name.isalpha():
            raise FstlearnError(
                f"{name}: no such file or shipped grammar; nearest: {nearest(name, shipped, 9)}"
            )
    source, text = Source(name, encoding, fallback=True), ""
    for chunk in source.chunks():
        if len(text := text + chunk) > MOST_BYTES:
            break
    return text, source.name
