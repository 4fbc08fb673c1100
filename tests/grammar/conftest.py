"""A made-up language with prefixes, harmony, an optional rule, derivation and a closed class."""

import random

import pytest

import fstlearn
from tests.support import stems

GRAMMAR = """\
; Model-written, for a language that does not exist.
BACK = a o u
C    = b d f g k l m n p r s t v

slot Number  = 0 SG, +lAr PL
slot Case    = 0 NOM, +I ACC, +dA LOC
slot Subject = ni+ 1, su+ 2
slot Tense   = +sA PRS, +dI PST,
    +mIs FUT

word N   = STEM Number Case
word V   = Subject STEM Tense
word V   = STEM +mAk
lemma V  = STEM +mAk
derive N = V +gAn

voicing: {p,t,k} (->) {b,d,g} / _ + I
back:    {A,I} -> {a,u} / [+BACK] {[+C],+,A,I}* _
front:   {A,I} -> {e,i}

stem V    = gel "come"
stem CONJ = velar "and"
form niyok = gelmek V 1 PST

test kitap N SG ACC => kitabu
test gelmek V 2 FUT => sugelmis
test gelmek V 1 PST => niyok
test ev+lAr => evler
"""


def harmonized(stem, suffix):
    is_back = [a for a in stem if a in "aeiou"][-1] in "aou"
    return stem + suffix.translate(str.maketrans("AI", "au" if is_back else "ei"))


def voiced(stem):
    return stem[:-1] + stem[-1].translate(str.maketrans("ptk", "bdg"))


ROOTS = stems(260, seed=3)
NOUNS, VERBS = ROOTS[:160], ROOTS[160:]
VOICING = {stem for stem in NOUNS[::2] if stem[-1] in "ptk"}


def paradigm(stem):
    """Each form with its lemma, its tag and its analysis."""
    if stem in VERBS:
        lemma = harmonized(stem, "mAk")
        yield lemma, lemma, "V", f"{stem} +mAk"
        for prefix, person in (("ni", "1"), ("su", "2")):
            for suffix, tense in (("sA", "PRS"), ("dI", "PST"), ("mIs", "FUT")):
                form = prefix + harmonized(stem, suffix)
                yield form, lemma, f"V;{person};{tense}", f"{prefix}+ {stem} +{suffix}"
        return
    for plural, number in (("", "SG"), ("lAr", "PL")):
        for suffix, case in (("", "NOM"), ("I", "ACC"), ("dA", "LOC")):
            own = voiced(stem) if stem in VOICING and (plural, suffix) == ("", "I") else stem
            analysis = " +".join(filter(None, (stem, plural, suffix)))
            yield harmonized(own, plural + suffix), stem, f"N;{number};{case}", analysis


ROWS = [row for stem in ROOTS for row in paradigm(stem)]
UNLISTED = [row for row in ROWS[3::7] if row[0] != row[1] and row[2] != "N;SG;ACC"]
DERIVED = {harmonized(stem, "gAn"): stem for stem in VERBS[:40]}


@pytest.fixture(scope="session")
def counts():
    chance, left_out = random.Random(0), {row[0] for row in UNLISTED}
    found = {x: chance.randint(5, 40) * (5 if x == lemma else 1) for x, lemma, *_ in ROWS}
    found |= {x + end: 8 for x in DERIVED for end in ("", harmonized(x, "lAr")[len(x) :])}
    found |= {"velar": 900, "ve": 9, "niyok": 50, "1999": 7, "kor-" + NOUNS[0] + "lar": 2}
    return {word: count for word, count in found.items() if word not in left_out}


@pytest.fixture(scope="session")
def folder(once, counts):
    def fill(folder):
        (folder / "toy.grammar").write_text(GRAMMAR)
        model = fstlearn.learn(counts, grammar=folder / "toy.grammar")
        model.export(folder / "toy.far", model_path=folder / "toy.model")

    return once("grammar", fill)


@pytest.fixture(scope="session")
def toy(folder):
    return fstlearn.Analyzer(folder / "toy.far")
