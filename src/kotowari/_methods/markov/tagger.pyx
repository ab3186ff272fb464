"""A first-order hidden Markov tagger whose states are tags and whole tagged chunks.

State 0 is BOS, tag t has state t + 1, and the chunks follow. A lattice word's `symbol` is its
state.
"""

cimport cython
from libc.math cimport exp, log
from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.algorithm cimport lower_bound
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport (
    BOS_EOS, IMPOSSIBLE, LAST_RESORT, LatticeWord, Scorer, bos_eos_at, lattice_word,
)
from kotowari._lattice.nbest cimport PathSignature
from kotowari._lattice.tagger cimport Workspace
from kotowari._learn.weights cimport WeightTable
from kotowari._lexicon.lexicon cimport first_entry, stop_entry
from kotowari._lexicon.trie cimport NO_NODE, ROOT, Trie
from kotowari._lm.ngram_table cimport NAT
from kotowari._methods.markov.guesser cimport GUESS_KEYS, GUESS_SCALE, SEEN, guess_keys
from kotowari._store.hashing cimport mix
from kotowari._tagging.words.items cimport Item, WordWorkspace, is_bos_eos
from kotowari._tagging.words.tagger cimport WordTagger
from kotowari._text.folding cimport Letter

cdef enum:
    NEVER = 65535  # as a stored cost: a probability of 0
    MAX_OPEN_TAGS = 64
    LEAST_LIKELY_GUESS = 7 * NAT  # a guessed tag that costs this much is no candidate
    DICTIONARY_OVER_GUESS = 2839  # the logarithm of 1/16 over 1/256, as a cost
# The state of a word in a sentence that has no path.
cdef uint32_t REJECTED = 0xFFFFFFFF


cdef inline LatticeWord _tag_word(int32_t at, int32_t entry, uint16_t tag,
                                  int32_t cost) noexcept nogil:
    cdef LatticeWord word = lattice_word(begin=at, end=at + 1, resume=at + 1, entry=entry, tag=tag)
    word.cost = cost
    word.symbol = tag + 1
    return word


cdef inline LatticeWord _rejected_word(int32_t at, uint16_t no_tag) noexcept nogil:
    cdef LatticeWord word = _tag_word(at, UNKNOWN, no_tag, LAST_RESORT)
    word.symbol = REJECTED
    return word


cdef inline LatticeWord _chunk_word(int32_t begin, int32_t end, uint32_t state) noexcept nogil:
    """A chunk state emits its own words and no others, so they cost nothing."""
    cdef LatticeWord word = lattice_word(begin=begin, end=end, resume=end, entry=UNKNOWN, tag=0)
    word.symbol = state
    return word


@cython.final
cdef class _Transitions(Scorer):
    """A sparse matrix of costs, with the targets of each state in order."""

    cdef const uint32_t[::1] offsets, targets
    cdef const uint16_t[::1] costs
    cdef const uint16_t[::1] unseen_costs  # from BOS or a tag, to a tag that never followed it

    cdef int32_t step(self, uint32_t state, const LatticeWord* word,
                      uint32_t* after) noexcept nogil:
        cdef uint32_t target = word.symbol
        after[0] = target
        if word.entry == BOS_EOS:
            return 0
        if state == REJECTED or target == REJECTED:  # a sentence is rejected whole or not at all
            return 0 if target == REJECTED and state in (0, REJECTED) else IMPOSSIBLE
        cdef const uint32_t* targets = &self.targets[0]
        cdef size_t first = self.offsets[state], stop = self.offsets[state + 1]
        cdef size_t at = lower_bound(targets + first, targets + stop, target) - targets
        if at < stop and targets[at] == target:
            return self.costs[at]
        cdef bint has_no_chunk = max(state, target) < <size_t>self.unseen_costs.shape[0]
        if has_no_chunk and self.unseen_costs[state] != NEVER:
            return self.unseen_costs[state]
        return IMPOSSIBLE


