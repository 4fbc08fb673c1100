"""One analysis for each word: the cuts and the lexemes are decided together.

They were proposed apart, and must meet two laws:

1. A word has the roots of its lemma: beside *amaze*, *amazing* is *amaze +ing*.
2. A suffix that inflects leaves the lemma alone: *run +ing* has the lemma of *run*.

Where a word breaks one, either its cuts or its lexeme must give way, and its links say which. Under
the first law it is cut again (roots.py), unless that takes an odd change of spelling and its links
to the other forms are weak: then it leaves them. Under the second it joins its base, unless their
link is weak: then it loses the cut, so that *early* is not *ear +ly*. If the user has cut many
words, the learner's cuts are surer than any link, and it is the lexeme that gives way.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterable, Iterator, Mapping
from itertools import count
from typing import NamedTuple

from fstlearn.alignment import shared_start
from fstlearn.lexemes.families import Families
from fstlearn.lexemes.roots import Recutter
from fstlearn.model.analysis import Analysis, Kind, Morpheme

WEAK_LINK = -1.0
"""A link with lower log odds than these is weak."""
COMPARED_FORMS = 12
"""A word's links to so many of a lexeme's commonest forms are looked at."""
LEAST_CHANGED_ROOTS = 3
"""A change of spelling is odd unless so many roots show it."""
INFLECTING_SHARE = 0.57
"""A suffix inflects if more than this share of its words already have their bases' lemmas."""
JUDGING_WORDS = 20_000
"""That is judged by so many of the commonest words, whose links are the surest."""
TEACHING_WORDS = 100
"""Once the user has cut this many words, no word's boundaries are moved to suit its lexeme."""


class Fixed(NamedTuple):
    """The words whose analyses must stay as they are, and those whose lemmas must."""

    cuts: Collection[str]
    lemmas: Container[str]


