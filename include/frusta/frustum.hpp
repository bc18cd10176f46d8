// The view volume in world space: its planes, its corners, and what lies in it.

#ifndef FRUSTA_FRUSTUM_HPP
#define FRUSTA_FRUSTUM_HPP

#include "detail/window.hpp"

#include <array>
#include <cstddef>

namespace frusta {

/// The volume that `projection * view` draws. `T` follows the matrices: `Frustum f(p, v, vulkan)`.
template <class T = float>
class Frustum {
public:
    /// Throws `InvalidArgument` for a matrix that is singular or not finite.
    Frustum(const glm::mat<4, 4, T>& projection, const glm::mat<4, 4, T>& view,
            Convention convention) {
        const glm::dmat4 clipFromEye(projection);
        const glm::dmat4 eyeFromWorld(view);
        detail::checkProjection("Frustum", clipFromEye);
        detail::checkedInverse("Frustum", "view", eyeFromWorld);
        exact_ = planesOf(clipFromEye, eyeFromWorld, convention, 0);
        // A GPU rounds z and w before it compares them, and so draws a little past the true planes.
        loose_ = planesOf(clipFromEye, eyeFromWorld, convention,
                          2 * double(std::numeric_limits<T>::epsilon()));
    }

    /// Left, right, bottom, top, near and far, as the picture has them. Unit normals point inward.
    /// An infinite far plane is (0, 0, 0, 1), which keeps everything.
    [[nodiscard]] std::array<glm::vec<4, T>, 6> planes() const noexcept {
        std::array<glm::vec<4, T>, 6> planes{};
        for (std::size_t i = 0; i < planes.size(); ++i) {
            planes[i] = glm::vec<4, T>(exact_[i]);
        }
        return planes;
    }

    /// Whether the point is inside or on every plane.
    [[nodiscard]] bool contains(const glm::vec<3, T>& point) const noexcept {
        for (const glm::dvec4& plane : exact_) {
            if (!(heightOver(plane, point) >= 0)) {
                return false;
            }
        }
        return true;
    }

    /// False only if none of the sphere is visible. One just off an edge may still give true.
    [[nodiscard]] bool intersectsSphere(const glm::vec<3, T>& center, T radius) const noexcept {
        for (const glm::dvec4& plane : loose_) {
            if (heightOver(plane, center) < -double(radius)) {
                return false;
            }
        }
        return true;
    }

    /// The same for an axis-aligned box, given by two opposite corners.
    [[nodiscard]] bool intersectsBox(const glm::vec<3, T>& low,
                                     const glm::vec<3, T>& high) const noexcept {
        for (const glm::dvec4& plane : loose_) {
            double highest = plane.w;
            for (int i = 0; i < 3; ++i) {
                const double a = plane[i] * double(low[i]);
                const double b = plane[i] * double(high[i]);
                highest += a > b ? a : (a <= b ? b : a + b); // The sum passes on a NaN.
            }
            if (highest < 0) {
                return false;
            }
        }
        return true;
    }

private:
    using Planes = std::array<glm::dvec4, 6>;

    static double heightOver(const glm::dvec4& plane, const glm::vec<3, T>& p) noexcept {
        return plane.x * double(p.x) + plane.y * double(p.y) + plane.z * double(p.z) + plane.w;
    }

    // Rows are combined in eye space, where a far plane's near-cancellation is exact.
    static Planes planesOf(const glm::dmat4& clipFromEye, const glm::dmat4& eyeFromWorld,
                           Convention convention, double slack) noexcept {
        const glm::dvec4 w = detail::rowOf(clipFromEye, 3);
        // The plane where a coordinate reaches `limit`, keeping the side of `opposite`.
        const auto side = [&](int axis, double limit, double opposite) {
            const glm::dvec4 inEye =
                (opposite > limit ? 1.0 : -1.0) * (detail::rowOf(clipFromEye, axis) - limit * w) +
                slack * detail::magnitude(limit) * w;
            const glm::dvec4 plane = inEye * eyeFromWorld;
            const double length = detail::lengthOf(glm::dvec3(plane));
            if (length * detail::largest<T> <= detail::magnitude(plane.w)) {
                return glm::dvec4(0, 0, 0, plane.w < 0 ? -1 : 1);
            }
            return plane / length + 0.0;
        };
        const double top = detail::ndcTop(convention);
        const double zNear = detail::ndcNear(convention);
        const double zFar = detail::ndcFar(convention);
        return {side(0, -1, 1),     side(0, 1, -1),       side(1, -top, top),
                side(1, top, -top), side(2, zNear, zFar), side(2, zFar, zNear)};
    }

    Planes exact_{};
    Planes loose_{};
};

namespace detail {

// `corner` gives the eye-space point at a place in the picture, at the near or the far end.
template <class T, class Corner>
std::array<glm::vec<3, T>, 8> cornersOf(const glm::mat<4, 4, T>& view, Corner corner) {
    const glm::dmat4 worldFromEye = checkedInverse("frustumCorners", "view", glm::dmat4(view));
    std::array<glm::vec<3, T>, 8> corners{};
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const glm::dvec2 place((i & 1) != 0 ? 1 : -1, (i & 2) != 0 ? 1 : -1);
        const glm::dvec3 world = divided(worldFromEye * corner(place, (i & 4) != 0));
        if (!fitsIn<T>(world)) {
            fail("frustumCorners", Error::ResultOutOfRange, "a corner at %g, %g, %g", world.x,
                 world.y, world.z);
        }
        corners[i] = glm::vec<3, T>(world);
    }
    return corners;
}

} // namespace detail

/// The corners in world space. An index has 1 added for right, 2 for top and 4 for far.
/// Throws `InvalidArgument` if the volume has no end.
template <class T>
[[nodiscard]] std::array<glm::vec<3, T>, 8> frustumCorners(const glm::mat<4, 4, T>& projection,
                                                           const glm::mat<4, 4, T>& view,
                                                           Convention convention) {
    const detail::Window window("frustumCorners", glm::dmat4(projection), convention,
                                glm::dvec3(1));
    return detail::cornersOf(view, [&](const glm::dvec2& place, bool isFar) {
        const glm::dvec4 corner = window.toEye * glm::dvec4(place, isFar ? 0 : window.nearZ, 1);
        if (corner.w <= 0) {
            detail::fail("frustumCorners", Error::CornerAtInfinity,
                         "an edge that runs along %g, %g, %g for ever", corner.x, corner.y,
                         corner.z);
        }
        return corner;
    });
}

/// The corners of the slice between two distances, such as a shadow cascade.
template <class T>
[[nodiscard]] std::array<glm::vec<3, T>, 8>
frustumCorners(const glm::mat<4, 4, T>& projection, const glm::mat<4, 4, T>& view,
               Convention convention, detail::Scalar<T> fromDistance,
               detail::Scalar<T> toDistance) {
    const detail::Window window("frustumCorners", glm::dmat4(projection), convention,
                                glm::dvec3(1));
    if (!(detail::finite(fromDistance) && fromDistance < toDistance &&
          toDistance < T(infiniteFar)) ||
        (window.isPerspective() && fromDistance < 0)) {
        detail::fail("frustumCorners", Error::DistancesOutOfRange,
                     "fromDistance = %g, toDistance = %g", fromDistance, toDistance);
    }
    return detail::cornersOf(view, [&](const glm::dvec2& place, bool isFar) {
        return glm::dvec4(window.atDistance(place, isFar ? toDistance : fromDistance), 1);
    });
}

} // namespace frusta

#endif
