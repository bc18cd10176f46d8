// Numbers and matrices that are known only to within an error bound.
//
// Everything in this folder may overflow or divide by 0, so run it with floating-point exceptions
// masked.

#ifndef FRUSTA_DETAIL_EXPLAIN_UNCERTAINTY_HPP
#define FRUSTA_DETAIL_EXPLAIN_UNCERTAINTY_HPP

#include "../camera/split.hpp"

namespace frusta::detail {

// Numbers are shown to about five digits at most: 1e-5 of an image is far less than a pixel.
inline constexpr double displayTolerance = 1e-5;

// A number, and how far off it may be.
struct Measurement {
    double value = 0;
    double errorBound = 0;
};

// The number with the fewest significant digits that lies within a measurement's error bound, or
// within the fraction `tolerance` of it. Nine digits identify any float.
struct ShortestDecimal {
    double value = 0;
    int digits = 0;

    explicit ShortestDecimal(Measurement measured, double tolerance = displayTolerance) noexcept {
        const double exact = measured.value;
        const double limit = maximum(measured.errorBound, tolerance * magnitude(exact));
        while (!(magnitude(value - exact) <= limit) && digits < 9) {
            const double step = std::pow(10.0, std::floor(std::log10(magnitude(exact))) - digits++);
            value = std::round(exact / step) * step;
        }
    }
};

// A finite matrix, and how far off each of its entries may be.
struct UncertainMatrix {
    glm::dmat4 value;
    glm::dmat4 uncertainty; // As the caller stated it. It is finite, and not negative.

    [[nodiscard]] bool hasStatedUncertainty() const noexcept {
        return uncertainty != glm::dmat4(0);
    }

    // The stated uncertainty plus the entries' own rounding. A matrix that holds only floats was
    // computed in float, whatever its type is now, and one that was read from text may have been.
    [[nodiscard]] glm::dmat4 errorBounds() const noexcept {
        bool holdsFloats = fitsIn<float>(value);
        for (int row = 0; row < 4 && holdsFloats; ++row) {
            const glm::dvec3 entries(rowOf(value, row));
            holdsFloats = roundedTo<float>(entries) == entries;
        }
        // A double's bound leaves room for the rounding of the split, which is in double too.
        const double epsilon = holdsFloats || hasStatedUncertainty()
                                   ? double(std::numeric_limits<float>::epsilon())
                                   : 64 * std::numeric_limits<double>::epsilon();
        return uncertainty + epsilon * absolute(value);
    }

    // The stated uncertainty of the x and y rows, as a fraction of their length.
    [[nodiscard]] double relativeUncertainty() const noexcept {
        const auto ofRow = [&](int row) {
            const double stated = largestXyzMagnitude(rowOf(uncertainty, row));
            return stated == 0 ? 0 : stated / xyzLength(rowOf(value, row));
        };
        return maximum(ofRow(0), ofRow(1));
    }

    // The tolerance for trySplit(), with the same factor of 4 as fiveDigitTolerance has. A skew or
    // a tilt of over 5% is plain to see, and is never put down to lost digits.
    [[nodiscard]] double splitTolerance() const noexcept {
        return glm::clamp(4 * relativeUncertainty(), fiveDigitTolerance, 0.05);
    }

    // Whether a matrix within the error bounds may be singular. By Jacobi's formula, an entry's
    // error changes the determinant by the fraction error * the transposed entry of the inverse.
    [[nodiscard]] bool mayBeSingular() const noexcept {
        const std::optional<glm::dmat4> inverse = tryInverse(value);
        if (!inverse) {
            return true;
        }
        const glm::dmat4 change = absolute(*inverse) * errorBounds();
        return change[0][0] + change[1][1] + change[2][2] + change[3][3] >= 1;
    }

    // To first order, an error E in a matrix M is an error of -inverse(M) E inverse(M) in its
    // inverse.
    [[nodiscard]] std::optional<UncertainMatrix> inverted() const noexcept {
        const std::optional<glm::dmat4> inverse = tryInverse(value);
        if (!inverse) {
            return std::nullopt;
        }
        const glm::dmat4 bounds = absolute(*inverse) * errorBounds() * absolute(*inverse);
        if (!fitsIn<double>(*inverse) || !fitsIn<double>(bounds)) {
            return std::nullopt;
        }
        return UncertainMatrix{*inverse, bounds};
    }
};

} // namespace frusta::detail

#endif
