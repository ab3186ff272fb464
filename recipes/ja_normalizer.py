"""Gives `ja` its normalised forms and 代表表記: a step of recipes/ja.py.

The forms are Sudachi's. The JUMAN dictionary adds the spellings that Sudachi lacks.
It needs the `recipes` extra, and Debian's kanjidic-xml.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import sudachipy
from word_list.kanji import variant_kanji

import kotowari
from kotowari._analyzer import components_of
from kotowari._corpus.job import collector_paused
from kotowari._doc import normalizer as classes
from kotowari._doc.normalizer import lookup_key, pack_normalizer, plain_form, word_class
from kotowari._formats.juman import juman_tag
from kotowari._lexicon.lexicon import Lexicon
from kotowari._progress import Progress
from kotowari._store.arrays import prefixed
from kotowari._store.model_file import write_model
from kotowari._text.decoding import read_lines
from kotowari._text.folding import fold
from kotowari._text.kana import is_hiragana, is_katakana, to_hiragana
from kotowari._text.number_values import in_digits

COUNTED_CHARS = 250_000  # of each source of raw text
LONGEST_LINE = 10_000  # that Sudachi takes
DOMINANT_SHARE = 0.75  # of a kana spelling's uses, that one word must have to claim it
MIN_USES = 2
ESTABLISHED_USES = 10  # of a kana spelling, from which Sudachi is trusted to list its words
RARE_SHARE = 0.1  # of its uses, below which a tagger that finds a noun has more likely erred
CONTENT_TAGS = "名詞,普通名詞|形状詞"
# The classes of each pattern that Sudachi's tag has.
CLASS_PATTERNS = {
    classes.FUNCTION_WORD: "^助詞|^助動詞",
    classes.AUXILIARY: "^助動詞|非自立可能|^接尾辞,(動詞|形容詞|形状詞)的",
    classes.VOWEL_VERB: "^動詞.*一段",
    classes.VERB: "^動詞(?!.*一段)",
    classes.ADJECTIVE: "^形容詞|^形状詞|形状詞可能",
    classes.NAME: "固有名詞",
    classes.NUMBER: "^名詞,数詞",
    classes.NOUN: "^名詞,(?!固有)|^代名詞",
    classes.SUFFIX: "^接尾辞|助数詞",
    classes.PREFIX: "^接頭辞",
    classes.OTHER: "^(副詞|感動詞|接続詞|連体詞|代名詞)",
}

Rows = dict[str, dict[str, str]]  # by key, and then by word class


class Word(NamedTuple):
    key: str
    form: str
    tag: str  # Sudachi's, without the inflected form


class Listing(NamedTuple):
    words: dict[str, set[Word]]  # by key
    homophones: dict[str, set[Word]]  # by reading
    continuatives: set[str]  # the spellings of verbs' 連用形


class JumanWord(NamedTuple):
    lemma: str
    tag: str
    canon: str
    plain_verb: str  # of a potential verb


@cache
def sudachi() -> sudachipy.Dictionary:
    return sudachipy.Dictionary(dict="core")


@cache
def classes_of(tag: str) -> list[str]:
    return [name for name, pattern in CLASS_PATTERNS.items() if re.search(pattern, tag)]


def word_of(spelling: str, form: str, tag: tuple[str, ...]) -> Word:
    digits = in_digits(form) if tag[1] == "数詞" else None
    return Word(plain_form(spelling), digits or plain_form(form), ",".join(tag[:5]))


def opening_lines(path: Path, chars: int) -> Iterator[str]:
    for line in read_lines(path):
        if (chars := chars - len(line)) < 0:
            return
        yield line[:LONGEST_LINE]


def count_words(lines: Iterable[str]) -> Counter[Word]:
    """Of the short units that Sudachi finds and knows."""
    tokenizer = sudachi().tokenizer(mode="A")
    counts = Counter(
        (each.dictionary_form(), each.normalized_form(), each.part_of_speech())
        for line in lines
        for each in tokenizer.tokenize(line)
        if not each.is_oov()
    )
    words = Counter[Word]()
    for fields, count in counts.items():
        words[word_of(*fields)] += count
    return words


def listed_words(lexicon: Lexicon) -> Listing:
    """Those of Sudachi's words that can be one token."""
    listing = words, homophones, continuatives = Listing(defaultdict(set), defaultdict(set), set())
    for entry in sudachi().entries():
        spelling, tag = entry.surface(), entry.part_of_speech()
        form = tag[-1]
        if form == "連用形-一般":
            continuatives.add(spelling)
        if form in ("*", "終止形-一般") and (
            is_katakana(spelling) or len(entry.split("A")) < 2 or lexicon.entries(fold(spelling))
        ):
            word = word_of(spelling, entry.normalized_form(), tag)
            if classes_of(word.tag) and word.key.isprintable() and " " not in word.key + word.form:
                words[word.key].add(word)
                homophones[to_hiragana(entry.reading_form())].add(word)
    return listing


