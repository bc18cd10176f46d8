// Recovers the edges and planes from which a perspective or orthographic projection was built.
//
// This inverts termsOf() in projection.hpp: each edge is where x or y reaches -1 or 1 in NDC, and
// each plane is where the depth curve reaches an end of the depth range.

#ifndef FRUSTA_DETAIL_CAMERA_PARAMETERS_HPP
#define FRUSTA_DETAIL_CAMERA_PARAMETERS_HPP

#include "depth_curve.hpp"

namespace frusta::detail {

// The most of the depth range that a builder leaves unused. glm::tweakedInfinitePerspective leaves
// about 1e-7 of it on purpose, and this has room for larger such tweaks.
inline constexpr double largestDepthTweak = 1e-5;

// The view frustum that a projection has under a convention. The projection must not be
// pre-rotated. Any skew and any oblique near plane are ignored.
struct ProjectionParameters {
    bool isPerspective;
    ApplyPostViewCorrection correction = ApplyPostViewCorrection::Yes;
    double left, right, bottom, top; // For a perspective, at a distance of 1.
    double nearPlane, farPlane; // `infiniteFar` where no distance reaches that end of the range.
    double unusedDepthFraction = 0; // The part of the depth range that lies past infinity.
    bool matchesDepthOrder;         // Whether depth runs the way that the convention says.

    ProjectionParameters(const ClassifiedProjection& classified, Convention c) noexcept
        : isPerspective(classified.isPerspective()) {
        const glm::dmat4& m = classified.matrix;
        const double farDepth = c.clearDepth();
        const double toFar = farSign(c);
        // An orthographic matrix does not show which way its camera looks. It is taken to look from
        // the convention's near depth to its far depth.
        const double forward = (isPerspective ? m[2][3] : m[2][2] * toFar) > 0 ? 1 : -1;
        if (forward * forwardSign(correction, c) < 0) {
            correction = ApplyPostViewCorrection::No;
        }

        const glm::dvec4 offset = isPerspective ? forward * m[2] : m[3];
        left = (-1 - offset.x) / m[0][0];
        right = (1 - offset.x) / m[0][0];
        bottom = (-ndcTop(c) - offset.y) / m[1][1];
        top = (ndcTop(c) - offset.y) / m[1][1];

        // Adding 0 turns -0 into 0.
        const DepthCurve curve(classified, c);
        nearPlane = minimum(curve.distanceAt(1 - farDepth, infiniteFar), infiniteFar) + 0;
        farPlane = minimum(curve.distanceAt(farDepth, infiniteFar), infiniteFar) + 0;
        matchesDepthOrder = !isPerspective || curve.scale * toFar < 0;
        if (isPerspective) {
            unusedDepthFraction = (farDepth - curve.offset) * toFar;
        }
    }

    [[nodiscard]] bool isMirrored() const noexcept { return left > right; }
    [[nodiscard]] bool isUpsideDown() const noexcept {
        return (top - bottom) * upSign(correction) < 0;
    }
    [[nodiscard]] double aspectRatio() const noexcept {
        return magnitude((right - left) / (top - bottom));
    }
    // The field of view between two opposite edges, or 0 for an orthographic projection.
    [[nodiscard]] Angle angleBetween(double a, double b) const noexcept {
        return Radians{isPerspective ? magnitude(std::atan(a) - std::atan(b)) : 0};
    }
    // Whether a builder could have made the depth row.
    [[nodiscard]] bool isBuildable() const noexcept {
        return matchesDepthOrder && unusedDepthFraction < largestDepthTweak;
    }
};

// Copies a ViewVolume's edges, planes and conventions into the options of a builder.
template <class Options, class Fields>
Options optionsOf(const Fields& v) noexcept {
    return {
        v.left,      v.right, v.bottom, v.top, v.nearPlane, v.farPlane, v.applyPostViewCorrection,
        v.convention};
}

} // namespace frusta::detail

#endif
