"""Encodes sentences in batches, and reads tags or bunsetsu, trees and entities off the states."""

from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from kotowari._doc.doc cimport (
    ORGANISATION, PERSON, PLACE, STARTS_BUNSETSU, Arc, entity_tag,
)
from kotowari._learn.int8 cimport Int8Layer
from kotowari._parsers.bunsetsu.attributes cimport (
    FIRST_BETWEEN, INSIDE, ParserBunsetsu, describe_bunsetsu,
)
from kotowari._parsers.graph.arcs cimport ArcScorer, UnitTree, best_of
from kotowari._parsers.graph.encoder cimport Encoder, EncoderBatch, clear_batch
from kotowari._parsers.graph.entities cimport POSITIONS, EntitySearch, best_entities, require_names
from kotowari._parsers.graph.tagging cimport TagSetter
from kotowari._parsers.parser cimport ROOT_RELATION, Parser, ParserSentence, ParserWord
from kotowari._text.characters cimport SYMBOL, Character, describe
from kotowari._text.folding cimport code_at

cdef enum:
    WINDOW = 200  # words: a longer sentence is parsed in pieces, so that the time stays linear
    BATCH_WORDS = 240  # their gates fit in the cache
    UNSPECIFIED = 1  # "dep", between the pieces of a sentence of words
    FIRST_NAMED = 2

MAX_WORDS = WINDOW
_BEFORE_CONTENT_WORD = ("compound", "nummod", "flat", "punct")
# What corpora call each class of name, the best first.
_NAME_LABELS = {
    PERSON: ("PERSON", "PER"),
    PLACE: ("GPE", "LOCATION", "LOC"),
    ORGANISATION: ("ORGANIZATION", "ORG"),
}

cdef struct ParserWorkspace:
    vector[ParserSentence] pieces  # of the batch
    vector[ParserWord] words
    EncoderBatch batch
    vector[float] by_class, units
    vector[ParserBunsetsu] chunks
    UnitTree tree
    EntitySearch entities


