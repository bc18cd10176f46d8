// Frustum culling for arrays of spheres or AABBs: the tests of single.hpp, with a shape in each
// SIMD lane.
//
// The array is worked through in blocks. Each block's shapes are transposed into SIMD vectors and
// tested against the planes. A last pass appends the indices of those that are kept (stream
// compaction). Doing that in the same loop as the tests measured slower.

#ifndef FRUSTA_DETAIL_CULLING_BATCH_HPP
#define FRUSTA_DETAIL_CULLING_BATCH_HPP

#include "single.hpp"

namespace frusta::detail {

inline namespace FRUSTA_SIMD_NAMESPACE {

// For each mask of four culled bits: the lanes that are kept, in order, and how many there are.
struct CompactionTable {
    std::uint32_t lanes[16][4] = {};
    std::uint32_t count[16] = {};

    constexpr CompactionTable() noexcept {
        for (std::uint32_t mask = 0; mask < 16; ++mask) {
            for (std::uint32_t lane = 0; lane < 4; ++lane) {
                if ((mask >> lane & 1) == 0) {
                    lanes[mask][count[mask]++] = lane;
                }
            }
        }
    }
};
inline constexpr CompactionTable compactionTable;

// Appends the indices of the kept shapes among four, and returns how many there are. It always
// writes four indices, to avoid a branch; the next call overwrites the extra ones.
FRUSTA_INLINE std::size_t appendKeptOfFour(std::size_t first, int culled, std::uint32_t* indices) {
    std::uint32_t four[4];
    for (int k = 0; k < 4; ++k) {
        four[k] = std::uint32_t(first) + compactionTable.lanes[culled][k];
    }
    std::memcpy(indices, four, sizeof four);
    return compactionTable.count[culled];
}

// Appends the indices of a block's kept shapes, and returns how many there are. A group has one
// shape for each SIMD lane, and `culledIn(g)` has a bit for each that is culled in group g.
template <class CulledIn>
FRUSTA_INLINE std::size_t appendKept(std::size_t first, std::size_t groups, std::uint32_t* indices,
                                     CulledIn culledIn) {
    std::size_t kept = 0;
    for (std::size_t g = 0, i = first; g < groups; ++g) {
        const int culled = culledIn(g);
        for (std::size_t shift = 0; shift < SimdFloat::width; shift += 4, i += 4) {
            kept += appendKeptOfFour(i, culled >> shift & 15, indices + kept);
        }
    }
    return kept;
}

// One sphere for each SIMD lane, relative to the anchor.
struct SphereGroup {
    SimdVec3<SimdFloat> center;
    SimdFloat threshold; // A signed distance below this culls the sphere.
    SimdFloat lowest;    // The least of that and the distances so far, as in anyLessMask().
};

// One AABB for each SIMD lane, relative to the anchor.
struct AabbGroup {
    SimdVec3<SimdFloat> ends[2]; // The low and the high corner.
    int culled, hasNaN;          // A bit for each lane. An AABB with a NaN in it is always kept.
};

// The groups in one block. With AVX their AABBs take 3.5 KiB, well within the L1 cache.
inline constexpr std::size_t groupsInBlock = 16;

// The culling planes, with each number splatted across the SIMD lanes.
class BatchPlanes {
public:
    explicit BatchPlanes(const CullingPlanes<float>& planes) noexcept {
        for (int axis = 0; axis < 3; ++axis) {
            anchor_[axis] = SimdFloat::splat(planes.anchor[axis]);
            boundsLow_[axis] = SimdFloat::splat(planes.boundsLow[axis]);
            boundsHigh_[axis] = SimdFloat::splat(planes.boundsHigh[axis]);
        }
        for (int i = 0; i < 6; ++i) {
            const glm::dvec3 n(planes.conservative.normal[0][i], planes.conservative.normal[1][i],
                               planes.conservative.normal[2][i]);
            planes_[i] = {splatVec3<SimdFloat>(n),
                          SimdFloat::splat(planes.conservative.offset[i]),
                          {int(n.x > 0), int(n.y > 0), int(n.z > 0)}};
        }
    }

    // Appends the indices of the kept spheres in one block, and returns how many there are. The
    // block has `groups` groups, and starts at the index `first`.
    FRUSTA_INLINE std::size_t appendBlock(std::size_t first, std::size_t groups,
                                          std::uint32_t* indices,
                                          const glm::vec<4, float>* spheres) const {
        int culled[groupsInBlock];
        // The six planes do not fit in registers, so two groups share each plane's loads. An odd
        // last group is paired with itself.
        for (std::size_t g = 0; g < groups; g += 2) {
            const std::size_t next = (glm::min)(g + 1, groups - 1);
            SphereGroup a = readSpheres(spheres + first + g * SimdFloat::width);
            SphereGroup b = readSpheres(spheres + first + next * SimdFloat::width);
            // This is spelled out because GCC would not unroll a loop at -O2.
            planes_[0].updateLowest(a, b);
            planes_[1].updateLowest(a, b);
            planes_[2].updateLowest(a, b);
            planes_[3].updateLowest(a, b);
            planes_[4].updateLowest(a, b);
            planes_[5].updateLowest(a, b);
            culled[g] = lessThanMask(a.lowest, a.threshold);
            culled[next] = lessThanMask(b.lowest, b.threshold);
        }
        return appendKept(first, groups, indices, [&](std::size_t g) { return culled[g]; });
    }

    // Appends the indices of the kept AABBs in one block, and returns how many there are. Each
    // plane picks its own corner, which it does fastest from memory, so the AABBs are stored first.
    FRUSTA_INLINE std::size_t appendBlock(std::size_t first, std::size_t groups,
                                          std::uint32_t* indices, const glm::vec<3, float>* lows,
                                          const glm::vec<3, float>* highs) const {
        AabbGroup block[groupsInBlock];
        for (std::size_t g = 0; g < groups; ++g) {
            const std::size_t i = first + g * SimdFloat::width;
            readAabbs(block[g], lows + i, highs + i);
        }
        cullAabbs(block, groups);
        return appendKept(first, groups, indices,
                          [&](std::size_t g) { return block[g].culled & ~block[g].hasNaN; });
    }

private:
    struct SplatPlane {
        SimdVec3<SimdFloat> normal;
        SimdFloat offset;
        SimdVec3<int> pVertexEnd; // On each axis, which of AabbGroup::ends the p-vertex takes.

        // Lowers `lowest`, in two groups of spheres, to their distances from this plane.
        FRUSTA_INLINE void updateLowest(SphereGroup& a, SphereGroup& b) const {
            a.lowest = minimum(signedDistance(normal, offset, a.center), a.lowest);
            b.lowest = minimum(signedDistance(normal, offset, b.center), b.lowest);
        }
        [[nodiscard]] FRUSTA_INLINE SimdFloat pVertexDistance(const AabbGroup& g) const {
            return signedDistance(
                normal, offset,
                {g.ends[pVertexEnd.x].x, g.ends[pVertexEnd.y].y, g.ends[pVertexEnd.z].z});
        }
    };

    // Loads one sphere for each lane.
    [[nodiscard]] FRUSTA_INLINE SphereGroup readSpheres(const glm::vec<4, float>* spheres) const {
        SimdFloat radius = SimdFloat::splat(0);
        const SimdVec3<SimdFloat> p =
            readPoints<4>(reinterpret_cast<const float*>(spheres), &radius);
        const SimdFloat threshold = sphereThreshold<float>(radius);
        return {{p.x - anchor_[0], p.y - anchor_[1], p.z - anchor_[2]}, threshold, threshold};
    }

    // Loads one AABB for each lane, and culls those that miss the frustum's own AABB.
    FRUSTA_INLINE void readAabbs(AabbGroup& group, const glm::vec<3, float>* lows,
                                 const glm::vec<3, float>* highs) const {
        const SimdVec3<SimdFloat> a = readPoints<vec3Stride>(reinterpret_cast<const float*>(lows));
        const SimdVec3<SimdFloat> b = readPoints<vec3Stride>(reinterpret_cast<const float*>(highs));
        const Interval<SimdFloat> x = clampedInterval(0, a.x, b.x),
                                  y = clampedInterval(1, a.y, b.y),
                                  z = clampedInterval(2, a.z, b.z);
        group = {{{x.low, y.low, z.low}, {x.high, y.high, z.high}},
                 x.emptyMask() | y.emptyMask() | z.emptyMask(),
                 unorderedMask(a.x, b.x) | unorderedMask(a.y, b.y) | unorderedMask(a.z, b.z)};
    }

    // Marks the AABBs that are outside a plane. It takes three planes at a time, as that many stay
    // in registers.
    FRUSTA_INLINE void cullAabbs(AabbGroup* groups, std::size_t count) const {
        for (int i = 0; i < 6; i += 3) {
            const SplatPlane a = planes_[i], b = planes_[i + 1], c = planes_[i + 2];
            for (AabbGroup* g = groups; g != groups + count; ++g) {
                g->culled |= anyLessMask(SimdFloat::splat(0), a.pVertexDistance(*g),
                                         b.pVertexDistance(*g), c.pVertexDistance(*g));
            }
        }
    }

    [[nodiscard]] FRUSTA_INLINE Interval<SimdFloat> clampedInterval(int axis, SimdFloat a,
                                                                    SimdFloat b) const {
        return Interval<SimdFloat>::of(a, b, anchor_[axis], boundsLow_[axis], boundsHigh_[axis]);
    }

    SplatPlane planes_[6] = {};
    SimdFloat anchor_[3] = {}, boundsLow_[3] = {}, boundsHigh_[3] = {};
};

// Writes the indices of the shapes that are kept, and returns how many there are. Whole groups of
// float shapes take the SIMD path. The remainder, and all double shapes, go through `keeps`, the
// single test.
template <class T, class Keeps, class... Shapes>
std::size_t listKept(const CullingPlanes<T>& planes, std::size_t count, std::uint32_t* indices,
                     Keeps keeps, const Shapes*... shapes) noexcept {
    std::size_t i = 0, kept = 0;
    if constexpr (std::is_same_v<T, float>) {
        const BatchPlanes batchPlanes(planes);
        while (i + SimdFloat::width <= count) {
            const std::size_t groups = (glm::min)((count - i) / SimdFloat::width, groupsInBlock);
            kept += batchPlanes.appendBlock(i, groups, indices + kept, shapes...);
            i += groups * SimdFloat::width;
        }
    }
    for (; i < count; ++i) {
        indices[kept] = std::uint32_t(i);
        kept += keeps(shapes[i]...) ? 1U : 0U;
    }
    return kept;
}

} // namespace FRUSTA_SIMD_NAMESPACE
} // namespace frusta::detail

#endif