class Agreement:
    def __init__(
        self,
        analyses: Mapping[str, Analysis],
        lemmas: Mapping[str, str],
        families: Families,
        fixed: Fixed,
    ) -> None:
        """The words are commonest first."""
        self.analyses, self.lemmas = dict(analyses), dict(lemmas)
        self._link, self._fixed, self._changed = families.link, fixed, dict[str, None]()
        self._printed = {word: str(analyses[word]) for word in lemmas}
        self._is_taught = len(fixed.cuts) >= TEACHING_WORDS
        self._ranks = dict(zip(lemmas, count()))
        self._members: dict[str, dict[str, None]] = defaultdict(dict)
        for word, lemma in lemmas.items():
            self._members[lemma][word] = None
        self._share_roots()
        # This keeps the first law too, since a word has the roots of its base.
        self._follow_bases()
        for forms in map(self._members.__getitem__, self._changed):
            if forms and not _among(forms, fixed.lemmas):
                self.lemmas |= dict.fromkeys(forms, families.citation_form(forms))

    def _share_roots(self) -> None:
        recutter, proposed = Recutter(self.analyses.values()), []
        for lemma, forms in self._members.items():
            if len(forms) > 1 and len({self.analyses[word].stem for word in forms}) > 1:
                voters = _among(forms, self._fixed.cuts) or sorted(forms, key=lemma.__ne__)
                roots = recutter.lexeme_roots([self.analyses[word] for word in voters])
                recut = {word: recutter.recut(self.analyses[word], roots) for word in forms}
                proposed.append((lemma, roots.stem, recut))
        shown = {x for *_, recut in proposed for new in recut.values() for x in _changes(new)}
        roots_with = Counter(change for _, change in shown)
        for lemma, stem, recut in proposed:
            usual = [x for x in recut if self.analyses[x].stem == stem][:COMPARED_FORMS]
            for word, new in recut.items():
                if (old := self.analyses[word]).stem == stem:
                    continue
                # Betting is from bet, which is commoner than Bette, and which it has respelled.
                is_firm = any(_changes(old)) and self._rank(old.stem) < self._rank(stem)
                is_odd = any(
                    roots_with[change] < LEAST_CHANGED_ROOTS for _, change in _changes(new)
                )
                is_held = word in self._fixed.lemmas or not (
                    is_firm
                    or (self._is_taught and new.segments != old.segments)
                    or (is_odd and all(self._link(word, x) < WEAK_LINK for x in usual))
                )
                if new is not old and is_held and word not in self._fixed.cuts:
                    self._cut(word, new)
                if (own := self.analyses[word].stem) != stem:
                    self._move(word, f"{lemma}\t{own}")

    def _follow_bases(self) -> None:
        """A base and all that is inflected from it take the lemma that most of them have."""
        pairs, lemmas, kept = list(self._with_bases()), self.lemmas, defaultdict(list)
        for word, base, suffix in (pair for pair in pairs if self._rank(pair[0]) < JUDGING_WORDS):
            kept[suffix].append(lemmas[word] == lemmas[base])
        share = {x: sum(own) / len(own) for x, own in kept.items()}
        trees: dict[str, list[str]] = {}
        for word, base, suffix in sorted(pairs, key=lambda pair: len(self.analyses[pair[0]])):
            is_still_cut = self._printed[word] == f"{self._printed[base]} {suffix}"
            if share.get(suffix, 0) <= INFLECTING_SHARE or not is_still_cut:
                continue
            if lemmas[word] != lemmas[base]:
                is_fixed = word in self._fixed.lemmas
                is_weak = is_fixed or (not self._is_taught and self._link(base, word) < WEAK_LINK)
                if (is_weak and self._uncut(word)) or is_fixed:
                    continue
            trees[word] = trees.setdefault(base, [base])
            trees[word].append(word)
        for tree in (tree for word, tree in trees.items() if word == tree[0]):
            votes = [lemmas[word] for word in _among(tree, self._fixed.lemmas) or tree]
            lemma = max(dict.fromkeys(votes), key=lambda x: (votes.count(x), len(self._members[x])))
            for word in tree:
                self._move(word, lemma)

    def _with_bases(self) -> Iterator[tuple[str, str, str]]:
        """A word, the one that lacks only its last suffix, and that suffix."""
        spelled = {text: word for word, text in reversed(self._printed.items())}
        for word, text in self._printed.items():
            rest, _, last = text.rpartition(" ")
            if last[:1] == "+" and rest in spelled:
                yield word, spelled[rest], last

    def _uncut(self, word: str) -> bool:
        """Makes the word's suffix part of its root, if its whole lexeme is built on the two. A
        change of spelling between them is too good a sign of the cut."""
        own, forms = self.analyses[word], self._members[self.lemmas[word]]
        size, start = len(own), self._printed[word] + " "
        if size < 2 or own[-2].kind is not Kind.ROOT or any(x.form != x.surface for x in own[-2:]):
            return False
        if any(
            x in self._fixed.cuts or not f"{self._printed[x]} ".startswith(start) for x in forms
        ):
            return False
        for form in forms:
            pieces = self.analyses[form]
            spellings = Analysis(own[-2:]).word, Analysis(pieces[size - 2 : size]).word
            root = Morpheme(spellings[0], Kind.ROOT, spellings[1])
            self._cut(form, Analysis((*pieces[: size - 2], root, *pieces[size:])))
        return True

    def _rank(self, word: str) -> int:
        return self._ranks.get(word, len(self._ranks))

    def _cut(self, word: str, analysis: Analysis) -> None:
        self.analyses[word], self._printed[word] = analysis, str(analysis)

    def _move(self, word: str, lemma: str) -> None:
        if word not in self._fixed.lemmas and (old := self.lemmas[word]) != lemma:
            del self._members[old][word]
            self._members[lemma][word], self.lemmas[word] = None, lemma
            self._changed |= {old: None, lemma: None}


def _among(words: Iterable[str], chosen: Container[str]) -> list[str]:
    return list(filter(chosen.__contains__, words))


def _changes(analysis: Analysis) -> Iterator[tuple[str, tuple[str, str]]]:
    """Each respelled root, with the letters that it loses and gains."""
    for form, kind, surface in analysis:
        if kind is Kind.ROOT and form != surface:
            start = shared_start(form, surface)
            end = shared_start(form[start:][::-1], surface[start:][::-1])
            lost, gained = form[start : len(form) - end], surface[start : len(surface) - end]
            yield form, (lost, gained * (surface != form + form[-1]))
