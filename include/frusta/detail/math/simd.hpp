// SIMD vectors with one interface on SSE2, AVX and NEON, and a portable fallback in plain C++. The
// build's own flags choose the instruction set; nothing is detected at run time.
//
// `SimdFloat` is the widest vector of floats, and `Simd4<T>` has four lanes of float or double.
// Each type has `width`, the four arithmetic operators, and these:
//   splat(x)                   x in every lane
//   load(), store()            unaligned memory access
//   fromVec3(v)                (x, y, z, 0); on four lanes only
//   minimum(a, b)              the lesser in each lane, and b where only a is NaN
//   maximum(a, b)              the greater in each lane, and b where only a is NaN
//   atLeastZero(a)             0 where a is negative, and a in the other lanes, even if it is NaN
//   absolute(a)                the magnitude of each lane
//   lessThanMask(a, b)         an int with a bit for each lane where a < b
//   unorderedMask(a, b)        an int with a bit for each lane where a or b is NaN
//   nanUnlessGreater(x, a, b)  x where a > b, and NaN in the other lanes
//   infinityIfAtMostZero(x, a) infinity where a <= 0, and x in the other lanes
//   opaque(a)                  a, behind the optimization barrier that scalar.hpp describes
//   shuffle<I, J, K, M>(a, b)  (a[I], a[J], b[K], b[M]), within each group of four lanes

#ifndef FRUSTA_DETAIL_MATH_SIMD_HPP
#define FRUSTA_DETAIL_MATH_SIMD_HPP

#include "matrix.hpp"

#include <cstddef>

// All SIMD code lies in an inline namespace that is named after the instruction set. Files built
// for different instruction sets then share none of its symbols, and can be linked together.
#if defined(__AVX__)
#define FRUSTA_SIMD_NAMESPACE avx
#include <immintrin.h>
#elif defined(__SSE2__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define FRUSTA_SIMD_NAMESPACE sse2
#include <emmintrin.h>
#elif defined(__aarch64__) && defined(__ARM_NEON) && !defined(__CUDACC__)
// nvcc cannot parse GCC's <arm_neon.h>, so on ARM a CUDA file gets the portable fallback.
#define FRUSTA_SIMD_NAMESPACE neon
#include <arm_neon.h>
#else
#define FRUSTA_SIMD_NAMESPACE portable
#endif

// Hides a SIMD register from the optimizer. In GCC and Clang an empty asm statement does so at no
// cost. MSVC reorders nothing unless it is given /fp:fast. Otherwise the value goes through memory.
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define FRUSTA_HIDE_REGISTER(value) __asm__("" : "+x"(value))
#elif defined(__GNUC__) && defined(__aarch64__)
#define FRUSTA_HIDE_REGISTER(value) __asm__("" : "+w"(value))
#elif defined(_MSC_VER) && !defined(_M_FP_FAST)
#define FRUSTA_HIDE_REGISTER(value) (void)(value)
#else
#define FRUSTA_HIDE_REGISTER(value) (value) = ::frusta::detail::opaque(value)
#endif

