"""Labels chat in the JUMAN standard: with our own best analysis that Sudachi and UniDic allow."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from kotowari._doc.doc import Doc, Token
from kotowari._formats.sentence import Sentence, Word
from kotowari._lattice.tagger import Tagger
from kotowari._text.kana import is_hiragana

from .peers import PeerWord, agreed_words

_LONGEST = 40
_LONG = re.compile("[ー〜～っ]+")
_JAPANESE = re.compile("[ぁ-ヿ一-鿿]")
_ANALYSES = 60
_MAX_LEAD = 2.5  # of the best analysis over an allowed one; beyond it the standards just differ
_MAX_REPEATS = 30  # of one correction
_CONFIRMED_STEP = 16  # of the sentences that need no correction, one in so many is kept
_INFLECTED = {
    "動詞",
    "形容詞",
    "判定詞",
    "助動詞",
    "動詞性接尾辞",
    "形容詞性述語接尾辞",
    "形容詞性名詞接尾辞",
}
_PHRASES = {
    "副詞",
    "接続詞",
    "連体詞",
    "感動詞",
    "指示詞",
    "助動詞",
}  # may be several of their words
_NOMINAL = {
    "名詞",
    "指示詞",
    "接頭辞",
    "名詞性名詞接尾辞",
    "名詞性名詞助数辞",
    "名詞性特殊接尾辞",
    "名詞性述語接尾辞",
}
# By their part of speech: what our word at the same place may be.
_ALLOWED = {
    "動詞": {"動詞", "動詞性接尾辞"},
    "形容詞": {"形容詞", "形容詞性述語接尾辞"},
    "名詞": {*_NOMINAL, "形容詞", "副詞", "形容詞性名詞接尾辞", "形容詞性述語接尾辞", "感動詞"},
    "代名詞": {*_NOMINAL, "副詞"},
    "形状詞": {"形容詞", "名詞", "副詞", "助動詞", "形容詞性述語接尾辞", "指示詞"},
    "副詞": {"副詞", "指示詞", "形容詞", "時相名詞", "接続詞", "感動詞"},
    "感動詞": {"感動詞", "副詞"},
    "助詞": {"助詞", "助動詞", "判定詞", "形式名詞", "副詞的名詞", "名詞性名詞接尾辞"},
    "助動詞": {*_INFLECTED, "助詞"} - {"動詞", "形容詞"},
    "補助記号": {"特殊"},
}


def _kinds(token: Token) -> set[str]:
    return set(token._tag.group)


def _contradicts(peer: PeerWord, token: Token, ends: set[int]) -> bool:
    """`token` has the first letter of `peer`, and `ends` are the ends of the peers' words."""
    kinds = _kinds(token)
    is_inside = token.start < peer.start or token.end > peer.end
    if token.start < peer.start and peer.pos in ("助詞", "助動詞") and kinds & _INFLECTED:
        return False  # an ending
    if is_inside and kinds & _PHRASES and not token.is_unknown:
        return token.end < peer.end or (token.end not in ends and token.pos != "助動詞")
    if token.start < peer.start:
        is_compound = peer.pos in ("名詞", "動詞", "形容詞", "接尾辞") and token.end >= peer.end
        is_doubtful = is_hiragana(token.surface) and len(token.surface) < 5
        return not is_compound or token.is_unknown or is_doubtful
    if token.end < peer.end:
        is_in_pieces = is_hiragana(token._doc.text[peer.start : peer.end]) and peer.pos != "助動詞"
        if (is_in_pieces and not kinds & {"接頭辞", "指示詞"}) or peer.pos in ("動詞", "形容詞"):
            return True
    elif token.end > peer.end and not kinds & _INFLECTED and token.end not in ends:
        return True
    return not kinds & _ALLOWED.get(peer.pos, kinds)


def _is_usable(doc: Doc) -> bool:
    """An unknown word with hiragana is mostly an error, and would join the lexicon."""
    return not any(t.is_unknown and any(map(is_hiragana, t.surface.replace("ー", ""))) for t in doc)


class ChatLabeller:
    """`unpruned` fixes no boundary, as the right analysis may be one that `tagger` rules out."""

    def __init__(self, tagger: Tagger, unpruned: Tagger, gold: Iterable[Sentence]) -> None:
        self._taggers = tagger, unpruned
        words = (word for sentence in gold for word in sentence.words)
        # Where annotators kept one of these whole, the standards differ, and ours is right.
        self._long_words = {(w.surface, w.tag.pos) for w in words if len(w.surface) > 2}
        greetings = [word for word, pos in self._long_words if pos == "感動詞" and len(word) > 4]
        self._greetings = re.compile("|".join(sorted(greetings, key=lambda w: (-len(w), w))))

    def sentences(self, lines: Iterable[str]) -> Iterator[Sentence]:
        corrections = Counter[str]()
        for number, line in enumerate(lines):
            if len(line) > _LONGEST or len(line.split()) != 1 or "<" in line:
                continue
            peers = agreed_words(line)
            agreed = {at for peer in peers for at in range(peer.start, peer.end)}
            if any(letter.isalpha() and at not in agreed for at, letter in enumerate(line)):
                continue
            for match in self._greetings.finditer(line):
                peers = [p for p in peers if not match.start() <= p.start < match.end()]
                peers.append(PeerWord(*match.span(), "感動詞", "", match[0]))
            best = self._taggers[0].one(line)
            wrong = [line[peer.start : peer.end] for peer in self._contradicted(best, peers)]
            chosen = None
            if not wrong and number % _CONFIRMED_STEP == 0 and _is_usable(best):
                chosen = best
            elif wrong and min(corrections[word] for word in wrong) < _MAX_REPEATS:
                chosen = self._corrected(line, peers)
            if chosen:
                corrections.update(wrong)
                yield Sentence([Word(t.surface, t._tag, t.lemma, t.reading) for t in chosen])

    def _corrected(self, text: str, peers: list[PeerWord]) -> Doc | None:
        for tagger in self._taggers:
            docs = tagger.nbest(text, _ANALYSES)
            for doc in docs:
                is_near = docs[0].score - doc.score < _MAX_LEAD
                if is_near and _is_usable(doc) and not self._contradicted(doc, peers):
                    return doc
        return None

    def _contradicted(self, doc: Doc, peers: list[PeerWord]) -> list[PeerWord]:
        token_at = {at: token for token in doc for at in range(token.start, token.end)}
        # A lengthening mark at the end belongs to our word, and is a word of its own to them.
        ends = {0, *(peer.end for peer in peers), *(m.end() for m in _LONG.finditer(doc.text))}
        found = []
        for peer in peers:
            token, surface = token_at[peer.start], doc.text[peer.start : peer.end]
            if _LONG.fullmatch(surface) or not _JAPANESE.search(token.surface):
                continue
            is_longer = len(token.surface) > len(surface) and {token.start, token.end} <= ends
            is_standard = is_longer and token.pos != "動詞" and self._is_long_word(token)
            # 行って|み|たい has no auxiliary みたい.
            hides_verb = (peer.pos, token.pos, token.start) == ("動詞", "助動詞", peer.start)
            if hides_verb or (not is_standard and _contradicts(peer, token, ends)):
                found.append(peer)
        return found

    def _is_long_word(self, token: Token) -> bool:
        return (token.surface, token.pos) in self._long_words or (
            len(token.surface) > 4 and not token.is_unknown
        )
