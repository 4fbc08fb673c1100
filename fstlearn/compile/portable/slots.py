"""lexc source from a grammar: a lexicon for each slot, and one for each class's stems.

The lower side has the morphemes, as in `ni>ta>[pig>Ish]>a`, which slot_rules.py spells. The
upper side is the lemma and then its tag. So a prefix only sets a flag diacritic, and its features
are written after the stem. A flag also takes a stem on to the suffixes that its prefixes allow.
"""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence

from fstlearn.compile.portable.lexc import escaped, lexc_line, word_tags
from fstlearn.compile.portable.slot_order import SLOT, SlotOrder
from fstlearn.compile.portable.slot_rules import AS_IT_IS, SIGNS, marks, spelled_out
from fstlearn.errors import notice
from fstlearn.grammar.notation import Parse
from fstlearn.grammar.relation import Relation
from fstlearn.grammar.symbols import ROOT, Sort
from fstlearn.model.cells import main_class
from fstlearn.model.model import ModelData
from fstlearn.model.symbols import BOUNDARY
from fstlearn.rules.syntax import Text, walk
from fstlearn.wholeword.accepted import Accepted

_OTHERS, _NEVER = "Other_words", "@R.never.set@"
_HEADING = """\
! Written by fstlearn. The upper side is a lemma with its tags. The lower side has morphemes, which
! {rules} spells. These two lines make an analyzer for hfst-optimized-lookup --unique:
!   hfst-txt2fst {rules} -o {name}.spell
!   hfst-lexc -q {lexc} | hfst-compose -F -2 {name}.spell | hfst-invert | \
hfst-fst2fst -O -o {name}.hfstol
! And these with foma:
!   foma -e 'read att {rules}' -e 'define Rules' -e 'read lexc {lexc}' -e 'define Words' \\
!     -e 'set flag-is-epsilon ON' -e 'regex Words .o. Rules;' -e 'save stack {name}.foma' -s
"""


def _name(text: str) -> str:
    return re.sub(r"\W", "_", text).replace("0", "O")


