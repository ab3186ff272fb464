import pytest
from hypothesis import settings
from support import DATA

import kotowari

settings.register_profile("quick", derandomize=True, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def ja():
    return kotowari.load("ja")


@pytest.fixture(scope="session")
def tiny_path(tmp_path_factory):
    path = tmp_path_factory.mktemp("models") / "小さな model"
    kotowari.train(DATA / "tiny.knp", path, dictionaries=DATA / "tiny.csv")
    return path


@pytest.fixture(scope="session")
def tiny(tiny_path):
    return kotowari.load(tiny_path)


@pytest.fixture(scope="session")
def ngram(tmp_path_factory):
    path = tmp_path_factory.mktemp("models") / "ngram"
    return kotowari.train(DATA / "tiny.knp", path, method="ngram", dictionaries=DATA / "tiny.csv")
