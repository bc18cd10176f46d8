// Vector and matrix helpers in double, the type in which all set-up is computed. glm stores a
// matrix by columns, so m[column][row] is one entry, and `plane * m` multiplies a row vector by m.

#ifndef FRUSTA_DETAIL_MATH_MATRIX_HPP
#define FRUSTA_DETAIL_MATH_MATRIX_HPP

#include "scalar.hpp"

#include <glm/common.hpp>
#include <glm/ext/vector_double2.hpp>
#include <glm/ext/vector_double3.hpp>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

namespace frusta::detail {

inline glm::dvec4 rowOf(const glm::dmat4& m, int row) noexcept {
    return {m[0][row], m[1][row], m[2][row], m[3][row]};
}
inline glm::dmat4 fromRows(const glm::dvec4& x, const glm::dvec4& y, const glm::dvec4& z,
                           const glm::dvec4& w) noexcept {
    return glm::transpose(glm::dmat4(x, y, z, w));
}

inline bool isIdentity(const glm::dmat4& m) noexcept {
    // Under fast math a NaN may compare equal to anything. One in a column spreads to its sum.
    const auto equals = [](const glm::dvec4& column, const glm::dvec4& expected) {
        return isComparable(column.x + column.y + column.z + column.w) && column == expected;
    };
    return equals(m[0], {1, 0, 0, 0}) && equals(m[1], {0, 1, 0, 0}) && equals(m[2], {0, 0, 1, 0}) &&
           equals(m[3], {0, 0, 0, 1});
}

// Returns the absolute value of each component. glm::abs compiles to a comparison and a branch.
inline glm::dvec3 absolute(const glm::dvec3& v) noexcept {
    return {magnitude(v.x), magnitude(v.y), magnitude(v.z)};
}
inline glm::dvec4 absolute(const glm::dvec4& v) noexcept {
    return {magnitude(v.x), magnitude(v.y), magnitude(v.z), magnitude(v.w)};
}
inline glm::dmat4 absolute(const glm::dmat4& m) noexcept {
    return {absolute(m[0]), absolute(m[1]), absolute(m[2]), absolute(m[3])};
}

// Return the lesser and the greater of each pair of components.
inline glm::dvec3 minimum(const glm::dvec3& a, const glm::dvec3& b) noexcept {
    return {minimum(a.x, b.x), minimum(a.y, b.y), minimum(a.z, b.z)};
}
inline glm::dvec3 maximum(const glm::dvec3& a, const glm::dvec3& b) noexcept {
    return {maximum(a.x, b.x), maximum(a.y, b.y), maximum(a.z, b.z)};
}

inline glm::dvec3 perspectiveDivide(const glm::dvec4& point) noexcept {
    return glm::dvec3(point) / point.w;
}

// Divides every entry, so that one which equals the divisor becomes exactly 1. Fast math would
// multiply them all by the reciprocal instead, and 49 * (1 / 49) is less than 1.
inline glm::dmat4 dividedExactly(glm::dmat4 m, double divisor) noexcept {
    for (int column = 0; column < 4; ++column) {
        for (int row = 0; row < 4; ++row) {
            m[column][row] /= opaque(divisor);
        }
    }
    return m;
}

// Returns m times a translation, which moves points by `offset` before m takes them.
inline glm::dmat4 translatedBefore(const glm::dmat4& m, const glm::dvec3& offset) noexcept {
    return {m[0], m[1], m[2], m * glm::dvec4(offset, 1)};
}

// Returns a translation times m, which moves points by `offset` after m has taken them.
inline glm::dmat4 translatedAfter(const glm::dmat4& m, const glm::dvec3& offset) noexcept {
    const glm::dvec4 shift(offset, 0);
    return {m[0] + shift * m[0].w, m[1] + shift * m[1].w, m[2] + shift * m[2].w,
            m[3] + shift * m[3].w};
}

// Returns the view matrix of a camera at `eye` whose orthonormal axes, in world space, are x, y and
// z. Adding 0 turns -0 into 0.
inline glm::dmat4 viewFromAxes(const glm::dvec3& x, const glm::dvec3& y, const glm::dvec3& z,
                               const glm::dvec3& eye) noexcept {
    const auto row = [&](const glm::dvec3& axis) { return glm::dvec4(axis, -glm::dot(axis, eye)); };
    return fromRows(row(x), row(y), row(z), {0, 0, 0, 1}) + 0.0;
}

// Returns the largest of |x|, |y| and |z|. A w is ignored.
template <class Vector>
double largestXyzMagnitude(const Vector& v) noexcept {
    return maximum(maximum(magnitude(v.x), magnitude(v.y)), magnitude(v.z));
}

// Returns the length of (x, y, z), ignoring a w. The vector is scaled first, so that the squares
// neither overflow nor underflow.
template <class Vector>
double xyzLength(const Vector& v) noexcept {
    const double scale = largestXyzMagnitude(v);
    return scale == 0 ? 0 : scale * glm::length(glm::dvec3(v) / scale);
}

// Normalizes a vector of any nonzero length, however large or small.
inline glm::dvec3 unit(const glm::dvec3& v) noexcept {
    return glm::normalize(v / largestXyzMagnitude(v));
}

// Returns whether every component is finite and within the range of T.
template <class T, glm::length_t N>
FRUSTA_INLINE bool fitsIn(const glm::vec<N, double>& v) noexcept {
    bool all = fitsIn<T>(v.x) && fitsIn<T>(v.y);
    if constexpr (N > 2) {
        all = all && fitsIn<T>(v.z);
    }
    if constexpr (N > 3) {
        all = all && fitsIn<T>(v.w);
    }
    return all;
}
template <class T>
bool fitsIn(const glm::dmat4& m) noexcept {
#if defined(FRUSTA_FAST_MATH)
    // Reading bits is slower than comparing, so they are read once, of a sum. A NaN or an infinity
    // spreads through it. It may also reject entries within a factor of 16 of overflow.
    const glm::dvec4 sum = absolute(m[0]) + absolute(m[1]) + absolute(m[2]) + absolute(m[3]);
    return magnitudeFitsIn<T>(sum.x + sum.y + sum.z + sum.w);
#else
    return fitsIn<T>(m[0]) && fitsIn<T>(m[1]) && fitsIn<T>(m[2]) && fitsIn<T>(m[3]);
#endif
}

// Rounds each component to T, and returns it as a double. The values pass through a volatile
// because GCC 12's vectorizer drops a conversion to float that is widened again at once.
template <class T>
glm::dvec3 roundedTo(const glm::dvec3& v) noexcept {
    const volatile T x = T(v.x), y = T(v.y), z = T(v.z);
    return {double(x), double(y), double(z)};
}

} // namespace frusta::detail

#endif
