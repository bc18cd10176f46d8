// Converts between depth-buffer values and linear distance, and measures depth precision.
//
// A depth is the value in the depth buffer, which runs from 0 to 1 in every API. A distance is
// measured in eye space, along the view direction and not along the ray.

#ifndef FRUSTA_DEPTH_HPP
#define FRUSTA_DEPTH_HPP

#include "projection.hpp"

FRUSTA_WARNINGS_PUSH

#include "detail/camera/depth_curve.hpp"
#include "detail/math/simd.hpp"

namespace frusta {

/// How a depth buffer stores its values.
enum class DepthFormat : std::uint8_t {
    Unorm16, ///< 16-bit fixed point, such as `VK_FORMAT_D16_UNORM`.
    Unorm24, ///< 24-bit fixed point, such as `VK_FORMAT_D24_UNORM_S8_UINT`.
    Float32, ///< 32-bit floating point, such as `VK_FORMAT_D32_SFLOAT`.
};

/// Linearizes a depth-buffer value (0 to 1): returns its eye-space distance along the view
/// direction. Returns infinity at or past an infinite far plane.
/// Throws `InvalidArgument` if `projection` is singular or not finite, or if its depth does not
/// depend on distance alone, as with an oblique near plane or a rotated view multiplied in.
template <class T, glm::qualifier Q>
[[nodiscard]] T distanceFromDepth(detail::Scalar<T> depth, const glm::mat<4, 4, T, Q>& projection,
                                  Convention convention);

/// Linearizes a depth buffer with SIMD: writes `distanceFromDepth` of `count` values, to within
/// rounding. `out` may be `depths`.
/// Throws `InvalidArgument` if `projection` is singular or not finite, or if its depth does not
/// depend on distance alone, as with an oblique near plane or a rotated view multiplied in.
template <class T, glm::qualifier Q>
void distancesFromDepths(const detail::Scalar<T>* depths, std::size_t count, detail::Scalar<T>* out,
                         const glm::mat<4, 4, T, Q>& projection, Convention convention);

/// Returns the depth-buffer value at an eye-space distance along the view direction. It lies
/// outside 0 to 1 if that distance is clipped, and is NaN at or behind a perspective's eye. Throws
/// `InvalidArgument` if `projection` is singular or not finite, or if its depth does not depend on
/// distance alone, as with an oblique near plane or a rotated view multiplied in.
template <class T, glm::qualifier Q>
[[nodiscard]] T depthFromDistance(detail::Scalar<T> distance,
                                  const glm::mat<4, 4, T, Q>& projection, Convention convention);

/// Returns the four coefficients with which a shader linearizes a depth-buffer value:
/// distance = (x * depth + y) / (z * depth + w). Pass them to `frustaDistanceFromDepth` in
/// frusta.glsl, frusta.hlsl or frusta.wgsl.
/// Throws `InvalidArgument` if `projection` is singular or not finite, or if its depth does not
/// depend on distance alone, as with an oblique near plane or a rotated view multiplied in.
template <class T, glm::qualifier Q>
[[nodiscard]] glm::vec<4, T> depthCoefficients(const glm::mat<4, 4, T, Q>& projection,
                                               Convention convention);

/// Returns the eye-space length that one step of the depth buffer spans at `distance`. Surfaces
/// that are closer together than that may z-fight. Returns NaN at or behind a perspective's eye.
/// Throws `InvalidArgument` if `projection` is singular or not finite, or if its depth does not
/// depend on distance alone, as with an oblique near plane or a rotated view multiplied in.
template <class T, glm::qualifier Q>
[[nodiscard]] T depthResolution(detail::Scalar<T> distance, const glm::mat<4, 4, T, Q>& projection,
                                Convention convention, DepthFormat format);

// ---- Implementation -----------------------------------------------------------------------------

namespace detail {

// Returns the gap between neighboring floats (one ulp) around a value from -1 to 1. At a magnitude
// of 1 or more it is the gap just below 1, and among the subnormals it is their constant gap.
inline double floatSpacing(double value) noexcept {
    int exponent = 0;
    std::frexp(maximum(magnitude(value), smallest<float>), &exponent);
    return std::ldexp(1.0, (exponent < 0 ? exponent : 0) - std::numeric_limits<float>::digits);
}

// Returns the smallest change that a depth buffer can record around `depth`.
inline double depthStep(double depth, DepthFormat format, Convention convention) noexcept {
    if (format != DepthFormat::Float32) {
        // An n-bit unorm divides the range from 0 to 1 into 2^n - 1 steps.
        return format == DepthFormat::Unorm16 ? 1.0 / 0xffff : 1.0 / 0xffffff;
    }
    const double storedStep = floatSpacing(depth);
    if (convention.depthRange == DepthRange::MinusOneToOne) {
        // Before it was stored, the depth was a float from -1 to 1 in NDC, and those are coarse
        // near -1 too. The viewport transform halves that step.
        const double ndcZ = 2 * depth - 1;
        return maximum(storedStep, floatSpacing(ndcZ) / 2);
    }
    return storedStep;
}

inline namespace FRUSTA_SIMD_NAMESPACE {

// Linearizes the whole SIMD vectors among `count` depths, and returns how many values that was. The
// curve is solved as scale / (depth - offset) for a perspective, and (depth - offset) / scale
// otherwise.
inline std::size_t linearizeVectors(const DepthCurve& curve, const float* depths, std::size_t count,
                                    float* out) noexcept {
    // Only a factor on the matrix can take these out of float's range. The caller then uses double.
    if (!fitsIn<float>(glm::dvec2(curve.offset, curve.scale)) ||
        magnitude(curve.scale) < smallest<float>) {
        return 0;
    }
    // Distant depths nearly cancel the offset, so the part of it that float cannot hold comes
    // afterward. The barrier keeps fast math from adding the two parts up first.
    const double roundedOffset = roundedTo<float>(glm::dvec3(curve.offset)).x;
    const SimdFloat offset = SimdFloat::splat(float(roundedOffset));
    const SimdFloat offsetLowBits = SimdFloat::splat(float(curve.offset - roundedOffset));
    const SimdFloat scale = SimdFloat::splat(float(curve.scale));
    const SimdFloat scaleSize = SimdFloat::splat(float(magnitude(curve.scale)));

    const std::size_t end = count - count % SimdFloat::width;
    const auto forEachVector = [&](auto distanceAt) {
        for (std::size_t i = 0; i < end; i += SimdFloat::width) {
            distanceAt(SimdFloat::load(depths + i)).store(out + i, 4);
        }
    };
    // A perspective's divisor is made positive in front of the eye. At and past an infinite far
    // plane, dividing by +0 gives infinity. Fast math may refine an estimate of the reciprocal
    // instead, which gives NaN for 0, so there infinity is put in afterward. That is a sixth
    // slower.
    const auto distanceFor = [=](SimdFloat divisor) {
#if defined(FRUSTA_FAST_MATH)
        return infinityIfAtMostZero(scaleSize / divisor, divisor);
#else
        return scaleSize / atLeastZero(divisor);
#endif
    };
    if (!curve.isPerspective) {
        forEachVector(
            [=](SimdFloat depth) { return (opaque(depth - offset) - offsetLowBits) / scale; });
    } else if (curve.scale > 0) {
        // Adding, where it could subtract, turns a depth of -0 into +0.
        const SimdFloat negatedLowBits = SimdFloat::splat(float(roundedOffset - curve.offset));
        forEachVector(
            [=](SimdFloat depth) { return distanceFor(opaque(depth - offset) + negatedLowBits); });
    } else {
        forEachVector(
            [=](SimdFloat depth) { return distanceFor(opaque(offset - depth) + offsetLowBits); });
    }
    return end;
}

} // namespace FRUSTA_SIMD_NAMESPACE
} // namespace detail

template <class T, glm::qualifier Q>
T distanceFromDepth(detail::Scalar<T> depth, const glm::mat<4, 4, T, Q>& projection,
                    Convention convention) {
    const detail::DepthCurve curve =
        detail::depthCurveOf("distanceFromDepth", glm::dmat4(projection), convention);
    return detail::narrowOrInfinity<T>(curve.distanceAt(double(depth), detail::positiveInfinity()));
}

template <class T, glm::qualifier Q>
void distancesFromDepths(const detail::Scalar<T>* depths, std::size_t count, detail::Scalar<T>* out,
                         const glm::mat<4, 4, T, Q>& projection, Convention convention) {
    const detail::DepthCurve curve =
        detail::depthCurveOf("distancesFromDepths", glm::dmat4(projection), convention);
    std::size_t i = 0;
    if constexpr (std::is_same_v<T, float>) {
        // The SIMD path may divide by 0.
        i = detail::withFpExceptionsMasked(
            [&] { return detail::linearizeVectors(curve, depths, count, out); });
    }
    const double atInfinity = detail::positiveInfinity();
    for (; i < count; ++i) {
        out[i] = detail::narrowOrInfinity<T>(curve.distanceAt(double(depths[i]), atInfinity));
    }
}

template <class T, glm::qualifier Q>
T depthFromDistance(detail::Scalar<T> distance, const glm::mat<4, 4, T, Q>& projection,
                    Convention convention) {
    const detail::DepthCurve curve =
        detail::depthCurveOf("depthFromDistance", glm::dmat4(projection), convention);
    return detail::narrowOrInfinity<T>(curve.depthAt(double(distance)));
}

template <class T, glm::qualifier Q>
glm::vec<4, T> depthCoefficients(const glm::mat<4, 4, T, Q>& projection, Convention convention) {
    const detail::DepthCurve curve =
        detail::depthCurveOf("depthCoefficients", glm::dmat4(projection), convention);
    return glm::vec<4, T>(curve.coefficients());
}

template <class T, glm::qualifier Q>
T depthResolution(detail::Scalar<T> distance, const glm::mat<4, 4, T, Q>& projection,
                  Convention convention, DepthFormat format) {
    const detail::DepthCurve curve =
        detail::depthCurveOf("depthResolution", glm::dmat4(projection), convention);
    const auto wideDistance = double(distance);
    if (!curve.hasDepthAt(wideDistance)) {
        return T(detail::notANumber());
    }
    // Divide the step by the slope of depth over distance. That slope is |scale| / distance^2 for a
    // perspective, and |scale| for an orthographic projection.
    const double step = detail::depthStep(curve.depthAt(wideDistance), format, convention);
    const double falloff = curve.isPerspective ? wideDistance * wideDistance : 1;
    return detail::narrowOrInfinity<T>(step / detail::magnitude(curve.scale) * falloff);
}

} // namespace frusta

FRUSTA_WARNINGS_POP

#endif
