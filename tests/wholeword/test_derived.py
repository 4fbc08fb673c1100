"""Derived forms: the plausible ones by default, and any on request."""

import pytest

import fstlearn
from tests.support import ROOT, output


def spellings(analyzer, *arguments, **options):
    return [found.form for found in analyzer.generate(*arguments, **options)]


def test_a_base_gets_its_plausible_forms_unless_all_are_asked_for(analyzer, english_far):
    usual, every = spellings(analyzer, "city"), spellings(analyzer, "city", min_confidence=0)
    assert "cities" in usual and len(usual) < 8 and len(every) > 50 and set(usual) < set(every)
    assert output("generate", english_far, "city").count("\n") == len(usual)
    assert output("generate", english_far, "city", "--min-confidence", 0).count("\n") == len(every)


def test_a_coinage_gets_its_regular_forms_and_few_others(analyzer):
    forms = spellings(analyzer, "zorb")
    assert {"zorbs", "zorbed", "zorbing"} <= set(forms) and len(forms) < 10


def test_an_archive_of_format_3_gives_all_its_forms_as_before():
    old = fstlearn.Analyzer(ROOT / "tests" / "fixtures" / "v3-list.far")
    assert old.generate("zorb") == old.generate("zorb", min_confidence=0) != []


@pytest.mark.parametrize(
    ("base", "tag", "form", "printed"),
    [
        ("read", "un+ +able", "unreadable", "un+ +able"),
        ("teach", "+er +s", "teachers", "+er +s"),
        ("zorb", "-ing -s", "zorbings", "+ing +s"),
        ("kind", "-ness", "kindness", "+ness"),
        ("zorb", "un-", "unzorb", "un+"),
        ("zorb", "+ship", "zorbship", "+ship"),
    ],
)
def test_a_tag_may_be_a_chain_of_affixes_and_have_hyphens(analyzer, base, tag, form, printed):
    assert analyzer.generate(base, tag)[0][1:3] == (form, printed)


def test_every_affix_is_answered_for_any_base(analyzer):
    affixes = [tag for tag in analyzer.tags if "+" in tag]
    assert len(affixes) > 60 and all(analyzer.generate("zorb", affix) for affix in affixes)


@pytest.mark.parametrize("word", ["unhappiness", "cities", "football", "teachers", "thing"])
def test_spell_takes_what_analyze_prints(analyzer, word):
    assert analyzer.spell(str(analyzer.analyze(word))) == word
