import pytest
from hypothesis import settings
from support import DATA, output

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


_METHODS = {
    "linear": {},
    "fast": {"fast": True},
    **{method: {"method": method} for method in ("ngram", "markov", "tree", "structural")},
}


@pytest.fixture(scope="session", params=["ja", "ja-fast", "ja-ud", "en", *_METHODS, "mecab"])
def model(request, tmp_path_factory):
    """Every bundled model, and a small one of every method."""
    name, path = request.param, tmp_path_factory.mktemp("models") / "ある model"
    if name in _METHODS:
        return kotowari.train(DATA / "tiny.knp", path, **_METHODS[name])
    if name == "mecab":
        output("import-mecab", DATA / "mecab", "-o", path)
    return kotowari.load(path if name == "mecab" else name)
