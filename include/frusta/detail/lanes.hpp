// A few floats side by side, on whichever instruction set the build enables. Each set has a type of
// its own name, so that files built with different flags can be linked together.
//
// A type offers `width`, all(), load(), the arithmetic operators, unlessAbove() and spoiled();
// readPoints() and writePoints() move `width` points of `Stride` floats each.

#ifndef FRUSTA_DETAIL_LANES_HPP
#define FRUSTA_DETAIL_LANES_HPP

#include "matrix.hpp"

#include <cstddef>

#if defined(__AVX__)
#include <immintrin.h>
#elif defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>
#elif defined(__aarch64__) && defined(__ARM_NEON)
#include <arm_neon.h>
#endif

namespace frusta::detail {

template <class L>
struct Points {
    L x, y, z;
};

#if defined(__AVX__) || defined(__SSE2__) || defined(_M_X64)

#if defined(__AVX__)

// Two groups of four, which shuffle separately. The second lies `gap` floats after the first.
struct Avx {
    static constexpr std::size_t width = 8;
    __m256 v;

    static Avx all(float value) { return {_mm256_set1_ps(value)}; }
    static Avx load(const float* from) { return {_mm256_loadu_ps(from)}; }
    static Avx loadGroups(const float* from, std::size_t gap) {
        return {_mm256_loadu2_m128(from + gap, from)};
    }
    void storeGroups(float* to, std::size_t gap) const { _mm256_storeu2_m128(to + gap, to, v); }
    template <int Order>
    static Avx shuffle(Avx a, Avx b) {
        return {_mm256_shuffle_ps(a.v, b.v, Order)};
    }

    friend Avx operator+(Avx a, Avx b) { return {_mm256_add_ps(a.v, b.v)}; }
    friend Avx operator-(Avx a, Avx b) { return {_mm256_sub_ps(a.v, b.v)}; }
    friend Avx operator*(Avx a, Avx b) { return {_mm256_mul_ps(a.v, b.v)}; }
    friend Avx operator/(Avx a, Avx b) { return {_mm256_div_ps(a.v, b.v)}; }
    friend Avx unlessAbove(Avx a, Avx b) { return {_mm256_cmp_ps(a.v, b.v, _CMP_NGT_UQ)}; }
    friend Avx spoiled(Avx a, Avx mask) { return {_mm256_or_ps(a.v, mask.v)}; }
};
using Lanes = Avx;

#else

struct Sse2 {
    static constexpr std::size_t width = 4;
    __m128 v;

    static Sse2 all(float value) { return {_mm_set1_ps(value)}; }
    static Sse2 load(const float* from) { return {_mm_loadu_ps(from)}; }
    static Sse2 loadGroups(const float* from, std::size_t /*gap*/) { return load(from); }
    void storeGroups(float* to, std::size_t /*gap*/) const { _mm_storeu_ps(to, v); }
    template <int Order>
    static Sse2 shuffle(Sse2 a, Sse2 b) {
        return {_mm_shuffle_ps(a.v, b.v, Order)};
    }

