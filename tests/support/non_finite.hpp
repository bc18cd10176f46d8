// NaN and infinity in tests that must also run under -ffast-math.
//
// There frusta still rejects either in a field or a matrix. But it is undefined to pass one to a
// query on a point or a shape, subnormal numbers may count as 0, and the sign of a zero has no
// meaning. A test that has only such input is tagged [nonfinite], and tests/toolchains/run leaves
// it out there. A test that has other input too asks runsNonFinite() or passable(). Both ways, it
// is reported as not run.
#pragma once

#include "main.hpp"

#include <bit>
#include <cstdint>
#include <initializer_list>
#include <vector>

namespace test {

#if defined(__FAST_MATH__) || defined(_M_FP_FAST)
inline constexpr bool isFastMath = true;
#else
inline constexpr bool isFastMath = false;
#endif

// These are made from their bits at run time. Under -ffast-math, a compiler that can see such a
// value may replace it with any other.
inline const volatile std::uint32_t floatInfinityBits = 0x7f80'0000U, floatNaNBits = 0x7fc0'0000U;
inline const float infinity = std::bit_cast<float>(std::uint32_t(floatInfinityBits));
inline const float notANumber = std::bit_cast<float>(std::uint32_t(floatNaNBits));

/// Returns the bits of a number, widened to double. It reads them through a volatile from where the
/// number is stored, so the compiler cannot assume that they are finite.
template <class T>
std::uint64_t bitsOf(const T& value) {
    const volatile double wide = static_cast<const volatile T&>(value);
    return std::bit_cast<std::uint64_t>(double(wide));
}
inline constexpr std::uint64_t infinityBits = 0x7ff0'0000'0000'0000U;
inline constexpr std::uint64_t allButSignBit = 0x7fff'ffff'ffff'ffffU;

/// These stand in for std::isnan, std::isinf and std::isfinite, which -ffast-math replaces with
/// constants.
template <class T>
bool isNaN(const T& value) {
    return (bitsOf(value) & allButSignBit) > infinityBits;
}
template <class T>
bool isInfinite(const T& value) {
    return (bitsOf(value) & allButSignBit) == infinityBits;
}
template <class T>
bool isFinite(const T& value) {
    return (bitsOf(value) & allButSignBit) < infinityBits;
}
template <class T>
bool isPositiveInfinity(const T& value) {
    return bitsOf(value) == infinityBits;
}

/// Returns whether a check may query a NaN or an infinity, or rely on a subnormal number. Under
/// -ffast-math it may not, and this says so once for each test.
inline bool runsNonFinite() {
    if (isFastMath) {
        reportNotRun("the non-finite input");
    }
    return !isFastMath;
}

/// Returns the values that may be passed to a query in this build.
template <class T>
std::vector<T> passable(std::initializer_list<T> values) {
    std::vector<T> kept;
    for (const T& value : values) {
        if (isFinite(value) || runsNonFinite()) {
            kept.push_back(value);
        }
    }
    return kept;
}

} // namespace test
