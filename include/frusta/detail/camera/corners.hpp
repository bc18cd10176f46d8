// The eight corners of a view frustum, or of a slice of it. They are found in eye space, in double,
// and moved to world space last.

#ifndef FRUSTA_DETAIL_CAMERA_CORNERS_HPP
#define FRUSTA_DETAIL_CAMERA_CORNERS_HPP

#include "camera.hpp"
#include "distance_frame.hpp"

#include <array>

namespace frusta::detail {

// Eight corners. An index has 1 added for right, 2 for top and 4 for far.
using Corners = std::array<glm::dvec3, 8>;

// Returns the corners of the whole frustum in eye space. Fails if one lies at infinity.
inline Corners cornersOf(const char* function, const ProjectionFrame& frame) {
    Corners corners{};
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const glm::dvec4 corner = frame.corner(i);
        if (corner.w <= 0) {
            fail(function, Error::CornerAtInfinity,
                 "an edge that runs along %g, %g, %g to infinity", corner.x, corner.y, corner.z);
        }
        corners[i] = perspectiveDivide(corner);
    }
    return corners;
}

// Returns whether two distances are finite and in increasing order.
constexpr bool areDistances(double from, double to) noexcept {
    return allFinite(from, to) && from < to && to < double(infiniteFar);
}

// Returns the corners of the slice between two distances, in eye space. Fails if the distances are
// out of order, not finite, or behind a perspective's eye.
inline Corners cornersOf(const char* function, const ProjectionFrame& frame, double from,
                         double to) {
    const DistanceFrame distanceFrame(frame);
    // Equal distances are allowed here, and give one cross-section twice.
    const bool isInOrder = allFinite(from, to) && from <= to && to < double(infiniteFar);
    if (!isInOrder || distanceFrame.wAt(from) < 0 || distanceFrame.wAt(to) < 0) {
        fail(function, Error::DistancesOutOfRange, "fromDistance = %g, toDistance = %g", from, to);
    }
    Corners corners{};
    for (std::size_t i = 0; i < corners.size(); ++i) {
        corners[i] = glm::dvec3(
            distanceFrame.pointAt(ProjectionFrame::cornerSigns(i), (i & 4) != 0 ? to : from));
    }
    return corners;
}

// Moves corners from eye space to world space, and rounds them to T. Fails if one overflows.
template <class T>
std::array<glm::vec<3, T>, 8> cornersInWorld(const char* function, const Corners& inEye,
                                             const ViewTransform& view) {
    std::array<glm::vec<3, T>, 8> corners{};
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const glm::dvec3 world = view.toWorld(inEye[i]);
        if (!fitsIn<T>(world)) {
            fail(function, Error::ResultOutOfRange, "a corner at %g, %g, %g", world.x, world.y,
                 world.z);
        }
        corners[i] = glm::vec<3, T>(world);
    }
    return corners;
}

} // namespace frusta::detail

#endif
