// Spheres and boxes against the loose planes, without a branch. One shape meets four planes at a
// time, and a batch meets one plane at a time. Both do the same arithmetic, and so agree exactly.

#ifndef FRUSTA_DETAIL_CULLING_HPP
#define FRUSTA_DETAIL_CULLING_HPP

#include "lanes.hpp"
#include "planes.hpp"

namespace frusta::detail {

// Every length is scaled by this, so that no sum overflows, even for a box from -FLT_MAX to
// FLT_MAX.
inline constexpr double cullingScale = 0x1p-4;

// The loose planes and their box as the lanes read them. The last two planes repeat to fill eight.
template <class T>
struct alignas(16) Cage {
    T normal[3][8] = {};
    T normalSize[3][8] = {};
    T offset[8] = {};
    T growth[8] = {};
    T anchor[4] = {};
    T boxMiddle[4] = {};
    T boxHalf[4] = {};
    T boxGrowth = 0;

    Cage() = default;
    Cage(const std::array<LoosePlane, 6>& loosePlanes, const LooseBox& looseBox,
         const glm::dvec3& anchorAt) noexcept
        : boxGrowth(T(looseBox.growth)) {
        for (int axis = 0; axis < 3; ++axis) {
            anchor[axis] = T(anchorAt[axis] * cullingScale);
            boxMiddle[axis] = T(looseBox.middle[axis] * cullingScale);
            boxHalf[axis] =
                T(looseBox.half ? (*looseBox.half)[axis] * cullingScale : largest<T> / 4);
        }
        for (std::size_t i = 0; i < 8; ++i) {
            const LoosePlane& loose = loosePlanes[i < 6 ? i : i - 2];
            for (int axis = 0; axis < 3; ++axis) {
                normal[axis][i] = T(loose.plane[axis]);
                normalSize[axis][i] = T(magnitude(loose.plane[axis]));
            }
            offset[i] = T(loose.plane.w * cullingScale);
            growth[i] = T(loose.growth);
        }
    }
};

inline namespace FRUSTA_LANES {

template <class L>
struct Planes {
    Points<L> normal, normalSize;
    L offset, growth;

    // `take` gives the lanes for one of the cage's rows.
    template <class T, class Take>
    FRUSTA_INLINE static Planes of(const Cage<T>& c, Take take) {
        return {{take(c.normal[0]), take(c.normal[1]), take(c.normal[2])},
                {take(c.normalSize[0]), take(c.normalSize[1]), take(c.normalSize[2])},
                take(c.offset),
                take(c.growth)};
    }

    // Each sum takes one product, which leaves a compiler that fuses the two no choice.
    FRUSTA_INLINE static L plusDot(L sum, const Points<L>& a, const Points<L>& b) {
        return a.z * b.z + (a.y * b.y + (a.x * b.x + sum));
    }
    // Over the plane, for a shape that lies within `reach` of the anchor on every axis.
    [[nodiscard]] FRUSTA_INLINE L heightOf(const Points<L>& center, L reach) const {
        return growth * reach + plusDot(offset, normal, center);
    }
    [[nodiscard]] FRUSTA_INLINE L heightOf(const Points<L>& center, const Points<L>& half,
                                           L reach) const {
        return growth * reach + plusDot(plusDot(offset, normal, center), normalSize, half);
    }
};

// A box along one axis, or along three at once, scaled and relative to the anchor.
template <class L>
struct Span {
    L center, half, reach;

    // An infinite end is taken as the largest number, since infinities have no middle.
    template <class T>
    FRUSTA_INLINE static Span of(L a, L b, L anchor) {
        const auto halved = [](L end) {
            const L limited = most(L::all(T(-largest<T>)), least(L::all(T(largest<T>)), end));
            return limited * L::all(T(cullingScale) / 2);
        };
        const L first = halved(a), second = halved(b);
        const L middle = (first - anchor) + second, extent = absolute(second - first);
        return {middle, extent, absolute(middle) + extent};
    }

    // Negative if it is clear of the frustum's own box.
    [[nodiscard]] FRUSTA_INLINE L overlap(L boxMiddle, L boxHalf, L growth, L wholeReach) const {
        return growth * wholeReach + (boxHalf + (half - absolute(center - boxMiddle)));
    }
};

template <class L>
FRUSTA_INLINE Points<L> eachAxisOf(L v) {
    return {pick<0, 0, 0, 0>(v, v), pick<1, 1, 1, 1>(v, v), pick<2, 2, 2, 2>(v, v)};
}
template <class L>
FRUSTA_INLINE L mostOfLanes(L v) {
    const L pairs = most(v, pick<1, 0, 3, 2>(v, v));
    return most(pairs, pick<2, 3, 0, 1>(pairs, pairs));
}
template <class T>
FRUSTA_INLINE Planes<Quad<T>> fourPlanes(const Cage<T>& cage, int first) {
    return Planes<Quad<T>>::of(cage, [&](const T* row) { return Quad<T>::load(row + first); });
}

// A NaN anywhere in a shape makes every height NaN, which is not negative.
template <class T>
FRUSTA_INLINE bool keepsSphere(const Cage<T>& cage, const glm::vec<3, T>& center, T radius) {
    using L = Quad<T>;
    const L scale = L::all(T(cullingScale));
    const L at = L::of(center.x, center.y, center.z) * scale - L::load(cage.anchor),
            size = L::all(radius) * scale;
    const L reach = mostOfLanes(absolute(at)) + absolute(size);
    const Points<L> p = eachAxisOf(at);
    const L lowest =
        least(fourPlanes(cage, 0).heightOf(p, reach), fourPlanes(cage, 4).heightOf(p, reach));
    return negatives(lowest + size) == 0;
}

template <class T>
FRUSTA_INLINE bool keepsBox(const Cage<T>& cage, const glm::vec<3, T>& a, const glm::vec<3, T>& b) {
    using L = Quad<T>;
    const auto span =
        Span<L>::template of<T>(L::of(a.x, a.y, a.z), L::of(b.x, b.y, b.z), L::load(cage.anchor));
    const L reach = mostOfLanes(span.reach);
    const Points<L> center = eachAxisOf(span.center), half = eachAxisOf(span.half);
    const L lowest = least(fourPlanes(cage, 0).heightOf(center, half, reach),
                           fourPlanes(cage, 4).heightOf(center, half, reach));
    const L overlap =
        span.overlap(L::load(cage.boxMiddle), L::load(cage.boxHalf), L::all(cage.boxGrowth), reach);
    return negatives(least(overlap, lowest)) == 0;
}

// ---- Batches ------------------------------------------------------------------------------------

// For each set of four bits: the places of those that are clear, and how many there are.
struct Survivors {
    std::uint32_t places[16][4] = {};
    std::uint32_t count[16] = {};

    constexpr Survivors() noexcept {
        for (std::uint32_t i = 0; i < 16 * 4; ++i) {
            if ((i / 4 >> i % 4 & 1) == 0) {
                places[i / 4][count[i / 4]++] = i % 4;
            }
        }
    }
};
inline constexpr Survivors survivors;

// The cage with each number in every lane.
struct WideCage {
    Planes<Lanes> planes[6];
    Lanes anchor[3], boxMiddle[3], boxHalf[3], boxGrowth;

    explicit WideCage(const Cage<float>& cage) noexcept : boxGrowth(Lanes::all(cage.boxGrowth)) {
        for (int i = 0; i < 6; ++i) {
            planes[i] =
                Planes<Lanes>::of(cage, [&](const float* row) { return Lanes::all(row[i]); });
        }
        for (int axis = 0; axis < 3; ++axis) {
            anchor[axis] = Lanes::all(cage.anchor[axis]);
            boxMiddle[axis] = Lanes::all(cage.boxMiddle[axis]);
            boxHalf[axis] = Lanes::all(cage.boxHalf[axis]);
        }
    }

    // Written out, because at -O2 compilers leave a loop over the planes rolled.
    template <class... Shape>
    [[nodiscard]] FRUSTA_INLINE Lanes lowest(const Shape&... shape) const {
        return least(least(least(planes[0].heightOf(shape...), planes[1].heightOf(shape...)),
                           least(planes[2].heightOf(shape...), planes[3].heightOf(shape...))),
                     least(planes[4].heightOf(shape...), planes[5].heightOf(shape...)));
    }

    // These two give a bit for each shape of a group that is culled.
    [[nodiscard]] FRUSTA_INLINE int culled(const glm::vec<4, float>* spheres) const {
        const Lanes scale = Lanes::all(float(cullingScale));
        Lanes radius = scale;
        const Points<Lanes> p = readPoints<4>(reinterpret_cast<const float*>(spheres), &radius);
        const Points<Lanes> at{p.x * scale - anchor[0], p.y * scale - anchor[1],
                               p.z * scale - anchor[2]};
        const Lanes size = radius * scale;
        const Lanes reach =
            most(most(absolute(at.x), absolute(at.y)), absolute(at.z)) + absolute(size);
        return negatives(lowest(at, reach) + size);
    }
    [[nodiscard]] FRUSTA_INLINE int culled(const glm::vec<3, float>* lows,
                                           const glm::vec<3, float>* highs) const {
        const Points<Lanes> a = readPoints<vec3Stride>(reinterpret_cast<const float*>(lows));
        const Points<Lanes> b = readPoints<vec3Stride>(reinterpret_cast<const float*>(highs));
        const auto x = Span<Lanes>::of<float>(a.x, b.x, anchor[0]);
        const auto y = Span<Lanes>::of<float>(a.y, b.y, anchor[1]);
        const auto z = Span<Lanes>::of<float>(a.z, b.z, anchor[2]);
        const Lanes reach = most(most(x.reach, y.reach), z.reach);
        const Lanes overlap = least(least(x.overlap(boxMiddle[0], boxHalf[0], boxGrowth, reach),
                                          y.overlap(boxMiddle[1], boxHalf[1], boxGrowth, reach)),
                                    z.overlap(boxMiddle[2], boxHalf[2], boxGrowth, reach));
        return negatives(least(overlap, lowest(Points<Lanes>{x.center, y.center, z.center},
                                               Points<Lanes>{x.half, y.half, z.half}, reach)));
    }
};

// Whole groups of float shapes go on the lanes, and the rest through `keeps`, the single test.
template <class T, class Keeps, class... Shapes>
std::size_t listKept(const Cage<T>& cage, std::size_t count, std::uint32_t* indices, Keeps keeps,
                     const Shapes*... shapes) noexcept {
    std::size_t i = 0, kept = 0;
    if constexpr (std::is_same_v<T, float>) {
        const WideCage wide(cage);
        while (i + Lanes::width <= count) {
            const int culled = wide.culled(shapes + i...);
            // Four indices are always written, and those past the survivors are written over.
            for (std::size_t shift = 0; shift < Lanes::width; shift += 4, i += 4) {
                const int bits = culled >> shift & 15;
                std::uint32_t four[4];
                for (int k = 0; k < 4; ++k) {
                    four[k] = std::uint32_t(i) + survivors.places[bits][k];
                }
                std::memcpy(indices + kept, four, sizeof four);
                kept += survivors.count[bits];
            }
        }
    }
    for (; i < count; ++i) {
        indices[kept] = std::uint32_t(i);
        kept += keeps(shapes[i]...) ? 1U : 0U;
    }
    return kept;
}

} // namespace FRUSTA_LANES
} // namespace frusta::detail

#endif
