"""The words of FLEx's interlinear XML, with their morphemes."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.corpus.xml import elements, is_audio

_JOINERS = "-=~"


def flex_tokens(source: Source, ledger: Ledger) -> Iterator[tuple[str, list[str]]]:
    """In the writing system of the first word. An analysis that nobody has approved is left out."""
    language = None
    for word in elements(source, ["word"]):
        spellings = [x for x in word.findall("item[@type='txt']") if not is_audio(x.get("lang"))]
        if word.find("words") is not None or not spellings:
            continue
        language = language or spellings[0].get("lang")
        parts, morphemes = _item(word, "txt", language).split(), word.find("morphemes")
        if not parts:
            ledger.words["in another writing system"] += 1
        elif morphemes is None or len(parts) > 1:
            yield from ((part, []) for part in parts)
        elif morphemes.get("analysisStatus", "").startswith("guess"):
            ledger.words["unapproved analyses"] += 1
            yield parts[0], []
        else:
            yield parts[0], _morphemes(morphemes.findall("morph"), language)


def _morphemes(morphs: list[Element], language: str | None) -> list[str]:
    """A morph's citation form is its underlying one; but a circumfix is cited with both halves. An
    infix counts as a prefix or a suffix, and a root that it cuts in two stands once."""
    found: list[str] = []
    roots: list[str] = []
    before = ""
    for morph in morphs:
        written, cited = (_item(morph, kind, language).lstrip("*") for kind in ("txt", "cf"))
        form, kind = (
            (written if " " in cited or "..." in cited else cited or written),
            morph.get("type", ""),
        )
        if not (bare := form.strip(_JOINERS)):
            return []
        if kind in ("prefix", "proclitic") or (kind in ("infix", "circumfix") and not roots):
            found.append(bare + "-")
        elif kind in ("suffix", "enclitic", "infix", "circumfix"):
            found.append("-" + bare)
        elif before == "infix" and roots and found[-1][0] == "-" and found[-2] == roots[-1]:
            infix, start = found.pop(), found.pop()
            found += [infix[1:] + "-", form if start == form else start + form]
        else:
            found.append(form)
            roots += [form] * (form == bare)
        before = kind
    return found


def _item(element: Element, kind: str, language: str | None) -> str:
    items = (
        x for x in element.findall(f"item[@type='{kind}']") if x.get("lang", language) == language
    )
    return next((_text(item) for item in items), "")


def _text(item: Element) -> str:
    runs = item.findall("run")
    return "".join([text for part in runs or [item] for text in part.itertext()]).strip()
