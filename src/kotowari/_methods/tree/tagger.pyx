"""Tags with two stages of decision trees and a stack decoder.

Questions may look at any earlier tag, so hypotheses never merge. There is a bounded stack for each
number of words tagged. The lattice then gets one word for each finished hypothesis of a sentence;
such a word spans the sentence, and its `entry` is the index of the hypothesis.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t
from libc.string cimport memset
from libcpp.algorithm cimport partial_sort
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport LAST_RESORT, LatticeWord, Scorer, bos_eos_at, lattice_word
from kotowari._lattice.tagger cimport Workspace
from kotowari._lexicon.lexicon cimport first_entry, stop_entry
from kotowari._lm.ngram_table cimport NAT
from kotowari._methods.tree.questions cimport (
    SLOTS, SlotValues, TagHistory, UsualTags, WordInfoTable, extended, set_history_values,
    set_text_values,
)
from kotowari._tagging.words.items cimport Item, WordWorkspace, is_bos_eos
from kotowari._tagging.words.tagger cimport WordTagger

cdef enum:
    STACK_SIZE = 12
    MARGIN = 6 * NAT  # by which a hypothesis may trail the best, if only the best is wanted
    FULL_TAG_ALLOWANCE = 2 * NAT  # what the best full tag is taken to add to its coarse tag's cost
    ABOVE_ANY_STEP = 0xFFFFF  # as a cost
    COARSE_TREE = 0  # the tree of coarse tag c is c + 1
    WORDS_PER_SIGNAL_CHECK = 4096
cdef uint32_t LEAF = 0xFFFFFFFF  # as a slot

cdef union NodeTarget:
    uint32_t first_child  # of a question: the child for no, which the one for yes follows
    uint32_t first_cost  # of a leaf, which has a cost for each class

# As stored. It asks whether `slot` has `value`.
cdef struct DecisionNode:
    uint32_t slot
    uint32_t value
    NodeTarget target

# Tags for the first words of a sentence.
cdef struct TagHypothesis:
    TagHistory history
    int64_t cost
    int32_t parent  # the hypothesis that is one word shorter, or -1

# A hypothesis and a tag for its next word, before it is known to have a place in the stack.
# It is in C++ so that the sort can inline its order, which has no ties.
cdef extern from *:
    """
    #include <tuple>
    struct TagExtension {
        int64_t cost;
        int32_t parent;
        int32_t tag;
        bool operator<(const TagExtension& other) const {
            return std::tie(cost, parent, tag) < std::tie(other.cost, other.parent, other.tag);
        }
    };
    """
    ctypedef struct TagExtension:
        int64_t cost
        int32_t parent
        int32_t tag


@cython.final
cdef class _TreeWorkspace(WordWorkspace):
    cdef vector[TagHypothesis] hypotheses  # every stack of the text, one after another
    cdef vector[TagExtension] extensions


cdef class TreeTagger(WordTagger):
    cdef const uint32_t[::1] roots, raw_nodes, usual_tags
    cdef const uint16_t[::1] costs, paths, coarse_tags
    cdef const DecisionNode* nodes
    cdef vector[vector[uint16_t]] full_tags  # by coarse tag
    cdef WordInfoTable word_info

    def __init__(self, arrays, tags, settings, bint spaced):
        super().__init__(arrays, tags, spaced)
        arrays = arrays.section("tree")
        entries = len(self.lexicon)
        self.score_per_cost = -1.0 / <int>NAT
        self.raw_nodes = arrays.get("nodes", "I")
        self.nodes = <const DecisionNode*>&self.raw_nodes[0]
        self.costs = arrays.get("costs", "H")
        self.roots = arrays.offsets("roots", into=len(self.raw_nodes) // 3)
        coarse_count = len(self.roots) - 2
        self.coarse_tags = arrays.get("coarse_tags", "H", length=len(tags), below=coarse_count)
        self.paths = arrays.get("paths", "H", length=entries)
        self.usual_tags = arrays.get("usual_tags", "I", length=2 * entries)
        self.word_info = WordInfoTable(
            paths=&self.paths[0], usual_tags=<const UsualTags*>&self.usual_tags[0]
        )
        self.full_tags.resize(coarse_count)
        cdef size_t tag, coarse
        for tag in range(<size_t>len(tags)):
            self.full_tags[self.coarse_tags[tag]].push_back(tag)
        arrays.require(self._is_valid(COARSE_TREE, self.full_tags.size()), "nodes")
        for coarse in range(self.full_tags.size()):
            arrays.require(self._is_valid(coarse + 1, self.full_tags[coarse].size()), "nodes")

    cdef bint _is_valid(self, size_t tree, size_t classes) noexcept:
        """Whether every walk down the tree ends at a leaf that has all its costs."""
        cdef const DecisionNode* node
        cdef size_t at
        if classes == 0 or self.roots[tree] >= self.roots[tree + 1]:
            return False
        for at in range(self.roots[tree], self.roots[tree + 1]):
            node = self.nodes + at
            if node.slot == LEAF:
                if node.target.first_cost + classes > <size_t>self.costs.shape[0]:
                    return False
            elif node.slot >= SLOTS or not at < node.target.first_child < self.roots[tree + 1] - 1:
                return False
        return True

    cdef Workspace workspace(self):
        return _TreeWorkspace(Scorer())

    cdef inline const uint16_t* _leaf_costs(self, size_t tree,
                                            const SlotValues* values) noexcept nogil:
        cdef const uint32_t* by_slot = <const uint32_t*>values
        cdef const DecisionNode* node = self.nodes + self.roots[tree]
        while node.slot != LEAF:
            node = self.nodes + node.target.first_child + (by_slot[node.slot] == node.value)
        return &self.costs[node.target.first_cost]

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef const Item* items = (<_TreeWorkspace>space).items
        cdef int32_t first = 0, at
        cdef LatticeWord bos_eos
        (<_TreeWorkspace>space).hypotheses.clear()
        for at in range((<_TreeWorkspace>space).count + 1):
            if not is_bos_eos(items + at):
                continue
            if first < at:
                self._decode(<_TreeWorkspace>space, first, at)
            if at < (<_TreeWorkspace>space).count:
                bos_eos = bos_eos_at(at)
                space.lattice.extend(&bos_eos, 1)
            first = at + 1
        return 0

    cdef int _decode(self, _TreeWorkspace space, int32_t first, int32_t stop) except -1 nogil:
        """Extend the lattice with the best taggings of one sentence."""
        cdef int64_t margin = MARGIN if space.wanted == 1 else LAST_RESORT
        cdef size_t stack = space.hypotheses.size()  # where the latest stack begins
        cdef SlotValues values
        cdef TagHypothesis empty
        cdef int32_t at
        memset(&empty, 0, sizeof(empty))
        empty.parent = -1
        space.hypotheses.push_back(empty)
        for at in range(first, stop):
            set_text_values(space.text.letters, space.items + at, &self.word_info, &values)
            self._list_extensions(space, stack, &values, margin)
            stack = space.hypotheses.size()
            self._push_stack(space, margin)
            if (at + 1) % WORDS_PER_SIGNAL_CHECK == 0:
                with gil:
                    PyErr_CheckSignals()

        # The cost of a very long sentence would overflow a lattice word's.
        cdef int64_t excess = max(space.hypotheses[stack].cost - <int64_t>LAST_RESORT, 0)
        cdef LatticeWord sentence
        cdef size_t i
        space.generated.words.clear()
        for i in range(stack, space.hypotheses.size()):
            sentence = lattice_word(begin=first, end=stop, resume=stop, entry=i, tag=0)
            sentence.cost = space.hypotheses[i].cost - excess
            space.generated.words.push_back(sentence)
        return space.lattice.extend(space.generated.words.data(), space.generated.words.size())

    cdef int _list_extensions(self, _TreeWorkspace space, size_t stack, SlotValues* values,
                              int64_t margin) except -1 nogil:
        """A coarse tag that trails by more than `margin` is dropped before its tree is walked."""
        cdef const TagHypothesis* hypotheses = space.hypotheses.data()
        cdef const uint16_t* coarse_costs
        cdef const uint16_t* full_costs
        cdef TagExtension* extension
        cdef size_t parent, coarse, i
        cdef int64_t cost, least = hypotheses[stack].cost + ABOVE_ANY_STEP
        space.extensions.clear()
        for parent in range(stack, space.hypotheses.size()):
            set_history_values(&hypotheses[parent].history, values)
            coarse_costs = self._leaf_costs(COARSE_TREE, values)
            for coarse in range(self.full_tags.size()):
                cost = hypotheses[parent].cost + coarse_costs[coarse]
                least = min(least, cost + FULL_TAG_ALLOWANCE)
            for coarse in range(self.full_tags.size()):
                cost = hypotheses[parent].cost + coarse_costs[coarse]
                if cost > least + margin:
                    continue
                full_costs = self._leaf_costs(coarse + 1, values)
                for i in range(self.full_tags[coarse].size()):
                    # In place: copying a struct that was just built stalls the processor.
                    space.extensions.emplace_back()
                    extension = &space.extensions.back()
                    extension.cost = cost + full_costs[i]
                    extension.parent = parent
                    extension.tag = self.full_tags[coarse][i]
        return 0

    cdef int _push_stack(self, _TreeWorkspace space, int64_t margin) except -1 nogil:
        """Make the best extensions the next stack, the cheapest first."""
        cdef vector[TagExtension]* extensions = &space.extensions
        cdef size_t i, size = min(max(<size_t>STACK_SIZE, space.wanted), extensions.size())
        cdef const TagExtension* extension
        cdef TagHypothesis* hypothesis
        partial_sort(extensions.begin(), extensions.begin() + size, extensions.end())
        for i in range(size):
            extension = &extensions[0][i]
            if extension.cost > extensions.front().cost + margin:
                break
            space.hypotheses.emplace_back()
            hypothesis = &space.hypotheses.back()
            hypothesis.history = extended(&space.hypotheses[extension.parent].history,
                                          extension.tag, self.coarse_tags[extension.tag])
            hypothesis.cost = extension.cost
            hypothesis.parent = extension.parent
        return 0

    cdef int32_t _entry_of(self, const Item* item, uint16_t tag) noexcept nogil:
        cdef uint32_t entry
        for entry in range(first_entry(item.exact), stop_entry(item.exact)):
            if self.lexicon.entry_tags[entry] == tag:
                return entry
        return UNKNOWN

    cdef int to_tokens(self, Workspace space) except -1 nogil:
        """Replace each sentence by its words, following its hypothesis back from the last."""
        cdef const TagHypothesis* hypotheses = (<_TreeWorkspace>space).hypotheses.data()
        cdef const Item* items = (<_TreeWorkspace>space).items
        cdef vector[LatticeWord] sentences
        cdef LatticeWord sentence
        cdef int32_t at, hypothesis, entry
        cdef uint16_t tag
        cdef size_t done
        sentences.swap(space.path.words)
        for sentence in sentences:
            hypothesis = sentence.entry
            done = space.path.words.size()
            space.path.words.resize(done + sentence.end - sentence.begin)
            for at in range(sentence.end - 1, sentence.begin - 1, -1):
                tag = hypotheses[hypothesis].history.tags[0] - 1
                entry = self._entry_of(items + at, tag)
                space.path.words[done + at - sentence.begin] = \
                    lattice_word(begin=at, end=at + 1, resume=at + 1, entry=entry, tag=tag)
                hypothesis = hypotheses[hypothesis].parent
        return WordTagger.to_tokens(self, space)


load_tagger = TreeTagger
