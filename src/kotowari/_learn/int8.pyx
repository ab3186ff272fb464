"""A linear layer with 8-bit weights, and the cell of an LSTM.

Each row of input is scaled to bytes by itself and the sums are exact, so a row's result depends
neither on the other rows nor on the processor's vector code, which is chosen at run time.
"""

from libc.stdint cimport int8_t

cdef extern from *:
    """
    #include <math.h>
    #include <stdint.h>
    #include <string.h>
    #if defined(__GNUC__) && defined(__x86_64__)
    #include <immintrin.h>
    #define KT_HAS_AVX2 __builtin_cpu_supports("avx2")
    #define KT_HAS_VNNI (__builtin_cpu_supports("avx512vnni") && __builtin_cpu_supports("avx512bw"))
    #define KT_AVX2 __attribute__((target("avx2")))
    #define KT_VNNI __attribute__((target("avx512f,avx512bw,avx512vnni")))
    #define KT_INLINE static inline __attribute__((always_inline))
    #else
    #define KT_HAS_AVX2 0
    #define KT_HAS_VNNI 0
    #define KT_AVX2
    #define KT_VNNI
    #define KT_INLINE static inline
    #endif

    /* Weights lie in blocks of 32 outputs. A block has, for each 4 inputs, 32 times 4 bytes. */
    enum { KT_BLOCK = 32, KT_GROUP = 4, KT_STEP = 16 };

    struct kt_layer {
        const int8_t* weights;
        const int32_t* offsets;
        const float *scales, *biases;
        size_t inputs, outputs;
    };

    KT_INLINE float kt_quantise(const float* row, size_t size, uint8_t* bytes) {
        /* Compared as integers, so that the loop becomes vector code. */
        int32_t largest = 0;
        for (size_t i = 0; i < size; i++) {
            int32_t bits;
            memcpy(&bits, row + i, 4);
            bits &= 0x7FFFFFFF;
            largest = bits > largest ? bits : largest;
        }
        if (largest < 0x10000000 || largest > 0x70000000) {  /* zeros, or a damaged model's */
            memset(bytes, 128, size);
            return 0;
        }
        float top;
        memcpy(&top, &largest, 4);
        const float factor = 127 / top;
        for (size_t i = 0; i < size; i++) bytes[i] = (uint8_t)(int32_t)(row[i] * factor + 128.5f);
        return top / 127;
    }

    KT_INLINE void kt_finish(const kt_layer& layer, size_t first, const int32_t* sums, float scale,
                             float* __restrict results) {
        for (size_t o = first; o < first + KT_BLOCK; o++) {
            const int32_t sum = (int32_t)((uint32_t)sums[o - first] - (uint32_t)layer.offsets[o]);
            results[o] = (float)sum * (scale * layer.scales[o]) + layer.biases[o];
        }
    }

    static void kt_apply_plain(const kt_layer& layer, const float* rows, size_t count,
                               uint8_t* bytes, float* scales, float* results) {
        for (size_t r = 0; r < count; r++) {
            scales[r] = kt_quantise(rows + r * layer.inputs, layer.inputs, bytes);
            for (size_t first = 0; first < layer.outputs; first += KT_BLOCK) {
                const int8_t* w = layer.weights + first * layer.inputs;
                int32_t sums[KT_BLOCK] = {0};
                for (size_t i = 0; i < layer.inputs; i += KT_GROUP, w += KT_BLOCK * KT_GROUP) {
                    const int16_t a = bytes[i], b = bytes[i + 1];
                    const int16_t c = bytes[i + 2], d = bytes[i + 3];
                    for (size_t o = 0; o < KT_BLOCK; o++)
                        sums[o] += a * w[4 * o] + b * w[4 * o + 1] + c * w[4 * o + 2]
                            + d * w[4 * o + 3];
                }
                kt_finish(layer, first, sums, scales[r], results + r * layer.outputs);
            }
        }
    }

    #if defined(__GNUC__) && defined(__x86_64__)
    /* Weights are at most 63, so that the sum of two products fits in 16 bits. */
    template <int ROWS>
    KT_AVX2 KT_INLINE void kt_tile(const kt_layer& layer, size_t first, const uint8_t* bytes,
                                   const float* scales, float* results) {
        const __m256i ones = _mm256_set1_epi16(1);
        const __m256i* w = (const __m256i*)(layer.weights + first * layer.inputs);
        __m256i sums[ROWS][4];
        for (int r = 0; r < ROWS; r++)
            for (int k = 0; k < 4; k++) sums[r][k] = _mm256_setzero_si256();
        for (size_t i = 0; i < layer.inputs; i += KT_GROUP, w += 4) {
            for (int r = 0; r < ROWS; r++) {
                int32_t four;
                memcpy(&four, bytes + r * layer.inputs + i, 4);
                const __m256i x = _mm256_set1_epi32(four);
                for (int k = 0; k < 4; k++) {
                    const __m256i pairs = _mm256_maddubs_epi16(x, _mm256_loadu_si256(w + k));
                    sums[r][k] = _mm256_add_epi32(sums[r][k], _mm256_madd_epi16(pairs, ones));
                }
            }
        }
        for (int r = 0; r < ROWS; r++) {
            int32_t stored[KT_BLOCK];
            for (int k = 0; k < 4; k++) _mm256_storeu_si256((__m256i*)stored + k, sums[r][k]);
            kt_finish(layer, first, stored, scales[r], results + r * layer.outputs);
        }
    }

    KT_AVX2 static void kt_apply_avx2(const kt_layer& layer, const float* rows, size_t count,
                                      uint8_t* bytes, float* scales, float* results) {
        const size_t in = layer.inputs, out = layer.outputs;
        for (size_t r = 0; r < count; r++)
            scales[r] = kt_quantise(rows + r * in, in, bytes + r * in);
        /* A block of weights stays in the nearest cache while all rows pass. */
        for (size_t first = 0; first < out; first += KT_BLOCK) {
            size_t r = 0;
            for (; r + 2 <= count; r += 2)
                kt_tile<2>(layer, first, bytes + r * in, scales + r, results + r * out);
            for (; r < count; r++)
                kt_tile<1>(layer, first, bytes + r * in, scales + r, results + r * out);
        }
    }

    /* With few rows each sum is split into CHAINS, so that no addition waits for the last. */
    template <int ROWS, int CHAINS>
    KT_VNNI KT_INLINE void kt_wide_tile(const kt_layer& layer, size_t first, const uint8_t* bytes,
                                        const float* scales, float* results) {
        const __m512i* w = (const __m512i*)(layer.weights + first * layer.inputs);
        __m512i low[ROWS * CHAINS], high[ROWS * CHAINS];
        #pragma GCC unroll 8
        for (int k = 0; k < ROWS * CHAINS; k++) low[k] = high[k] = _mm512_setzero_si512();
        for (size_t i = 0; i < layer.inputs; i += KT_GROUP * CHAINS, w += 2 * CHAINS) {
            #pragma GCC unroll 8
            for (int k = 0; k < ROWS * CHAINS; k++) {
                const int r = k / CHAINS, c = k % CHAINS;
                int32_t four;
                memcpy(&four, bytes + r * layer.inputs + i + c * KT_GROUP, 4);
                const __m512i x = _mm512_set1_epi32(four);
                low[k] = _mm512_dpbusd_epi32(low[k], x, _mm512_loadu_si512(w + 2 * c));
                high[k] = _mm512_dpbusd_epi32(high[k], x, _mm512_loadu_si512(w + 2 * c + 1));
            }
        }
        int32_t stored[ROWS][KT_BLOCK];
        #pragma GCC unroll 8
        for (int r = 0; r < ROWS; r++) {
            #pragma GCC unroll 8
            for (int c = 1; c < CHAINS; c++) {
                low[r * CHAINS] = _mm512_add_epi32(low[r * CHAINS], low[r * CHAINS + c]);
                high[r * CHAINS] = _mm512_add_epi32(high[r * CHAINS], high[r * CHAINS + c]);
            }
            _mm512_storeu_si512(stored[r], low[r * CHAINS]);
            _mm512_storeu_si512(stored[r] + KT_BLOCK / 2, high[r * CHAINS]);
        }
        for (int r = 0; r < ROWS; r++)
            kt_finish(layer, first, stored[r], scales[r], results + r * layer.outputs);
    }

    KT_VNNI static void kt_apply_vnni(const kt_layer& layer, const float* rows, size_t count,
                                      uint8_t* bytes, float* scales, float* results) {
        const size_t in = layer.inputs, out = layer.outputs;
        for (size_t r = 0; r < count; r++)
            scales[r] = kt_quantise(rows + r * in, in, bytes + r * in);
        for (size_t first = 0; first < out; first += KT_BLOCK) {
            size_t r = 0;
            for (; r + 6 <= count; r += 6)
                kt_wide_tile<6, 1>(layer, first, bytes + r * in, scales + r, results + r * out);
            for (; r + 2 <= count; r += 2)
                kt_wide_tile<2, 2>(layer, first, bytes + r * in, scales + r, results + r * out);
            for (; r < count; r++)
                kt_wide_tile<1, 4>(layer, first, bytes + r * in, scales + r, results + r * out);
        }
    }
    #else
    #define kt_apply_avx2 kt_apply_plain
    #define kt_apply_vnni kt_apply_plain
    #endif

    /* A continued fraction, within 0.0001 of tanh. The clamp is on the bits, to be vector code. */
    KT_INLINE float kt_tanh(float x) {
        int32_t bits;
        memcpy(&bits, &x, 4);
        const int32_t size = bits & 0x7FFFFFFF, limit = 0x409F0A3D;  /* 4.97 */
        bits = (bits & INT32_MIN) | (size < limit ? size : limit);
        memcpy(&x, &bits, 4);
        const float s = x * x;
        return x * (135135 + s * (17325 + s * (378 + s)))
            / (135135 + s * (62370 + s * (3150 + s * 28)));
    }

    KT_INLINE float kt_sigmoid(float x) { return 0.5f + 0.5f * kt_tanh(0.5f * x); }

    KT_INLINE void kt_cell(const float* a, const float* b, float* __restrict cell,
                           float* __restrict state, size_t n) {
        for (size_t i = 0; i < n; i++) {
            cell[i] = kt_sigmoid(a[n + i] + b[n + i]) * cell[i]
                + kt_sigmoid(a[i] + b[i]) * kt_tanh(a[2 * n + i] + b[2 * n + i]);
            state[i] = kt_sigmoid(a[3 * n + i] + b[3 * n + i]) * kt_tanh(cell[i]);
        }
    }

    static void kt_cell_plain(const float* a, const float* b, float* c, float* s, size_t n) {
        kt_cell(a, b, c, s, n);
    }

    KT_AVX2 static void kt_cell_avx2(const float* a, const float* b, float* c, float* s, size_t n) {
        kt_cell(a, b, c, s, n);
    }

    KT_VNNI static void kt_cell_vnni(const float* a, const float* b, float* c, float* s, size_t n) {
        kt_cell(a, b, c, s, n);
    }
    """
    cdef struct kt_layer:
        const int8_t* weights
        const int32_t* offsets
        const float* scales
        const float* biases
        size_t inputs, outputs

    bint KT_HAS_AVX2, KT_HAS_VNNI
    size_t KT_BLOCK, KT_GROUP, KT_STEP
    void kt_apply_plain(const kt_layer&, const float*, size_t, uint8_t*, float*, float*) nogil
    void kt_apply_avx2(const kt_layer&, const float*, size_t, uint8_t*, float*, float*) nogil
    void kt_apply_vnni(const kt_layer&, const float*, size_t, uint8_t*, float*, float*) nogil
    void kt_cell_plain(const float*, const float*, float*, float*, size_t) nogil
    void kt_cell_avx2(const float*, const float*, float*, float*, size_t) nogil
    void kt_cell_vnni(const float*, const float*, float*, float*, size_t) nogil

