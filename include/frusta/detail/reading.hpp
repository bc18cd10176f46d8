// Reads the volume off a projection, for decompose() and explain().

#ifndef FRUSTA_DETAIL_READING_HPP
#define FRUSTA_DETAIL_READING_HPP

#include "../depth.hpp"

#include <glm/common.hpp>

namespace frusta::detail {

// Whether this is a projection alone, with or without adjustments: w is the distance, or 1.
inline bool isProjection(const glm::dmat4& m) noexcept {
    const glm::dvec4 w = glm::abs(rowOf(m, 3));
    const bool hasEyeAtOrigin = w == glm::dvec4(0, 0, 1, 0) && m[3][0] == 0 && m[3][1] == 0;
    return (hasEyeAtOrigin || (w == glm::dvec4(0, 0, 0, 1) && m[3][3] > 0)) && isInvertible(m);
}

// Whether it also has its zeros where the three core builders put them.
inline bool hasBuiltShape(const glm::dmat4& m) noexcept {
    return isProjection(m) && hasPlainDepth(m) && m[1][0] == 0 && m[0][1] == 0 &&
           (m[2][3] != 0 || (m[2][0] == 0 && m[2][1] == 0));
}

// What a matrix of that shape does under a convention.
struct Reading {
    bool isPerspective;
    ApplyPostViewCorrection correction = ApplyPostViewCorrection::Yes;
    double left, right, bottom, top; // For a perspective, at a distance of 1.
    double nearPlane, farPlane; // `infiniteFar` where no distance reaches that end of the range.
    double overshoot = 0;       // The share of the depth range that lies past infinity.
    bool isInOrder;             // Whether depth runs the way that the convention says.

    Reading(const glm::dmat4& m, Convention convention) : isPerspective(m[2][3] != 0) {
        const double farDepth = convention.clearDepth();
        const double toFar = 2 * farDepth - 1;
        const double forward = isPerspective ? m[2][3] : (m[2][2] * toFar > 0 ? 1 : -1);
        if (forward != forwardSign(correction, convention)) {
            correction = ApplyPostViewCorrection::No;
        }

        const glm::dvec4 offset = isPerspective ? forward * m[2] : m[3];
        left = (-1 - offset.x) / m[0][0];
        right = (1 - offset.x) / m[0][0];
        bottom = (-ndcTop(convention) - offset.y) / m[1][1];
        top = (ndcTop(convention) - offset.y) / m[1][1];

        const DepthCurve curve("decompose", m, convention);
        nearPlane = lesser(curve.distanceAt(1 - farDepth, infiniteFar), infiniteFar) + 0;
        farPlane = lesser(curve.distanceAt(farDepth, infiniteFar), infiniteFar) + 0;
        isInOrder = !isPerspective || curve.scale * toFar < 0;
        if (isPerspective) {
            overshoot = (farDepth - curve.offset) * toFar;
        }
    }

    [[nodiscard]] bool isCentered() const noexcept { return left == -right && bottom == -top; }
    [[nodiscard]] bool isMirrored() const noexcept { return left > right; }
    [[nodiscard]] bool isUpsideDown() const noexcept {
        return (top - bottom) * upSign(correction) < 0;
    }
    [[nodiscard]] double aspectRatio() const noexcept {
        return magnitude((right - left) / (top - bottom));
    }
    [[nodiscard]] Angle angleBetween(double a, double b) const noexcept {
        return Radians{isPerspective ? magnitude(std::atan(a) - std::atan(b)) : 0};
    }
    // glm::tweakedInfinitePerspective overshoots a little on purpose.
    [[nodiscard]] bool isBuilt() const noexcept { return isInOrder && overshoot < 1e-5; }
};

// The first fields of a ViewVolume, as the options of a builder.
template <class Options, class Volume>
Options optionsOf(const Volume& v) noexcept {
    return {
        v.left,      v.right, v.bottom, v.top, v.nearPlane, v.farPlane, v.applyPostViewCorrection,
        v.convention};
}

} // namespace frusta::detail

#endif
