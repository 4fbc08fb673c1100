"""What a column holds, by its heading."""

import re
from functools import lru_cache

_ROLES = {
    "form": r"(word|surface|inflected|phon)?.?forms?|words?|tokens?|types?|terms?|spelling|surface"
    r"|inflect(ed|ion)|orth[\w ]*|wort|mot",
    "lemma": r"lemmas?|lemmata|lexemes?|headwords?|citation(.?form)?|base(.?form)?|stems?",
    "tag": r"tags?|[ux]?pos(.?tag)?|part.?of.?speech|category|feat(ure)?s|msd|morphology"
    r"|(paradigm.?)?(cell|slot)",
    "feature": r"tense|gender|genus|mood|aspect|voice|person|number|case|polarity|animacy|degree"
    r"|definiteness|tempus|modus|kasus|numerus",
    "segments": r"analys[ie]s|analy[sz]ed.?words?|segment(s|ed|ation)?|morph(eme)?s|gold|cuts",
    "count": r".*(count|freq|occurr|anzahl).*|n|total",
    "text": r"(primary.?)?text|sentences?|content|body|utterance|transcript(ion)?",
    "gloss": r"(.*[_ .])?(gloss(es)?|meaning|translation|translated.?text|definition)",
    "other": r"(.*[_ .])?(ids?|rank|n[or]\.?|index|row|#|class|code|group|year|date|page|level"
    r"|length|syllables|lang(uage)?|url|source|comments?|notes?|ipa|pronunciation|root"
    r"|phon(et|em|olog)\w*|variants?(.?forms?)?|etymo\w*|alternat\w*(.?forms?)?)",
}
_GRAMMAR = (
    r"[123](st|nd|rd)?|[123]?(sg|pl|du)[123]?|[123][sp]|sing(ular\w*)?|plur(al\w*|iel)?|dual"
    r"|(nom|gen|dat|acc|akk|abl|voc|loc|ins|erg|abs|ind|inf|imp|neg|def|fut|prs|pst|sbjv|ptcp)"
    r"|\w{3,}(tive?|tif|tivo|ssive)|pr[eäé]s(en[st]e?)?|past|pr[eäé]t(erit\w*)?|futur\w*"
    r"|(im|plu)?perfe[ck]t\w*|parti[cz]ip\w*|gerund\w*|conditional|(in)?definite|instrumental"
    r"|masc(uline)?|fem(inine)?|neut(er)?"
)


@lru_cache(maxsize=1024)
def role(heading: str) -> str:
    """A key of _ROLES; or nothing, if it is no known heading. `other` is of no use to learning."""
    return next((name for name, x in _ROLES.items() if re.fullmatch(x, heading.strip(), re.I)), "")


def names_a_cell(heading: str) -> bool:
    """
    >>> list(map(names_a_cell, ["dat_pl", "1SG", "Past participle", "English"]))
    [True, True, True, False]
    """
    return any(re.fullmatch(_GRAMMAR, word, re.I) for word in re.split(r"[\W_]+", heading))
