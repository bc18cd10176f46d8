// Small tools for single numbers: values that -ffast-math cannot optimize away, narrowing without
// overflow, and the type aliases that the public signatures use.

#ifndef FRUSTA_DETAIL_MATH_SCALAR_HPP
#define FRUSTA_DETAIL_MATH_SCALAR_HPP

#include "../../projection.hpp"

#include <cmath>
#include <cstring>

// Keeps a rare path out of its caller's code.
#if defined(__GNUC__)
#define FRUSTA_NOINLINE [[gnu::noinline]]
#elif defined(_MSC_VER)
#define FRUSTA_NOINLINE __declspec(noinline)
#else
#define FRUSTA_NOINLINE
#endif

namespace frusta::detail {

// Parameter types that take no part in template argument deduction. T comes from the matrix beside
// them, and the argument converts to it, so a caller may pass 10 or 0.5 with a float matrix.
template <class T>
using Scalar = std::common_type_t<T>;
template <class T>
using Vec2 = glm::vec<2, Scalar<T>>;
template <class T>
using Vec4 = glm::vec<4, Scalar<T>>;

// The more precise of two floating-point types.
template <class A, class B>
using Wider = std::common_type_t<A, B>;

// Returns its argument, but hides from the compiler where it came from. This is an optimization
// barrier: fast math cannot reorder a sum across it, or assume anything about the value.
template <class T>
T opaque(T value) noexcept {
    const T* const volatile address = &value;
    return *address;
}

// Returns the double with this IEEE 754 bit pattern. Under fast math, a compiler that sees a NaN or
// an infinity takes that path to be impossible, and drops it. So the bits are hidden.
inline double fromBits(std::uint64_t bits) noexcept {
    const std::uint64_t hidden = opaque(bits);
    double value = 0;
    std::memcpy(&value, &hidden, sizeof value);
    return value;
}
inline double positiveInfinity() noexcept {
    return fromBits(0x7ff0'0000'0000'0000);
}
inline double notANumber() noexcept {
    return fromBits(0x7ff8'0000'0000'0000);
}

// Returns the greater of two numbers, or b if either is NaN.
constexpr double maximum(double a, double b) noexcept {
    return a > b ? a : b;
}

// Rounds to T. A value that is too large becomes infinity without raising an overflow exception.
// The value may be a NaN, on which `>` would trap, and under MSVC so would magnitude().
template <class T>
T narrowOrInfinity(double value) noexcept {
    return T(std::isgreater(std::abs(value), largest<T>) ? std::copysign(positiveInfinity(), value)
                                                         : value);
}

} // namespace frusta::detail

#endif
