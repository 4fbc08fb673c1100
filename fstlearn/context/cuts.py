"""The slot in which a word's morphemes are chosen: among those that it was given, or proposals."""

from collections import Counter
from functools import cached_property, lru_cache
from itertools import pairwise

from fstlearn.context.chooser import Slot, bucket
from fstlearn.context.morphemes import Morphemes
from fstlearn.context.proposals import Proposal, Proposer
from fstlearn.context.tags import REMEMBERED
from fstlearn.model.glossed import bare, is_lexical, joined


class CutSlots:
    def __init__(self, morphemes: Morphemes) -> None:
        self._morphemes, self._spelling = morphemes, morphemes.spelling
        self._options = lru_cache(REMEMBERED)(self._options_of)

    @cached_property
    def _proposer(self) -> Proposer:
        return Proposer(self._morphemes)

    @cached_property
    def _neighbours(self) -> Counter[tuple[str, str]]:
        """Of morphemes, in words of different cuts."""
        return Counter(
            pair for keys in self._morphemes.by_cut for pair in pairwise(["", *keys, ""])
        )

    def __call__(self, before: str, text: str, after: str) -> tuple[list[str], Slot]:
        """The cuts, and their slot. A sign that gets no morphemes has none."""
        key, core = self._spelling.key(text), self._spelling.core(text)
        if not core:
            return [text] * self._spelling.keeps_punctuation, ("", "0", False)
        options = self._options(
            core if self._spelling.keeps_capitals and before else core.lower(), key
        )
        if key not in self._morphemes.by_word or len(options) == 1:
            return list(options), ("", "\n".join(options.values()), False)
        a, b, signs = self._spelling.key(before), self._spelling.key(after), text.replace(core, " ")
        lines = (
            f"{line}\tp{a} {cut}\tn{b} {cut}\tP{a[-2:]} {cut}\tN{b[:2]} {cut}\tE{b[-2:]} {cut}"
            f"\ts{signs} {cut}\tA{core[0].isupper()}{bool(before)}{cut.islower()}"
            for cut, line in options.items()
        )
        return list(options), ("", "\n".join(lines), False)

    def _options_of(self, written: str, key: str) -> dict[str, str]:
        counts: Counter[str] = Counter()
        for usage in self._morphemes.by_word.get(key, ()):
            counts[joined(usage.forms)] += usage.tokens
        if tokens := counts.total():
            size = min(tokens.bit_length(), 5)
            return {
                cut: f"0\tg{bucket(n / tokens)}\tg{bucket(n / tokens)} {size}\tw{cut}"
                for cut, n in counts.most_common()
            }
        found: dict[str, str] = {}
        proposals = self._proposer(key)
        for rank, proposal in enumerate(proposals):
            forms = list(proposal.forms)
            if proposal.new == 0 and len(forms) == 1:
                forms[0] = written
            elif proposal.new == 0 and written[0].isupper():
                forms[0] = written[0] + forms[0][1:]
            behind = min(int(proposal.cost - proposals[0].cost), 12)
            features = f"0\tr{rank}\tb{behind}\tB{behind // 3}\t{self._features(proposal, written)}"
            found.setdefault(joined(forms), features)
        return found

    def _features(self, proposal: Proposal, written: str) -> str:
        _, forms, stretches, new = proposal
        keys = tuple(map(self._morphemes.key, forms))
        size = min(len(stretches[new]), 8) if new >= 0 else 0
        found = [f"u{size}", f"U{new >= 0}{written.islower()}", f"m{len(forms)}{new >= 0}"]
        found += ["seen"] * (keys in self._morphemes.by_cut)
        names = []
        for place, (form, key, stretch) in enumerate(zip(forms, keys, stretches, strict=True)):
            glosses = self._morphemes.glosses.get(key) if place != new else None
            gloss = next(iter(glosses or [""]))
            is_affix = bare(form) != form and not is_lexical(gloss)
            names.append(form if is_affix else f"{'S' if glosses else 'U'}{key[-1:]}")
            last = stretches[place - 1][-1:] if place else ""
            tokens = min(glosses.total().bit_length(), 6) if glosses else 0
            found += [f"a{names[-1]} {stretch if is_affix else stretch[-1:]} {last * is_affix}"]
            found += [f"k{is_affix}{stretch == key}{tokens}", f"l{is_affix}{min(len(stretch), 5)}"]
        for place, pair in enumerate(pairwise(["", *keys, ""])):
            a, b = ["", *names, ""][place : place + 2]
            found += [f"t{min(self._neighbours[pair].bit_length(), 3)}", f"j{a} {b}"]
        return "\t".join(found)
