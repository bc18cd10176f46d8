// Finds points by their position in the image and their distance along the view direction, rather
// than by their depth. It replaces the projection's z row by one that measures distance, and
// inverts that. Neither the near plane nor the far plane takes part, so either may be oblique or
// infinite.

#ifndef FRUSTA_DETAIL_CAMERA_DISTANCE_FRAME_HPP
#define FRUSTA_DETAIL_CAMERA_DISTANCE_FRAME_HPP

#include "frame.hpp"

namespace frusta::detail {

// The map from an image position and a distance to eye space.
struct DistanceFrame {
    // Takes (x w, y w, distance, 1), with x and y in frame space, to eye space.
    glm::dmat4 eyeFromDistanceFrame{1};
    // w = wAtZero + wPerDistance * distance.
    double wAtZero = 0;
    double wPerDistance = 0;

    explicit DistanceFrame(const ProjectionFrame& aFrame) noexcept {
        const glm::dvec4 w = rowOf(aFrame.frameFromEye, 3);
        glm::dvec4 distance(0); // The row that measures distance.
        if (aFrame.hasEye) {
            // w is a multiple of the distance from the eye.
            wPerDistance = xyzLength(w);
            distance = w / wPerDistance;
        } else {
            // Distance is measured from the origin, along z or else along the central line of
            // sight.
            glm::dvec3 forward = aFrame.direction(glm::dvec2(0));
            if (aFrame.classified.looksAlongZ()) {
                forward = {0, 0, forward.z > 0 ? 1 : -1};
            }
            forward = unit(forward);
            distance = glm::dvec4(forward, 0);

            // w is linear in the distance along the frustum's axis, on which the anchor lies.
            const glm::dvec3 anchor = aFrame.anchor();
            wPerDistance = glm::dot(glm::dvec3(w), forward);
            wAtZero = glm::dot(w, {anchor - glm::dot(anchor, forward) * forward, 1});
        }
        const glm::dmat4 distanceFrameFromEye = fromRows(
            rowOf(aFrame.frameFromEye, 0), rowOf(aFrame.frameFromEye, 1), distance, {0, 0, 0, 1});
        eyeFromDistanceFrame = tryInverse(distanceFrameFromEye).value_or(glm::dmat4(notANumber()));
    }

    // Returns w at a distance. It is positive in front of the eye.
    [[nodiscard]] double wAt(double distance) const noexcept {
        return wAtZero + wPerDistance * distance;
    }
    [[nodiscard]] glm::dvec4 pointAt(const glm::dvec2& position, double distance) const noexcept {
        return eyeFromDistanceFrame * glm::dvec4(position * wAt(distance), distance, 1);
    }
};

} // namespace frusta::detail

#endif
