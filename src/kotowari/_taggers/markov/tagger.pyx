"""A first-order hidden Markov tagger whose states are tags and whole tagged chunks."""

cimport cython
from libc.math cimport exp, log
from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.algorithm cimport lower_bound
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport BOUNDARY, IMPOSSIBLE, LAST_RESORT, Scorer, Word, boundary_at
from kotowari._lattice.nbest cimport Spelling
from kotowari._lattice.tagger cimport Workspace
from kotowari._learn.ngram_table cimport NAT
from kotowari._learn.weights cimport WeightTable, mix
from kotowari._lexicon.lexicon cimport first_entry, stop_entry
from kotowari._lexicon.trie cimport NO_NODE, ROOT, Trie
from kotowari._taggers.markov.guesser cimport GUESS_KEYS, GUESS_UNIT, guess_keys
from kotowari._taggers.words.items cimport Item, WordSpace, is_boundary
from kotowari._taggers.words.tagger cimport WordTagger
from kotowari._text.folding cimport Letter

cdef enum:
    NEVER = 65535  # as a stored cost
    MAX_OPEN_TAGS = 64
    LEAST_LIKELY_GUESS = 7 * NAT
    DICTIONARY_OVER_GUESS = 2839  # the logarithm of 1/16 over 1/256, as a cost
# The state of a word in a sentence that has no path.
cdef uint32_t REJECTED = 0xFFFFFFFF


@cython.final
cdef class _Transitions(Scorer):
    cdef const uint32_t[::1] offsets, targets
    cdef const uint16_t[::1] costs, unseen_costs

    cdef int32_t step(self, uint32_t state, const Word* word, uint32_t* after) noexcept nogil:
        after[0] = word.symbol
        if word.entry == BOUNDARY:
            return 0
        if state == REJECTED or word.symbol == REJECTED:
            return 0 if word.symbol == REJECTED and state in (0, REJECTED) else IMPOSSIBLE
        cdef const uint32_t* first = &self.targets[0]
        cdef size_t stop = self.offsets[state + 1], plain = self.unseen_costs.shape[0]
        cdef size_t at = lower_bound(first + self.offsets[state], first + stop, word.symbol) - first
        if at < stop and first[at] == word.symbol:
            return self.costs[at]
        if max(state, word.symbol) < plain and self.unseen_costs[state] != NEVER:
            return self.unseen_costs[state]
        return IMPOSSIBLE


@cython.final
cdef class _Chunks(Spelling):
    """The entries of each chunk state. As a Spelling, paths are the same if their tags are."""

    cdef const uint32_t[::1] offsets, entries
    cdef const uint16_t[::1] entry_tags
    cdef uint32_t first_state

    cdef inline bint is_chunk(self, const Word* word) noexcept nogil:
        return self.first_state <= word.symbol != REJECTED

    cdef inline const uint32_t* entries_of(self, uint32_t state) noexcept nogil:
        return &self.entries[self.offsets[state - self.first_state]]

    cdef uint64_t prepend(self, const Word* word, uint64_t rest) noexcept nogil:
        cdef int32_t at
        if not self.is_chunk(word):
            return mix(rest, word.tag)
        for at in range(word.end - word.begin - 1, -1, -1):
            rest = mix(rest, self.entry_tags[self.entries_of(word.symbol)[at]])
        return rest


