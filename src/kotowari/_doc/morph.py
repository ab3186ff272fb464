"""A token's morphological features: learned FEATS, and the inflection in a Japanese tag."""

from __future__ import annotations

from weakref import WeakKeyDictionary

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from kotowari._doc.doc import Token
    from kotowari._store.model_file import ModelFile

# JUMAN, IPADIC and UniDic all end the tags of these with the class and the form.
_INFLECTING = frozenset(("動詞", "形容詞", "助動詞", "判定詞", "接尾辞"))

# Of FEATS. They are of a higher layer, so whoever opens a model that has one puts it here.
predictors: WeakKeyDictionary[ModelFile, Callable[[Token], str]] = WeakKeyDictionary()


def token_feats(token: Token, file: ModelFile | None) -> str:
    return predictors[file](token) if file is not None and file in predictors else ""


def token_morph(token: Token) -> dict[str, str]:
    pairs = (feature.partition("=") for feature in token._feats.split("|") if feature)
    morph = {name: value for name, _, value in pairs}
    fields = token._tag.fields
    if len(fields) >= 4 and fields[0] in _INFLECTING and fields[-1] != "*":
        morph["Inflection"] = ";".join(fields[-2:])  # as spaCy writes it
    return morph
