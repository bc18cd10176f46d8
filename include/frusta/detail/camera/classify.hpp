// Decides what a caller has passed: what kind of projection a matrix is, whether it has a view
// multiplied in, where it measures distance from, and whether it overrules the convention's depth
// order. No other file does.
//
// The w row tells the kinds apart: it is (0, 0, +-1, 0) for a perspective, and (0, 0, 0, 1) for an
// orthographic projection. Real matrices have been scaled, inverted or printed, though, so their
// zeros are seldom exact. An entry therefore counts as 0 if it has no visible effect: if it moves
// no point of the view frustum by more than a tolerance in normalized device coordinates (NDC).

#ifndef FRUSTA_DETAIL_CAMERA_CLASSIFY_HPP
#define FRUSTA_DETAIL_CAMERA_CLASSIFY_HPP

#include "../math/inverse.hpp"
#include "matrix_errors.hpp"

namespace frusta::detail {

// The largest shift in NDC x or y that counts as rounding: a tenth of a pixel in 2,000.
inline constexpr double ndcTolerance = 1e-4;
// The largest shift in NDC z that counts as rounding: about what a driver's own arithmetic adds.
inline constexpr double depthTolerance = 2e-6;

// Returns whether a length, or a sum of weights, is 1 but for rounding. A float rotation that has
// been composed from a few others has rows of unit length to about 1e-6.
constexpr bool isNearlyOne(double length) noexcept {
    return magnitude(length - 1) <= 1e-5;
}

// Returns 1 if depth grows from the near plane to the far plane, and -1 under reverse-Z.
constexpr double farSign(Convention c) noexcept {
    return ndcFar(c) > ndcNear(c) ? 1 : -1;
}

// The kinds of matrix, by what clip-space w is.
enum class Kind : std::uint8_t {
    Singular,     // The matrix has no inverse, or is not finite.
    Perspective,  // w is the distance along z from an eye at z = 0.
    Orthographic, // w is a positive constant.
    Other,        // w is anything else: an interpolated projection, or a perspective times a view.
};

// A matrix and its kind. In `matrix`, entries that are only rounding are exactly 0, and a
// perspective or orthographic projection is scaled so that its w row has unit length.
struct ClassifiedProjection {
    glm::dmat4 matrix;
    Kind kind = Kind::Singular;

    explicit ClassifiedProjection(const glm::dmat4& m) noexcept : matrix(m) {
        if (!fitsIn<double>(m)) {
            return;
        }
        // Fast path: what the builders make has no rounding to remove, and is invertible if three
        // entries are nonzero.
        kind = exactKind();
        const bool isPlainlyInvertible = hasBuilderShape() && m[0][0] != 0 && m[1][1] != 0 &&
                                         (isPerspective() ? m[3][2] : m[2][2]) != 0;
        if (!isPlainlyInvertible || factor() != 1) {
            withFpExceptionsMasked([&] { clean(); });
        }
    }

    [[nodiscard]] bool isPerspective() const noexcept { return kind == Kind::Perspective; }
    // Returns whether depth varies with x or y, as it does under an oblique near plane.
    [[nodiscard]] bool isOblique() const noexcept { return matrix[0][2] != 0 || matrix[1][2] != 0; }
    // For a projection alone, returns whether the image is rotated by 90 or 270 degrees, as
    // preRotated() does.
    [[nodiscard]] bool isQuarterRotated() const noexcept { return matrix[0][0] == 0; }
    // Returns whether x and y are mixed: the image is skewed, or rotated about the view direction.
    [[nodiscard]] bool isSkewed() const noexcept { return matrix[1][0] != 0 || matrix[0][1] != 0; }