cdef enum:
    MAX_WIDTH = 1 << 14  # so that no sum overflows
    ROWS_AT_ONCE = 48  # their bytes fit in the cache

cdef enum:
    PLAIN
    AVX2
    VNNI

cdef int vector_code = VNNI if KT_HAS_VNNI else AVX2 if KT_HAS_AVX2 else PLAIN

BLOCK, GROUP = KT_BLOCK, KT_GROUP
LARGEST_WEIGHT = 63
VECTOR_CODES = ("plain", "AVX2", "AVX-512 VNNI")[:vector_code + 1]  # that this processor runs


def use_vector_code(str name):
    """For tests and benchmarks. The last of VECTOR_CODES is the usual one."""
    global vector_code
    vector_code = VECTOR_CODES.index(name)


cdef void lstm_cell(const float* from_input, const float* from_state, float* cell, float* state,
                    size_t size) noexcept nogil:
    """One step. The gates are in PyTorch's order: input, forget, cell, output."""
    if vector_code == VNNI:
        kt_cell_vnni(from_input, from_state, cell, state, size)
    elif vector_code == AVX2:
        kt_cell_avx2(from_input, from_state, cell, state, size)
    else:
        kt_cell_plain(from_input, from_state, cell, state, size)


cdef inline void _apply(const kt_layer& layer, const float* rows, size_t count,
                        QuantisedRows* scratch, float* results) noexcept nogil:
    if vector_code == VNNI:
        kt_apply_vnni(layer, rows, count, scratch.values.data(), scratch.scales.data(), results)
    elif vector_code == AVX2:
        kt_apply_avx2(layer, rows, count, scratch.values.data(), scratch.scales.data(), results)
    else:
        kt_apply_plain(layer, rows, count, scratch.values.data(), scratch.scales.data(), results)


