"""Learned weights as a model stores them: a hash table from feature keys to rows of int16.

The hash is perfect, after Pibiri and Trani's PTHash: a key's bucket has a pilot, which steers it to
a slot of its own. A table without pilots probes onward from the key's bucket instead.
"""

from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from kotowari._store.hashing cimport prefetch

cdef enum:
    KEYS_PER_BUCKET = 3
    PILOTS = 65536


cdef class WeightTable:
    def __init__(self, arrays, size_t width):
        self.width = width
        self.slot_count = arrays.get("homes", "I", length=1)[0]
        is_short = width == 1 and not arrays.has("slots") and arrays.has("pilots")
        self.fingerprint_width = 1 if is_short else FINGERPRINT_WIDTH
        self.fingerprint_mask = 0xFFFF if is_short else 0xFFFFFFFF
        self.slots = arrays.get("short_slots" if is_short else "slots", "h")
        count, spare = divmod(len(self.slots), <object>width + self.fingerprint_width)
        arrays.require(count > self.slot_count and not spare, "slots")
        # Probing never wraps round: an empty last slot ends it.
        cdef size_t last = (count - 1) * (width + self.fingerprint_width)
        arrays.require(not self.slots[last] and not self.slots[last + 1], "slots")
        self.zeros.resize(width + 1)
        if arrays.has("pilots"):
            self.pilot_array = arrays.get("pilots", "H")
            self.pilots, self.buckets = &self.pilot_array[0], len(self.pilot_array)
            arrays.require(0 < self.buckets <= 0xFFFFFFFF, "pilots")

    cdef const int16_t* _probe(self, uint64_t key) noexcept nogil:
        cdef size_t stride = self.width + FINGERPRINT_WIDTH
        cdef const int16_t* slot = &self.slots[bucket_for(key, self.slot_count) * stride]
        cdef uint32_t fingerprint
        while True:
            memcpy(&fingerprint, slot, sizeof(fingerprint))
            if fingerprint == fingerprint_of(key) or not fingerprint:
                return slot
            slot += stride

    cdef void find(self, const uint64_t* keys, size_t count, const int16_t** slots) noexcept nogil:
        """`slot` for many keys. All their pilots load at once, and then all their slots."""
        cdef size_t k
        if self.pilots:
            for k in range(count):
                prefetch(self.pilots + bucket_for(keys[k], self.buckets))
        for k in range(count):
            slots[k] = self.slot(keys[k])

    def weights(self, uint64_t key):
        cdef const int16_t* row = self.row(key)
        return [row[column] for column in range(self.width)]


def pack_weights(const uint64_t[::1] keys, const int16_t[:, ::1] rows):
    """The arrays of a WeightTable with a row for each of these distinct keys."""
    cdef size_t i, size = len(keys), stride = rows.shape[1] + FINGERPRINT_WIDTH
    cdef uint64_t slot_count = size + size // 16 + 8
    cdef vector[vector[uint32_t]] buckets = vector[vector[uint32_t]](size // KEYS_PER_BUCKET + 1)
    cdef vector[pair[int, uint32_t]] crowded_first
    cdef vector[int16_t] slots = vector[int16_t]((slot_count + 1) * stride)
    cdef vector[char] taken = vector[char](slot_count)
    cdef uint32_t bucket, fingerprint, member
    cdef int16_t* slot
    from array import array

    pilots = array("H", bytes(2 * buckets.size()))
    for i in range(size):
        buckets[bucket_for(keys[i], buckets.size())].push_back(i)
    for bucket in range(buckets.size()):
        crowded_first.push_back(pair[int, uint32_t](-<int>buckets[bucket].size(), bucket))
    sort(crowded_first.begin(), crowded_first.end())
    for i in range(buckets.size()):
        bucket = crowded_first[i].second
        pilots[bucket] = _find_pilot(&keys[0], buckets[bucket], &taken)
        for member in buckets[bucket]:
            slot = &slots[piloted_slot(keys[member], pilots[bucket], slot_count) * stride]
            fingerprint = fingerprint_of(keys[member])
            memcpy(slot, &fingerprint, sizeof(fingerprint))
            memcpy(slot + FINGERPRINT_WIDTH, &rows[member, 0], rows.shape[1] * sizeof(int16_t))
    return {
        "homes": array("I", [slot_count]),
        "pilots": pilots,
        "slots": (<const char*>slots.data())[:slots.size() * sizeof(int16_t)],
    }


cdef int _find_pilot(const uint64_t* keys, const vector[uint32_t]& members,
                     vector[char]* taken) except -1:
    cdef size_t placed, at
    cdef int pilot
    for pilot in range(PILOTS):
        for placed in range(members.size()):
            at = piloted_slot(keys[members[placed]], pilot, taken.size())
            if taken[0][at]:
                break
            taken[0][at] = True
        else:
            return pilot
        for at in range(placed):
            taken[0][piloted_slot(keys[members[at]], pilot, taken.size())] = False
    raise ValueError("the keys of a table must be distinct hashes")
