// Between the value in the depth buffer, 0 to 1 in every API, and distance along the view
// direction. Each function refuses a projection with an oblique near plane.

#ifndef FRUSTA_DEPTH_HPP
#define FRUSTA_DEPTH_HPP

#include "detail/matrix.hpp"

#include <cmath>

namespace frusta {

/// How a depth buffer stores its values.
enum class DepthFormat : std::uint8_t { Unorm16, Unorm24, Float32 };

namespace detail {

// depth = offset + scale / distance for a perspective, and offset + scale * distance for a box.
struct DepthCurve {
    double offset, scale;
    bool isPerspective;

    DepthCurve(const char* function, const glm::dmat4& m, Convention convention)
        : isPerspective(m[2][3] != 0) {
        checkProjection(function, m);
        if (!hasPlainDepth(m)) {
            fail(function, Error::DepthGivesNoDistance,
                 "the z row %g, %g, %g, %g and the w row %g, %g, %g, %g", m[0][2], m[1][2], m[2][2],
                 m[3][2], m[0][3], m[1][3], m[2][3], m[3][3]);
        }
        // A box does not show which way its camera looks; it is the way from near to far.
        const double toFar = ndcFar(convention) > ndcNear(convention) ? 1 : -1;
        const double low = ndcLow(convention);
        offset = isPerspective ? m[2][2] / m[2][3] : m[3][2] / m[3][3];
        scale = isPerspective ? m[3][2] / magnitude(m[2][3]) : toFar * magnitude(m[2][2]) / m[3][3];
        offset = (offset - low) / (1 - low);
        scale /= 1 - low;
    }

    [[nodiscard]] double depthAt(double distance) const noexcept {
        if (isPerspective) {
            return distance > 0 ? offset + scale / distance : notANumber();
        }
        return offset + scale * distance;
    }

    // A perspective's denominator is positive in front of the eye, and +0 at infinity.
    [[nodiscard]] glm::dvec4 coefficients() const noexcept {
        const double sign = scale < 0 ? -1 : 1;
        return isPerspective ? glm::dvec4(0, sign * scale, sign, -sign * offset + 0)
                             : glm::dvec4(sign, -sign * offset + 0, 0, sign * scale);
    }

    // `atInfinity` for a depth at, or past, an infinite far plane.
    [[nodiscard]] double distanceAt(double depth, double atInfinity) const noexcept {
        const glm::dvec4 c = coefficients();
        const double below = c.z * depth + c.w;
        return below <= 0 ? atInfinity : (c.x * depth + c.y) / below;
    }
};

// The gap between neighbouring floats around a value from -1 to 1.
inline double floatStep(double value) noexcept {
    int exponent = 0;
    std::frexp(greater(magnitude(value), smallest<float>), &exponent);
    return std::ldexp(1.0, (exponent < 0 ? exponent : 0) - std::numeric_limits<float>::digits);
}

} // namespace detail

/// The distance at which a point gets this depth. Infinity at, or past, an infinite far plane.
template <class T>
[[nodiscard]] T distanceFromDepth(detail::Scalar<T> depth, const glm::mat<4, 4, T>& projection,
                                  Convention convention) {
    return T(detail::DepthCurve("distanceFromDepth", glm::dmat4(projection), convention)
                 .distanceAt(depth, detail::endless()));
}

/// The depth at this distance, outside 0..1 if it is clipped. NaN at or behind a perspective's eye.
template <class T>
[[nodiscard]] T depthFromDistance(detail::Scalar<T> distance, const glm::mat<4, 4, T>& projection,
                                  Convention convention) {
    return T(detail::DepthCurve("depthFromDistance", glm::dmat4(projection), convention)
                 .depthAt(distance));
}

/// For shaders: distance = (x * depth + y) / (z * depth + w). See frusta.glsl.
template <class T>
[[nodiscard]] glm::vec<4, T> depthCoefficients(const glm::mat<4, 4, T>& projection,
                                               Convention convention) {
    return glm::vec<4, T>(
        detail::DepthCurve("depthCoefficients", glm::dmat4(projection), convention).coefficients());
}

/// The distance that one step of the depth buffer spans here. Surfaces closer than that may fight.
template <class T>
[[nodiscard]] T depthResolution(detail::Scalar<T> distance, const glm::mat<4, 4, T>& projection,
                                Convention convention, DepthFormat format) {
    const detail::DepthCurve curve("depthResolution", glm::dmat4(projection), convention);
    const double d = distance;
    const double depth = curve.depthAt(d);
    if (!(detail::magnitude(depth) >= 0)) {
        return T(detail::notANumber());
    }
    double step = format == DepthFormat::Unorm16 ? 1.0 / 0xffff : 1.0 / 0xffffff;
    if (format == DepthFormat::Float32) {
        step = detail::floatStep(depth);
        if (convention.depthRange == DepthRange::MinusOneToOne) {
            // On its way the depth was a float from -1 to 1, and those are coarse near -1 too.
            step = detail::greater(step, detail::floatStep(2 * depth - 1) / 2);
        }
    }
    return T(step / detail::magnitude(curve.scale) * (curve.isPerspective ? d * d : 1));
}

} // namespace frusta

#endif