namespace frusta::detail {
inline namespace FRUSTA_SIMD_NAMESPACE {

// The bits of a float that is +infinity.
inline constexpr int infinityBits = 0x7f80'0000;

// One 3D vector for each lane, as a structure of arrays. L is a SIMD vector type.
template <class L>
struct SimdVec3 {
    L x, y, z;
};

// Four lanes in plain C++, for double and for processors with none of the instruction sets below.
template <class T>
struct Portable {
    static constexpr std::size_t width = 4;
    T v[4];

    using P = Portable;
    template <class Lane>
    static P each(Lane lane) {
        return {{lane(0), lane(1), lane(2), lane(3)}};
    }
    template <class Test>
    static int bits(Test test) {
        return int(test(0)) | int(test(1)) << 1 | int(test(2)) << 2 | int(test(3)) << 3;
    }
    static P splat(T value) { return {{value, value, value, value}}; }
    static P fromVec3(const glm::vec<3, T>& p) { return {{p.x, p.y, p.z, 0}}; }
    static P load(const T* from, std::size_t /*gap*/ = 4) {
        return each([&](int i) { return from[i]; });
    }
    void store(T* to, std::size_t /*gap*/) const { std::memcpy(to, v, sizeof v); }
    template <int I, int J, int K, int M>
    static P shuffle(P a, P b) {
        return {{a.v[I], a.v[J], b.v[K], b.v[M]}};
    }

    // clang-format off
    friend P operator+(P a, P b) { return each([&](int i) { return a.v[i] + b.v[i]; }); }
    friend P operator-(P a, P b) { return each([&](int i) { return a.v[i] - b.v[i]; }); }
    friend P operator*(P a, P b) { return each([&](int i) { return a.v[i] * b.v[i]; }); }
    friend P operator/(P a, P b) { return each([&](int i) { return a.v[i] / b.v[i]; }); }
    friend P minimum(P a, P b) { return each([&](int i) { return a.v[i] < b.v[i] ? a.v[i] : b.v[i]; }); }
    friend P maximum(P a, P b) { return each([&](int i) { return a.v[i] > b.v[i] ? a.v[i] : b.v[i]; }); }
    friend P atLeastZero(P a) { return each([&](int i) { return a.v[i] < 0 ? 0 : a.v[i]; }); }
    friend P absolute(P a) { return each([&](int i) { return std::abs(a.v[i]); }); }
    friend int lessThanMask(P a, P b) { return bits([&](int i) { return a.v[i] < b.v[i]; }); }
    // clang-format on
    friend int unorderedMask(P a, P b) {
        return bits([&](int i) { return !isNumber(a.v[i]) || !isNumber(b.v[i]); });
    }
    friend P nanUnlessGreater(P x, P a, P b) {
        return each([&](int i) { return a.v[i] > b.v[i] ? x.v[i] : T(notANumber()); });
    }
    friend P infinityIfAtMostZero(P x, P a) {
        return each([&](int i) { return a.v[i] <= 0 ? T(positiveInfinity()) : x.v[i]; });
    }
};

#if defined(__AVX__) || defined(__SSE2__) || (defined(_M_X64) && !defined(_M_ARM64EC))

struct Sse2 {
    static constexpr std::size_t width = 4;
    __m128 v;

    static Sse2 splat(float value) { return {_mm_set1_ps(value)}; }
    static __m128 hiddenBits(int bits) {
        __m128i lanes = _mm_set1_epi32(bits);
        FRUSTA_HIDE_REGISTER(lanes);
        return _mm_castsi128_ps(lanes);
    }
    static Sse2 fromVec3(const glm::vec<3, float>& p) {
        double xy = 0; // x and y come in one load, and nothing past z is read.
        std::memcpy(&xy, &p, sizeof xy);
        return {_mm_movelh_ps(_mm_castpd_ps(_mm_set_sd(xy)), _mm_set_ss(p.z))};
    }
    static Sse2 load(const float* from, std::size_t /*gap*/ = 4) { return {_mm_loadu_ps(from)}; }
    void store(float* to, std::size_t /*gap*/) const { _mm_storeu_ps(to, v); }
    template <int I, int J, int K, int M>
    static Sse2 shuffle(Sse2 a, Sse2 b) {
        return {_mm_shuffle_ps(a.v, b.v, I | J << 2 | K << 4 | M << 6)};
    }

    friend Sse2 operator+(Sse2 a, Sse2 b) { return {_mm_add_ps(a.v, b.v)}; }
    friend Sse2 operator-(Sse2 a, Sse2 b) { return {_mm_sub_ps(a.v, b.v)}; }
    friend Sse2 operator*(Sse2 a, Sse2 b) { return {_mm_mul_ps(a.v, b.v)}; }
    friend Sse2 operator/(Sse2 a, Sse2 b) { return {_mm_div_ps(a.v, b.v)}; }
    friend Sse2 minimum(Sse2 a, Sse2 b) { return {_mm_min_ps(a.v, b.v)}; }
    friend Sse2 maximum(Sse2 a, Sse2 b) { return {_mm_max_ps(a.v, b.v)}; }
    friend Sse2 atLeastZero(Sse2 a) { return {_mm_max_ps(_mm_setzero_ps(), a.v)}; }
    friend Sse2 absolute(Sse2 a) {
        return {_mm_and_ps(a.v, _mm_castsi128_ps(_mm_set1_epi32(0x7fffffff)))};
    }
    friend int lessThanMask(Sse2 a, Sse2 b) { return _mm_movemask_ps(_mm_cmplt_ps(a.v, b.v)); }
    friend int unorderedMask(Sse2 a, Sse2 b) { return _mm_movemask_ps(_mm_cmpunord_ps(a.v, b.v)); }
    friend Sse2 opaque(Sse2 a) {
        FRUSTA_HIDE_REGISTER(a.v);
        return a;
    }
    // A lane of all ones is a NaN. The masks are hidden, so that fast math sees only bits here.
    friend Sse2 nanUnlessGreater(Sse2 x, Sse2 a, Sse2 b) {
        const __m128 isGreater = opaque(Sse2{_mm_cmpgt_ps(a.v, b.v)}).v;
        return {_mm_or_ps(x.v, _mm_xor_ps(isGreater, hiddenBits(-1)))};
    }
    friend Sse2 infinityIfAtMostZero(Sse2 x, Sse2 a) {
        const __m128 mask = opaque(Sse2{_mm_cmple_ps(a.v, _mm_setzero_ps())}).v;
        return {_mm_or_ps(_mm_andnot_ps(mask, x.v), _mm_and_ps(mask, hiddenBits(infinityBits)))};
    }
};
using Simd4Float = Sse2;

#elif defined(__aarch64__) && defined(__ARM_NEON) && !defined(__CUDACC__)

struct Neon {
    static constexpr std::size_t width = 4;
    float32x4_t v;

    static int bits(uint32x4_t mask) {
        return int(vaddvq_u32(vandq_u32(mask, uint32x4_t{1, 2, 4, 8})));
    }
    static Neon splat(float value) { return {vdupq_n_f32(value)}; }
    static Neon fromVec3(const glm::vec<3, float>& p) { return {float32x4_t{p.x, p.y, p.z, 0}}; }
    static Neon load(const float* from, std::size_t /*gap*/ = 4) { return {vld1q_f32(from)}; }
    void store(float* to, std::size_t /*gap*/) const { vst1q_f32(to, v); }
    template <int I, int J, int K, int M>
    static Neon shuffle(Neon a, Neon b) {
        return {float32x4_t{a.v[I], a.v[J], b.v[K], b.v[M]}};
    }

    friend Neon operator+(Neon a, Neon b) { return {vaddq_f32(a.v, b.v)}; }
    friend Neon operator-(Neon a, Neon b) { return {vsubq_f32(a.v, b.v)}; }
    friend Neon operator*(Neon a, Neon b) { return {vmulq_f32(a.v, b.v)}; }
    friend Neon operator/(Neon a, Neon b) { return {vdivq_f32(a.v, b.v)}; }
    friend Neon minimum(Neon a, Neon b) { return {vminnmq_f32(a.v, b.v)}; }
    friend Neon maximum(Neon a, Neon b) { return {vmaxnmq_f32(a.v, b.v)}; }
    friend Neon atLeastZero(Neon a) { return {vmaxq_f32(a.v, vdupq_n_f32(0))}; }
    friend Neon absolute(Neon a) { return {vabsq_f32(a.v)}; }
    friend int lessThanMask(Neon a, Neon b) { return bits(vcltq_f32(a.v, b.v)); }
    friend int unorderedMask(Neon a, Neon b) {
        return bits(vmvnq_u32(vandq_u32(vceqq_f32(a.v, a.v), vceqq_f32(b.v, b.v))));
    }
    friend Neon opaque(Neon a) {
        FRUSTA_HIDE_REGISTER(a.v);
        return a;
    }
    // A lane of all ones is a NaN. The masks are hidden, so that fast math sees only bits here.
    friend Neon nanUnlessGreater(Neon x, Neon a, Neon b) {
        uint32x4_t mask = vcgtq_f32(a.v, b.v);
        FRUSTA_HIDE_REGISTER(mask);
        return {vreinterpretq_f32_u32(vornq_u32(vreinterpretq_u32_f32(x.v), mask))};
    }
    friend Neon infinityIfAtMostZero(Neon x, Neon a) {
        uint32x4_t mask = vclezq_f32(a.v);
        FRUSTA_HIDE_REGISTER(mask);
        return {vreinterpretq_f32_u32(
            vbslq_u32(mask, vdupq_n_u32(infinityBits), vreinterpretq_u32_f32(x.v)))};
    }
};
using Simd4Float = Neon;

#else
using Simd4Float = Portable<float>;
#endif

#if defined(__AVX__)

// Eight lanes, as two groups of four. Where a load or store takes a `gap`, the second group lies
// that many floats after the first in memory.
struct Avx {
    static constexpr std::size_t width = 8;
    __m256 v;

    static Avx splat(float value) { return {_mm256_set1_ps(value)}; }
    static __m256 hiddenBits(int bits) {
        __m256i lanes = _mm256_set1_epi32(bits);
        FRUSTA_HIDE_REGISTER(lanes);
        return _mm256_castsi256_ps(lanes);
    }
    static Avx load(const float* from) { return {_mm256_loadu_ps(from)}; }
    // These two spell out _mm256_loadu2_m128 and _mm256_storeu2_m128, which GCC 9 lacks.
    static Avx load(const float* from, std::size_t gap) {
        const __m256 firstGroup = _mm256_castps128_ps256(_mm_loadu_ps(from));
        return {_mm256_insertf128_ps(firstGroup, _mm_loadu_ps(from + gap), 1)};
    }
    void store(float* to, std::size_t gap) const {
        _mm_storeu_ps(to, _mm256_castps256_ps128(v));
        _mm_storeu_ps(to + gap, _mm256_extractf128_ps(v, 1));
    }
    template <int I, int J, int K, int M>
    static Avx shuffle(Avx a, Avx b) {
        return {_mm256_shuffle_ps(a.v, b.v, I | J << 2 | K << 4 | M << 6)};
    }

    friend Avx operator+(Avx a, Avx b) { return {_mm256_add_ps(a.v, b.v)}; }
    friend Avx operator-(Avx a, Avx b) { return {_mm256_sub_ps(a.v, b.v)}; }
    friend Avx operator*(Avx a, Avx b) { return {_mm256_mul_ps(a.v, b.v)}; }
    friend Avx operator/(Avx a, Avx b) { return {_mm256_div_ps(a.v, b.v)}; }
    friend Avx minimum(Avx a, Avx b) { return {_mm256_min_ps(a.v, b.v)}; }
    friend Avx maximum(Avx a, Avx b) { return {_mm256_max_ps(a.v, b.v)}; }
    friend Avx atLeastZero(Avx a) { return {_mm256_max_ps(_mm256_setzero_ps(), a.v)}; }
    friend Avx absolute(Avx a) {
        return {_mm256_and_ps(a.v, _mm256_castsi256_ps(_mm256_set1_epi32(0x7fffffff)))};
    }
    friend int lessThanMask(Avx a, Avx b) {
        return _mm256_movemask_ps(_mm256_cmp_ps(a.v, b.v, _CMP_LT_OQ));
    }
    friend int unorderedMask(Avx a, Avx b) {
        return _mm256_movemask_ps(_mm256_cmp_ps(a.v, b.v, _CMP_UNORD_Q));
    }
    friend Avx opaque(Avx a) {
        FRUSTA_HIDE_REGISTER(a.v);
        return a;
    }
    // A lane of all ones is a NaN. The masks are hidden, so that fast math sees only bits here.
    friend Avx nanUnlessGreater(Avx x, Avx a, Avx b) {
        const __m256 isGreater = opaque(Avx{_mm256_cmp_ps(a.v, b.v, _CMP_GT_OQ)}).v;
        return {_mm256_or_ps(x.v, _mm256_xor_ps(isGreater, hiddenBits(-1)))};
    }
    friend Avx infinityIfAtMostZero(Avx x, Avx a) {
        const __m256 mask = opaque(Avx{_mm256_cmp_ps(a.v, _mm256_setzero_ps(), _CMP_LE_OQ)}).v;
        return {_mm256_or_ps(_mm256_andnot_ps(mask, x.v),
                             _mm256_and_ps(mask, hiddenBits(infinityBits)))};
    }
};
using SimdFloat = Avx;

#else
using SimdFloat = Simd4Float;
#endif

template <class T>
using Simd4 = std::conditional_t<std::is_same_v<T, float>, Simd4Float, Portable<T>>;

template <int I, int J, int K, int M, class L>
L shuffle(L a, L b) {
    return L::template shuffle<I, J, K, M>(a, b);
}

template <class L>
SimdVec3<L> splatVec3(const glm::dvec3& v) {
    return {L::splat(float(v.x)), L::splat(float(v.y)), L::splat(float(v.z))};
}

// The floats from one glm::vec3 to the next in an array: 3, or 4 if glm aligns its vectors.
inline constexpr std::size_t vec3Stride = sizeof(glm::vec<3, float>) / sizeof(float);

// Loads one point for each lane from an array with `Stride` floats per point, and transposes them
// into a structure of arrays. With a stride of 4, `w` receives the fourth float of each point.
template <std::size_t Stride>
FRUSTA_INLINE SimdVec3<SimdFloat> readPoints(const float* from, SimdFloat* w = nullptr) {
    const auto at = [&](std::size_t i) { return SimdFloat::load(from + i, 4 * Stride); };
    if constexpr (Stride == 3) {
        // Any four consecutive floats start and end with the same coordinate of two points.
        return {shuffle<0, 3, 0, 3>(at(0), at(6)), shuffle<0, 3, 0, 3>(at(1), at(7)),
                shuffle<0, 3, 0, 3>(at(2), at(8))};
    } else {
        const SimdFloat a = at(0), b = at(4), c = at(8), d = at(12);
        const SimdFloat firstXy = shuffle<0, 1, 0, 1>(a, b), lastXy = shuffle<0, 1, 0, 1>(c, d);
        const SimdFloat firstZw = shuffle<2, 3, 2, 3>(a, b), lastZw = shuffle<2, 3, 2, 3>(c, d);
        if (w != nullptr) {
            *w = shuffle<1, 3, 1, 3>(firstZw, lastZw);
        }
        return {shuffle<0, 2, 0, 2>(firstXy, lastXy), shuffle<1, 3, 1, 3>(firstXy, lastXy),
                shuffle<0, 2, 0, 2>(firstZw, lastZw)};
    }
}

// Transposes one point for each lane back, and stores them with `Stride` floats per point.
template <std::size_t Stride>
FRUSTA_INLINE void writePoints(const SimdVec3<SimdFloat>& p, float* to) {
    const SimdFloat evenXy = shuffle<0, 2, 0, 2>(p.x, p.y);
    if constexpr (Stride == 3) {
        const SimdFloat oddYz = shuffle<1, 3, 1, 3>(p.y, p.z);
        const SimdFloat evenZOddX = shuffle<0, 2, 1, 3>(p.z, p.x);
        shuffle<0, 2, 0, 2>(evenXy, evenZOddX).store(to, 4 * Stride);
        shuffle<0, 2, 1, 3>(oddYz, evenXy).store(to + 4, 4 * Stride);
        shuffle<1, 3, 1, 3>(evenZOddX, oddYz).store(to + 8, 4 * Stride);
    } else {
        const SimdFloat oddXy = shuffle<1, 3, 1, 3>(p.x, p.y);
        shuffle<0, 2, 0, 0>(evenXy, p.z).store(to, 4 * Stride);
        shuffle<0, 2, 1, 1>(oddXy, p.z).store(to + 4, 4 * Stride);
        shuffle<1, 3, 2, 2>(evenXy, p.z).store(to + 8, 4 * Stride);
        shuffle<1, 3, 3, 3>(oddXy, p.z).store(to + 12, 4 * Stride);
    }
}

} // namespace FRUSTA_SIMD_NAMESPACE
} // namespace frusta::detail

#endif
