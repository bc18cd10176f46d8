// Moves a frustum's planes outward by a rounding margin, which makes them conservative: they keep
// every point that a vertex shader's float arithmetic can draw, even one just outside the frustum.
// The one exception is that a perspective's far plane never moves past twice its distance.
//
// The error of that arithmetic grows with a point's coordinates (shader_error.hpp), and within the
// frustum a linear function of the point bounds those. So a plane plus its margin is still a plane,
// and costs nothing more to test against. docs/internals.md outlines the steps that are numbered
// here and in shader_error.hpp.

#ifndef FRUSTA_DETAIL_CAMERA_ROUNDING_MARGIN_HPP
#define FRUSTA_DETAIL_CAMERA_ROUNDING_MARGIN_HPP

#include "shader_error.hpp"

#include <array>

namespace frusta::detail {

// Step 4: the error of a culling test in T, relative to S, the sum of |normal[i] * point[i]|.
// Rounding the point, the normal and the products costs one unit roundoff of S each. Near the plane
// the offset and the first two partial sums are at most S, so they cost three more. The last sum is
// only compared, and rounding keeps its order. A seventh covers second-order terms.
template <class T>
inline constexpr double testRounding = roundingError<T>(7);

// A sphere's center is up to a radius from its visible part, and the test rounds that distance too,
// so the radius is scaled by this: once for that error, and once for the scaling's own rounding.
template <class T>
inline constexpr double radiusScale = 1 + 2 * testRounding<T>;

// Whether the near plane clips. Under depth clamping it does not, and the other planes must then be
// conservative in front of it too.
enum class NearPlane : std::uint8_t { Kept, Removed };

// Step 5: turns an ErrorBound, which takes absolute values, into a linear function of the point.
// Divided by w, the bound is a convex function in frame space. So between the near and far planes
// it is at most the linear interpolation between their worst corners: g0 + (g1 - g0) s, where s
// runs from 0 on the far plane to 1 on the near one. The frame's w row gives w, and its z row gives
// s w, so that bound times w is linear in the point.
class LinearBound {
public:
    LinearBound(const ProjectionFrame& aFrame, const ViewTransform& aView, const glm::dvec3& center,
                NearPlane nearPlane) noexcept
        : w_(rowOf(aFrame.frameFromEye, 3) * aView.eyeFromWorld),
          nearness_(rowOf(aFrame.frameFromEye, 2) / aFrame.nearZ * aView.eyeFromWorld),
          isAlikeAtAllDepths_(aFrame.isAnchoredAtEye) {
        // Returns (point - center) / w in world space. It is finite even for a point at infinity.
        const auto offsetOf = [&](const glm::dvec4& homogeneousInEye) {
            const glm::dvec4 inWorld = aView.worldFromEye * homogeneousInEye;
            return glm::dvec3(inWorld) - center * inWorld.w;
        };
        const glm::dvec3 right = offsetOf(aFrame.eyeFromFrame[0]) * aFrame.halfSize.x;
        const glm::dvec3 up = offsetOf(aFrame.eyeFromFrame[1]) * aFrame.halfSize.y;
        const glm::dvec3 farMiddle = offsetOf(aFrame.onAxis(0));
        const glm::dvec3 nearMiddle = isAlikeAtAllDepths_ ? farMiddle : offsetOf(aFrame.onAxis(1));

        const auto cornersAround = [&](const glm::dvec3& middle) {
            return FourCorners{absolute(middle - right - up), absolute(middle + right - up),
                               absolute(middle - right + up), absolute(middle + right + up)};
        };
        farCorners_ = cornersAround(farMiddle);
        nearCorners_ = isAlikeAtAllDepths_ ? farCorners_ : cornersAround(nearMiddle);
        if (nearPlane == NearPlane::Removed) {
            // The bound is then extrapolated past the near plane. That is safe for the triangle
            // inequality's bound, which grows at its full rate all the way from the far plane.
            for (std::size_t i = 0; i < nearCorners_.size(); ++i) {
                nearCorners_[i] = farCorners_[i] + absolute(nearMiddle - farMiddle);
            }
        }
        const glm::dvec3 largestMiddle = maximum(absolute(farMiddle), absolute(nearMiddle));
        slack_ =
            secondOrderSlack * largestXyzMagnitude(largestMiddle + absolute(right) + absolute(up));
    }

