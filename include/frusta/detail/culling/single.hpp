// Frustum culling for one sphere or one axis-aligned bounding box (AABB), in SIMD with no branches.
//
// The planes are conservative: they include the margin of camera/rounding_margin.hpp. Shapes are
// first made relative to an anchor near the camera, so that float is precise enough.
//
// A sphere is culled if its center's signed distance from any plane is below -radius.
//
// An AABB is clamped to the frustum's own AABB, and culled if nothing is left. Otherwise it takes
// the p-vertex test: it is culled if, for any plane, its corner farthest along the normal is
// outside.
//
// Each SIMD lane holds a plane here, and a shape in batch.hpp. Both do the same arithmetic in the
// same order, so they agree exactly, unless fast math changes that order.

#ifndef FRUSTA_DETAIL_CULLING_SINGLE_HPP
#define FRUSTA_DETAIL_CULLING_SINGLE_HPP

#include "../math/simd.hpp"
#include "culling_planes.hpp"

namespace frusta::detail {

inline namespace FRUSTA_SIMD_NAMESPACE {

// Returns dot(normal, p) + offset. Each sum takes exactly one product, so a compiler that contracts
// them into fused multiply-adds does so in the same way wherever this is inlined.
template <class L>
FRUSTA_INLINE L signedDistance(const SimdVec3<L>& normal, L offset, const SimdVec3<L>& p) {
    return normal.z * p.z + (normal.y * p.y + (normal.x * p.x + offset));
}

// A sphere is culled when its center's signed distance is below this: -|radius|, scaled as the
// planes are. A radius is negative where it was multiplied by a mirrored instance's scale.
template <class T, class L>
FRUSTA_INLINE L sphereThreshold(L radius) {
    return absolute(radius) * L::splat(T(-distanceScale * radiusScale<T>));
}

// Returns a bit for each lane in which any distance is below the threshold. NaN distances are
// ignored.
template <class L, class... Distances>
FRUSTA_INLINE int anyLessMask(L threshold, Distances... distances) {
    L lowest = threshold;
    ((lowest = minimum(distances, lowest)), ...);
    return lessThanMask(lowest, threshold);
}

// The extent of an AABB, relative to the anchor and clamped to the frustum's AABB. The lanes are
// the three axes of one box, or one axis of several. Rounding is monotonic, so the p-vertex never
// gets a lower signed distance than a point inside the box, and a large box needs no margin of its
// own.
template <class L>
struct Interval {
    L low, high;

    // The two ends, a and b, may come in either order.
    FRUSTA_INLINE static Interval of(L a, L b, L anchor, L boundsLow, L boundsHigh) {
        return {maximum(minimum(a, b) - anchor, boundsLow),
                minimum(maximum(a, b) - anchor, boundsHigh)};
    }
    [[nodiscard]] FRUSTA_INLINE int emptyMask() const { return lessThanMask(high, low); }
};

// Turns (x, y, z, w) into (x, x, x, x), (y, y, y, y) and (z, z, z, z).
template <class L>
FRUSTA_INLINE SimdVec3<L> splatEachAxis(L v) {
    return {shuffle<0, 0, 0, 0>(v, v), shuffle<1, 1, 1, 1>(v, v), shuffle<2, 2, 2, 2>(v, v)};
}

// Loads the normals of four planes, starting with plane `first`.
template <class T>
FRUSTA_INLINE SimdVec3<Simd4<T>> loadFourNormals(const T (&normals)[3][8], int first) {
    using L = Simd4<T>;
    return {L::load(normals[0] + first), L::load(normals[1] + first), L::load(normals[2] + first)};
}

// Returns the signed distances of a point from four planes, starting with plane `first`.
template <class T, class L>
FRUSTA_INLINE L distancesOf(const PackedPlanes<T>& planes, int first, const SimdVec3<L>& point) {
    return signedDistance(loadFourNormals(planes.normal, first), L::load(planes.offset + first),
                          point);
}

// Returns false if the sphere is culled. A NaN in it makes every comparison false, so it is kept.
template <class T>
FRUSTA_INLINE bool keepsSphere(const CullingPlanes<T>& planes, const glm::vec<3, T>& center,
                               T radius) {
    using L = Simd4<T>;
    const SimdVec3<L> p = splatEachAxis(L::fromVec3(center) - L::load(planes.anchor));
    return anyLessMask(sphereThreshold<T>(L::splat(radius)), distancesOf(planes.conservative, 0, p),
                       distancesOf(planes.conservative, 4, p)) == 0;
}

// Returns the box between two world-space corners, relative to the anchor and clamped to the
// frustum's AABB.
template <class T, class L>
FRUSTA_INLINE Interval<L> clampedAabb(const CullingPlanes<T>& planes, L a, L b) {
    return Interval<L>::of(a, b, L::load(planes.anchor), L::load(planes.boundsLow),
                           L::load(planes.boundsHigh));
}

// Returns the signed distances of an AABB's p-vertices from four planes. The p-vertex takes `high`
// on the axes where the normal is positive, and `low` on the others. One of the two products on
// each axis is 0, so the result equals signedDistance() of that corner to the bit.
template <class T, class L>
FRUSTA_INLINE L pVertexDistance(const PackedPlanes<T>& planes, int first, const SimdVec3<L>& low,
                                const SimdVec3<L>& high) {
    const SimdVec3<L> positivePart = loadFourNormals(planes.positiveNormal, first),
                      negativePart = loadFourNormals(planes.negativeNormal, first);
    L sum = L::load(planes.offset + first);
    sum = positivePart.x * high.x + (negativePart.x * low.x + sum);
    sum = positivePart.y * high.y + (negativePart.y * low.y + sum);
    return positivePart.z * high.z + (negativePart.z * low.z + sum);
}

// Returns false if the AABB between two opposite corners is culled. One with a NaN in it is kept.
template <class T>
FRUSTA_INLINE bool keepsAabb(const CullingPlanes<T>& planes, const glm::vec<3, T>& one,
                             const glm::vec<3, T>& other) {
    using L = Simd4<T>;
    const L a = L::fromVec3(one), b = L::fromVec3(other);
    const Interval<L> clamped = clampedAabb(planes, a, b);
    const SimdVec3<L> low = splatEachAxis(clamped.low), high = splatEachAxis(clamped.high);
    const int outside = clamped.emptyMask() |
                        anyLessMask(L::splat(0), pVertexDistance(planes.conservative, 0, low, high),
                                    pVertexDistance(planes.conservative, 4, low, high));
    // This uses | because compilers turn || into a branch, which cannot be predicted here.
    return (int(outside == 0) | unorderedMask(a, b)) != 0;
}

} // namespace FRUSTA_SIMD_NAMESPACE
} // namespace frusta::detail

#endif