cdef class MarkovTagger(WordTagger):
    cdef _Transitions transitions
    cdef _Chunks chunks
    cdef Trie trie
    cdef WeightTable guesses
    cdef const uint32_t[::1] chunk_offsets, chunk_states
    cdef const uint16_t[::1] emission_costs, guess_costs, open_tags
    cdef const uint8_t[::1] standings
    cdef uint16_t no_tag
    cdef bint guesser

    def __init__(self, arrays, tags, settings, bint spaced):
        super().__init__(arrays, tags, spaced)
        arrays, entries, self.no_tag = arrays.section("markov"), len(self.lexicon), len(tags) - 1
        self.guesser, self.score_per_cost = settings["guesser"], -1.0 / <int>NAT
        cdef _Chunks chunks = _Chunks()
        chunks.first_state, chunks.entry_tags = len(tags), self.lexicon.entry_tags
        chunks.entries = arrays.get("entries", "I", below=entries)
        chunks.offsets = arrays.offsets("entry_offsets", into=len(chunks.entries))
        states = len(tags) + len(chunks.offsets) - 1
        cdef _Transitions transitions = _Transitions()
        transitions.targets = arrays.get("targets", "I", below=states)
        transitions.costs = arrays.get("transition_costs", "H", length=len(transitions.targets))
        transitions.offsets = arrays.offsets("offsets", into=len(transitions.targets), rows=states)
        transitions.unseen_costs = arrays.get("unseen_costs", "H", length=len(tags))
        self.chunks, self.transitions = chunks, transitions
        self.trie = Trie(arrays.section("trie"))
        self.chunk_states = arrays.get("chunk_states", "I", below=states)
        self.chunk_offsets = arrays.offsets("chunk_offsets", into=len(self.chunk_states))
        self.emission_costs = arrays.get("emission_costs", "H", length=entries)
        self.standings = arrays.get("standings", "B", length=entries)
        self.guess_costs = arrays.get("guess_costs", "H", length=self.no_tag)
        self.open_tags = arrays.get("open_tags", "H", below=self.no_tag)
        self.guesses = WeightTable(arrays.section("guesses"), len(self.open_tags))
        arrays.require(0 < len(self.open_tags) <= MAX_OPEN_TAGS, "open_tags")
        arrays.require(not arrays.untrusted or max(self.lexicon.entry_tags) < self.no_tag, "tags")

    cdef Workspace workspace(self):
        return WordSpace(self.transitions)

    cdef Spelling spelling(self):
        return self.chunks

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef vector[Word]* words = &space.proposals.words
        cdef const Item* items = (<WordSpace>space).items
        cdef int32_t at
        for at in range((<WordSpace>space).count):
            words.clear()
            if is_boundary(items + at):
                words.push_back(boundary_at(at))
            else:
                self._add_tags(space.text.letters, items + at, at, words)
                self._add_chunks(space.text.letters, items, at, words)
                words.push_back(_word(at, 1, UNKNOWN, LAST_RESORT, self.no_tag, REJECTED))
            space.lattice.extend(words.data(), words.size())
        return 0

    cdef int _add_tags(self, const Letter* letters, const Item* item, int32_t at,
                       vector[Word]* words) except -1 nogil:
        cdef bint is_seen = False
        cdef uint32_t entry
        cdef uint16_t tag
        for entry in range(first_entry(item.exact), stop_entry(item.exact)):
            is_seen |= self.standings[entry] > 1
            if self.emission_costs[entry] != NEVER:
                tag = self.lexicon.entry_tags[entry]
                words.push_back(_word(at, 1, entry, self.emission_costs[entry], tag, tag + 1))
        return self._guess(letters, item, at, words) if self.guesser and not is_seen else 0

    cdef int _guess(self, const Letter* letters, const Item* item, int32_t at,
                    vector[Word]* words) except -1 nogil:
        """Share an unseen word's count among the tags by the guesser's probabilities.

        `words` holds what a dictionary says of it, which keeps its larger count.
        """
        cdef uint64_t keys[GUESS_KEYS]
        cdef double scores[MAX_OPEN_TAGS]
        cdef const int16_t* row
        cdef size_t k, i, lane, lanes = self.open_tags.shape[0], listed = words.size()
        cdef double total = 0, top = -1e9
        cdef int32_t cost
        cdef uint16_t tag
        guess_keys(self.lexicon, &self.standings[0], letters, item, keys)
        for lane in range(lanes):
            scores[lane] = 0
        for k in range(<size_t>GUESS_KEYS):
            row = self.guesses.row(keys[k])
            for lane in range(lanes):
                scores[lane] += row[lane] / <double><int>GUESS_UNIT
        for lane in range(lanes):
            top = max(top, scores[lane])
        for lane in range(lanes):
            total += exp(scores[lane] - top)
        for lane in range(lanes):
            tag = self.open_tags[lane]
            cost = <int32_t>((log(total) + top - scores[lane]) * <int>NAT)
            for i in range(listed):
                if words[0][i].tag == tag:
                    words[0][i].cost = words[0][i].cost + cost
                    break
            else:
                if cost < LEAST_LIKELY_GUESS:
                    cost += self.guess_costs[tag] - (DICTIONARY_OVER_GUESS if listed else 0)
                    words.push_back(_word(at, 1, UNKNOWN, cost, tag, tag + 1))
        return 0

    cdef int _add_chunks(self, const Letter* letters, const Item* items, int32_t first,
                         vector[Word]* words) except -1 nogil:
        cdef uint32_t node = ROOT, row, i, state, number
        cdef int32_t at, size = 0
        while not is_boundary(items + first + size):
            for at in range(items[first + size].begin - (size > 0), items[first + size].end):
                node = self.trie.child(
                    node, c"\n" if at < items[first + size].begin else letters[at].code
                )
                if node == NO_NODE:
                    return 0
            size += 1
            row = self.trie.units[node].value
            if not 0 < row < self.chunk_offsets.shape[0]:
                continue
            for i in range(self.chunk_offsets[row - 1], self.chunk_offsets[row]):
                state = self.chunk_states[i]
                number = state - self.chunks.first_state
                if state >= self.chunks.first_state and <size_t>size == \
                        self.chunks.offsets[number + 1] - self.chunks.offsets[number]:
                    words.push_back(_word(first, size, 0, 0, 0, state))
        return 0

    cdef int to_tokens(self, Workspace space) except -1 nogil:
        cdef vector[Word] path
        cdef Word word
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
                space.path.words.push_back(_word(at, 1, entry, 0, tag, 0))
        return WordTagger.to_tokens(self, space)


cdef inline Word _word(int32_t at, int32_t size, int32_t entry, int32_t cost, uint16_t tag,
                       uint32_t state) noexcept nogil:
    return Word(at, at + size, at + size, entry, cost, tag, 0, 0, 0, state)


load_tagger = MarkovTagger
