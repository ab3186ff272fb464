"""Turns a tree of bunsetsu into a tree of words with the relations of Universal Dependencies.

A content word heads the function words after it, and its particles and tags choose its relation.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from kotowari._formats.sentence import Sentence, Word
from kotowari._formats.universal_tags import word_set

_NOMINALS = frozenset(("NOUN", "PROPN", "PRON", "NUM", "SYM", "X"))
_CONTENT = frozenset(("NOUN", "PROPN", "PRON", "NUM", "X", "VERB", "ADJ", "ADV", "DET", "INTJ"))
_BY_TAG = {"ADP": "case", "SCONJ": "mark", "PART": "mark", "AUX": "aux", "CCONJ": "cc"}
_BY_TAG |= {"PUNCT": "punct", "SYM": "dep", "INTJ": "discourse", "DET": "det", "ADV": "advmod"}
_CASES = word_set("が を に へ と で から より まで にて の")
_TOPICS = word_set("は も って こそ さえ しか")
_COORDINATORS = word_set("と や か とか やら だの")
_OPENING = ("括弧始", "括弧開")
_ADVERBIAL_NOUNS = frozenset(("時相名詞", "副詞的名詞", "副詞可能"))
# Verbs that make one postposition with the particle before them: について, として.
_POSTPOSITIONS = {
    "に": word_set(
        "ついて つき よって より よる 対して 対し 対する 関して 関し 関する とって おいて おける"
    ),
    "と": word_set("して いう いった"),
}

Arc = tuple[int, str]  # the index of a word's head, or -1, and its relation


@dataclass(eq=False)
class _Phrase:
    """A content word, with the function words that follow it."""

    at: int
    tail: list[int] = field(default_factory=list)
    head: "_Phrase | None" = None
    kind: str = ""  # KNP's, if its head is in another bunsetsu
    has_dependents: bool = False


def universal_arcs(sentence: Sentence, tags: list[str]) -> tuple[list[Arc], dict[int, str]]:
    """Each word's arc, and KNP's kind of arc by the head word of each bunsetsu but the root.

    `tags` are UPOS. Those that the tree shows to be wrong are changed.
    """
    converter = _Converter(sentence, tags)
    return converter.arcs, {p.at: p.kind for p in converter.phrases if p.kind}


class _Converter:
    def __init__(self, sentence: Sentence, tags: list[str]) -> None:
        self.words: Sequence[Word] = sentence.words
        self.tags = tags
        self.arcs: list[Arc] = [(-1, "root")] * len(tags)
        self.phrases: list[_Phrase] = []
        chunks = sentence.bunsetsu
        firsts = [*(chunk.first_word for chunk in chunks), len(tags)]
        dependents = Counter(chunk.head for chunk in chunks)
        # KNP cuts に|ついて. Such a bunsetsu joins the one before, if nothing else depends on it.
        joining = {
            at
            for at in range(1, len(chunks) - 1)
            if chunks[at - 1].head == at and dependents[at] == 1
            if firsts[at] - firsts[at - 1] > 1 and self._is_postposition(firsts[at])
        }
        heads: list[_Phrase] = []  # by bunsetsu
        for at in range(len(chunks)):
            if at + 1 not in joining:
                phrase = self._split(range(firsts[len(heads)], firsts[at + 1]))
                heads += [phrase] * (at + 1 - len(heads))
        for phrase, chunk in zip(heads, chunks, strict=True):
            if chunk.head >= 0 and heads[chunk.head] is not phrase:
                phrase.head, phrase.kind = heads[chunk.head], chunk.relation
                heads[chunk.head].has_dependents = True
        for phrase in self.phrases:
            if phrase.head:
                self.arcs[phrase.at] = phrase.head.at, self._relation(phrase, phrase.head)
        self._settle_arguments()
        self._turn_coordinations()

    def _split(self, chunk: range) -> _Phrase:
        """Attach the words of a bunsetsu, and return its last phrase, which heads the others."""
        fixed = {at for at in chunk[2:] if self._is_postposition(at)}
        content = [at for at in chunk if self.tags[at] in _CONTENT and at not in fixed]
        content = content or [next((at for at in chunk if self.tags[at] != "PUNCT"), chunk[0])]
        phrases = [_Phrase(at) for at in content]
        last = phrases[-1]
        for at in range(chunk[0], content[0]):
            self.arcs[at] = last.at, _BY_TAG.get(self.tags[at], "dep")
        for phrase, stop in zip(phrases, [*content[1:], chunk.stop], strict=True):
            phrase.head = None if phrase is last else last
            for at in range(phrase.at + 1, stop):
                if at in fixed:
                    self.tags[at], self.arcs[at] = "ADP", (at - 1, "fixed")
                else:
                    head = last if self.words[at].tag.group[-1] in _OPENING else phrase
                    self.arcs[at] = head.at, self._function(at, phrase)
                if self.tags[at] not in ("PUNCT", "SYM"):
                    phrase.tail.append(at)
        self.phrases += phrases
        return last

    def _is_postposition(self, at: int) -> bool:
        verbs = _POSTPOSITIONS.get(self.words[at - 1].surface, ())
        return self.tags[at - 1 : at + 1] == ["ADP", "VERB"] and self.words[at].surface in verbs

    def _function(self, at: int, phrase: _Phrase) -> str:
        word, tag = self.words[at], self.tags[at]
        is_copula = word.tag.pos == "判定詞" or word.lemma in ("だ", "です")
        if tag == "AUX" and is_copula and self.tags[phrase.at] in _NOMINALS:
            return "cop"
        if tag == "ADP" and self._is_clause(phrase):  # as far as its tail has been read
            return "mark"
        return _BY_TAG.get(tag, "dep")

    def _is_predicate(self, phrase: _Phrase) -> bool:
        """Whether it takes arguments."""
        return self.tags[phrase.at] not in _NOMINALS or any(
            self.tags[at] in ("AUX", "PART") for at in phrase.tail
        )

    def _is_clause(self, phrase: _Phrase) -> bool:
        """Whether it is a predicate that nothing has made a noun, as の does in 走るのが."""
        is_verbal = self.tags[phrase.at] in ("VERB", "ADJ") or any(
            self.tags[at] == "AUX" or self.words[at].tag.pos == "接尾辞" for at in phrase.tail
        )
        return is_verbal and not any(self.words[at].tag.pos == "名詞" for at in phrase.tail)

    def _particles(self, phrase: _Phrase) -> list[str]:
        return [self.words[at].surface for at in phrase.tail if self.tags[at] in ("ADP", "SCONJ")]

    def _relation(self, phrase: _Phrase, head: _Phrase) -> str:
        tag = self.tags[phrase.at]
        if not phrase.kind and not phrase.tail and tag not in ("DET", "ADV"):
            return "nummod" if tag == "NUM" else "compound"
        if self._is_clause(phrase):
            return self._clause_relation(phrase, head)
        if tag in _NOMINALS or tag in ("VERB", "ADJ"):
            return self._nominal_relation(phrase, head)
        return _BY_TAG[tag] if tag in ("CCONJ", "PUNCT", "INTJ", "DET", "ADV") else "dep"

    def _clause_relation(self, phrase: _Phrase, head: _Phrase) -> str:
        particles = self._particles(phrase)
        last = self.words[(phrase.tail or [phrase.at])[-1]]
        form = last.tag.fields[-1]
        is_lone_adjective = self.tags[phrase.at] == "ADJ" and not phrase.has_dependents
        is_adverbial = any(name in form for name in ("連用", "条件", "仮定"))
        is_adnominal = last.surface == "の" or not (is_adverbial or last.tag.pos == "助詞")
        if self.tags[head.at] in _NOMINALS and (is_adnominal or not self._is_predicate(head)):
            if phrase.kind == "P" or is_adverbial:
                return "advcl"
            return "amod" if is_lone_adjective and not phrase.tail else "acl"
        if particles[-1:] in (["と"], ["って"], ["か"], ["を"]) and self.tags[head.at] == "VERB":
            # と after a plain verb may also mean "when", which a comma tends to follow.
            after = self.words[phrase.tail[-1] + 1]
            return "advcl" if after.tag.group[-1] == "読点" else "ccomp"
        is_adverb = is_lone_adjective and is_adverbial and not phrase.tail and phrase.kind != "P"
        return "advmod" if is_adverb else "advcl"

    def _nominal_relation(self, phrase: _Phrase, head: _Phrase) -> str:
        particles = self._particles(phrase)
        is_noun = self.tags[phrase.at] in _NOMINALS
        modifies_noun = self.tags[head.at] in _NOMINALS
        if not is_noun:
            particles = particles[1:]  # without the の that made it one
        if is_noun and modifies_noun and phrase.kind in ("P", "A"):
            return "conj" if phrase.kind == "P" else "appos"
        case = next((each for each in reversed(particles) if each in _CASES), None)
        if case == "の":
            is_subject = particles == ["の"] and self.tags[head.at] in ("VERB", "ADJ")
            return "nsubj" if is_subject and is_noun else "nmod" if is_noun else "acl"
        if case == "を":
            return "obj" if is_noun else "ccomp"
        is_topic = case is None and not _TOPICS.isdisjoint(particles)
        is_adverbial = not _ADVERBIAL_NOUNS.isdisjoint(self.words[phrase.at].tag.fields)
        if case == "が" or (is_topic and not is_adverbial):
            return "nsubj" if is_noun else "csubj"
        if not is_noun:
            return "advcl"
        is_argument = self._is_predicate(head) and (particles or is_adverbial)
        return "nmod" if modifies_noun and not is_argument else "obl"

    def _settle_arguments(self) -> None:
        """A predicate has one subject and one object: the nearest, and が before a topic."""
        taken: set[tuple[int, str]] = set()
        for phrase in sorted(self.phrases, key=lambda p: ("が" not in self._particles(p), -p.at)):
            head, relation = self.arcs[phrase.at]
            if relation in ("nsubj", "csubj", "obj"):
                role = head, relation.lstrip("nc")
                if role in taken:
                    self.arcs[phrase.at] = head, "obl" if relation == "obj" else f"{relation}:outer"
                taken.add(role)

    def _turn_coordinations(self) -> None:
        """KNP's head of a list or an apposition is its last member, and UD's is its first."""
        children: dict[int, list[int]] = {phrase.at: [] for phrase in self.phrases}
        for at, (head, _) in enumerate(self.arcs):
            children.setdefault(head, []).append(at)
        phrase_at = {phrase.at: phrase for phrase in self.phrases}
        for last in reversed(self.phrases):
            for relation in ("conj", "appos"):
                members = [last]
                for member in members:
                    members += (
                        phrase_at[at]
                        for at in children[member.at]
                        if at < member.at and self.arcs[at] == (member.at, relation)
                    )
                if len(members) > 1:
                    self._turn(sorted(members, key=lambda member: member.at), relation, children)

    def _turn(self, members: list[_Phrase], relation: str, children: dict[int, list[int]]) -> None:
        first, last = members[0].at, members[-1].at

        def attach(at: int, head: int, name: str) -> None:
            self.arcs[at] = head, name
            children.setdefault(head, []).append(at)

        attach(first, *self.arcs[last])
        for before, member in pairwise(members):
            attach(member.at, first, relation)
            # What joins two members belongs to the second.
            for at in children[before.at]:
                word = self.words[at]
                if before.at < at < member.at and self.arcs[at][0] == before.at:
                    if self.tags[at] == "CCONJ" or word.surface in _COORDINATORS:
                        self.tags[at] = "CCONJ"
                        attach(at, member.at, "cc")
                    elif word.tag.group[-1] == "読点":
                        attach(at, member.at, "punct")
        # What lies outside the members belongs to them all.
        for member in members[1:]:
            for at in children[member.at]:
                if self.arcs[at][0] == member.at and not first <= at <= last:
                    attach(at, first, self.arcs[at][1])