def is_contested(form: str, homophones: set[Word], counts: Counter[Word]) -> bool:
    """Sudachi lists きしゃ only as 汽車, although 記者 is as likely. Text in kanji shows that."""
    uses = Counter[str]()
    for word in homophones:
        if word.form == form or re.match(CONTENT_TAGS, word.tag):
            uses[word.form] += counts[word]
    return uses.total() >= MIN_USES and uses[form] < DOMINANT_SHARE * uses.total()


def choose(key: str, words: list[Word], counts: Counter[Word]) -> str:
    """The form of the word that a spelling stands for, or else the spelling."""
    uses = Counter[str]()
    for word in sorted(words):
        uses[word.form] += counts[word]
    form, count = uses.most_common(1)[0]
    if len(uses) == 1:
        return form
    if is_hiragana(key) or is_katakana(key):
        return form if count >= max(MIN_USES, DOMINANT_SHARE * uses.total()) else key
    return form if count or key not in uses else key


def forms_by_class(key: str, words: set[Word], counts: Counter[Word]) -> dict[str, str]:
    # A classical verb's form counts only where it is in use, or is no other word.
    words = {word for word in words if counts[word] or "文語" not in word.tag} or words
    by_class = defaultdict(list)
    for word in words:
        for name in classes_of(word.tag):
            by_class[name].append(word)
    row = {name: choose(key, each, counts) for name, each in by_class.items()}
    # A person's name in hiragana is its bearer's own spelling, and says nothing of other words.
    names = by_class.get(classes.NAME, [])
    if is_hiragana(key) and any("人名" in word.tag for word in names):
        row[classes.NAME] = key
    others = [w for w in words if w not in names or (counts[w] and not is_hiragana(key))]
    others = others or ([] if is_hiragana(key) else names)
    row[classes.ANY] = choose(key, others, counts) if others else key
    if not any(counts[word] for word in names) and any(counts[word] for word in others):
        # Few such tokens are names, even of those that are tagged so.
        row.pop(classes.NAME, None)
    uses = sum(counts[word] for word in words)
    for name in (classes.NOUN, classes.SUFFIX, classes.PREFIX):
        # むしろ is hardly ever the mat 筵.
        if uses >= MIN_USES and sum(counts[w] for w in by_class[name]) < RARE_SHARE * uses:
            row.pop(name, None)
    return row


def sudachi_forms(listing: Listing, counts: Counter[Word]) -> Rows:
    forms = {}
    for key, words in listing.words.items():
        row = forms[key] = forms_by_class(key, words, counts)
        if is_hiragana(key) and sum(counts[word] for word in words) < ESTABLISHED_USES:
            nouns = {word.form for word in words if re.match(CONTENT_TAGS, word.tag)}
            for name, form in row.items():
                if form in nouns and is_contested(form, listing.homophones[key], counts):
                    row[name] = key
        if key in listing.continuatives and classes.NOUN in row and len(key) > 1:
            row[classes.DEVERBAL_NOUN] = row[classes.NOUN]
    return forms


def juman_words(dictionary: Path) -> list[JumanWord]:
    words, deverbal = set(), set()
    for path in sorted(dictionary.glob("*.csv")):
        with path.open(encoding="utf-8", errors="replace") as lines:
            for cells in (line.split(",") for line in lines if "代表表記:" in line):
                if len(cells) != 11 or cells[7] not in ("*", "基本形", "基本連用形"):
                    continue
                notes = dict(note.partition(":")[::2] for note in cells[10].split())
                if not re.fullmatch(r'[^/"]+/[^/"]+', canon := notes.get("代表表記", "")):
                    continue
                if cells[7] != "基本連用形":
                    plain_verb = notes.get("可能動詞", "").partition("/")[0]
                    tag = juman_tag(tuple(cells[4:8])).name
                    words.add(JumanWord(cells[8], tag, canon, plain_verb))
                elif cells[6].startswith(("母音動詞", "子音動詞")):
                    ending = cells[0][len(cells[8]) - 1 :]
                    noun = "/".join(part[:-1] + ending for part in canon.split("/"))
                    deverbal.add(JumanWord(cells[0], "名詞", f"{noun}v", ""))  # as Juman++ marks it
    nouns = {word.lemma for word in words if word_class(word.tag) == classes.NOUN}
    return sorted(words | {word for word in deverbal if word.lemma not in nouns})


