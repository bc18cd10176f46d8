// Frustum culling: the view frustum in world space, its planes and corners, and tests of spheres
// and boxes against it.

#ifndef FRUSTA_FRUSTUM_HPP
#define FRUSTA_FRUSTUM_HPP

#include "projection.hpp"

FRUSTA_WARNINGS_PUSH

#include "detail/camera/corners.hpp"
#include "detail/culling/batch.hpp"
#include "detail/culling/containment.hpp"
#include "detail/culling/oriented_box.hpp"

namespace frusta {

/// Where a shape lies, for culling a hierarchy such as an octree or a BVH.
enum class FrustumContainment : std::uint8_t {
    /// None of the shape is visible, or it lies beyond twice a perspective's far distance: cull it
    /// and its children.
    Outside,
    /// The shape may cross a plane: test its children.
    Intersecting,
    /// All of the shape is within the frustum's planes: its children need no test.
    Inside,
};

/// The view frustum that `projection * view` draws, in world space. Its culling tests allow for the
/// rounding of a shader's `float` arithmetic, but a perspective's finite far plane always culls
/// beyond twice its distance. It takes any kind of projection. `T` is deduced as the wider of the
/// matrices' types: `Frustum frustum(projection, view, vulkan)`.
template <class T = float>
class Frustum {
public:
    /// Builds a frustum that keeps everything, so that one can be a member and be assigned later.
    Frustum() = default;

    /// Builds the frustum of a projection (eye space to clip space) and a view (world space to eye
    /// space). Neither is rounded to `T`. Throws `InvalidArgument` if either is singular or not
    /// finite, or if the view is not affine; call `validate` to ask first.
    template <class P, glm::qualifier PQ, class V, glm::qualifier VQ>
    Frustum(const glm::mat<4, 4, P, PQ>& aProjection, const glm::mat<4, 4, V, VQ>& aView,
            Convention aConvention)
        : Frustum(detail::CameraInputs(aProjection, aView), aConvention, detail::NearPlane::Kept) {}

    /// Builds the frustum of one view-projection matrix (world space to clip space). That is the
    /// same as passing it with an identity view. Throws `InvalidArgument` if it is singular or not
    /// finite.
    template <class P, glm::qualifier PQ>
    Frustum(const glm::mat<4, 4, P, PQ>& aClipFromWorld, Convention aConvention)
        : Frustum(aClipFromWorld, glm::mat<4, 4, P, PQ>(1), aConvention) {}

    /// Returns this frustum with no near plane, for culling shadow casters that are drawn with
    /// depth clamping. Its near plane is (0, 0, 0, 1). It costs as much as constructing a frustum.
    [[nodiscard]] Frustum withoutNearPlane() const;

    /// Returns the left, right, bottom, top, near and far planes in world space, as the image has
    /// them. `dot(plane, vec4(point, 1))` is a signed distance, positive inside. They have no
    /// rounding margin. An infinite far plane is (0, 0, 0, 1), which keeps everything.
    [[nodiscard]] std::array<glm::vec<4, T>, 6> planes() const noexcept;

    /// Returns whether a world-space point is inside or on every plane, with no rounding margin.
    /// It is false for a NaN.
    [[nodiscard]] bool contains(const glm::vec<3, T>& point) const noexcept;

    /// Returns false if a world-space sphere can be culled. The radius's sign is ignored. The test
    /// is conservative: it keeps a sphere that has a NaN in it or is at all visible, unless it lies
    /// beyond twice a perspective's far distance. It may keep one just off an edge or corner.
    [[nodiscard]] FRUSTA_INLINE bool intersectsSphere(const glm::vec<3, T>& center,
                                                      T radius) const noexcept {
        return detail::keepsSphere(cullingPlanes_, center, radius);
    }

    /// Returns false if a world-space AABB can be culled. Its two opposite corners may come in
    /// either order. The test is conservative: it keeps a box that has a NaN in it or is at all
    /// visible, unless it lies beyond twice a perspective's far distance. It may keep one just off
    /// an edge or corner.
    [[nodiscard]] FRUSTA_INLINE bool intersectsBox(const glm::vec<3, T>& low,
                                                   const glm::vec<3, T>& high) const noexcept {
        return detail::keepsAabb(cullingPlanes_, low, high);
    }

