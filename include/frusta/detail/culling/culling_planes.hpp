// What the culling tests read: a frustum's planes and its AABB, rounded to the type of the shapes
// and laid out for SIMD loads. All of it is relative to an anchor near the camera, which the tests
// subtract from each shape first, so that float is precise enough far from the origin.

#ifndef FRUSTA_DETAIL_CULLING_CULLING_PLANES_HPP
#define FRUSTA_DETAIL_CULLING_CULLING_PLANES_HPP

#include "../camera/rounding_margin.hpp"

namespace frusta::detail {

// The planes are scaled by this, so that the four terms of a signed distance cannot overflow, even
// for an AABB from -FLT_MAX to FLT_MAX. It is a power of two, so it changes no comparison.
inline constexpr double distanceScale = 0.25;

// Six planes as a structure of arrays. Two planes that keep everything fill the second vector of
// four.
template <class T>
struct PackedPlanes {
    T normal[3][8] = {}; // Indexed [axis][plane].
    // max(normal, 0) and min(normal, 0), which select a corner of a box without a branch.
    T positiveNormal[3][8] = {}, negativeNormal[3][8] = {};
    T offset[8] = {};

    // Takes normalized planes. One with no normal gets a huge offset, so that no shape reaches it.
    explicit PackedPlanes(const SixPlanes& planes) noexcept {
        for (std::size_t i = 0; i < planes.size(); ++i) {
            const glm::dvec4 plane = distanceScale * planes[i];

            normal[0][i] = T(plane.x);
            normal[1][i] = T(plane.y);
            normal[2][i] = T(plane.z);
            offset[i] = T(hasNormal(plane) ? plane.w : plane.w * largest<T>);
        }
        offset[6] = offset[7] = T(distanceScale * largest<T>);
        for (int axis = 0; axis < 3; ++axis) {
            for (int i = 0; i < 8; ++i) {
                // Both are exact, and compilers vectorize this where they do not vectorize a
                // choice.
                positiveNormal[axis][i] = (normal[axis][i] + std::abs(normal[axis][i])) / 2;
                negativeNormal[axis][i] = (normal[axis][i] - std::abs(normal[axis][i])) / 2;
            }
        }
    }
};

// What an oriented box adds to the planes' margin, in case it is drawn with one
// model-view-projection matrix. That matrix is off in proportion to the model-space coordinates,
// which may be far larger than the world-space ones. With A the linear part of the model matrix M,
// |M| |p| <= |M p| + 2 |A| |p|. The planes' own margin stands for the first term, and this for the
// second.
template <class T>
struct ModelMargin {
    // Each row holds the margin for a unit of |A| |p| on one axis. The two spare lanes stay 0.
    T perUnit[3][8] = {};
    // The most that the margin may be, so that a far plane stays within its cap.
    T limit[8] = {};

    // Sets the margin of one plane. `length` is the largest component of its normal before it was
    // normalized, so dividing by it errs on the safe side.
    void set(std::size_t plane, const glm::dvec3& termSizes, double length,
             double aLimit) noexcept {
        // The 2 is that of the inequality above. There are 3 products, of up to 4 roundings each.
        // The margin is clamped to 1 per unit, which already culls nothing.
        const glm::dvec3 error = 2 * roundingError<float>(3 * 4) * termSizes;
        const glm::dvec3 margin = distanceScale * minimum(error, glm::dvec3(length)) / length;
        perUnit[0][plane] = T(margin.x);
        perUnit[1][plane] = T(margin.y);
        perUnit[2][plane] = T(margin.z);
        limit[plane] = T(distanceScale * aLimit);
    }
};

// The error of a test for being inside, 16 roundings: 7 as for a culling test, 2 in
// Frustum::planes(), to which the answer refers, and 4 for a caller who checks it in T. The rest is
// spare. It is relative to the sum over the axes of |normal| (|point - anchor| + |anchor|).
template <class T>
inline constexpr double containmentRounding = roundingError<T>(16);

// Everything that a Frustum computes when it is constructed.
template <class T>
struct CullingPlanes {
    // With the rounding margin. A shape outside one of these is culled.
    alignas(16) PackedPlanes<T> conservative;
    ModelMargin<T> modelMargin;
    // Without that margin, and moved inward by the anchor's share of containmentRounding.
    PackedPlanes<T> inner;
    T anchor[4] = {};
    T boundsLow[4] = {}, boundsHigh[4] = {}; // The AABB of the conservative planes.
    // The exact planes in world space, and not relative to the anchor.
    SixPlanes inWorld;

