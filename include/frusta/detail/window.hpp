// A projection and its inverse, in the coordinates that keep the most precision.

#ifndef FRUSTA_DETAIL_WINDOW_HPP
#define FRUSTA_DETAIL_WINDOW_HPP

#include "matrix.hpp"

namespace frusta::detail {

inline glm::dvec3 divided(const glm::dvec4& point) noexcept {
    return glm::dvec3(point) / point.w;
}

inline glm::dmat4 translation(const glm::dvec3& by) noexcept {
    glm::dmat4 m(1);
    m[3] = glm::dvec4(by, 1);
    return m;
}

// Window space has x to the right and y upward from the middle of the picture, and z counted from
// the far plane, which makes w exactly 0 for a point at an infinite one. The picture reaches to
// `scale.x` and `scale.y`, and the whole depth range spans `scale.z`.
struct Window {
    glm::dmat4 fromEye{1};
    glm::dmat4 toEye{1};
    double nearZ;

    Window(const char* function, const glm::dmat4& projection, Convention convention,
           const glm::dvec3& scale)
        : nearZ(convention.depthOrder == DepthOrder::Reversed ? scale.z : -scale.z) {
        checkProjection(function, projection);
        const glm::dvec4 w = rowOf(projection, 3);
        const glm::dvec4 z = rowOf(projection, 2) - ndcFar(convention) * w;
        fromEye = fromRows(scale.x * rowOf(projection, 0),
                           scale.y * ndcTop(convention) * rowOf(projection, 1),
                           scale.z / (1 - ndcLow(convention)) * z, w);
        const std::optional<glm::dmat4> inverse = tryInverse(fromEye);
        if (!inverse || !fitsIn<double>(*inverse) || !fitsIn<double>(fromEye)) {
            refuseMatrix(function, Error::ResultOutOfRange, "projection", projection);
        }
        toEye = *inverse;
    }

    // What follows is in eye space. Every line of sight passes through toEye[2], the one point
    // whose x, y and w are all 0: the eye, or for a box a direction.
    [[nodiscard]] bool isPerspective() const noexcept { return toEye[2].w != 0; }
    [[nodiscard]] glm::dvec3 eye() const noexcept { return divided(toEye[2]); }

    // Along the line of sight at `place`, by one unit of distance.
    [[nodiscard]] glm::dvec3 direction(const glm::dvec2& place) const noexcept {
        if (!isPerspective()) {
            const glm::dvec3 toFar = -nearZ * glm::dvec3(toEye[2]);
            return toFar / lengthOf(toFar);
        }
        const glm::dvec4 point = toEye * glm::dvec4(place, 0, 1);
        return (glm::dvec3(point) - point.w * eye()) * lengthOf(glm::dvec3(rowOf(fromEye, 3)));
    }

    [[nodiscard]] glm::dvec3 atDistance(const glm::dvec2& place, double distance) const noexcept {
        const glm::dvec3 along = direction(place);
        if (isPerspective()) {
            return eye() + distance * along;
        }
        const glm::dvec3 point = divided(toEye * glm::dvec4(place, nearZ, 1));
        return point + (distance - glm::dot(point, along)) * along;
    }
};

} // namespace frusta::detail

#endif