cdef class Int8Layer:
    """Its outputs are padded to whole blocks: there are at least `least_outputs`.

    The number of inputs is a multiple of 16.
    """

    def __init__(self, arrays, size_t inputs, size_t least_outputs):
        self.inputs = inputs
        self.outputs = (least_outputs + KT_BLOCK - 1) // KT_BLOCK * KT_BLOCK
        is_sound = 0 < inputs <= MAX_WIDTH and 0 < least_outputs <= MAX_WIDTH
        arrays.require(is_sound and not inputs % KT_STEP, "weights")
        self.weights = arrays.get("weights", "B", length=inputs * self.outputs)
        self.offsets = arrays.get("offsets", "i", length=self.outputs)
        self.scales = arrays.get("scales", "B", length=sizeof(float) * self.outputs)
        self.biases = arrays.get("biases", "B", length=sizeof(float) * self.outputs)

    cdef int apply(self, const float* rows, size_t count, float* results,
                   QuantisedRows* scratch) except -1 nogil:
        cdef kt_layer layer
        cdef size_t size, first = 0
        layer.weights, layer.offsets = <const int8_t*>&self.weights[0], &self.offsets[0]
        layer.scales, layer.biases = <const float*>&self.scales[0], <const float*>&self.biases[0]
        layer.inputs, layer.outputs = self.inputs, self.outputs
        if scratch.values.size() < ROWS_AT_ONCE * self.inputs:
            scratch.values.resize(ROWS_AT_ONCE * self.inputs)
            scratch.scales.resize(ROWS_AT_ONCE)
        while first < count:
            size = min(count - first, <size_t>ROWS_AT_ONCE)
            _apply(layer, rows + first * self.inputs, size, scratch, results + first * self.outputs)
            first += size
        return 0

    def multiply(self, const float[:, ::1] rows, float[:, ::1] results):
        cdef QuantisedRows scratch
        if (rows.shape[1], results.shape[1]) != (self.inputs, self.outputs) \
                or rows.shape[0] != results.shape[0]:
            raise ValueError("the shapes do not fit the layer")
        with nogil:
            self.apply(&rows[0, 0], rows.shape[0], &results[0, 0], &scratch)