cdef int32_t _piece_size(const ParserSentence* rest) noexcept nogil:
    """A piece ends after a mark, if there is one in the second half of the window."""
    cdef Character letter
    cdef int32_t size
    if rest.count <= WINDOW:
        return rest.count
    for size in range(WINDOW, WINDOW // 2, -1):
        describe(code_at(rest.text, rest.tokens[size - 1].start_char), &letter)
        if letter.script == SYMBOL:
            return size
    return WINDOW


cdef class GraphParser(Parser):
    cdef readonly Encoder encoder
    cdef ArcScorer arc_scorer
    cdef Int8Layer classes  # a word's tag, or whether it starts a bunsetsu
    cdef Int8Layer entity_classes
    cdef int32_t entity_types
    cdef bint has_bunsetsu
    cdef TagSetter tag_setter  # without bunsetsu
    cdef vector[uint8_t] joins_next  # by relation, if bunsetsu are found from trees of words
    cdef const uint8_t[::1] is_function  # by tag, with bunsetsu

    def __init__(self, arrays, tags, settings):
        super().__init__(tags, ["dep", *settings["relations"]])
        own = arrays.section("encoder")
        self.encoder = Encoder(own, tags, settings)
        self.has_bunsetsu = settings["bunsetsu"]
        width = self.encoder.width
        self.entity_labels = tuple(map(str, settings["entities"]))
        self.entity_types = len(self.entity_labels)
        if self.entity_types:
            self.entity_classes = \
                Int8Layer(own.section("entities"), width, 1 + POSITIONS * self.entity_types)
        types = {label.upper(): kind for kind, label in enumerate(self.entity_labels)}
        for name_class, labels in _NAME_LABELS.items():
            if kinds := [types[label] for label in labels if label in types]:
                self.name_tags[<int>name_class] = entity_tag(kinds[0], True)
        if self.has_bunsetsu:
            self.is_function = own.get("is_function", "B", length=len(tags))
            self.classes = Int8Layer(own.section("classes"), width, 2)
            self.arc_scorer = ArcScorer(own, settings, 2 * width)
        else:
            self.tag_setter = TagSetter(arrays, tags, settings["classes"])
            self.classes = Int8Layer(own.section("classes"), width, len(settings["classes"]))
            self.arc_scorer = ArcScorer(own, settings, width)
            if settings.get("bunsetsu_from_arcs"):
                self.joins_next = [name in _BEFORE_CONTENT_WORD for name in self.relations]

    cdef int parse_sentences(self, vector[ParserSentence]* sentences) except -1 nogil:
        cdef ParserWorkspace space
        cdef ParserSentence rest, piece
        cdef size_t at
        for at in range(sentences.size()):
            rest = sentences[0][at]
            while rest.count:
                piece = rest
                piece.count = _piece_size(&rest)
                self._add(piece, &space)
                rest.tokens += piece.count
                rest.arcs += piece.count
                rest.entity_tags += piece.count if self.entity_types else 0
                rest.count -= piece.count
        self._parse_batch(&space)
        for at in range(sentences.size()):
            if sentences[0][at].count > WINDOW:
                self._join_pieces(&sentences[0][at])
            if self.joins_next.size():
                self._mark_bunsetsu(&sentences[0][at])
        return 0

    cdef int _add(self, ParserSentence piece, ParserWorkspace* space) except -1 nogil:
        if space.pieces.size() and space.batch.firsts.back() + piece.count > BATCH_WORDS:
            self._parse_batch(space)
        self.read_words(&piece, &space.words)
        self.encoder.embed(&piece, &space.batch)
        space.pieces.push_back(piece)
        return 0

    cdef int _parse_batch(self, ParserWorkspace* space) except -1 nogil:
        cdef const float* states
        cdef size_t at
        if space.pieces.empty():
            return 0
        self.encoder.encode(&space.batch)
        for at in range(space.pieces.size()):
            states = &space.batch.states[(space.batch.firsts[at] + 1) * self.encoder.width]
            if self.entity_types:
                self._find_entities(&space.pieces[at], states, space)
            space.by_class.resize(space.pieces[at].count * self.classes.outputs)
            self.classes.apply(states, space.pieces[at].count, space.by_class.data(),
                               &space.batch.quantised)
            if self.has_bunsetsu:
                self._parse_bunsetsu(&space.pieces[at], states, space)
            else:
                self._parse_words(&space.pieces[at], states, space)
        space.pieces.clear()
        clear_batch(&space.batch)
        return 0

    cdef int _find_entities(self, ParserSentence* piece, const float* states,
                            ParserWorkspace* space) except -1 nogil:
        cdef size_t outputs = self.entity_classes.outputs
        space.by_class.resize(piece.count * outputs)
        self.entity_classes.apply(states, piece.count, space.by_class.data(),
                                  &space.batch.quantised)
        require_names(space.by_class.data(), outputs, piece.count, self.entity_types,
                      piece.entity_tags)
        return best_entities(space.by_class.data(), outputs, piece.count, self.entity_types,
                             piece.entity_tags, &space.entities)

    cdef int _parse_words(self, ParserSentence* piece, const float* states,
                          ParserWorkspace* space) except -1 nogil:
        cdef const float* scores
        cdef int32_t at
        self.arc_scorer.find_tree(states, piece.count, &space.tree)
        for at in range(piece.count):
            if space.tree.heads[at] >= 0:
                piece.arcs[at] = Arc(head_offset=space.tree.heads[at] - at,
                                     relation=FIRST_NAMED + space.tree.relations[at])
            if not piece.keeps_tags:
                scores = &space.by_class[at * self.classes.outputs]
                self.tag_setter.set_tag(piece, at, best_of(scores, self.tag_setter.tags.size()))
        return 0

    cdef int _find_bunsetsu(self, ParserSentence* piece, ParserWorkspace* space) except -1 nogil:
        cdef int32_t at
        for at in range(piece.count):
            if at == 0 or best_of(&space.by_class[at * self.classes.outputs], 2):
                piece.tokens[at].flags |= STARTS_BUNSETSU
        self.read_words(piece, &space.words)
        return describe_bunsetsu(piece, &self.is_function[0], &space.chunks)

    cdef int _parse_bunsetsu(self, ParserSentence* piece, const float* states,
                             ParserWorkspace* space) except -1 nogil:
        """A bunsetsu is the states of its first and last words."""
        self._find_bunsetsu(piece, space)
        cdef const ParserBunsetsu* chunks = space.chunks.data()
        cdef size_t width = self.encoder.width
        cdef int32_t at, word, content, head, count = space.chunks.size() - 1
        space.units.resize(count * 2 * width)
        for at in range(count):
            memcpy(&space.units[2 * at * width], states + chunks[at].first * width,
                   width * sizeof(float))
            memcpy(&space.units[(2 * at + 1) * width], states + (chunks[at].stop - 1) * width,
                   width * sizeof(float))
        self.arc_scorer.find_tree(space.units.data(), count, &space.tree)
        for at in range(count):
            content, head = chunks[at].content_word, space.tree.heads[at]
            for word in range(chunks[at].first, chunks[at].stop):
                piece.arcs[word] = Arc(head_offset=content - word, relation=INSIDE)
            if head < 0:
                piece.arcs[content].relation = ROOT_RELATION
            else:
                piece.arcs[content] = Arc(head_offset=chunks[head].content_word - content,
                                          relation=FIRST_BETWEEN + space.tree.relations[at])
        return 0

    cdef void _mark_bunsetsu(self, ParserSentence* sentence) noexcept nogil:
        """In Japanese only function words follow their heads, so no arc leaves one leftward."""
        cdef const Arc* arcs = sentence.arcs
        cdef int32_t at, leftmost_head = sentence.count  # of the words from here on
        cdef bint has_root = False, is_joined
        for at in range(sentence.count - 1, 0, -1):
            leftmost_head = min(leftmost_head, at + arcs[at].head_offset)
            has_root |= arcs[at].head_offset == 0
            is_joined = arcs[at - 1].head_offset > 0 and self.joins_next[arcs[at - 1].relation]
            if has_root and leftmost_head >= at and not is_joined:
                sentence.tokens[at].flags |= STARTS_BUNSETSU
        sentence.tokens[0].flags |= STARTS_BUNSETSU

    cdef void _join_pieces(self, ParserSentence* sentence) noexcept nogil:
        """Of bunsetsu the last root stays one, and of words the first."""
        cdef int32_t at, root = -1
        for at in range(sentence.count):
            if sentence.arcs[at].head_offset:
                continue
            if root < 0:
                root = at
            elif self.has_bunsetsu:  # by the commonest relation, which comes first
                sentence.arcs[root] = Arc(head_offset=at - root, relation=FIRST_BETWEEN)
                root = at
            else:
                sentence.arcs[at] = Arc(head_offset=root - at, relation=UNSPECIFIED)


load_parser = GraphParser
