"""What `generate` lists without tags: each base's seen forms, and its likeliest unseen ones."""

from fstlearn.model.model import ModelData
from fstlearn.model.strategy import Cells
from fstlearn.wholeword.derived.seen import seen_forms
from fstlearn.wholeword.derived.unseen import UnseenForms
from fstlearn.wholeword.ruled import RuledAffixes
from fstlearn.wholeword.settings import StrategySettings

_LIKELY, _RARE = 0.3, 0.2
"""A form as likely as the first is always listed; the second is the least `Cells.rest`."""


def affix_cells(model: ModelData, settings: StrategySettings, ruled: RuledAffixes) -> Cells:
    """An unlikely form is listed too, if lookup would otherwise spell it wrongly."""
    found = UnseenForms(model, settings, ruled)
    judged = zip(found.proposals.judged("untagged"), found.proposals.forms, strict=True)
    order = sorted(judged, key=lambda pair: -pair[0].confidence)
    kept = max(found.most, sum(new.confidence >= _LIKELY for new, _ in order))
    unseen = [new for n, (new, old) in enumerate(order) if n < kept or old in found.informed]
    rest = max([_RARE, *(new.confidence for new, _ in order[kept:][:1] or order[-1:])])
    seen = seen_forms(model, found.table, found.heads, found.lookalikes)
    return Cells([*seen, *unseen], unseen[: found.most], [], rest)
