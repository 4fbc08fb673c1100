import pytest

import fstlearn
from tests.support import ROOT


@pytest.fixture(scope="session")
def bank_far(learned_once):
    return learned_once("bank", ROOT / "docs" / "english.conllu")


@pytest.fixture(scope="session")
def tagger(bank_far):
    return fstlearn.Analyzer(bank_far)


@pytest.fixture(scope="session")
def swahili_far(learned_once):
    return learned_once("glossed", ROOT / "docs" / "swahili.txt")


@pytest.fixture(scope="session")
def swahili(swahili_far):
    return fstlearn.Analyzer(swahili_far)