    // Returns whether depth depends on distance alone.
    [[nodiscard]] bool hasDistanceOnlyDepth() const noexcept {
        return (isPerspective() || kind == Kind::Orthographic) && !isOblique();
    }
    // Returns whether this is a projection alone, with or without adjustments, and with no view in
    // it.
    [[nodiscard]] bool isProjection() const noexcept {
        // An asymmetric frustum's offsets lie in one of the last two columns. Only a view moves x
        // or y by the other.
        const glm::dvec4& sideways = matrix[isPerspective() ? 3 : 2];
        return (isPerspective() || kind == Kind::Orthographic) && sideways.x == 0 &&
               sideways.y == 0;
    }
    // Returns whether the matrix has its zeros where the three core builders put them.
    [[nodiscard]] bool hasBuilderShape() const noexcept {
        return isProjection() && !isOblique() && !isSkewed();
    }

    // For a matrix that measures distance from the origin, returns whether it does so along z. It
    // does if w or depth varies with z alone, even where the image is sheared.
    [[nodiscard]] bool looksAlongZ() const noexcept { return matrix[2][3] != 0 || !isOblique(); }

    // Returns whether distance is measured from the eye, where the lines of sight meet. That holds
    // for a perspective, with or without a view in it. An orthographic matrix does not reveal its
    // eye, and an interpolated one's is only where its sides happen to meet, so those measure from
    // the origin.
    [[nodiscard]] bool measuresFromEye(Convention c) const noexcept {
        const glm::dvec4 w = rowOf(matrix, 3);
        if (w.x != 0 || w.y != 0) {
            return true; // A perspective times a rotated view.
        }
        if (w.z == 0) {
            return false; // Orthographic.
        }
        // A perspective times a view along z has the same form as an interpolated projection. The
        // latter has its origin in front of its eye, and a w row that is not of unit length.
        return w.w <= 0 || hasUnitW_ || !withFpExceptionsMasked([&] { return isInterpolated(c); });
    }

private:
    // Whether xyz of the w row, as it was given, has unit length. It does in a perspective times a
    // rigid view. It is set only off the fast path, as nothing else needs it.
    bool hasUnitW_ = false;

    // Tells an interpolated projection from a perspective times a scaled view along z. In both, the
    // w row is (0, 0, a, b), with b > 0.
    [[nodiscard]] bool isInterpolated(Convention c) const noexcept {
        const double a = magnitude(matrix[2][3]);
        const double b = matrix[3][3];
        // Interpolating by t gives a = t and b = 1 - t. A scaled view can give that sum too, but
        // only by coincidence.
        if (isNearlyOne(a + b)) {
            return true;
        }
        // With a factor on the matrix, only geometry is left to go by. An interpolated projection's
        // origin is its camera's position, which normally lies short of the near plane.
        const glm::dvec4 nearPlane =
            farSign(c) * (rowOf(matrix, 2) - ndcNear(c) * rowOf(matrix, 3));
        const double originPastNear = nearPlane.w / magnitude(nearPlane.z);
        if (originPastNear <= 0) {
            return true;
        }
        // An editor's projection may reach behind its camera, but is then still nearly
        // orthographic: the eye is at least twice as far from the near plane as the origin and the
        // edges are.
        const double eyeToNear = b / a - originPastNear;
        double extent = originPastNear;
        for (const glm::dvec4& row : {rowOf(matrix, 0), rowOf(matrix, 1)}) {
            extent += (a * eyeToNear + magnitude(row.w)) / xyzLength(row);
        }
        return eyeToNear >= 2 * extent;
    }

    // Reads the kind off the w row, with no tolerance.
    [[nodiscard]] Kind exactKind() const noexcept {
        const glm::dvec4 w = rowOf(matrix, 3);
        if (w.x != 0 || w.y != 0) {
            return Kind::Other;
        }
        if (w.z == 0) {
            return w.w > 0 ? Kind::Orthographic : Kind::Other;
        }
        return w.w == 0 ? Kind::Perspective : Kind::Other;
    }

    // Returns the positive factor by which the whole matrix has been multiplied, if its kind shows
    // it.
    [[nodiscard]] double factor() const noexcept {
        return isPerspective()              ? magnitude(matrix[2][3])
               : kind == Kind::Orthographic ? matrix[3][3]
                                            : 1;
    }