    /// Returns false if a model-space AABB can be culled, where `worldFromModel` is any affine
    /// matrix: it may rotate, scale, mirror or flatten the box. The test is conservative: it keeps
    /// a box that has a NaN in it or is at all visible, unless it lies beyond twice a perspective's
    /// far distance. It culls a finite one that is wholly outside any one plane by more than the
    /// rounding margin.
    [[nodiscard]] FRUSTA_INLINE bool
    intersectsOrientedBox(const glm::vec<3, T>& low, const glm::vec<3, T>& high,
                          const glm::mat<4, 4, T>& worldFromModel) const noexcept {
        return detail::keepsOrientedBox(cullingPlanes_, low, high, worldFromModel);
    }

    /// Classifies a world-space sphere. It is `Outside` exactly when `intersectsSphere` is false,
    /// and `Inside` only if all of it is within `planes()`. A sphere with a NaN in it is
    /// `Intersecting`.
    [[nodiscard]] FRUSTA_INLINE FrustumContainment classifySphere(const glm::vec<3, T>& center,
                                                                  T radius) const noexcept {
        return containmentOf(intersectsSphere(center, radius),
                             detail::containsSphere(cullingPlanes_, center, radius));
    }

    /// Classifies a world-space AABB. It is `Outside` exactly when `intersectsBox` is false, and
    /// `Inside` only if all of it is within `planes()`. A box with a NaN in it is `Intersecting`.
    [[nodiscard]] FRUSTA_INLINE FrustumContainment
    classifyBox(const glm::vec<3, T>& low, const glm::vec<3, T>& high) const noexcept {
        return containmentOf(intersectsBox(low, high),
                             detail::containsAabb(cullingPlanes_, low, high));
    }

    /// Culls `count` world-space spheres with SIMD. Each is a center in xyz and a radius in w.
    /// Writes the indices for which `intersectsSphere` is true, in order, and returns how many
    /// there are. `indices` must have room for `count`, and any of it may be written.
    std::size_t visibleSpheres(const glm::vec<4, T>* centersAndRadii, std::size_t count,
                               std::uint32_t* indices) const noexcept;

    /// Culls `count` world-space AABBs with SIMD. Writes the indices for which `intersectsBox` is
    /// true, in order, and returns how many there are. `indices` must have room for `count`, and
    /// any of it may be written.
    std::size_t visibleBoxes(const glm::vec<3, T>* lows, const glm::vec<3, T>* highs,
                             std::size_t count, std::uint32_t* indices) const noexcept;

private:
    Frustum(const detail::CameraInputs& aInputs, Convention aConvention,
            detail::NearPlane aNearPlane)
        : cullingPlanes_(detail::CullingPlanes<T>::of(
              aInputs, detail::cameraOrFail("Frustum", aInputs, aConvention), aNearPlane)),
          inputs_(aInputs), convention_(aConvention) {}

    // Combines the two tests without a branch, by the order of the enumerators.
    FRUSTA_INLINE static FrustumContainment containmentOf(bool isKept, bool isInside) noexcept {
        return FrustumContainment(int(isKept) + (int(isKept) & int(isInside)));
    }