class SlotSource:
    def __init__(self, relation: Relation, stems: Sequence[Parse]) -> None:
        """The `stems` have the shapes in which they are cited."""
        self._relation, self._order = relation, SlotOrder(relation.file)
        self._names = list(map(_name, relation.file.slots.values()))
        self._lexicons: dict[str, list[str]] = {"Root": []}
        self._named: dict[tuple[str, int], str] = {}
        self._symbols = dict.fromkeys([*marks(relation).values(), AS_IT_IS, _NEVER])
        self._signs = str.maketrans(SIGNS | marks(relation))
        self._spelled = str.maketrans(spelled_out(relation) | {" ": BOUNDARY})
        self._lexicons["Root"] += self._entries(self._order.start)
        for number in range(len(relation.file.classes)):
            self._add_stems(number, [x for x in stems if relation.class_of(x.shape) == number])

    def text(self, model: ModelData, others: Iterable[Accepted], names: dict[str, str]) -> str:
        """`others` are the words that no pattern gives. `names` are those of the files."""
        whole = [self._line(x.lemma, word_tags(model, x), AS_IT_IS + x.word, "#") for x in others]
        lexicons = dict(self._lexicons)
        if whole:
            lexicons |= {"Root": [*lexicons["Root"], f"{_OTHERS} ;"], _OTHERS: sorted(whole)}
        symbols = " ".join(sorted(x if x[0] == "@" else escaped(x) for x in self._symbols))
        lines = [_HEADING.format(**names), "Multichar_Symbols"]
        lines += textwrap.wrap(symbols, 100, break_long_words=False, break_on_hyphens=False)
        for name, entries in lexicons.items():
            # lexc allows no empty lexicon, so that of a class with no stems has a dead end.
            lines += ["", f"LEXICON {name}", *dict.fromkeys(entries or [f"{_NEVER} # ;"])]
        notice(f"the source has {len(lexicons):,} lexicons, and lists {len(whole):,} other words")
        return "\n".join([*lines, ""])

    def _lexicon(self, name: str, state: int) -> tuple[str, bool]:
        """The one of this name that leads to a state, and whether it is new. A slot that leads to
        several has a numbered copy for each."""
        is_new = (name, state) not in self._named
        if is_new:
            copies = [*(own for own, _ in self._named), "Root", _OTHERS].count(name)
            self._named[name, state] = _name(f"{name}_{copies + 1}") if copies else name
            self._lexicons[self._named[name, state]] = []
        return self._named[name, state], is_new

    def _after(self, name: str, state: int) -> str:
        """The lexicon of what may follow at a state, which is named after the first way there."""
        if not self._order.arcs[state]:
            return "#"
        own = next(
            (x for x, at in self._named if at == state and x.startswith("After_")), f"After_{name}"
        )
        lexicon, is_new = self._lexicon(own, state)
        self._lexicons[lexicon] += self._entries(state) if is_new else ()
        return lexicon

    def _entries(self, state: int) -> list[str]:
        entries = ["# ;"] * self._order.is_final[state]
        for symbol, target in self._order.arcs[state]:
            if slot := SLOT.numbers(symbol):
                name, is_new = self._lexicon(self._names[slot[0]], target)
                self._lexicons[name] += self._affixes(slot[0], target) if is_new else ()
                entries.append(f"{name} ;")
            elif number := Sort.CLASS.numbers(symbol):
                name = _name(self._relation.file.classes[number[0]])
                flag = self._flag("P", name, target) if self._order.targets(symbol)[1:] else ""
                entries.append(f"{flag} {name}_stems ;".lstrip())
            else:
                entries.append(
                    self._line("", (), self._lower(symbol), self._after("affix", target))
                )
        return entries

    def _members(self, slot: int) -> Iterator[tuple[int, str, list[str]]]:
        """Each affix's number in the slot, its lower side and its tags."""
        texts = (x.symbols for x in walk(self._order.slots[slot]) if isinstance(x, Text))
        for number, text in enumerate(texts, 1):
            affixes = [self._relation.file.affixes[n] for n in Sort.INFLECTION.numbers(text)]
            yield number, self._lower(text), [f"+{y}" for x in affixes for y in x.features]

    def _affixes(self, slot: int, target: int) -> list[str]:
        name, is_prefix = self._named[self._names[slot], target], self._order.leads_to_stem(target)
        following = self._after(self._names[slot], target)
        return [
            self._line("", (), lower, following, self._flag("P", name, number) if tags else "")
            if is_prefix
            else self._line("", tags, lower, following)
            for number, lower, tags in self._members(slot)
        ]

    def _prefix_slots(self, stem: str) -> list[tuple[int, str]]:
        """Those before a class's stems that have features, each with the name of its lexicon."""
        return [
            (slot, self._named[self._names[slot], target])
            for symbol, target in self._order.before(stem)
            for slot in SLOT.numbers(symbol)
            if any(tags for *_, tags in self._members(slot))
        ]

    def _add_stems(self, number: int, stems: Sequence[Parse]) -> None:
        relation, symbol = self._relation, Sort.CLASS(number)
        name, targets = _name(relation.file.classes[number]), self._order.targets(symbol)
        slots, tag = self._prefix_slots(symbol), f"+{main_class(relation.file.classes[number])}"
        chain = [*(f"{name}_features_of_{lexicon}" for _, lexicon in slots), f"{name}_endings"]
        self._lexicons[f"{name}_stems"] = [
            self._line(
                lemma, [tag], self._lower(relation.lexical(x._replace(shape=ROOT))), chain[0]
            )
            for lemma, x in sorted(zip(relation.lemmas(stems), stems, strict=True))
            if lemma
        ]
        for (slot, lexicon), own, following in zip(slots, chain, chain[1:], strict=False):
            self._lexicons[own] = [f"{self._flag('D', lexicon)} {following} ;"] + [
                self._line("", tags, "", following, self._flag("R", lexicon, member))
                for member, _, tags in self._members(slot)
                if tags
            ]
        self._lexicons[chain[-1]] = [
            self._line(
                "", (), "", self._after(name, x), self._flag("R", name, x) if targets[1:] else ""
            )
            for x in targets
        ]

    def _flag(self, operation: str, name: str, value: int | None = None) -> str:
        flag = f"@{operation}.{name}" + ("" if value is None else f".{_name(str(value))}") + "@"
        self._symbols[flag] = None
        return flag

    def _lower(self, symbols: str) -> str:
        return symbols.translate(self._spelled).translate(self._signs)

    def _line(
        self, lemma: str, tags: Sequence[str], lower: str, following: str, flag: str = ""
    ) -> str:
        """A flag stands on both sides."""
        self._symbols |= dict.fromkeys(tags)
        if flag:
            return f"{flag}{escaped(''.join(tags))}:{flag}{escaped(lower)} {following} ;"
        return lexc_line(lemma + "".join(tags), lower, following)