    friend Sse2 operator+(Sse2 a, Sse2 b) { return {_mm_add_ps(a.v, b.v)}; }
    friend Sse2 operator-(Sse2 a, Sse2 b) { return {_mm_sub_ps(a.v, b.v)}; }
    friend Sse2 operator*(Sse2 a, Sse2 b) { return {_mm_mul_ps(a.v, b.v)}; }
    friend Sse2 operator/(Sse2 a, Sse2 b) { return {_mm_div_ps(a.v, b.v)}; }
    friend Sse2 unlessAbove(Sse2 a, Sse2 b) { return {_mm_cmpngt_ps(a.v, b.v)}; }
    friend Sse2 spoiled(Sse2 a, Sse2 mask) { return {_mm_or_ps(a.v, mask.v)}; }
};
using Lanes = Sse2;

#endif

// a[I], a[J], b[K], b[M].
template <int I, int J, int K, int M>
Lanes pick(Lanes a, Lanes b) {
    return Lanes::shuffle < I | J << 2 | K << 4 | M << 6 > (a, b);
}

template <std::size_t Stride>
inline void readPoints(const float* from, Points<Lanes>& p) {
    const auto at = [&](std::size_t i) { return Lanes::loadGroups(from + i, 4 * Stride); };
    if constexpr (Stride == 3) {
        // Four floats in a row start and end with the same coordinate.
        p = {pick<0, 3, 0, 3>(at(0), at(6)), pick<0, 3, 0, 3>(at(1), at(7)),
             pick<0, 3, 0, 3>(at(2), at(8))};
    } else {
        const Lanes a = at(0), b = at(4), c = at(8), d = at(12);
        const Lanes first = pick<0, 1, 0, 1>(a, b);
        const Lanes last = pick<0, 1, 0, 1>(c, d);
        p = {pick<0, 2, 0, 2>(first, last), pick<1, 3, 1, 3>(first, last),
             pick<0, 2, 0, 2>(pick<2, 2, 2, 2>(a, b), pick<2, 2, 2, 2>(c, d))};
    }
}

template <std::size_t Stride>
inline void writePoints(const Points<Lanes>& p, float* to) {
    const Lanes evenXy = pick<0, 2, 0, 2>(p.x, p.y);
    if constexpr (Stride == 3) {
        const Lanes oddYz = pick<1, 3, 1, 3>(p.y, p.z);
        const Lanes evenZOddX = pick<0, 2, 1, 3>(p.z, p.x);
        pick<0, 2, 0, 2>(evenXy, evenZOddX).storeGroups(to, 4 * Stride);
        pick<0, 2, 1, 3>(oddYz, evenXy).storeGroups(to + 4, 4 * Stride);
        pick<1, 3, 1, 3>(evenZOddX, oddYz).storeGroups(to + 8, 4 * Stride);
    } else {
        const Lanes oddXy = pick<1, 3, 1, 3>(p.x, p.y);
        pick<0, 2, 0, 0>(evenXy, p.z).storeGroups(to, 4 * Stride);
        pick<0, 2, 1, 1>(oddXy, p.z).storeGroups(to + 4, 4 * Stride);
        pick<1, 3, 2, 2>(evenXy, p.z).storeGroups(to + 8, 4 * Stride);
        pick<1, 3, 3, 3>(oddXy, p.z).storeGroups(to + 12, 4 * Stride);
    }
}

#elif defined(__aarch64__) && defined(__ARM_NEON)

struct Neon {
    static constexpr std::size_t width = 4;
    float32x4_t v;

    static Neon all(float value) { return {vdupq_n_f32(value)}; }
    static Neon load(const float* from) { return {vld1q_f32(from)}; }

    friend Neon operator+(Neon a, Neon b) { return {vaddq_f32(a.v, b.v)}; }
    friend Neon operator-(Neon a, Neon b) { return {vsubq_f32(a.v, b.v)}; }
    friend Neon operator*(Neon a, Neon b) { return {vmulq_f32(a.v, b.v)}; }
    friend Neon operator/(Neon a, Neon b) { return {vdivq_f32(a.v, b.v)}; }
    friend Neon unlessAbove(Neon a, Neon b) {
        return {vreinterpretq_f32_u32(vmvnq_u32(vcgtq_f32(a.v, b.v)))};
    }
    friend Neon spoiled(Neon a, Neon mask) {
        return {vbslq_f32(vreinterpretq_u32_f32(mask.v), mask.v, a.v)};
    }
};
using Lanes = Neon;

template <std::size_t Stride>
inline void readPoints(const float* from, Points<Lanes>& p) {
    if constexpr (Stride == 3) {
        const float32x4x3_t read = vld3q_f32(from);
        p = {{read.val[0]}, {read.val[1]}, {read.val[2]}};
    } else {
        const float32x4x4_t read = vld4q_f32(from);
        p = {{read.val[0]}, {read.val[1]}, {read.val[2]}};
    }
}

template <std::size_t Stride>
inline void writePoints(const Points<Lanes>& p, float* to) {
    if constexpr (Stride == 3) {
        const float32x4x3_t written{{p.x.v, p.y.v, p.z.v}};
        vst3q_f32(to, written);
    } else {
        const float32x4x4_t written{{p.x.v, p.y.v, p.z.v, p.z.v}};
        vst4q_f32(to, written);
    }
}

#else

struct Single {
    static constexpr std::size_t width = 1;
    float v;

    static Single all(float value) { return {value}; }
    static Single load(const float* from) { return {*from}; }

    friend Single operator+(Single a, Single b) { return {a.v + b.v}; }
    friend Single operator-(Single a, Single b) { return {a.v - b.v}; }
    friend Single operator*(Single a, Single b) { return {a.v * b.v}; }
    friend Single operator/(Single a, Single b) { return {a.v / b.v}; }
    friend Single unlessAbove(Single a, Single b) { return {a.v > b.v ? 0.0f : 1.0f}; }
    friend Single spoiled(Single a, Single mask) {
        return {mask.v == 0 ? a.v : float(notANumber())};
    }
};
using Lanes = Single;

template <std::size_t Stride>
inline void readPoints(const float* from, Points<Lanes>& p) {
    p = {{from[0]}, {from[1]}, {from[2]}};
}

template <std::size_t Stride>
inline void writePoints(const Points<Lanes>& p, float* to) {
    to[0] = p.x.v;
    to[1] = p.y.v;
    to[2] = p.z.v;
}

#endif

} // namespace frusta::detail

#endif
