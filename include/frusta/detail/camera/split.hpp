// Factors a view-projection matrix into a projection and a rigid view.
//
// The matrix's inverse gives the camera's position, its w row (or, for an orthographic projection,
// the direction in which only depth changes) gives the view direction, and its y row gives up.
// Those make the view. The projection is what is left: the matrix times the view's inverse.

#ifndef FRUSTA_DETAIL_CAMERA_SPLIT_HPP
#define FRUSTA_DETAIL_CAMERA_SPLIT_HPP

#include "classify.hpp"

namespace frusta::detail {

// The error that printing to five significant digits can leave in a row, as a fraction of the row's
// length. Each entry is off by up to 5e-5 of itself. The factor of 4 covers the view's axes too,
// which are computed from entries that are as far off.
inline constexpr double fiveDigitTolerance = 2e-4;

// The factors of a view-projection matrix: projection.matrix * view.
struct SplitCamera {
    ClassifiedProjection projection;
    glm::dmat4 view;
};

// Factors `m` with a view from `eye` along `forward`. The view's x axis is perpendicular to the y
// row (Gram-Schmidt), so the projection's y row has no x term, and the image is upright.
inline SplitCamera splitAtPose(const glm::dmat4& m, Convention c, const glm::dvec3& eye,
                               const glm::dvec3& forward) noexcept {
    const glm::dvec3 z = forwardSign(ApplyPostViewCorrection::Yes, c) * unit(forward);
    const glm::dvec3 x = unit(glm::cross(ndcTop(c) * glm::dvec3(rowOf(m, 1)), z));
    const glm::dvec3 y = glm::cross(z, x);
    return {ClassifiedProjection(m * glm::dmat4({x, 0}, {y, 0}, {z, 0}, {eye, 1})),
            viewFromAxes(x, y, z, eye)};
}

// Removes the skew, the oblique near plane and the far plane beyond infinity that rounded entries
// leave in a projection. `tolerance` is the entries' error, as a fraction of their row.
inline void removePrintingError(ClassifiedProjection& classified, Convention c,
                                double tolerance) noexcept {
    glm::dmat4& m = classified.matrix;
    // A reversed perspective's z row is tiny, but is printed to as few decimals as the rest.
    // So a perspective's is taken to be no shorter than a tenth of its w row, whose length is 1.
    const double zRowTolerance =
        tolerance * maximum(magnitude(m[2][2]), classified.isPerspective() ? 0.1 : 0);
    if (magnitude(m[1][0]) <= tolerance * xyzLength(rowOf(m, 0))) {
        m[1][0] = 0;
    }
    if (magnitude(m[0][2]) <= zRowTolerance && magnitude(m[1][2]) <= zRowTolerance) {
        m[0][2] = m[1][2] = 0;
    }
    const double pastInfinity = (ndcFar(c) - m[2][2] * m[2][3]) * farSign(c);
    if (classified.isPerspective() && !classified.isOblique() && pastInfinity >= 0 &&
        pastInfinity <= zRowTolerance) {
        m[2][2] = ndcFar(c) * m[2][3];
    }
}

// Factors any camera's matrix. There is no value if it is singular, or draws nothing. It may divide
// by 0, so call it with floating-point exceptions masked.
inline std::optional<SplitCamera> trySplit(const glm::dmat4& m, Convention c,
                                           double tolerance = fiveDigitTolerance) noexcept {
    const std::optional<glm::dmat4> inverse = tryInverse(m);
    if (!inverse) {
        return std::nullopt;
    }
    // The inverse takes NDC to (x, y, z, 1) / w, and only points with w > 0 are drawn. Its last row
    // gives 1 / w, which is linear in NDC, and so is greatest at a corner of the clip volume.
    const glm::dvec4 reciprocalW = rowOf(*inverse, 3);
    if (!(magnitude(reciprocalW.x) + magnitude(reciprocalW.y) +
              maximum(reciprocalW.z, ndcLow(c) * reciprocalW.z) + reciprocalW.w >
          0)) {
        return std::nullopt;
    }
    // Both points are homogeneous. An orthographic projection's eye is at infinity, so first try a
    // view from the center of the near plane, along the direction in which depth runs to the far
    // one.
    const glm::dvec4 eye = (*inverse)[2], middle = (*inverse)[3] + ndcNear(c) * eye;
    SplitCamera split =
        splitAtPose(m, c, perspectiveDivide(middle),
                    (ndcFar(c) - ndcNear(c)) * glm::dvec3(eye * middle.w - middle * eye.w));
    if (split.projection.kind == Kind::Orthographic) {
        split.projection.matrix[3] = {0, 0, ndcNear(c), 1};
    } else {
        split = splitAtPose(m, c, perspectiveDivide(eye), glm::dvec3(rowOf(m, 3)));
    }
    if (!split.projection.isProjection()) {
        return std::nullopt;
    }
    removePrintingError(split.projection, c, tolerance);
    return split;
}

} // namespace frusta::detail

#endif
