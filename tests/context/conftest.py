import pytest

import fstlearn
from tests.support import ROOT


@pytest.fixture(scope="session")
def bank_far(tmp_path_factory):
    path = tmp_path_factory.mktemp("bank") / "bank.far"
    model = fstlearn.learn(ROOT / "docs" / "english.conllu")
    model.export(path, model_path=path.with_suffix(".model"))
    return path


@pytest.fixture(scope="session")
def tagger(bank_far):
    return fstlearn.Analyzer(bank_far)


@pytest.fixture(scope="session")
def swahili_far(tmp_path_factory):
    path = tmp_path_factory.mktemp("glossed") / "x.far"
    model = fstlearn.learn(ROOT / "docs" / "swahili.txt")
    model.export(path, model_path=path.with_suffix(".model"))
    return path


@pytest.fixture(scope="session")
def swahili(swahili_far):
    return fstlearn.Analyzer(swahili_far)
