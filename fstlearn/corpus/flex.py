"""The words of FLEx's interlinear XML, with their morphemes and glosses."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.corpus.xml import elements, is_audio
from fstlearn.model.glossed import JOINERS, Glossed, GlossedWord, Manner, Morph, bare, is_prefix

_PREFIXES, _SUFFIXES = ("prefix", "proclitic"), ("suffix", "enclitic")
_EITHER = ("infix", "circumfix")


def flex_tokens(source: Source, ledger: Ledger, kept: Glossed) -> Iterator[tuple[str, list[str]]]:
    """In the writing systems of the first word and the first gloss. An analysis that nobody has
    approved is left out. The phrases are added to `kept`."""
    language = gloss_language = None
    phrase: list[GlossedWord] = []
    for word in elements(source, ["word", "phrase"]):
        if word.tag == "phrase" or word.find("words") is not None:
            kept.settle(Manner(language=language or "qaa", gloss_language=gloss_language or "en"))
            kept.add(
                phrase, _item(word, "gls", gloss_language) or word.findtext("item[@type='gls']", "")
            )
            phrase = []
            continue
        spellings = [x for x in word.findall("item[@type='txt']") if not is_audio(x.get("lang"))]
        if not spellings:
            signs = "".join(word.findtext("item[@type='punct']", "").split())
            phrase[-1:] = [x._replace(text=x.text + signs) for x in phrase[-1:]]
            continue
        language = language or spellings[0].get("lang")
        parts, morphemes = _item(word, "txt", language).split(), word.find("morphemes")
        morphs = [] if morphemes is None or len(parts) != 1 else morphemes.findall("morph")
        if not parts:
            ledger.words["in another writing system"] += 1
        elif morphemes is not None and morphs and _is_guess(morphemes):
            ledger.words["unapproved analyses"] += 1
            morphs = []
        glosses = (x.get("lang") for morph in morphs for x in morph.findall("item[@type='gls']"))
        gloss_language = gloss_language or next(glosses, None)
        phrase += [GlossedWord(x, _glossed(morphs, language, gloss_language)) for x in parts]
        yield from ((part, _morphemes(morphs, language)) for part in parts)


def _is_guess(element: Element) -> bool:
    return element.get("analysisStatus", "").startswith("guess")


def _form(morph: Element, language: str | None) -> str:
    """A morph's citation form is its underlying one; but a circumfix is cited with both halves."""
    written, cited = (_item(morph, kind, language).lstrip("*") for kind in ("txt", "cf"))
    return written if " " in cited or "..." in cited else cited or written


def _glossed(
    morphs: list[Element], language: str | None, glossed_in: str | None
) -> tuple[Morph, ...]:
    """In FLEx's order. An infix or a circumfix's half is marked on the side of the root."""
    found: list[Morph] = []
    for morph in morphs:
        form, kind = "_".join(_form(morph, language).split()), morph.get("type", "")
        if not form.strip(JOINERS):
            return ()
        sign, has_root = "=" if "clitic" in kind else "-", not all(is_prefix(x) for x, _ in found)
        if kind in _PREFIXES or (kind in _EITHER and not has_root):
            form = bare(form) + sign
        elif kind in (*_SUFFIXES, *_EITHER):
            form = sign + bare(form)
        found.append(Morph(form, ".".join(_item(morph, "gls", glossed_in).split())))
    return tuple(found)


def _morphemes(morphs: list[Element], language: str | None) -> list[str]:
    """An infix counts as a prefix or a suffix, and a root that it cuts in two stands once."""
    found: list[str] = []
    roots: list[str] = []
    before = ""
    for morph in morphs:
        form, kind = _form(morph, language), morph.get("type", "")
        if not (plain := form.strip(JOINERS)):
            return []
        if kind in _PREFIXES or (kind in _EITHER and not roots):
            found.append(plain + "-")
        elif kind in (*_SUFFIXES, *_EITHER):
            found.append("-" + plain)
        elif before == "infix" and roots and found[-1][0] == "-" and found[-2] == roots[-1]:
            infix, start = found.pop(), found.pop()
            found += [infix[1:] + "-", form if start == form else start + form]
        else:
            found.append(form)
            roots += [form] * (form == plain)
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