    // Returns b such that dot(b, (point, 1)) is at least `error`, at each world-space point of the
    // frustum.
    [[nodiscard]] glm::dvec4 of(const ErrorBound& error) const noexcept {
        const auto worstOf = [&](const FourCorners& corners) {
            const auto at = [&](std::size_t i) { return glm::dot(error.perUnit, corners[i]); };
            return maximum(maximum(at(0), at(1)), maximum(at(2), at(3)));
        };
        const double atFar = worstOf(farCorners_);
        const double slack = slack_ * (error.perUnit.x + error.perUnit.y + error.perUnit.z);
        glm::dvec4 bound = (atFar + slack) * w_;
        if (!isAlikeAtAllDepths_) {
            bound += (worstOf(nearCorners_) - atFar) * nearness_;
        }
        bound.w += error.constant;
        return bound;
    }

private:
    using FourCorners = std::array<glm::dvec3, 4>;

    // Two rows in world space. Nearness equals w on the near plane, and is 0 on the far plane.
    glm::dvec4 w_, nearness_;
    // Measured from the eye, (point - center) / w is the same all along a line of sight.
    bool isAlikeAtAllDepths_;
    FourCorners nearCorners_, farCorners_; // |corner - center| / w, on each world axis.
    double slack_ = 0;
};

// The conservative planes of one camera, for culling tests in T.
template <class T>
class RoundingMargin {
public:
    // The planes will take world-space points relative to `aAnchor`. Errors are measured from
    // `center`, the frame's anchor in world space, of which `aAnchor` is usually the rounded value.
    RoundingMargin(const CameraInputs& inputs, const ProjectionFrame& aFrame,
                   const ViewTransform& aView, const glm::dvec3& center, const glm::dvec3& aAnchor,
                   NearPlane nearPlane) noexcept
        : anchor_(aAnchor), shaderError_(inputs, aFrame, aView, center, sizeof(T) > sizeof(float)),
          linearBound_(aFrame, aView, center, nearPlane),
          anchorToCenter_(absolute(center - aAnchor) + shaderError_.centerSlack()) {}

    // Returns a face's conservative plane, normalized and relative to the anchor. `plane` is that
    // face in world space, as ClipPlane::inWorld() gives it. An infinite far plane becomes (0, 0,
    // 0, 1).
    [[nodiscard]] glm::dvec4 conservativePlane(const ClipPlane& face,
                                               const glm::dvec4& plane) const noexcept {
        return widened(plane, shaderError_.of(face));
    }

    // Step 6: returns a perspective's conservative far plane. Under standard depth its margin is
    // about 10 u far / near times the coordinates, and would cull nothing at a ratio of a million.
    // So it is capped at twice its distance, even where float arithmetic would draw beyond that.
    // Rounding the matrix to float at worst halves the far distance that it holds, so twice still
    // covers the farPlane that was asked for. `eye` and the homogeneous `farCenter`, where the
    // frustum's axis meets the plane, are in world space.
    [[nodiscard]] glm::dvec4 conservativeFarPlane(const ClipPlane& face, const glm::dvec4& plane,
                                                  const glm::dvec3& eye,
                                                  const glm::dvec4& farCenter) const noexcept {
        const glm::dvec4 withMargin = conservativePlane(face, plane);
        if (farCenter.w <= 0) {
            return withMargin;
        }
        // The cap takes over once the widened plane crosses the axis at 1.5 times the distance.
        // That is before 2, because rounding tilts a float product's far plane, whose corners must
        // not pass twice the distance. The point on the axis stays homogeneous, so that it cannot
        // overflow.
        const glm::dvec4 threshold(
            1.5 * glm::dvec3(farCenter) - (0.5 * eye + anchor_) * farCenter.w, farCenter.w);
        const double valueAtEye = glm::dot(plane, glm::dvec4(eye, 1));
        if (valueAtEye <= 0 || glm::dot(withMargin, threshold) < 0) {
            return withMargin;
        }
        // Doubling a plane's value at the eye doubles its distance from the eye.
        return widened(plane + glm::dvec4(0, 0, 0, valueAtEye), ErrorBound{});
    }

    // Returns ShaderError::termSizesOf() for a face.
    [[nodiscard]] glm::dvec3 termSizesOf(const ClipPlane& face) const noexcept {
        return shaderError_.termSizesOf(face);
    }

private:
    // Moves a world-space plane outward by `error` and by the culling test's own error.
    [[nodiscard]] glm::dvec4 widened(const glm::dvec4& plane, ErrorBound error) const noexcept {
        // Step 4: the test's error is relative to each term of the signed distance, which it
        // measures from the anchor.
        const glm::dvec3 testError = testRounding<T> * absolute(glm::dvec3(plane));
        error.perUnit += testError;
        error.constant += glm::dot(testError, anchorToCenter_);

        const glm::dvec4 result = relativeTo(anchor_, plane + linearBound_.of(error));
        return fitsIn<double>(result) ? normalizedPlane<T>(result) : planeAtInfinity();
    }

    glm::dvec3 anchor_;
    ShaderError shaderError_;
    LinearBound linearBound_;
    glm::dvec3 anchorToCenter_; // A bound on each axis.
};

} // namespace frusta::detail

#endif
