// A test camera with an asymmetric frustum, described by geometry alone, in every convention.
// Expected values come from here; only projection() calls frusta.
#pragma once

#include "random.hpp"

#include <frusta/projection.hpp>

#include <glm/ext/matrix_transform.hpp>

#include <cstdint>
#include <ostream>
#include <vector>

namespace test {

inline constexpr auto yes = frusta::ApplyPostViewCorrection::Yes;
inline constexpr auto no = frusta::ApplyPostViewCorrection::No;

/// Rounds to T. The value passes through a volatile because, at -O2, GCC 12 drops a rounding whose
/// result is widened again at once.
template <class T>
T rounded(double value) {
    const volatile auto stored = T(value);
    return stored;
}
template <class T>
glm::vec<3, T> rounded(const glm::dvec3& point) {
    return {rounded<T>(point.x), rounded<T>(point.y), rounded<T>(point.z)};
}

enum class Kind : std::uint8_t { Finite, Infinite, Orthographic };

struct Camera {
    frusta::Convention convention = frusta::vulkan;
    frusta::ApplyPostViewCorrection correction = yes;
    Kind kind = Kind::Finite;
    /// The frustum's edges on the near plane, measured rightward and upward.
    double left = -1, right = 3, bottom = -2.5, top = 0.5;
    double nearPlane = 2, farPlane = 10;

    [[nodiscard]] bool isPerspective() const { return kind != Kind::Orthographic; }
    [[nodiscard]] bool isReversed() const {
        return convention.depthOrder == frusta::DepthOrder::Reversed;
    }

    /// The sign of eye-space y in the upward direction.
    [[nodiscard]] double up() const { return correction == yes ? 1 : -1; }
    /// The sign of eye-space z in the viewing direction.
    [[nodiscard]] double forward() const {
        const bool rightHanded = convention.handedness == frusta::Handedness::Right;
        return rightHanded == (correction == yes) ? -1 : 1;
    }

    /// The eye-space point seen a fraction `u` across the image and `v` down it.
    [[nodiscard]] glm::dvec3 pointAt(double u, double v, double distance) const {
        const double scale = isPerspective() ? distance / nearPlane : 1;
        return {(left + u * (right - left)) * scale, up() * (top + v * (bottom - top)) * scale,
                forward() * distance};
    }

    /// The value in the depth buffer. It is linear in 1 / distance for a perspective projection,
    /// and linear in distance for an orthographic one.
    [[nodiscard]] double depthAt(double distance) const {
        const double inverseFar = kind == Kind::Infinite ? 0 : 1 / farPlane;
        const double remaining = isPerspective()
                                     ? (1 / distance - inverseFar) / (1 / nearPlane - inverseFar)
                                     : (farPlane - distance) / (farPlane - nearPlane);
        return isReversed() ? remaining : 1 - remaining;
    }

    /// The normalized device coordinates (NDC) of pointAt(u, v, distance).
    [[nodiscard]] glm::dvec3 ndcAt(double u, double v, double distance) const {
        const double depth = depthAt(distance);
        return {2 * u - 1, convention.clipY == frusta::ClipY::Down ? 2 * v - 1 : 1 - 2 * v,
                convention.depthRange == frusta::DepthRange::ZeroToOne ? depth : 2 * depth - 1};
    }

    /// The NDC z of the near plane.
    [[nodiscard]] double nearZ() const { return ndcAt(0, 0, nearPlane).z; }
    /// The NDC z of the far plane.
    [[nodiscard]] double farZ() const {
        return Camera{convention}.ndcAt(0, 0, Camera{}.farPlane).z;
    }

    /// Sets the four fields that every options struct ends with.
    template <template <class> class Options, class T>
    [[nodiscard]] Options<T> complete(Options<T> options) const {
        options.nearPlane = T(nearPlane);
        options.farPlane = kind == Kind::Infinite ? T(frusta::infiniteFar) : T(farPlane);
        options.applyPostViewCorrection = correction;
        options.convention = convention;
        return options;
    }

