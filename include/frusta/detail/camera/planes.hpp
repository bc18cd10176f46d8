// The six planes of a view frustum, and the axis-aligned bounding box (AABB) of the space they
// enclose.
//
// The planes come from Gribb and Hartmann's extraction: each face of the clip volume is an
// inequality such as x >= -w, so its plane is a combination of two rows of the matrix. A plane is a
// vec4 whose dot product with (point, 1) is positive inside.

#ifndef FRUSTA_DETAIL_CAMERA_PLANES_HPP
#define FRUSTA_DETAIL_CAMERA_PLANES_HPP

#include "classify.hpp"

#include <array>

namespace frusta::detail {

// One face of the clip volume: inward * (clip[axis] - limit * clip.w) >= 0.
struct ClipPlane {
    int axis;
    double limit, inward;

    // Returns the face's plane in eye space, not normalized.
    [[nodiscard]] glm::dvec4 inEye(const glm::dmat4& projection) const noexcept {
        // rowOf() is far cheaper with a constant index.
        const glm::dvec4 row = axis == 0   ? rowOf(projection, 0)
                               : axis == 1 ? rowOf(projection, 1)
                                           : rowOf(projection, 2);
        return inward * (row - limit * rowOf(projection, 3));
    }

    // Returns the plane in world space. The rows are combined before the view is applied, because
    // the far plane's two rows almost cancel, and in eye space that subtraction is exact.
    [[nodiscard]] glm::dvec4 inWorld(const CameraInputs& inputs) const noexcept {
        return inEye(inputs.projection) * inputs.view;
    }
};

// The left, right, bottom, top, near and far planes.
using SixPlanes = std::array<glm::dvec4, 6>;

// The positions of the near and far faces in every array of six.
inline constexpr std::size_t nearFace = 4, farFace = 5;

// Returns the plane that keeps everything.
inline glm::dvec4 planeAtInfinity() noexcept {
    return {0, 0, 0, 1};
}

inline bool hasNormal(const glm::dvec4& plane) noexcept {
    return plane.x != 0 || plane.y != 0 || plane.z != 0;
}

// Returns the left, right, bottom, top, near and far faces, as the image has them.
inline std::array<ClipPlane, 6> clipPlanesOf(Convention c) noexcept {
    const double top = ndcTop(c), toFar = farSign(c);
    return {{{0, -1, 1},
             {0, 1, -1},
             {1, -top, top},
             {1, top, -top},
             {2, ndcNear(c), toFar},
             {2, ndcFar(c), -toFar}}};
}

// Scales a plane to a unit normal, so that it gives signed distances. One that is too far away for
// T, such as an infinite far plane, becomes (0, 0, 0, 1) to keep everything or (0, 0, 0, -1) to
// keep nothing.
template <class T>
glm::dvec4 normalizedPlane(const glm::dvec4& plane) noexcept {
    const double length = xyzLength(plane);
    if (length <= magnitude(plane.w) / largest<T>) {
        return {0, 0, 0, plane.w < 0 ? -1 : 1};
    }
    return plane / length + 0.0;
}

// Returns the same plane, for points that are given relative to `anchor`.
inline glm::dvec4 relativeTo(const glm::dvec3& anchor, const glm::dvec4& plane) noexcept {
    return {glm::dvec3(plane), glm::dot(glm::dvec3(plane), anchor) + plane.w};
}

struct Aabb {
    glm::dvec3 low, high;
};

// Returns the AABB of the space inside six normalized planes, or all of T's range if that space is
// unbounded. Each corner is the point where three planes meet, found by Cramer's rule. The terms
// that involve only the two side planes are shared by the near and far corners of their edge.
template <class T>
Aabb aabbOfPlanes(const SixPlanes& planes) noexcept {
    // The normals have unit length, so a determinant is smaller than this only where planes are all
    // but parallel. Dividing by a larger one cannot overflow while the offsets stay under the
    // limit.
    constexpr double leastDeterminant = 1e-9;
    constexpr double offsetLimit = largest<double> * 1e-10;

    const Aabb everything{glm::dvec3(-largest<T>), glm::dvec3(largest<T>)};
    for (const glm::dvec4& plane : planes) {
        if (magnitude(plane.w) > offsetLimit) {
            return everything;
        }
    }
    // The planes enclose a volume if every edge enters through the near plane and leaves through
    // the far one. The edges are taken in turn around the frustum, so that their directions agree.
    constexpr std::size_t sidesInTurn[] = {0, 2, 1, 3, 0};
    Aabb bounds{everything.high, everything.low};
    double orientation = 0;
    for (std::size_t edge = 0; edge < 4; ++edge) {
        const glm::dvec4& a = planes[sidesInTurn[edge]];
        const glm::dvec4& b = planes[sidesInTurn[edge + 1]];
        const glm::dvec3 direction = glm::cross(glm::dvec3(a), glm::dvec3(b));
        const glm::dvec3 moment = a.w * glm::dvec3(b) - b.w * glm::dvec3(a);

        const double nearDeterminant = glm::dot(direction, glm::dvec3(planes[nearFace]));
        const double farDeterminant = glm::dot(direction, glm::dvec3(planes[farFace]));
        if (edge == 0) {
            orientation = std::copysign(1.0, nearDeterminant);
        }
        if (minimum(orientation * nearDeterminant, -orientation * farDeterminant) <
            leastDeterminant) {
            return everything;
        }
        const auto include = [&](const glm::dvec4& end, double determinant) {
            const glm::dvec3 corner =
                (glm::cross(moment, glm::dvec3(end)) + end.w * direction) / -determinant;
            bounds = {minimum(bounds.low, corner), maximum(bounds.high, corner)};
        };
        include(planes[nearFace], nearDeterminant);
        include(planes[farFace], farDeterminant);
    }
    return fitsIn<T>(bounds.low) && fitsIn<T>(bounds.high) ? bounds : everything;
}

} // namespace frusta::detail

#endif
