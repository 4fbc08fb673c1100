"""Adding tiers and annotations to an ELAN file, as its schema and its constraints demand."""

import re
from collections.abc import Sequence
from itertools import count, pairwise
from xml.etree.ElementTree import Element, SubElement

from fstlearn.corpus.xml import Document, insert, writable
from fstlearn.model.glossed import BLANK

SUBDIVISION, ASSOCIATION = "Symbolic_Subdivision", "Symbolic_Association"
_IN_TIME, _INCLUDED = "Time_Subdivision", "Included_In"
_ORDER = (
    "LICENSE",
    "HEADER",
    "TIME_ORDER",
    "TIER",
    "LINGUISTIC_TYPE",
    "LOCALE",
    "LANGUAGE",
    "CONSTRAINT",
)
"""Of the root's children, as far as any are added."""


class Editor:
    def __init__(self, file: Document) -> None:
        self._root = root = file.root
        self._tiers = {x.get("TIER_ID", ""): x for x in root.findall("TIER")}
        self._types = {x.get("LINGUISTIC_TYPE_ID", ""): x for x in root.findall("LINGUISTIC_TYPE")}
        self._notes = {x.get("ANNOTATION_ID", ""): x for x in root.findall("TIER/ANNOTATION/*")}
        self._slots = {x.get("TIME_SLOT_ID", ""): x for x in root.findall("TIME_ORDER/TIME_SLOT")}
        self._last_used = root.find("HEADER/PROPERTY[@NAME='lastUsedAnnotationId']")
        used = [*self._notes, "" if self._last_used is None else self._last_used.text or ""]
        numbers = (int(x[1]) for x in map(re.compile(r"a?(\d{1,12})").fullmatch, used) if x)
        self._numbers = count(max(numbers, default=0) + 1)

    def add_tier(self, name: str, parent: str, kind: str, constraint: str) -> str:
        """Returns its name, which ends as its parent's does, or with its speaker's."""
        above = self._tiers[parent]
        speaker = parent.partition("@")[2] or above.get("PARTICIPANT", "")
        name = f"{name}@{speaker}" if speaker else name
        name = next(
            x for n in count(1) if (x := f"{name} {n}".removesuffix(" 1")) not in self._tiers
        )
        kinds = (f"{kind} {n}".removesuffix(" 1") for n in count(1))
        wanted = {
            "TIME_ALIGNABLE": "false",
            "CONSTRAINTS": constraint,
            "GRAPHIC_REFERENCES": "false",
        }
        kind = next(
            x
            for x in kinds
            if x not in self._types or self._types[x].attrib == wanted | {"LINGUISTIC_TYPE_ID": x}
        )
        if kind not in self._types:
            self._types[kind] = self._add("LINGUISTIC_TYPE", {"LINGUISTIC_TYPE_ID": kind} | wanted)
        if self._root.find(f"CONSTRAINT[@STEREOTYPE='{constraint}']") is None:
            self._add(
                "CONSTRAINT",
                {"STEREOTYPE": constraint, "DESCRIPTION": constraint.replace("_", " ")},
            )
        own = {
            "TIER_ID": name,
            "LINGUISTIC_TYPE_REF": kind,
            "PARENT_REF": parent,
            "ANNOTATOR": "fstlearn",
        }
        own |= {key: above.attrib[key] for key in ["PARTICIPANT"] if key in above.attrib}
        self._tiers[name] = self._add("TIER", own)
        return name

    def divides(self, tier: str, present: Sequence[str]) -> bool:
        """Whether a parent, under which these annotations are, may be given several more."""
        constraint = self._constraint(tier)
        return not present[1:] and (
            constraint == SUBDIVISION or (constraint == _IN_TIME and not present)
        )

    def put(
        self, tier: str, parent: str, present: Sequence[str], values: Sequence[str]
    ) -> list[str]:
        """Put values under a parent, in the annotations that are `present` and in new ones. They
        become one value if the tier allows no more. Returns the ids; none if it cannot be done."""
        if len(present) != len(values) and not self.divides(tier, present):
            values = [" ".join(values)]
        if len(present) > len(values) or (not present and self._constraint(tier) == _INCLUDED):
            return []
        ids = list(present)
        if self._constraint(tier) == _IN_TIME and not present:
            for first, last in pairwise(self._divided_time(parent, len(values))):
                ids.append(
                    self._annotate(tier, "ALIGNABLE", TIME_SLOT_REF1=first, TIME_SLOT_REF2=last)
                )
        while len(ids) < len(values):
            before = {"PREVIOUS_ANNOTATION": ids[-1]} if ids else {}
            ids.append(self._annotate(tier, "REF", ANNOTATION_REF=parent, **before))
        for own, value in zip(ids, values, strict=True):
            self.set(own, value)
        return ids

    def set(self, note: str, value: str) -> None:
        """An empty annotation is not given a placeholder."""
        element = self._notes[note]
        if (found := element.find("ANNOTATION_VALUE")) is None:
            found = SubElement(element, "ANNOTATION_VALUE")
        if ((found.text or "").strip() or BLANK).split() != value.split():
            found.text = writable(value)

    def _constraint(self, tier: str) -> str:
        kind = self._types.get(self._tiers[tier].get("LINGUISTIC_TYPE_REF", ""))
        return SUBDIVISION if kind is None else kind.get("CONSTRAINTS", SUBDIVISION)

    def _divided_time(self, parent: str, parts: int) -> list[str]:
        """The parent's slots, with new ones between them that have no times."""
        first, last = (self._notes[parent].get(f"TIME_SLOT_REF{n}", "") for n in (1, 2))
        if (order := self._root.find("TIME_ORDER")) is None or first not in self._slots:
            return []
        place, names = list(order).index(self._slots[first]), [first]
        for n in range(1, parts):
            names.append(
                next(x for k in count(len(self._slots)) if (x := f"ts{k}") not in self._slots)
            )
            self._slots[names[-1]] = insert(
                order, place + n, Element("TIME_SLOT", TIME_SLOT_ID=names[-1])
            )
        return [*names, last]

    def _annotate(self, tier: str, kind: str, **links: str) -> str:
        number, above = next(self._numbers), self._tiers[tier]
        if not len(above):
            above.text = "\n"
        annotation = insert(above, len(above), Element("ANNOTATION"))
        annotation.tail = annotation.tail or "\n"
        self._notes[f"a{number}"] = SubElement(
            annotation, f"{kind}_ANNOTATION", {"ANNOTATION_ID": f"a{number}"} | links
        )
        if self._last_used is not None:
            self._last_used.text = str(number)
        return f"a{number}"

    def _add(self, tag: str, attributes: dict[str, str]) -> Element:
        earlier = _ORDER[: _ORDER.index(tag) + 1]
        place = max([n + 1 for n, x in enumerate(self._root) if x.tag in earlier], default=0)
        return insert(self._root, place, Element(tag, attributes))