    template <class T = float>
    [[nodiscard]] glm::mat<4, 4, T> projection() const {
        const T l = T(left), r = T(right), b = T(up() * bottom), t = T(up() * top);
        return isPerspective()
                   ? perspective(complete(frusta::BasicAsymmetricPerspectiveOptions<T>{l, r, b, t}))
                   : orthographic(complete(frusta::BasicOrthographicOptions<T>{l, r, b, t}));
    }

    friend std::ostream& operator<<(std::ostream& out, const Camera& c) {
        const frusta::Convention v = c.convention;
        return out << (c.kind == Kind::Infinite ? "infinite" : "finite")
                   << (c.isPerspective() ? " perspective" : " orthographic")
                   << (v.clipY == frusta::ClipY::Up ? ", y up" : ", y down")
                   << (v.depthRange == frusta::DepthRange::ZeroToOne ? ", 0..1" : ", -1..1")
                   << (c.isReversed() ? ", reversed" : ", standard")
                   << (v.handedness == frusta::Handedness::Left ? ", left" : ", right") << "-handed"
                   << (c.correction == yes ? ", Yes" : ", No") << ", edges " << c.left << ' '
                   << c.right << ' ' << c.bottom << ' ' << c.top << ", planes " << c.nearPlane
                   << ' ' << c.farPlane;
    }
};

/// Returns the other value of an enumeration that has two, such as DepthOrder.
template <class Enum>
Enum opposite(Enum value) {
    return Enum(1 - int(value));
}

inline std::vector<frusta::Convention> allConventions() {
    std::vector<frusta::Convention> all;
    all.reserve(16);
    for (int i = 0; i < 16; ++i) {
        all.push_back({frusta::ClipY(i & 1), frusta::DepthRange(i >> 1 & 1),
                       frusta::DepthOrder(i >> 2 & 1), frusta::Handedness(i >> 3 & 1)});
    }
    return all;
}

/// Returns a camera of each kind in all 16 conventions, with and without post-view correction.
inline std::vector<Camera> allCameras(std::initializer_list<Kind> kinds = {
                                          Kind::Finite, Kind::Infinite, Kind::Orthographic}) {
    std::vector<Camera> all;
    for (const frusta::Convention convention : allConventions()) {
        for (const Kind kind : kinds) {
            all.push_back({convention, yes, kind});
            all.push_back({convention, no, kind});
        }
    }
    return all;
}

inline std::vector<Camera> allPerspectives() {
    return allCameras({Kind::Finite, Kind::Infinite});
}

/// Transforms a point to NDC, including the perspective divide.
template <class T>
glm::dvec3 ndcOf(const glm::mat<4, 4, T>& matrix, glm::dvec3 point) {
    const glm::dvec4 clip = glm::dmat4(matrix) * glm::dvec4(point, 1);
    return glm::dvec3(clip) / clip.w;
}

/// Returns the camera with a random frustum whose bounds are exact in float. A quarter of the axes
/// are mirrored.
inline Camera reshaped(Camera camera, Random& random) {
    const auto edges = [&](double& low, double& high) {
        low = rounded<float>(camera.nearPlane * random.between(-1.5, 0.3));
        high = rounded<float>(low + camera.nearPlane * random.between(0.5, 2));
        if (random.bits() % 4 == 0) {
            std::swap(low, high);
        }
    };
    camera.nearPlane = rounded<float>(random.logBetween(0.01, 10));
    camera.farPlane = rounded<float>(camera.nearPlane * random.logBetween(2, 100));
    edges(camera.left, camera.right);
    edges(camera.bottom, camera.top);
    return camera;
}

/// Returns the eye-space point at a distance that is seen at a random place in the image.
inline glm::dvec3 anyPointAt(const Camera& camera, double distance, Random& random) {
    const double u = random.between(0, 1), v = random.between(0, 1);
    return camera.pointAt(u, v, distance);
}

} // namespace test
