"""What lookup knows of an archive's grammar, beside its transducers: its cells and its glosses."""

import json
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fstlearn.model.analysis import Analysis
from fstlearn.model.cells import STEM, Cells
from fstlearn.model.glossed import UNKNOWN
from fstlearn.runtime.openfst import StoredFst, carried, carrying


class GrammarFacts(NamedTuple):
    """They are carried by the key `cells`."""

    cells: Cells
    tags: Sequence[str]
    """The common ones, and those of the irregular forms."""
    glosses: Mapping[str, str]
    """Of stems and of derivational affixes, by their labels."""
    affixes: Sequence[str]
    """The labels of all."""

    def stored(self) -> StoredFst:
        facts = self.cells.classes, *self[1:]
        return carrying(json.dumps(facts, ensure_ascii=False, separators=(",", ":")).encode())

    @classmethod
    def read(cls, fst: StoredFst) -> "GrammarFacts":
        """Raises ValueError if it is damaged."""
        classes, *rest = json.loads(carried(fst))
        return cls(Cells(classes), *rest)

    def glossed(self, analysis: Analysis, tag: str) -> list[str]:
        """A gloss for each morpheme of a word with this tag. An affix's is its features."""
        labels = list(map(str, analysis.morphemes))
        for cell in self.cells.with_tag(tag, 0):
            if stem := cell.stem_of(labels):
                inner = [self.glosses.get(label, "") for label in stem]
                own = (inner if x == STEM else [x.gloss] for x in cell.affixes if x.label)
                return [gloss or UNKNOWN for glosses in own for gloss in glosses]
        # An irregular form's features are its suffix.
        is_irregular = labels[1:] == [f"+{tag.partition(';')[2].replace(';', '.')}"]
        return [
            self.glosses.get(x) or (x[1:] if n and is_irregular else UNKNOWN)
            for n, x in enumerate(labels)
        ]
