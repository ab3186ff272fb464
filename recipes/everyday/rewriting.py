"""Rewrites tagged sentences as people type them: contracted, in Kansai speech, or in hiragana."""

from collections.abc import Iterator, Sequence
from random import Random

from kotowari._formats.sentence import Sentence, Word
from kotowari._text.kana import is_katakana

from . import casual_speech, utterances
from .edits import END, Rule
from .hiragana import echoing, in_hiragana, short_nouns

_LONGEST = 40  # letters: a longer sentence teaches little more, and takes longer
# Each with the number of sentences that it rewrites.
_RULES: dict[Rule, int] = {
    casual_speech.te_ru: 150,
    casual_speech.te_n: 150,
    casual_speech.ru_as_n: 80,
    casual_speech.chau: 150,
    casual_speech.toku: 100,
    casual_speech.toru: 120,
    casual_speech.n_nai: 150,
    casual_speech.nee: 160,
    casual_speech.hen: 250,
    casual_speech.nakya: 80,
    casual_speech.akan: 100,
    casual_speech.slurred: 150,
    casual_speech.ssu: 60,
    casual_speech.kansai_copula: 250,
    casual_speech.kansai_words: 200,
    casual_speech.n_for_no: 80,
    casual_speech.final_particle: 200,
    utterances.command: 250,
    utterances.invitation: 200,
    utterances.question_in_n: 100,
    utterances.ssho: 50,
    utterances.mon: 80,
    utterances.quoted: 50,
    utterances.opening: 150,
}
_COINED = 700
_COINED_AGAIN = 0.3  # of the rewritten sentences that have a word to coin
_ALONE = 0.25  # of the edits: what stood before the edited verb or adjective is left out
_IN_HIRAGANA = 1600
_ECHOING = 1000
_CUT_STEP = 3  # of the sentences in hiragana, one in so many is cut short, if it has no echo


def _edits(rule: Rule, words: list[Word], random: Random) -> Iterator[list[Word]]:
    """Some are cut short, or a short line in hiragana would pass for one unknown noun."""
    padded = [*words, END, END]
    for at, word in enumerate(words):
        if edit := rule(word, padded[at + 1], padded[at + 2], random):
            taken, given = edit
            is_alone = word.tag.pos in ("動詞", "形容詞") and word.lemma != "する"
            before = [] if is_alone and random.random() < _ALONE else words[:at]
            yield [*before, *given, *words[at + taken :]]


def _last_words(words: list[Word], random: Random) -> list[Word]:
    """From one of the last two words that follow a particle."""
    starts = [
        at
        for at in range(1, len(words))
        if words[at - 1].tag.pos == "助詞" and words[at].tag.pos in ("動詞", "形容詞", "名詞")
    ]
    return words[random.choice(starts[-2:]) :] if starts else words


def with_rewritten(sentences: Sequence[Sentence], seed: int = 0) -> list[Sentence]:
    """Each new sentence follows its original, so that both fall in one fold."""
    random = Random(seed)
    katakana = {w.surface for each in sentences for w in each.words if is_katakana(w.surface)}
    stems = sorted({word[:size] for word in katakana for size in (2, 2, 3)})
    stems = [stem for stem in stems if len(stem) > 1 and stem[-1] not in "ッーン"]
    short = [
        at
        for at, sentence in enumerate(sentences)
        if len(sentence.text) <= _LONGEST and not sentence.is_parenthetical
    ]
    rewritten: list[list[list[Word]]] = [[] for _ in sentences]
    coin = casual_speech.coined(stems)
    for rule, wanted in {**_RULES, coin: _COINED}.items():
        for at in random.sample(short, len(short)):
            if wanted and (edits := list(_edits(rule, sentences[at].words, random))):
                rewritten[at].append(random.choice(edits))
                wanted -= 1
            if not wanted:
                break
    for versions in rewritten:
        for words in versions[:1]:
            if random.random() < _COINED_AGAIN and (edits := list(_edits(coin, words, random))):
                versions.append(random.choice(edits))
    nouns = short_nouns(sentences)
    for number, at in enumerate(random.sample(short, min(_IN_HIRAGANA + _ECHOING, len(short)))):
        plain, echoes = sentences[at].words, number < _ECHOING
        if words := in_hiragana(echoing(plain, nouns, random) if echoes else plain, random):
            is_cut = not echoes and number % _CUT_STEP == 0
            rewritten[at].append(_last_words(words, random) if is_cut else words)
    return [
        each
        for sentence, versions in zip(sentences, rewritten, strict=True)
        for each in (sentence, *map(Sentence, versions))
    ]
