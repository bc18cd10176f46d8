// The six planes of a view volume in the world: exact, and with an allowance for rounding.

#ifndef FRUSTA_DETAIL_PLANES_HPP
#define FRUSTA_DETAIL_PLANES_HPP

#include "window.hpp"

#include <array>

namespace frusta::detail {

// Where one clip coordinate reaches `limit` times w. `inward` is the sign that points inside.
struct Side {
    int axis;
    double limit, inward;

    // Rows are combined in eye space, where a far plane's near-cancellation is exact.
    [[nodiscard]] glm::dvec4 inEye(const glm::dmat4& projection) const noexcept {
        return inward * (rowOf(projection, axis) - limit * rowOf(projection, 3));
    }
};

// Left, right, bottom, top, near and far.
inline std::array<Side, 6> sidesOf(Convention c) noexcept {
    const double top = ndcTop(c), toFar = farSign(c);
    return {{{0, -1, 1},
             {0, 1, -1},
             {1, -top, top},
             {1, top, -top},
             {2, ndcNear(c), toFar},
             {2, ndcFar(c), -toFar}}};
}

// With a unit normal, or with none if it lies beyond every T.
template <class T>
glm::dvec4 normalisedPlane(const glm::dvec4& plane) noexcept {
    const double length = lengthOf(plane);
    if (length <= magnitude(plane.w) / largest<T>) {
        return {0, 0, 0, plane.w < 0 ? -1 : 1};
    }
    return plane / length + 0.0;
}

// A point q, relative to the anchor, may be drawn if dot(plane, (q, 1)) + growth * largestOf(q) is
// not negative. As it stands it keeps everything.
struct LoosePlane {
    glm::dvec4 plane{0, 0, 0, 1};
    double growth = 1; // Never 0, which an infinite radius would turn into NaN.

    [[nodiscard]] double heightOf(const glm::dvec3& q, double reach) const noexcept {
        return glm::dot(plane, {q, 1}) + growth * reach;
    }
};

// What a renderer has in double. It must round those to float before the GPU sees them.
struct Doubles {
    bool any, view;

    // For points of type T, and these two types of matrix.
    template <class T, class P, class V>
    static constexpr Doubles of() noexcept {
        constexpr bool isViewDouble = sizeof(typename V::value_type) > sizeof(float);
        return {isViewDouble || sizeof(Wider<T, typename P::value_type>) > sizeof(float),
                isViewDouble};
    }
};

inline constexpr double floatRounding = 0x1p-24;

// A float dot product of n terms, in any order, is off by at most n roundings of the sum of their
// sizes. A clip coordinate takes two such products, as P (V p) or as (P V) p. So it is off by at
// most (terms in P's row + terms in PV's row) roundings of |P| |V| |p|. This returns all but |p|.
inline glm::dvec4 roundingOf(const glm::dvec4& row, const glm::dmat4& view, Doubles doubles) {
    const glm::dvec4 sizes = glm::abs(row) * absolute(view);
    double roundings = doubles.any ? 3 : 0; // Of P, V and p themselves.
    for (int i = 0; i < 4; ++i) {
        roundings += (row[i] != 0 ? 1 : 0) + (sizes[i] != 0 ? 1 : 0);
    }
    return roundings * floatRounding * sizes;
}

template <class T>
LoosePlane loosened(const Side& side, const glm::dmat4& projection, const View& view,
                    const glm::dvec3& anchor, Doubles doubles) noexcept {
    // Whoever keeps the view in double subtracts the camera's position before rounding to float.
    const glm::dvec3 origin = doubles.view ? view.toWorld(glm::dvec3(0)) : glm::dvec3(0);
    const auto errorThrough = [&](const glm::dmat4& v) {
        return roundingOf(rowOf(projection, side.axis), v, doubles) +
               magnitude(side.limit) * roundingOf(rowOf(projection, 3), v, doubles);
    };
    const glm::dvec4 error = errorThrough(view.from(origin));
    // That subtraction, and this function, round as doubles do: 2^-29 as much, twice.
    const double atAnchor =
        glm::dot(error, glm::dvec4(glm::abs(anchor - origin), 1)) +
        0x1p-28 * glm::dot(errorThrough(view.eyeFromWorld), glm::dvec4(glm::abs(anchor), 1));

    const glm::dvec4 plane =
        side.inEye(projection) * view.from(anchor) + glm::dvec4(0, 0, 0, atAnchor);
    const double length = lengthOf(plane);
    const double growth = error.x + error.y + error.z;
    // A plane can be lost in its own rounding, as a distant far plane is under standard depth.
    if (!(length > growth / 2 && length > magnitude(plane.w) / largest<T>)) {
        return {};
    }
    // The tests in culling.hpp round up to 12 times themselves.
    const double own = 6 * double(std::numeric_limits<T>::epsilon()) *
                       (magnitude(plane.x) + magnitude(plane.y) + magnitude(plane.z));
    return {plane / length, (growth + own) / length};
}

// The bounding box of six loose planes, with an allowance like theirs. As it stands it has no end.
struct LooseBox {
    glm::dvec3 middle{0};
    std::optional<glm::dvec3> half;
    double growth = 0;
};

// Each corner is where three planes meet, by Cramer's rule, and moves as their allowances move
// them.
template <class T>
LooseBox boxAround(const std::array<LoosePlane, 6>& planes, const Window& window) noexcept {
    glm::dvec3 low(largest<double>), high(-largest<double>);
    double growth = 0;
    for (std::size_t i = 0; i < 8; ++i) {
        const LoosePlane &x = planes[i & 1], &y = planes[2 + (i >> 1 & 1)],
                         &z = planes[4 + (i >> 2)];
        const glm::dvec3 a(x.plane), b(y.plane), c(z.plane);
        const glm::dmat3 ways(glm::cross(b, c), glm::cross(c, a), glm::cross(a, b));
        // The normals have unit length, so this is small only where planes are all but parallel.
        const double determinant = glm::dot(a, ways[0]);
        if (window.corner(i).w <= 0 || magnitude(determinant) < 1e-9) {
            return {};
        }
        const glm::dvec3 corner = ways * glm::dvec3(x.plane.w, y.plane.w, z.plane.w) / -determinant;
        const glm::dvec3 moves = glm::abs(ways[0]) * x.growth + glm::abs(ways[1]) * y.growth +
                                 glm::abs(ways[2]) * z.growth;
        low = (glm::min)(low, corner);
        high = (glm::max)(high, corner);
        growth = greater(growth, largestOf(moves) / magnitude(determinant));
    }
    if (growth > 1 || !fitsIn<T>(low) || !fitsIn<T>(high)) {
        return {};
    }
    const double own = 4 * double(std::numeric_limits<T>::epsilon());
    const glm::dvec3 half = high / 2.0 - low / 2.0;
    const glm::dvec3 middle = high / 2.0 + low / 2.0;
    return {middle, half + own * (half + glm::abs(middle)), growth + own};
}

} // namespace frusta::detail

#endif
