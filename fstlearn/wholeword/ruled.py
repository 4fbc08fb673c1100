"""Generation by hand-written rules, for the affixes that they spell well."""

from collections import defaultdict
from collections.abc import Sequence

from fstlearn.model.model import ModelData
from fstlearn.morphotactics.cascade import Cascade

_SAMPLE = 300
_LEAST_ACCURACY = 0.6


class RuledAffixes:
    """Other affixes have spellings that the rules do not know, and are left to the strategies."""

    def __init__(self, model: ModelData, rules: Cascade | None) -> None:
        self._rules = rules
        self.priors: dict[str, float] = {}
        if rules is None or model.lexicon.tagged or model.lexicon.inflections:
            return
        pairs = defaultdict(list)
        for base, word, affix in model.derivations:
            pairs[str(affix)].append((base, word))
        for tag, prior in {
            s.target_tag: s.prior for s in model.strategies if not s.source_tag
        }.items():
            sample = pairs[tag][:_SAMPLE]
            spelled = self._spell(rules, [(base, tag) for base, _ in sample])
            right = sum(form == word for form, (_, word) in zip(spelled, sample, strict=True))
            # An archiphoneme shows that the user's rules are meant for this affix.
            if right > _LEAST_ACCURACY * len(sample) or not rules.letters.issuperset(
                tag.strip("+")
            ):
                self.priors[tag] = prior

    def spell(self, cells: Sequence[tuple[str, str]]) -> list[str | None]:
        """The form for each base and tag, where the rules cover the tag."""
        if self._rules is None:
            return [None] * len(cells)
        forms = zip(self._spell(self._rules, cells), cells, strict=True)
        return [form if tag in self.priors else None for form, (_, tag) in forms]

    @staticmethod
    def _spell(rules: Cascade, cells: Sequence[tuple[str, str]]) -> list[str]:
        joined = [base + tag if tag[0] == "+" else tag + base for base, tag in cells]
        return [form.replace("+", "") for form in rules.spell(joined)]