    detail::CullingPlanes<T> cullingPlanes_;
    // What withoutNearPlane() builds from. A frustum that keeps everything has no inputs.
    std::optional<detail::CameraInputs> inputs_;
    Convention convention_;
};

template <class P, glm::qualifier PQ, class V, glm::qualifier VQ>
Frustum(const glm::mat<4, 4, P, PQ>&, const glm::mat<4, 4, V, VQ>&, Convention)
    -> Frustum<detail::Wider<P, V>>;
template <class P, glm::qualifier PQ>
Frustum(const glm::mat<4, 4, P, PQ>&, Convention) -> Frustum<P>;

/// Returns the error that `Frustum(projection, view, convention)` would throw, or `Error::Ok` if it
/// would succeed. For one view-projection matrix, pass an identity view. It never throws.
template <class P, glm::qualifier PQ, class V, glm::qualifier VQ>
[[nodiscard]] Error validate(const glm::mat<4, 4, P, PQ>& projection,
                             const glm::mat<4, 4, V, VQ>& view, Convention convention) noexcept {
    return detail::withFpExceptionsMasked([&] {
        const detail::CameraInputs inputs(projection, view);
        const detail::Camera camera(inputs, convention);
        return detail::checkMatrices(inputs, camera.frame, camera.view, {});
    });
}

/// Returns the eight corners of the view frustum in world space. An index has 1 added for right, 2
/// for top and 4 for far. Throws `InvalidArgument` if a corner is at infinity, if a matrix is
/// singular or not finite, or if the view is not affine.
template <class P, glm::qualifier PQ, class V, glm::qualifier VQ>
[[nodiscard]] std::array<glm::vec<3, detail::Wider<P, V>>, 8>
frustumCorners(const glm::mat<4, 4, P, PQ>& projection, const glm::mat<4, 4, V, VQ>& view,
               Convention convention);

/// Returns the eight world-space corners of the frustum's slice between two distances along the
/// view direction, such as a shadow cascade. Equal distances give that cross-section twice. An
/// index has 1 added for right, 2 for top and 4 for far. Throws `InvalidArgument` for distances
/// that are out of order, not finite or behind a perspective's eye, for a matrix that is singular
/// or not finite, and for a view that is not affine.
template <class P, glm::qualifier PQ, class V, glm::qualifier VQ>
[[nodiscard]] std::array<glm::vec<3, detail::Wider<P, V>>, 8>
frustumCorners(const glm::mat<4, 4, P, PQ>& projection, const glm::mat<4, 4, V, VQ>& view,
               Convention convention, detail::Wider<P, V> fromDistance,
               detail::Wider<P, V> toDistance);

// ---- Implementation -----------------------------------------------------------------------------

template <class T>
Frustum<T> Frustum<T>::withoutNearPlane() const {
    if (!inputs_) {
        return *this;
    }
    // The other planes are built again, as their margins must now hold in front of the near plane.
    return Frustum(*inputs_, convention_, detail::NearPlane::Removed);
}

template <class T>
std::array<glm::vec<4, T>, 6> Frustum<T>::planes() const noexcept {
    std::array<glm::vec<4, T>, 6> rounded{};
    for (std::size_t i = 0; i < rounded.size(); ++i) {
        rounded[i] = glm::vec<4, T>(cullingPlanes_.inWorld[i]);
    }
    return rounded;
}

template <class T>
inline bool Frustum<T>::contains(const glm::vec<3, T>& point) const noexcept {
    for (const glm::dvec4& plane : cullingPlanes_.inWorld) {
        if (!(glm::dot(glm::dvec3(plane), glm::dvec3(point)) + plane.w >= 0)) {
            return false;
        }
    }
    return true;
}

template <class T>
std::size_t Frustum<T>::visibleSpheres(const glm::vec<4, T>* centersAndRadii, std::size_t count,
                                       std::uint32_t* indices) const noexcept {
    const auto keeps = [this](const glm::vec<4, T>& sphere) {
        return intersectsSphere(glm::vec<3, T>(sphere), sphere.w);
    };
    return detail::listKept(cullingPlanes_, count, indices, keeps, centersAndRadii);
}

template <class T>
std::size_t Frustum<T>::visibleBoxes(const glm::vec<3, T>* lows, const glm::vec<3, T>* highs,
                                     std::size_t count, std::uint32_t* indices) const noexcept {
    const auto keeps = [this](const glm::vec<3, T>& low, const glm::vec<3, T>& high) {
        return intersectsBox(low, high);
    };
    return detail::listKept(cullingPlanes_, count, indices, keeps, lows, highs);
}

template <class P, glm::qualifier PQ, class V, glm::qualifier VQ>
std::array<glm::vec<3, detail::Wider<P, V>>, 8>
frustumCorners(const glm::mat<4, 4, P, PQ>& projection, const glm::mat<4, 4, V, VQ>& view,
               Convention convention) {
    const char* const function = "frustumCorners";
    const detail::Camera camera = detail::cameraOrFail(function, {projection, view}, convention);
    return detail::cornersInWorld<detail::Wider<P, V>>(
        function, detail::cornersOf(function, camera.frame), camera.view);
}

template <class P, glm::qualifier PQ, class V, glm::qualifier VQ>
std::array<glm::vec<3, detail::Wider<P, V>>, 8>
frustumCorners(const glm::mat<4, 4, P, PQ>& projection, const glm::mat<4, 4, V, VQ>& view,
               Convention convention, detail::Wider<P, V> fromDistance,
               detail::Wider<P, V> toDistance) {
    const char* const function = "frustumCorners";
    const detail::Camera camera = detail::cameraOrFail(function, {projection, view}, convention);
    return detail::cornersInWorld<detail::Wider<P, V>>(
        function, detail::cornersOf(function, camera.frame, fromDistance, toDistance), camera.view);
}

} // namespace frusta

FRUSTA_WARNINGS_POP

#endif
