"""What a column holds, by its heading."""

import re
from functools import lru_cache

_ROLES = {
    "word": r"(word|surface|inflected)?.?forms?|words?|tokens?|types?|terms?|spelling|surface"
    r"|inflect(ed|ion)|orth\w*|wort|mot",
    "lemma": r"lemmas?|lemmata|lexemes?|headwords?|citation(.?form)?|base(.?form)?|stems?",
    "tag": r"tags?|[ux]?pos(.?tag)?|part.?of.?speech|category|feat(ure)?s|msd|morphology",
    "analysis": r"analys[ie]s|segment(s|ed|ation)?|morph(eme)?s|gold|cuts",
    "count": r".*(count|freq|occurr|anzahl).*|n|total",
    "text": r"(primary.?)?text|sentences?|content|body|utterance|transcript(ion)?",
    "other": r"(.*[_ .])?(ids?|rank|n[or]\.?|index|row|#|class|code|group|year|date|page|level"
    r"|length|syllables|gloss|meaning|translation|lang(uage)?|url|source|comments?|notes?)",
}


@lru_cache(maxsize=1024)
def role(heading: str) -> str:
    """word, lemma, tag, analysis, count, text, other; or nothing, if it is no known heading."""
    return next((name for name, x in _ROLES.items() if re.fullmatch(x, heading.strip(), re.I)), "")