def bridge(forms: Rows, words: list[JumanWord]) -> None:
    """A spelling that only JUMAN has, as 憂うつ, gets the form of its 代表表記."""
    found: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for word in words:
        key, name = lookup_key(word.lemma, word.tag), word_class(word.tag)
        # Sudachi does not cut ふた|り, so it has other words of those spellings.
        is_part = name == classes.NUMBER or "助数辞" in word.tag
        is_new = name not in forms.get(key, ()) if is_part else key not in forms
        if is_new and not (name == classes.NAME and is_hiragana(key)):
            usual = lookup_key(word.plain_verb or word.canon.partition("/")[0], word.tag)
            row = forms.get(usual, {})
            form = row.get(classes.VERB if word.plain_verb else name) or row.get(classes.ANY, usual)
            form = (name == classes.NUMBER and in_digits(form)) or form
            found[key][name].add(form)
            found[key][classes.ANY].add(form)
    for key, by_class in found.items():
        row = {name: min(each) if len(each) == 1 else key for name, each in by_class.items()}
        forms[key] = {**row, **forms.get(key, {})}


def compact(forms: Rows, kanji: dict[str, str]) -> Rows:
    """With today's kanji, and without what the normaliser would answer anyway."""
    usual = str.maketrans(kanji)

    def modern(form: str, name: str) -> str:
        # A word that Sudachi knows only by a rare kanji keeps it.
        other = form.translate(usual)
        if other != form and (row := forms.get(other)):
            return row.get(name, row[classes.ANY]).translate(usual)
        return other if name == classes.NAME or classes.NAME in forms.get(form, ()) else form

    rows = {}
    for key, by_class in forms.items():
        row = {name: modern(form, name) for name, form in by_class.items()}
        default = row[classes.ANY]
        implied = {
            **dict.fromkeys((classes.FUNCTION_WORD, classes.AUXILIARY), key),
            classes.DEVERBAL_NOUN: None,
            classes.ANY: key if key == key.translate(usual) else None,
        }
        if row := {n: f for n, f in row.items() if f != implied.get(n, default)}:
            rows[key] = {name: "" if form == key else form for name, form in row.items()}
    return rows


def canon_rows(words: list[JumanWord], lexicon: Lexicon) -> Rows:
    found: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for word in words:
        tags = (lexicon.tags[lexicon.tag_of(each)] for each in lexicon.entries(fold(word.lemma)))
        if any(word.tag.startswith(tag.pos) for tag in tags):
            key = plain_form(word.lemma)
            is_own = word.canon.startswith(f"{key}/")
            found[key][word_class(word.tag)].add(word.canon[len(key) :] if is_own else word.canon)
    return {
        key: {name: " ".join(sorted(canons)) for name, canons in row.items()}
        for key, row in found.items()
    }


@collector_paused()
def add_normalizer(
    base: Path, corpora: Path, dictionary: Path, output: Path, bar: Progress
) -> None:
    """Write `base` again with a normaliser. `dictionary` is the JUMAN dictionary's folder."""
    model = components_of(kotowari.load(base))
    bar.begin("Counting Sudachi's words")
    files = sorted((corpora / "ja-raw").glob("*.txt.xz"))
    counts = count_words(line for file in files for line in opening_lines(file, COUNTED_CHARS))
    bar.begin("Listing spellings")
    listing = listed_words(model.lexicon)
    forms, words = sudachi_forms(listing, counts), listing.words
    juman = juman_words(dictionary)
    bridge(forms, juman)
    kanji = variant_kanji(word[:2] for key in sorted(words) for word in sorted(words[key]))
    arrays = pack_normalizer(compact(forms, kanji), canon_rows(juman, model.lexicon), kanji)
    stored = model.file.arrays.verified()
    kept = {k: v for k, v in stored.items() if not k.startswith("normalizer.")}
    about = model.file.description
    about = {**about, "settings": {**about["settings"], "normalizer": {}}}
    write_model(output, about, {**kept, **prefixed("normalizer", arrays)})