@cython.final
cdef class _ChunkStates(PathSignature):
    """The entries of each chunk state. Paths that give the same tags have the same signature."""

    cdef const uint32_t[::1] offsets, entries
    cdef const uint16_t[::1] entry_tags
    cdef uint32_t first_state

    cdef inline bint is_chunk(self, const LatticeWord* word) noexcept nogil:
        return word.symbol >= self.first_state and word.symbol != REJECTED

    cdef inline bint has_size(self, uint32_t state, size_t size) noexcept nogil:
        """Whether `state` is a chunk of `size` words."""
        cdef uint32_t number = state - self.first_state
        return state >= self.first_state and self.offsets[number + 1] - self.offsets[number] == size

    cdef inline const uint32_t* entries_of(self, uint32_t state) noexcept nogil:
        return &self.entries[self.offsets[state - self.first_state]]

    cdef uint64_t prepend(self, const LatticeWord* word, uint64_t rest) noexcept nogil:
        cdef int32_t at
        if not self.is_chunk(word):
            return mix(rest, word.tag)
        for at in range(word.end - word.begin - 1, -1, -1):
            rest = mix(rest, self.entry_tags[self.entries_of(word.symbol)[at]])
        return rest


cdef class MarkovTagger(WordTagger):
    cdef _Transitions transitions
    cdef _ChunkStates chunks
    cdef Trie trie  # from the words of a chunk to a row of `chunk_states`, counted from 1
    cdef const uint32_t[::1] chunk_offsets, chunk_states
    cdef const uint16_t[::1] emission_costs  # by entry
    cdef const uint8_t[::1] frequency_buckets  # by entry
    cdef uint16_t no_tag  # for the words of a rejected sentence
    cdef bint has_guesser
    cdef WeightTable guesser_weights  # with a column for each of `open_tags`
    cdef const uint16_t[::1] open_tags
    cdef const uint16_t[::1] guess_costs  # by tag: of emitting an unseen word

    def __init__(self, arrays, tags, settings, bint spaced):
        super().__init__(arrays, tags, spaced)
        arrays = arrays.section("markov")
        entries = len(self.lexicon)
        self.no_tag = len(tags) - 1
        self.has_guesser = settings["guesser"]
        self.score_per_cost = -1.0 / <int>NAT

        cdef _ChunkStates chunks = _ChunkStates()
        chunks.first_state = len(tags)
        chunks.entry_tags = self.lexicon.entry_tags
        chunks.entries = arrays.get("entries", "I", below=entries)
        chunks.offsets = arrays.offsets("entry_offsets", into=len(chunks.entries))
        self.chunks = chunks

        states = len(tags) + len(chunks.offsets) - 1
        cdef _Transitions transitions = _Transitions()
        transitions.targets = arrays.get("targets", "I", below=states)
        transitions.costs = arrays.get("transition_costs", "H", length=len(transitions.targets))
        transitions.offsets = arrays.offsets("offsets", into=len(transitions.targets), rows=states)
        transitions.unseen_costs = arrays.get("unseen_costs", "H", length=len(tags))
        self.transitions = transitions

        self.trie = Trie(arrays.section("trie"))
        self.chunk_states = arrays.get("chunk_states", "I", below=states)
        self.chunk_offsets = arrays.offsets("chunk_offsets", into=len(self.chunk_states))
        self.emission_costs = arrays.get("emission_costs", "H", length=entries)
        self.frequency_buckets = arrays.get("standings", "B", length=entries)
        self.guess_costs = arrays.get("guess_costs", "H", length=self.no_tag)
        self.open_tags = arrays.get("open_tags", "H", below=self.no_tag)
        self.guesser_weights = WeightTable(arrays.section("guesses"), len(self.open_tags))
        arrays.require(0 < len(self.open_tags) <= MAX_OPEN_TAGS, "open_tags")
        arrays.require(not arrays.untrusted or max(self.lexicon.entry_tags) < self.no_tag, "tags")

    cdef Workspace workspace(self):
        return WordWorkspace(self.transitions)

    cdef PathSignature path_signature(self):
        return self.chunks

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef vector[LatticeWord]* words = &space.generated.words
        cdef const Item* items = (<WordWorkspace>space).items
        cdef int32_t at
        for at in range((<WordWorkspace>space).count):
            words.clear()
            if is_bos_eos(items + at):
                words.push_back(bos_eos_at(at))
            else:
                self._add_tags(space.text.letters, items + at, at, words)
                self._add_chunks(space.text.letters, items, at, words)
                words.push_back(_rejected_word(at, self.no_tag))
            space.lattice.extend(words.data(), words.size())
        return 0

    cdef int _add_tags(self, const Letter* letters, const Item* item, int32_t at,
                       vector[LatticeWord]* words) except -1 nogil:
        cdef bint is_seen = False
        cdef uint32_t entry
        cdef uint16_t tag
        for entry in range(first_entry(item.exact), stop_entry(item.exact)):
            is_seen |= self.frequency_buckets[entry] >= SEEN
            if self.emission_costs[entry] != NEVER:
                tag = self.lexicon.entry_tags[entry]
                words.push_back(_tag_word(at, entry, tag, self.emission_costs[entry]))
        if self.has_guesser and not is_seen:
            self._guess(letters, item, at, words)
        return 0

    cdef int _guess(self, const Letter* letters, const Item* item, int32_t at,
                    vector[LatticeWord]* words) except -1 nogil:
        """Divide an unseen word's count among the tags by the guesser's probabilities.

        `words` holds what a dictionary says of it, which keeps its larger count.
        """
        cdef uint64_t keys[GUESS_KEYS]
        cdef double scores[MAX_OPEN_TAGS]
        cdef const int16_t* row
        cdef size_t k, i, column
        cdef size_t columns = self.open_tags.shape[0]
        cdef size_t listed = words.size()
        cdef double total = 0, best_score = -1e9
        cdef int32_t cost
        cdef uint16_t tag
        guess_keys(self.lexicon, &self.frequency_buckets[0], letters, item, keys)
        for column in range(columns):
            scores[column] = 0
        for k in range(<size_t>GUESS_KEYS):
            row = self.guesser_weights.row(keys[k])
            for column in range(columns):
                scores[column] += row[column] / <double><int>GUESS_SCALE
        for column in range(columns):
            best_score = max(best_score, scores[column])
        for column in range(columns):
            total += exp(scores[column] - best_score)
        for column in range(columns):
            tag = self.open_tags[column]
            cost = <int32_t>((log(total) + best_score - scores[column]) * <int>NAT)
            for i in range(listed):
                if words[0][i].tag == tag:
                    words[0][i].cost = words[0][i].cost + cost
                    break
            else:
                if cost < LEAST_LIKELY_GUESS:
                    cost += self.guess_costs[tag] - (DICTIONARY_OVER_GUESS if listed else 0)
                    words.push_back(_tag_word(at, UNKNOWN, tag, cost))
        return 0

    cdef int _add_chunks(self, const Letter* letters, const Item* items, int32_t first,
                         vector[LatticeWord]* words) except -1 nogil:
        cdef const Item* item
        cdef uint32_t node = ROOT
        cdef uint32_t row, i, state
        cdef int32_t at, size = 0
        while not is_bos_eos(items + first + size):
            item = items + first + size
            if size:
                node = self.trie.child(node, c"\n")
                if node == NO_NODE:
                    return 0
            for at in range(item.begin, item.end):
                node = self.trie.child(node, letters[at].code)
                if node == NO_NODE:
                    return 0
            size += 1
            row = self.trie.units[node].value
            if not 0 < row < self.chunk_offsets.shape[0]:
                continue
            for i in range(self.chunk_offsets[row - 1], self.chunk_offsets[row]):
                state = self.chunk_states[i]
                if self.chunks.has_size(state, size):
                    words.push_back(_chunk_word(first, first + size, state))
        return 0

    cdef int to_tokens(self, Workspace space) except -1 nogil:
        """Replace each chunk by its words."""
        cdef vector[LatticeWord] path
        cdef LatticeWord word
        cdef int32_t at
        cdef uint32_t entry
        cdef uint16_t tag
        path.swap(space.path.words)
        for word in path:
            if not self.chunks.is_chunk(&word):
                space.path.words.push_back(word)
                continue
            for at in range(word.begin, word.end):
                entry = self.chunks.entries_of(word.symbol)[at - word.begin]
                tag = self.lexicon.entry_tags[entry]
                space.path.words.push_back(_tag_word(at, entry, tag, 0))
        return WordTagger.to_tokens(self, space)


load_tagger = MarkovTagger
