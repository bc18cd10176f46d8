// The inverse of a projection matrix, in closed form where its shape allows.

#ifndef FRUSTA_INVERSE_HPP
#define FRUSTA_INVERSE_HPP

#include "projection.hpp"

FRUSTA_WARNINGS_PUSH

#include "detail/camera/matrix_errors.hpp"
#include "detail/math/inverse.hpp"

namespace frusta {

/// Returns the inverse of a projection, from clip space to eye space. A plain perspective or
/// orthographic matrix is inverted in closed form, and any other by Gauss-Jordan elimination.
/// Throws `InvalidArgument` if `projection` is singular or not finite, or if its inverse does not
/// fit in `T`.
template <class T, glm::qualifier Q>
[[nodiscard]] inline glm::mat<4, 4, T, Q> inverseProjection(const glm::mat<4, 4, T, Q>& projection);

// ---- Implementation -----------------------------------------------------------------------------

namespace detail {

// Returns whether `one` is 1 or -1 and every other value is 0 or -0. It works on the values' bits,
// so that all of them cost one comparison.
template <class T, class... Zeros>
inline bool isOneAndZeros(T one, Zeros... zeros) noexcept {
    const auto bits = [](T value) {
        std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint64_t> word = 0;
        std::memcpy(&word, &value, sizeof word);
        return word;
    };
    const auto differences = ((bits(one) ^ bits(1)) | ... | bits(zeros));
    return (differences << 1) == 0; // The shift drops the sign bit.
}

// Returns whether a closed-form inverse is finite, from the three entries that it divided by and
// the sum of its offsets. They are added and not multiplied, because the product of a microscope's
// scales would overflow. A divisor of 0 makes `offsets` infinite or NaN, unless fast math has
// replaced 0 times infinity with 0. So there the reciprocals join the sum.
template <class T>
inline bool isClosedFormValid(T xDivisor, T yDivisor, T zDivisor, T offsets) noexcept {
#if defined(FRUSTA_FAST_MATH)
    offsets += 1 / xDivisor + 1 / yDivisor + 1 / zDivisor;
#endif
    return allFinite((xDivisor + yDivisor) + (zDivisor + offsets));
}

// Inverts any matrix in double, or fails. It is kept out of line, so that the closed forms are
// small enough to inline.
template <class T, glm::qualifier Q>
FRUSTA_NOINLINE glm::mat<4, 4, T, Q> generalInverse(const glm::mat<4, 4, T, Q>& projection) {
    const glm::dmat4 wide(projection);
    const Inversion inversion = invert(wide);
    if (inversion.error != Error::Ok) {
        failForProjection("inverseProjection", inversion.error, wide);
    }
    return narrowOrFail<T, Q>("inverseProjection", inversion.inverse, wide);
}

} // namespace detail

// The two closed forms, written row by row. The entry s is 1 or -1, so it is its own reciprocal.
//
//     perspective    inverse                     orthographic   inverse
//     a  0  p  0     1/a  0    0    -s p/a       a  0  0  p     1/a  0    0    -s p/a
//     0  b  q  0     0    1/b  0    -s q/b       0  b  0  q     0    1/b  0    -s q/b
//     0  0  r  c     0    0    0     s           0  0  c  r     0    0    1/c  -s r/c
//     0  0  s  0     0    0    1/c  -s r/c       0  0  0  s     0    0    0     s
template <class T, glm::qualifier Q>
inline glm::mat<4, 4, T, Q> inverseProjection(const glm::mat<4, 4, T, Q>& projection) {
    using Column = typename glm::mat<4, 4, T, Q>::col_type;
    const glm::mat<4, 4, T, Q>& m = projection; // Indexed as m[column][row].
    const T zero = 0;

    if (detail::isOneAndZeros(m[2][3], m[0][1], m[0][2], m[0][3], m[1][0], m[1][2], m[1][3],
                              m[3][0], m[3][1], m[3][3])) {
        // The matrix has the shape of a perspective.
        const T inverseA = 1 / m[0][0];
        const T inverseB = 1 / m[1][1];
        const T inverseC = 1 / m[3][2];
        const T sign = m[2][3];
        const Column last(-sign * m[2][0] * inverseA, -sign * m[2][1] * inverseB, sign,
                          -sign * m[2][2] * inverseC);
        if (detail::isClosedFormValid(m[0][0], m[1][1], m[3][2], last.x + last.y + last.w)) {
            return {Column(inverseA, zero, zero, zero), Column(zero, inverseB, zero, zero),
                    Column(zero, zero, zero, inverseC), last};
        }
    } else if (detail::isOneAndZeros(m[3][3], m[0][1], m[0][2], m[0][3], m[1][0], m[1][2], m[1][3],
                                     m[2][0], m[2][1], m[2][3])) {
        // The matrix has the shape of an orthographic projection.
        const T inverseA = 1 / m[0][0];
        const T inverseB = 1 / m[1][1];
        const T inverseC = 1 / m[2][2];
        const T sign = m[3][3];
        const Column last(-sign * m[3][0] * inverseA, -sign * m[3][1] * inverseB,
                          -sign * m[3][2] * inverseC, sign);
        if (detail::isClosedFormValid(m[0][0], m[1][1], m[2][2], last.x + last.y + last.z)) {
            return {Column(inverseA, zero, zero, zero), Column(zero, inverseB, zero, zero),
                    Column(zero, zero, inverseC, zero), last};
        }
    }
    return detail::generalInverse(m);
}

} // namespace frusta

FRUSTA_WARNINGS_POP

#endif
