// Places the test camera in the world and finds where it sees a point, by geometry alone.
#pragma once

#include "camera.hpp"

#include <algorithm>

namespace test {

/// Returns a view matrix at `eye`, rotated about an axis that is not a world axis.
template <class T>
glm::mat<4, 4, T> viewFrom(glm::dvec3 eye = {3, -2, 5}) {
    const glm::dmat4 rotation = glm::rotate(glm::dmat4(1), 0.7, glm::dvec3(1, 2, -3));
    return glm::mat<4, 4, T>(glm::translate(rotation, -eye));
}

/// Returns a right-handed view matrix that looks from `eye` at the origin, with y up.
inline glm::mat4 lookingFrom(glm::vec3 eye) {
    return glm::lookAtRH(eye, glm::vec3(0), glm::vec3(0, 1, 0));
}

template <class T>
glm::vec<3, T> toWorld(const glm::mat<4, 4, T>& view, glm::dvec3 inEye) {
    return rounded<T>(glm::dvec3(glm::inverse(glm::dmat4(view)) * glm::dvec4(inEye, 1)));
}

template <class T>
glm::dvec3 toEye(const glm::mat<4, 4, T>& view, glm::dvec3 world, double w = 1) {
    return glm::dmat4(view) * glm::dvec4(world, w);
}

/// Returns where an eye-space point is seen, as fractions across and down the image. For a
/// perspective camera, `inEye` may also be a direction.
inline glm::dvec2 imagePositionOf(const Camera& c, glm::dvec3 inEye) {
    const double toNearPlane = c.isPerspective() ? c.nearPlane / (c.forward() * inEye.z) : 1;
    return {(inEye.x * toNearPlane - c.left) / (c.right - c.left),
            (c.up() * inEye.y * toNearPlane - c.top) / (c.bottom - c.top)};
}

/// Returns a tilted plane that cuts across the whole default frustum. Its far side is positive.
inline glm::dvec4 tiltedPlane(const Camera& c) {
    return glm::dvec4(0.2, -0.1 * c.up(), c.forward(), -4) / std::sqrt(1.05);
}

/// Returns the camera's projection with tiltedPlane() as an oblique near plane. Depth is
/// proportional to the signed distance from that plane, divided by w.
template <class T>
glm::mat<4, 4, T> obliqueProjection(const Camera& c) {
    glm::dmat4 byRows = glm::transpose(c.projection<double>());
    byRows[2] = c.nearZ() * byRows[3] +
                (c.farZ() - c.nearZ()) * (c.isPerspective() ? 2 : 0.1) * tiltedPlane(c);
    return glm::mat<4, 4, T>(glm::transpose(byRows));
}

/// Returns the camera with every length multiplied by `unit`.
inline Camera inUnit(Camera c, double unit) {
    for (double* length : {&c.left, &c.right, &c.bottom, &c.top, &c.nearPlane, &c.farPlane}) {
        *length *= unit;
    }
    return c;
}

/// Returns a randomly rotated view matrix, within `maxOffset` of the origin on each axis.
template <class T>
glm::mat<4, 4, T> anyView(Random& random, double maxOffset) {
    const glm::dvec3 axis = random.inCube(1);
    const glm::dmat4 rotation = glm::rotate(glm::dmat4(1), random.between(0, 6.3), axis);
    return glm::mat<4, 4, T>(glm::translate(rotation, random.inCube(maxOffset)));
}

/// Returns the cameras, followed by a copy of each with its left and right edges swapped.
inline std::vector<Camera> withMirrors(std::vector<Camera> cameras = allCameras()) {
    for (std::size_t i = 0, count = cameras.size(); i < count; ++i) {
        Camera mirror = cameras[i];
        std::swap(mirror.left, mirror.right);
        cameras.push_back(mirror);
    }
    return cameras;
}

/// Returns a camera of each kind in every convention, each with a random asymmetric frustum.
inline std::vector<Camera> randomCameras(Random& random,
                                         std::initializer_list<Kind> kinds = {
                                             Kind::Finite, Kind::Infinite, Kind::Orthographic}) {
    std::vector<Camera> cameras;
    for (std::size_t sweep = 0; sweep < sweepFactor(); ++sweep) {
        for (const Camera& base : allCameras(kinds)) {
            cameras.push_back(reshaped(base, random));
        }
    }
    return cameras;
}

/// Returns an eye-space corner of the slice between two distances. The index has 1 added for right,
/// 2 for top and 4 for far.
inline glm::dvec3 cornerOf(const Camera& c, std::size_t index, double from, double to) {
    return c.pointAt(double(index & 1), (index & 2) != 0 ? 0 : 1, (index & 4) != 0 ? to : from);
}

/// Returns a bound on the eye-space and world-space coordinates of the frustum's cross-section at a
/// distance. Rounding errors are in proportion to it.
template <class T>
double coordinateSize(const Camera& c, const glm::mat<4, 4, T>& view, double distance) {
    double farthest = 0;
    for (std::size_t k = 0; k < 4; ++k) {
        farthest = std::max(farthest, glm::length(cornerOf(c, k, distance, distance)));
    }
    return farthest + glm::length(glm::dvec3(view[3]));
}

} // namespace test
