// Inverts a matrix that a caller passed in, or finds that it has no inverse.
//
// The method is Gauss-Jordan elimination with partial pivoting and a running error analysis: each
// entry carries a bound on its own rounding error, and counts as 0 when it lies within that bound.
// Unlike a test of the determinant, this tells a singular matrix from a sound one at any scale.

#ifndef FRUSTA_DETAIL_MATH_INVERSE_HPP
#define FRUSTA_DETAIL_MATH_INVERSE_HPP

#include "matrix.hpp"
#include "rounding.hpp"

#include <optional>
#include <utility>

namespace frusta::detail {

// One row of the elimination.
struct EliminationRow {
    glm::dvec4 entries; // This side becomes diagonal.
    glm::dvec4 inverse; // This side starts as the identity, and becomes the inverse.
    glm::dvec4 error;   // A bound on the rounding error of each of `entries`.
};

// Subtracts a multiple of the pivot row from another row, to clear its entry in column K. Returns
// that multiple.
template <int K>
FRUSTA_INLINE double clearEntry(EliminationRow& row, const EliminationRow& pivot) noexcept {
    const double factor = row.entries[K] / pivot.entries[K];
    for (int column = K + 1; column < 4; ++column) {
        row.entries[column] -= factor * pivot.entries[column];
    }
    row.inverse -= factor * pivot.inverse;
    return factor;
}

// Adds the error that clearEntry() made in a row. `size` is the magnitude of its multiple.
template <int K>
FRUSTA_INLINE void addError(EliminationRow& row, const EliminationRow& pivot,
                            double size) noexcept {
    // The factor and the product round once each. The difference rounds once, and one is spare.
    constexpr double rounding = roundingError<double>(2);
    const double factorError = (row.error[K] + size * pivot.error[K]) / magnitude(pivot.entries[K]);
    for (int column = K + 1; column < 4; ++column) {
        // The errors of the factor and of the pivot row, and the new roundings.
        row.error[column] += (factorError + rounding * size) * magnitude(pivot.entries[column]) +
                             size * pivot.error[column] +
                             (size == 0 ? 0 : rounding * magnitude(row.entries[column]));
    }
}

// Clears column K in every row but one, which becomes row K. Returns false if there is no pivot.
// K is a template parameter so that the indices are constants, which makes glm's operator[] free.
template <int K>
FRUSTA_INLINE bool eliminateColumn(EliminationRow (&rows)[4]) noexcept {
    // The pivot is the largest entry of the column that is more than rounding error.
    int pivot = K;
    double pivotSize = 0;
    for (int r = K; r < 4; ++r) {
        const double size = magnitude(rows[r].entries[K]);
        if (size > pivotSize && size > rows[r].error[K]) {
            pivot = r;
            pivotSize = size;
        }
    }
    if (pivotSize == 0) {
        return false;
    }
    if (pivot != K) {
        std::swap(rows[K], rows[pivot]);
    }
    // Most entries of a projection are exactly 0 to begin with. The rows above have had their turn
    // as the pivot, so their errors no longer matter.
    for (int r = 0; r < K; ++r) {
        if (rows[r].entries[K] != 0) {
            clearEntry<K>(rows[r], rows[K]);
        }
    }
    for (int r = K + 1; r < 4; ++r) {
        // An entry that was only rounded to 0 needs no clearing, but its error still spreads.
        if (rows[r].entries[K] != 0 || rows[r].error[K] != 0) {
            addError<K>(rows[r], rows[K], magnitude(clearEntry<K>(rows[r], rows[K])));
        }
    }
    return true;
}

// Returns the inverse, or no value if the matrix is singular to within rounding.
inline std::optional<glm::dmat4> tryInverse(const glm::dmat4& m) noexcept {
    const glm::dvec4 noError(0);
    EliminationRow rows[4] = {{rowOf(m, 0), {1, 0, 0, 0}, noError},
                              {rowOf(m, 1), {0, 1, 0, 0}, noError},
                              {rowOf(m, 2), {0, 0, 1, 0}, noError},
                              {rowOf(m, 3), {0, 0, 0, 1}, noError}};
    if (!(eliminateColumn<0>(rows) && eliminateColumn<1>(rows) && eliminateColumn<2>(rows) &&
          eliminateColumn<3>(rows))) {
        return std::nullopt;
    }
    return fromRows(rows[0].inverse / rows[0].entries.x, rows[1].inverse / rows[1].entries.y,
                    rows[2].inverse / rows[2].entries.z, rows[3].inverse / rows[3].entries.w);
}

// The inverse of a caller's matrix, or the reason that it has no finite one.
struct Inversion {
    glm::dmat4 inverse{1};
    Error error = Error::Ok;
};

inline Inversion invert(const glm::dmat4& m) noexcept {
    const std::optional<glm::dmat4> inverse = fitsIn<double>(m) ? tryInverse(m) : std::nullopt;
    if (!inverse) {
        return {glm::dmat4(1), Error::MatrixSingular};
    }
    return {*inverse, fitsIn<double>(*inverse) ? Error::Ok : Error::ResultOutOfRange};
}

} // namespace frusta::detail

#endif
