// The screen-space bounding rectangle of a sphere or an AABB.
//
// Each image axis is handled alone. All the points that are seen at one pixel coordinate form a
// plane through the eye, so a shape's extent on that axis is given by the two such planes that
// touch it. A shape that reaches behind the eye has no such plane on one side or both, and runs off
// the image there.

#ifndef FRUSTA_DETAIL_PROJECTOR_SCREEN_BOUNDS_HPP
#define FRUSTA_DETAIL_PROJECTOR_SCREEN_BOUNDS_HPP

#include "transforms.hpp"

namespace frusta::detail {

// The range of one pixel coordinate, dot(row, p) / dot(w, p), over the part of a shape that is in
// front of the eye. It is unbounded by default.
struct Extent {
    double low = -largest<double>, high = largest<double>;
};

// Returns a sphere's extent. The points at pixel coordinate s form the plane row - s w. That plane
// is tangent when the center is one radius from it, which squares to a s^2 - 2 b s + c = 0.
inline Extent extentOfSphere(const glm::dvec4& row, const glm::dvec4& w, const glm::dvec3& center,
                             double radius) noexcept {
    const glm::dvec3 rowAxis(row), wAxis(w);
    const double x = glm::dot(row, {center, 1}), centerW = glm::dot(w, {center, 1}),
                 radiusSquared = radius * radius;
    const double a = centerW * centerW - radiusSquared * glm::dot(wAxis, wAxis);
    const double b = x * centerW - radiusSquared * glm::dot(rowAxis, wAxis);
    const double c = x * x - radiusSquared * glm::dot(rowAxis, rowAxis);
    // The discriminant b^2 - a c, with its large terms canceled algebraically.
    const glm::dvec3 apart = x * wAxis - centerW * rowAxis, across = glm::cross(rowAxis, wAxis);
    const double discriminant =
        radiusSquared * (glm::dot(apart, apart) - radiusSquared * glm::dot(across, across));
    if (a > 0) {
        const double root = std::sqrt(maximum(discriminant, 0));
        // The stable quadratic formula: take the sum that cannot cancel, and divide both ways.
        const double q = b < 0 ? b - root : b + root;
        return q == 0 ? Extent{0, 0} : Extent{minimum(q / a, c / q), maximum(q / a, c / q)};
    }
    // The sphere reaches the plane w = 0. With no real roots it runs off both sides of the image.
    // Otherwise one root is its edge, and it runs off the other side.
    if (discriminant <= 0) {
        return {};
    }
    const double root = std::sqrt(discriminant);
    const bool isAbove = glm::dot(apart, wAxis) > 0;
    const double sum = isAbove ? b + root : b - root, other = isAbove ? b - root : b + root;
    const double edge = magnitude(sum) >= magnitude(other) || a == 0 ? c / sum : other / a;
    return isAbove ? Extent{edge, largest<double>} : Extent{-largest<double>, edge};
}

// Returns a box's extent from its homogeneous corners. Those in front of the eye give the two
// bounding planes. If a corner behind the eye lies outside one of them, the box runs off the image
// on that side.
inline Extent extentOfCorners(const std::array<glm::dvec4, 8>& corners, int axis) noexcept {
    Extent seen{largest<double>, -largest<double>};
    for (const glm::dvec4& p : corners) {
        if (p.w > 0) {
            seen = {minimum(seen.low, p[axis] / p.w), maximum(seen.high, p[axis] / p.w)};
        }
    }
    Extent extent = seen;
    for (const glm::dvec4& p : corners) {
        if (p.w <= 0) {
            extent.low = p[axis] < seen.low * p.w ? -largest<double> : extent.low;
            extent.high = p[axis] > seen.high * p.w ? largest<double> : extent.high;
        }
    }
    return extent;
}

// Infinite sizes are clamped to this, which is small enough to raise to the fourth power in double.
inline constexpr double hugeCoordinate = 1e60;

// Returns the part of a rectangle inside the viewport as (low x, low y, high x, high y), if any.
inline std::optional<glm::dvec4> clampToViewport(const ViewportFrame& viewportFrame, Extent x,
                                                 Extent y) noexcept {
    const glm::dvec2 low =
        (glm::max)(viewportFrame.center - viewportFrame.size / 2.0, glm::dvec2(x.low, y.low));
    const glm::dvec2 high =
        (glm::min)(viewportFrame.center + viewportFrame.size / 2.0, glm::dvec2(x.high, y.high));
    return low.x <= high.x && low.y <= high.y ? std::optional(glm::dvec4(low, high)) : std::nullopt;
}

// Returns the clamped rectangle of a world-space sphere. There is none for one that is wholly
// behind the eye or short of the near plane, or has a NaN in it.
inline std::optional<glm::dvec4> sphereScreenBounds(const ProjectorTransforms& transforms,
                                                    const glm::dvec3& world,
                                                    double givenRadius) noexcept {
    if (!(isNumber(givenRadius) && fitsIn<double>(world))) {
        return std::nullopt;
    }
    const glm::dmat4& m = transforms.toPixels.matrix;
    const glm::dvec3 center = world - transforms.toPixels.from;
    const glm::dvec4 w = rowOf(m, 3);
    const double radius = minimum(magnitude(givenRadius), hugeCoordinate);
    if (glm::dot(w, {center, 1}) + radius * xyzLength(w) <= 0 ||
        glm::dot(transforms.nearPlane, {center, 1}) + radius * radiusScale<double> < 0) {
        return std::nullopt;
    }
    return clampToViewport(transforms.viewportFrame, extentOfSphere(rowOf(m, 0), w, center, radius),
                           extentOfSphere(rowOf(m, 1), w, center, radius));
}

// Returns the clamped rectangle of the world-space AABB with opposite corners a and b. There is
// none for one that is wholly behind the eye or short of the near plane, or has a NaN in it.
inline std::optional<glm::dvec4> aabbScreenBounds(const ProjectorTransforms& transforms,
                                                  glm::dvec3 a, glm::dvec3 b) noexcept {
    a = glm::clamp(a, -hugeCoordinate, hugeCoordinate) - transforms.toPixels.from;
    b = glm::clamp(b, -hugeCoordinate, hugeCoordinate) - transforms.toPixels.from;
    std::array<glm::dvec4, 8> corners{};
    bool isBeyondNear = false, isInFrontOfEye = false;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const glm::dvec3 p(((i & 1) != 0 ? b : a).x, ((i & 2) != 0 ? b : a).y,
                           ((i & 4) != 0 ? b : a).z);
        corners[i] = transforms.toPixels.matrix * glm::dvec4(p, 1);
        isBeyondNear = isBeyondNear || glm::dot(transforms.nearPlane, {p, 1}) >= 0;
        isInFrontOfEye = isInFrontOfEye || corners[i].w > 0;
    }
    if (!(isBeyondNear && isInFrontOfEye && fitsIn<double>(a) && fitsIn<double>(b))) {
        return std::nullopt;
    }
    return clampToViewport(transforms.viewportFrame, extentOfCorners(corners, 0),
                           extentOfCorners(corners, 1));
}

} // namespace frusta::detail

#endif
