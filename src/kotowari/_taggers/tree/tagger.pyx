"""Tags with two stages of decision trees and a stack decoder.

Questions may look at any earlier tag, so hypotheses never merge. There is a bounded stack for each
number of words tagged. The lattice then gets one word for each finished hypothesis of a sentence.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t
from libc.string cimport memset
from libcpp.algorithm cimport partial_sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport LAST_RESORT, Scorer, Word, boundary_at
from kotowari._lattice.tagger cimport Workspace
from kotowari._learn.ngram_table cimport NAT
from kotowari._lexicon.lexicon cimport first_entry, stop_entry
from kotowari._taggers.tree.questions cimport (
    SLOTS, History, Lore, extended, history_values, text_values,
)
from kotowari._taggers.words.items cimport Item, WordSpace, is_boundary
from kotowari._taggers.words.tagger cimport WordTagger

cdef enum:
    STACK_SIZE = 12
    MARGIN = 6 * NAT  # for the best path only
cdef uint32_t LEAF = 0xFFFFFFFF

cdef struct TreeNode:
    uint32_t slot
    uint32_t value
    uint32_t onward

cdef struct Hypothesis:
    History history
    int64_t cost
    int32_t back


@cython.final
cdef class _Stacks(WordSpace):
    cdef vector[Hypothesis] hypotheses


cdef class TreeTagger(WordTagger):
    cdef const uint32_t[::1] roots, raw_nodes, usual_tags
    cdef const uint16_t[::1] costs, paths, coarse_tags
    cdef const TreeNode* nodes
    cdef vector[vector[uint16_t]] members  # by coarse tag
    cdef Lore lore

    def __init__(self, arrays, tags, settings, bint spaced):
        super().__init__(arrays, tags, spaced)
        arrays, entries = arrays.section("tree"), len(self.lexicon)
        self.score_per_cost = -1.0 / <int>NAT
        self.raw_nodes, self.costs = arrays.get("nodes", "I"), arrays.get("costs", "H")
        self.nodes = <const TreeNode*>&self.raw_nodes[0]
        self.roots = arrays.offsets("roots", into=len(self.raw_nodes) // 3)
        groups = len(self.roots) - 2
        self.coarse_tags = arrays.get("coarse_tags", "H", length=len(tags), below=groups)
        self.paths = arrays.get("paths", "H", length=entries)
        self.usual_tags = arrays.get("usual_tags", "I", length=2 * entries)
        self.lore = Lore(&self.paths[0], &self.usual_tags[0])
        self.members.resize(groups)
        cdef size_t tag, tree, at, width
        for tag in range(<size_t>len(tags)):
            self.members[self.coarse_tags[tag]].push_back(tag)
        cdef bint sound = groups > 0
        for tree in range(self.members.size() + 1):
            width = self.members[tree - 1].size() if tree else self.members.size()
            sound &= width > 0 and self.roots[tree] < self.roots[tree + 1]
            for at in range(self.roots[tree], self.roots[tree + 1]):
                if self.nodes[at].slot == LEAF:
                    sound &= self.nodes[at].onward + width <= <size_t>self.costs.shape[0]
                else:
                    sound &= self.nodes[at].slot < SLOTS \
                        and at < self.nodes[at].onward < self.roots[tree + 1] - 1
        arrays.require(sound, "nodes")

    cdef Workspace workspace(self):
        return _Stacks(Scorer())

    cdef inline const uint16_t* _leaf(self, size_t tree, const uint32_t* values) noexcept nogil:
        cdef const TreeNode* node = self.nodes + self.roots[tree]
        while node.slot != LEAF:
            node = self.nodes + node.onward + (values[node.slot] == node.value)
        return &self.costs[node.onward]

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef const Item* items = (<_Stacks>space).items
        cdef int32_t first = 0, at
        cdef Word boundary
        (<_Stacks>space).hypotheses.clear()
        for at in range((<_Stacks>space).count + 1):
            if not is_boundary(items + at):
                continue
            if first < at:
                self._decode(<_Stacks>space, first, at)
            if at < (<_Stacks>space).count:
                boundary = boundary_at(at)
                space.lattice.extend(&boundary, 1)
            first = at + 1
        return 0

    cdef int _decode(self, _Stacks space, int32_t first, int32_t stop) except -1 nogil:
        cdef vector[Hypothesis]* made = &space.hypotheses
        cdef vector[pair[int64_t, pair[int32_t, int32_t]]] offers  # cost, hypothesis, tag
        cdef uint32_t values[SLOTS]
        cdef const uint16_t* coarse_costs
        cdef const uint16_t* fine_costs
        cdef size_t top = made.size(), i, coarse, place
        cdef size_t size = max(<size_t>STACK_SIZE, space.wanted)
        cdef int64_t cost, least, margin = MARGIN if space.wanted == 1 else LAST_RESORT
        cdef int32_t at, tag
        cdef Hypothesis now
        memset(&now, 0, sizeof(now))
        now.back = -1
        made.push_back(now)
        for at in range(first, stop):
            text_values(space.text.letters, space.items + at, &self.lore, values)
            offers.clear()
            least = made[0][top].cost + 0xFFFFF
            for i in range(top, made.size()):
                history_values(&made[0][i].history, values)
                coarse_costs = self._leaf(0, values)
                for coarse in range(self.members.size()):
                    least = min(least, made[0][i].cost + coarse_costs[coarse] + 2 * NAT)
                for coarse in range(self.members.size()):
                    cost = made[0][i].cost + coarse_costs[coarse]
                    if cost > least + margin:
                        continue
                    fine_costs = self._leaf(coarse + 1, values)
                    for place in range(self.members[coarse].size()):
                        tag = self.members[coarse][place]
                        offers.push_back(pair[int64_t, pair[int32_t, int32_t]](
                            cost + fine_costs[place], pair[int32_t, int32_t](i, tag)
                        ))
            top = made.size()
            partial_sort(offers.begin(), offers.begin() + min(size, offers.size()), offers.end())
            for i in range(min(size, offers.size())):
                now.cost, now.back = offers[i].first, offers[i].second.first
                tag = offers[i].second.second
                if now.cost > offers[0].first + margin:
                    break
                now.history = extended(&made[0][now.back].history, tag, self.coarse_tags[tag])
                made.push_back(now)
            if at % 4096 == 4095:
                with gil:
                    PyErr_CheckSignals()
        space.proposals.words.clear()
        least = min(made[0][top].cost, LAST_RESORT) - made[0][top].cost
        for i in range(top, made.size()):
            cost = made[0][i].cost + least
            space.proposals.words.push_back(Word(first, stop, stop, i, cost, 0, 0, 0, 0, 0))
        return space.lattice.extend(space.proposals.words.data(), space.proposals.words.size())

    cdef int to_tokens(self, Workspace space) except -1 nogil:
        cdef const Hypothesis* made = (<_Stacks>space).hypotheses.data()
        cdef vector[Word] sentences
        cdef Word sentence
        cdef Word* word
        cdef int32_t at, step
        cdef uint32_t entry, value
        cdef size_t done
        sentences.swap(space.path.words)
        for sentence in sentences:
            done, step = space.path.words.size(), sentence.entry
            space.path.words.resize(done + sentence.end - sentence.begin)
            for at in range(sentence.end - 1, sentence.begin - 1, -1):
                word = &space.path.words[done + at - sentence.begin]
                word[0] = Word(at, at + 1, at + 1, UNKNOWN, 0, 0, 0, 0, 0, 0)
                word.tag = made[step].history.tags[0] - 1
                value, step = (<_Stacks>space).items[at].exact, made[step].back
                for entry in range(first_entry(value), stop_entry(value)):
                    if self.lexicon.entry_tags[entry] == word.tag:
                        word.entry = entry
        return WordTagger.to_tokens(self, space)


load_tagger = TreeTagger