    // Sets the entries that have no visible effect to 0, and divides the factor out.
    void clean() noexcept {
        const std::optional<glm::dmat4> inverse = tryInverse(matrix);
        if (!inverse) {
            kind = Kind::Singular;
            return;
        }
        // The inverse takes NDC to (x, y, z, 1) / w, and no NDC exceeds 1, so its absolute row sums
        // bound those four values over the frustum. An entry times the bound for its column is the
        // most that the entry can move a point in NDC.
        const glm::dvec4 reach = absolute(*inverse) * glm::dvec4(1);
        hasUnitW_ = isNearlyOne(xyzLength(rowOf(matrix, 3)));

        // Zeroes an entry if it is only rounding, and returns what was removed.
        const auto drop = [&](int column, int row) {
            double& entry = matrix[column][row];
            const bool isUnseen =
                magnitude(entry) * reach[column] <= (row == 2 ? depthTolerance : ndcTolerance);
            // Between tight planes w hardly varies, but a unit w row still shows a perspective. At
            // least one of its entries is over 1 / sqrt(3), and is kept.
            const bool isViewDirection =
                hasUnitW_ && row == 3 && column < 3 && magnitude(entry) > 0.5;
            return isUnseen && !isViewDirection ? std::exchange(entry, 0) : 0;
        };

        // The w row comes first, as it decides the kind. Distant depths depend on the small
        // difference between z and w, so what is then removed from w's other entries is removed
        // from z in proportion. z / w is within the depth range wherever that matters, hence the
        // clamp.
        drop(2, 3);
        const double zPerW =
            matrix[2][3] == 0 ? 0 : glm::clamp(matrix[2][2] / matrix[2][3], -1., 1.);
        matrix[0][2] -= zPerW * drop(0, 3);
        matrix[1][2] -= zPerW * drop(1, 3);
        matrix[3][2] -= zPerW * drop(3, 3);
        kind = exactKind();

        // Then the entries that would make it oblique, skewed, or offset as by a view matrix.
        for (int axis = 0; axis < 2; ++axis) {
            drop(axis, 2);
            drop(0, axis);
            drop(1, axis);
            drop(isPerspective() ? 3 : 2, axis);
        }
        if (const glm::dmat4 plain = dividedExactly(matrix, factor()); fitsIn<double>(plain)) {
            matrix = plain;
        } else {
            kind = Kind::Other;
        }
    }
};

// Returns z at the eye of a perspective, times any view or model, unless depth varies across the
// image as it does under an oblique near plane. It goes by the last row of the inverse, which
// gives 1 / w from NDC. No affine matrix on the right changes that row, however it scales an axis.
inline std::optional<double> zAtEyeUnlessOblique(const glm::dmat4& m) noexcept {
    const Inversion inversion = invert(m);
    const glm::dvec4 reciprocalW = rowOf(inversion.inverse, 3);
    const double acrossImage = magnitude(reciprocalW.x) + magnitude(reciprocalW.y);
    if (inversion.error != Error::Ok || acrossImage >= ndcTolerance * magnitude(reciprocalW.z)) {
        return std::nullopt;
    }
    return 1 / reciprocalW.z;
}

// Returns the convention, with the other depth order if the matrix `m` plainly has that one. Only a
// perspective that is not oblique shows its order, with or without a view in it. Its depth is
//
//     z / w = atInfinity + zAtEye / w
//
// Standard depth rises toward its limit, so zAtEye is negative and atInfinity is 1 or more.
// Reversed depth falls, so zAtEye is positive and atInfinity is 0 or less; the test below divides
// the two at 1/2. Both numbers must show the other order, because rounding can change the sign of
// zAtEye in a product far from the origin.
inline Convention withOwnDepthOrder(const glm::dmat4& m, const ClassifiedProjection& classified,
                                    Convention c) noexcept {
    if (classified.kind == Kind::Singular || classified.kind == Kind::Orthographic) {
        return c;
    }
    // atInfinity is the ratio of the two rows' slopes, along the axis on which w changes most.
    const glm::dvec4 z = rowOf(m, 2), w = rowOf(m, 3);
    const double wSlope = largestXyzMagnitude(w);
    const int axis = magnitude(w.x) == wSlope ? 0 : magnitude(w.y) == wSlope ? 1 : 2;
    const double zSlope = w[axis] < 0 ? -z[axis] : z[axis];
    const DepthOrder shown = zSlope > wSlope / 2 ? DepthOrder::Standard : DepthOrder::Reversed;
    if (shown == c.depthOrder) {
        return c;
    }
    const bool isPlain = withFpExceptionsMasked([&] {
        // An oblique near plane must be ruled out in two ways. A narrow image hides its tilt from
        // zAtEyeUnlessOblique(), and a scaled axis hides it from this comparison of the slopes.
        const double tilt = largestXyzMagnitude(z - zSlope / wSlope * w);
        const std::optional<double> zAtEye = zAtEyeUnlessOblique(m);
        return tilt <= ndcTolerance * maximum(magnitude(zSlope), wSlope) && zAtEye &&
               (*zAtEye < 0) == (shown == DepthOrder::Standard);
    });
    if (isPlain && classified.measuresFromEye(c)) {
        c.depthOrder = shown;
    }
    return c;
}

// Classifies the `projection` argument of a public function, and fails if it is singular.
inline ClassifiedProjection classifyOrFail(const char* function, const glm::dmat4& m) {
    const ClassifiedProjection classified(m);
    if (classified.kind == Kind::Singular) {
        failForProjection(function, Error::MatrixSingular, m);
    }
    return classified;
}

// Returns whether a view matrix is affine but for rounding and a positive factor: whether xyz of
// its last row is negligible beside every other row. In a perspective product it is about as long
// as the z row, or longer.
inline bool isAffine(const glm::dmat4& view) noexcept {
    const double shortestRow =
        minimum(minimum(largestXyzMagnitude(rowOf(view, 0)), largestXyzMagnitude(rowOf(view, 1))),
                largestXyzMagnitude(rowOf(view, 2)));
    // A float view that was recovered from a product has up to about 1e-6 there.
    constexpr double negligibleFraction = 1e-4;
    return allPositive(view[3].w) &&
           largestXyzMagnitude(rowOf(view, 3)) <= negligibleFraction * shortestRow;
}

// The projection and the view that a caller passed, in double and in one form. A view-projection
// matrix may come with an identity on either side of it. Here it is always the projection. Once
// checkMatrices() has passed, `view` is affine, but for any rounding in its last row, which is
// kept.
struct CameraInputs {
    glm::dmat4 projection, view;
    // Whether the caller holds each matrix in double, which the rounding margin depends on.
    bool isProjectionDouble, isViewDouble;
    // Whether there is no separate view, so that the projection may be a view-projection matrix.
    bool hasIdentityView = false;

    template <class P, glm::qualifier PQ, class V, glm::qualifier VQ>
    CameraInputs(const glm::mat<4, 4, P, PQ>& aProjection,
                 const glm::mat<4, 4, V, VQ>& aView) noexcept
        : projection(aProjection), view(aView), isProjectionDouble(sizeof(P) > sizeof(float)),
          isViewDouble(sizeof(V) > sizeof(float)) {
        // An unusable view stays in its place, so that the error names the argument at fault.
        if (isIdentity(projection) && invert(view).error == Error::Ok) {
            std::swap(projection, view);
            isProjectionDouble = isViewDouble;
        } else if (view[3].w != 1 && isAffine(view)) {
            view = dividedExactly(view, view[3].w);
        }
        hasIdentityView = isIdentity(view);
    }

    // Returns whether the matrix that holds the camera's position is a double one. Its renderer is
    // taken to subtract that position before it rounds to float.
    [[nodiscard]] bool isCameraRelative() const noexcept {
        return isViewDouble || (isProjectionDouble && hasIdentityView);
    }
};

} // namespace frusta::detail

#endif
