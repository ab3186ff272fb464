"""UPOS for the words of a model: its own, or the nearest to a Japanese tag."""

from collections.abc import Iterable
from typing import NamedTuple
from unicodedata import normalize

from kotowari._doc.tags import Tag
from kotowari._formats.sentence import Word


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_UNIVERSAL_TAGS = {
    **dict.fromkeys(("人名", "地名", "組織名", "固有名詞"), "PROPN"),
    **dict.fromkeys(("句点", "読点", "括弧始", "括弧終"), "PUNCT"),
    **dict.fromkeys(("判定詞", "助動詞", "動詞性接尾辞", "形容詞性述語接尾辞"), "AUX"),
    **dict.fromkeys(("終助詞", "形容詞性名詞接尾辞"), "PART"),
    **dict.fromkeys(("名詞", "接頭辞", "接尾辞"), "NOUN"),
    **dict.fromkeys(("連体詞", "連体詞形態指示詞"), "DET"),
    **dict.fromkeys(("副詞", "副詞形態指示詞"), "ADV"),
    "動詞": "VERB",
    "形容詞": "ADJ",
    "助詞": "ADP",
    "接続詞": "CCONJ",
    "感動詞": "INTJ",
    "数詞": "NUM",
    "指示詞": "PRON",
    **dict.fromkeys(("特殊", "記号", "補助記号"), "SYM"),
    # What IPADIC and UniDic add.
    **dict.fromkeys(("括弧開", "括弧閉"), "PUNCT"),
    **dict.fromkeys(("接頭詞", "接尾"), "NOUN"),
    "代名詞": "PRON",
    "形状詞": "ADJ",
    "フィラー": "INTJ",
    "数": "NUM",
}
# JUMAN tags these as common nouns.
_PRONOUNS = word_set(
    "私 わたし わたくし あたし ワタシ 僕 ぼく ボク 俺 おれ オレ 我 われ 我々 われわれ 吾輩 わし "
    "あなた 貴方 貴女 あんた 君 きみ キミ お前 おまえ 彼 かれ 彼女 かのじょ 彼ら 彼等 "
    "誰 だれ どなた 何 なに なん いつ こいつ そいつ あいつ"
)
_CONJUNCTIONS = word_set(
    "及び および 又は または 並びに ならびに 或いは あるいは 若しくは もしくは ないし かつ"
)
_LIGHT_VERBS = word_set("する できる 出来る いたす 致す なさる くださる 下さる いただく 頂く")
_SUBORDINATORS = word_set("の ん ので んで のに")
_PUNCTUATION = "!?.,:;\"'()[]‘’“”―—"
_PREDICATES = frozenset(("VERB", "ADJ", "AUX"))


class TagChoices(NamedTuple):
    """A word's UPOS, by that of the word before."""

    usual: str
    after_predicate: str
    after_name: str
    is_verbal_noun: bool = False
    is_light_verb: bool = False


def tag_choices(word: Word, scheme: str) -> TagChoices:
    """All are "_" for a tag set that nothing is known of."""
    if scheme in ("conllu", "plain"):
        tag = word.tag.fields[0] if scheme == "conllu" else "_"
        return TagChoices(tag, tag, tag)
    return TagChoices(
        usual=_japanese_tag(word, None),
        after_predicate=_japanese_tag(word, "VERB"),
        after_name=_japanese_tag(word, "PROPN"),
        is_verbal_noun=any(field.startswith("サ変") for field in word.tag.fields[1:3]),
        is_light_verb=word.tag.pos == "動詞" and word.lemma in _LIGHT_VERBS,
    )


def universal_tags(words: Iterable[TagChoices]) -> list[str]:
    tags: list[str] = []
    tag, follows_verbal_noun = "", False
    for usual, after_predicate, after_name, is_verbal_noun, is_light_verb in words:
        if is_light_verb and follows_verbal_noun and tag == "NOUN":
            tags[-1], tag = "VERB", "AUX"
        else:
            tag = after_predicate if tag in _PREDICATES else after_name if tag == "PROPN" else usual
        tags.append(tag)
        follows_verbal_noun = is_verbal_noun
    return tags


def _japanese_tag(word: Word, before: str | None) -> str:
    """By the table, but for what UD tells apart and the tag set does not."""
    surface, group = word.surface, word.tag.group
    if is_auxiliary(word.tag):
        return "AUX"
    tag = next((_UNIVERSAL_TAGS[f] for f in reversed(group) if f in _UNIVERSAL_TAGS), "X")
    if tag in ("NOUN", "AUX") and surface in _SUBORDINATORS and before in _PREDICATES:
        return "SCONJ"
    if tag == "NOUN" and _is_pronoun(word, before):
        return "PRON"
    if tag == "ADP" and surface in _CONJUNCTIONS:
        return "CCONJ"
    if tag == "ADP" and "接続助詞" in group and surface != "の" and before in _PREDICATES:
        return "PART" if surface == "か" else "SCONJ"
    if tag == "DET" and surface.endswith("な") and word.tag.pos == "連体詞":  # 大きな
        return "ADJ"
    if tag == "SYM" and not normalize("NFKC", surface).strip(_PUNCTUATION):
        return "PUNCT"
    return tag


def is_auxiliary(tag: Tag) -> bool:
    """Whether IPADIC calls it a verb or an adjective, but one that cannot stand alone."""
    return tag.pos in ("動詞", "形容詞") and tag.group[-1] in ("非自立", "接尾")


def _is_pronoun(word: Word, before: str | None) -> bool:
    if word.surface in ("君", "きみ") and before == "PROPN":  # the title
        return False
    return "代名詞" in word.tag.fields or (word.tag.pos == "名詞" and word.surface in _PRONOUNS)
