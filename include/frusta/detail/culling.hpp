// Spheres and boxes against the loose planes, without a branch. One shape meets four planes at a
// time, and a batch meets one plane at a time. Both do the same arithmetic, and so agree exactly.

#ifndef FRUSTA_DETAIL_CULLING_HPP
#define FRUSTA_DETAIL_CULLING_HPP

#include "lanes.hpp"
#include "planes.hpp"

namespace frusta::detail {

// Every length is scaled by this, so that no sum overflows, even for a box from -FLT_MAX to
// FLT_MAX.
inline constexpr float cullingScale = 0x1p-4f;

// The loose planes as the lanes read them, with the last two repeated to fill eight.
template <class T>
struct Cage {
    T normal[3][8] = {};
    T normalSize[3][8] = {};
    T offset[8] = {};
    T growth[8] = {};
    T anchor[4] = {};

    Cage() = default;
    Cage(const std::array<LoosePlane, 6>& planes, const glm::dvec3& at) noexcept {
        for (std::size_t i = 0; i < 8; ++i) {
            const LoosePlane& loose = planes[i < 6 ? i : i - 2];
            for (int axis = 0; axis < 3; ++axis) {
                normal[axis][i] = T(loose.plane[axis]);
                normalSize[axis][i] = T(magnitude(loose.plane[axis]));
                anchor[axis] = T(at[axis] * double(cullingScale));
            }
            offset[i] = T(loose.plane.w * double(cullingScale));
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
        return plusDot(heightOf(center, reach), normalSize, half);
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
};

template <class T>
FRUSTA_INLINE Quad<T> quadOf(const glm::vec<3, T>& v) {
    const T lanes[] = {v.x, v.y, v.z, 0};
    return Quad<T>::load(lanes);
}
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
    const L at = quadOf(center) * scale - L::load(cage.anchor), size = L::all(radius) * scale;
    const L reach = mostOfLanes(absolute(at)) + size;
    const Points<L> p = eachAxisOf(at);
    const L lowest =
        least(fourPlanes(cage, 0).heightOf(p, reach), fourPlanes(cage, 4).heightOf(p, reach));
    return negatives(lowest + size) == 0;
}

template <class T>
FRUSTA_INLINE bool keepsBox(const Cage<T>& cage, const glm::vec<3, T>& a, const glm::vec<3, T>& b) {
    using L = Quad<T>;
    const auto span = Span<L>::template of<T>(quadOf(a), quadOf(b), L::load(cage.anchor));
    const L reach = mostOfLanes(span.reach);
    const Points<L> center = eachAxisOf(span.center), half = eachAxisOf(span.half);
    const L lowest = least(fourPlanes(cage, 0).heightOf(center, half, reach),
                           fourPlanes(cage, 4).heightOf(center, half, reach));
    return negatives(lowest) == 0;
}

} // namespace FRUSTA_LANES
} // namespace frusta::detail

#endif
