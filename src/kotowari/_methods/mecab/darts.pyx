"""Builds a double array in the layout of MeCab's compiled dictionaries."""

from libcpp.string cimport string
from libcpp.vector cimport vector

cdef enum:
    LABELS = 257  # the end of a key, and then each byte
    PATIENCE = 64  # free units to try before the search gives up on the earliest

# The keys that pass through a unit.
cdef struct Branch:
    size_t unit, depth, first, stop


def build_darts(vector[string] keys, vector[int32_t] values):
    """The units as bytes. `keys` are sorted and distinct, and `values` are not negative."""
    cdef vector[DartsUnit] units = vector[DartsUnit](2 * LABELS)
    cdef vector[char] is_base = vector[char](2 * LABELS)
    cdef vector[Branch] pending, children
    cdef Branch branch, child
    cdef size_t at, label, base, tries, earliest = LABELS
    if keys.size() != values.size() or keys.empty():
        raise ValueError("there must be some keys, and a value for each")
    pending.push_back(Branch(unit=0, depth=0, first=0, stop=keys.size()))
    while not pending.empty():
        branch = pending.back()
        pending.pop_back()
        children.clear()  # with their labels as units, until they have a base
        for at in range(branch.first, branch.stop):
            label = 0
            if branch.depth < keys[at].size():
                label = <unsigned char>keys[at][branch.depth] + 1
            if children.empty() or children.back().unit != label:
                children.push_back(Branch(unit=label, depth=branch.depth + 1, first=at, stop=at))
            children[children.size() - 1].stop = at + 1
        at, tries = earliest, 0
        while True:
            at += 1
            if units.size() <= at + LABELS:
                units.resize(at + 2 * LABELS)
                is_base.resize(units.size())
            if units[at].check:
                earliest += at == earliest + 1
                continue
            base = at - children[0].unit
            if not is_base[base] and _has_room(units.data() + base, children):
                break
            tries += 1
            if tries % PATIENCE == 0:
                earliest += (at - earliest) // 2
        is_base[base] = True
        units[branch.unit].base = base
        for child in children:
            units[base + child.unit].check = base
            if child.unit:
                child.unit += base
                pending.push_back(child)
            else:
                units[base].base = -values[child.first] - 1
    return (<char*>units.data())[:units.size() * sizeof(DartsUnit)]


cdef inline bint _has_room(const DartsUnit* units, const vector[Branch]& children) noexcept:
    cdef size_t at
    for at in range(children.size()):
        if units[children[at].unit].check:
            return False
    return True