    // Keeps everything.
    CullingPlanes() noexcept : CullingPlanes(unbounded(), unbounded(), glm::dvec3(0), {}) {}

    // Returns the planes of a camera that has been checked.
    static CullingPlanes of(const CameraInputs& inputs, const Camera& camera,
                            NearPlane nearPlane) noexcept {
        const ProjectionFrame& frame = camera.frame;
        const ViewTransform& view = camera.view;
        const glm::dvec3 center = view.toWorld(frame.anchor());
        const glm::dvec3 anchorAt = anchorNear(center);
        const RoundingMargin<T> margin(inputs, frame, view, center, anchorAt, nearPlane);

        const std::array<ClipPlane, 6> faces = clipPlanesOf(frame.convention);
        SixPlanes worldPlanes = unbounded();
        SixPlanes conservativePlanes = unbounded();
        ModelMargin<T> forModels;
        for (std::size_t i = 0; i < faces.size(); ++i) {
            if (i == nearFace && nearPlane == NearPlane::Removed) {
                continue;
            }
            const glm::dvec4 plane = faces[i].inWorld(inputs);
            worldPlanes[i] = normalizedPlane<T>(plane);
            double room = largest<T>;
            if (i == farFace && frame.hasEye) {
                const glm::dvec3 eye = frame.isAnchoredAtEye ? center : view.toWorld(frame.eye());
                conservativePlanes[i] = margin.conservativeFarPlane(
                    faces[i], plane, eye, view.worldFromEye * frame.onAxis(0));
                room = roomBelowCap(eye, anchorAt, worldPlanes[i], conservativePlanes[i]);
            } else {
                conservativePlanes[i] = margin.conservativePlane(faces[i], plane);
            }
            if (const double length = largestXyzMagnitude(plane); length > 0) {
                forModels.set(i, margin.termSizesOf(faces[i]), length, room);
            }
        }
        return {worldPlanes, conservativePlanes, anchorAt, forModels};
    }

private:
    CullingPlanes(const SixPlanes& worldPlanes, const SixPlanes& conservativePlanes,
                  const glm::dvec3& anchorAt, const ModelMargin<T>& forModels) noexcept
        : conservative(conservativePlanes), modelMargin(forModels),
          inner(innerPlanesOf(worldPlanes, anchorAt)), inWorld(worldPlanes) {
        const auto store = [](const glm::dvec3& point, T* lanes) {
            lanes[0] = T(point.x);
            lanes[1] = T(point.y);
            lanes[2] = T(point.z);
        };
        // The AABB needs no margin for its own rounding to T. A shape's coordinates relative to the
        // anchor are rounded in the same way, and rounding is monotonic.
        const Aabb bounds = aabbOfPlanes<T>(conservativePlanes);
        store(anchorAt, anchor);
        store(bounds.low, boundsLow);
        store(bounds.high, boundsHigh);
    }

    // Returns how much farther a perspective's conservative far plane may move before it is twice
    // as far from the eye as the exact one.
    static double roomBelowCap(const glm::dvec3& eye, const glm::dvec3& anchorAt,
                               const glm::dvec4& exactFar,
                               const glm::dvec4& conservativeFar) noexcept {
        const double distance = glm::dot(exactFar, glm::dvec4(eye, 1));
        const double margin = glm::dot(conservativeFar, glm::dvec4(eye - anchorAt, 1)) - distance;
        return glm::clamp(distance - margin, 0.0, largest<T>);
    }

    static SixPlanes unbounded() noexcept {
        const glm::dvec4 none = planeAtInfinity();
        return {none, none, none, none, none, none};
    }

    static SixPlanes innerPlanesOf(SixPlanes planes, const glm::dvec3& anchorAt) noexcept {
        const glm::dvec3 error = containmentRounding<T> * absolute(anchorAt);
        for (glm::dvec4& plane : planes) {
            plane = relativeTo(anchorAt, plane);
            plane.w -= glm::dot(absolute(glm::dvec3(plane)), error);
        }
        return planes;
    }

    // Rounds a point to T, for use as the anchor. Subtracting the anchor must not overflow, so one
    // that comes near half a unit in the last place of T's largest value is replaced by the origin.
    static glm::dvec3 anchorNear(const glm::dvec3& point) noexcept {
        const double limit = largest<T> * roundingError<T>(1) / 4;
        return largestXyzMagnitude(point) < limit ? roundedTo<T>(point) : glm::dvec3(0);
    }
};

} // namespace frusta::detail

#endif
