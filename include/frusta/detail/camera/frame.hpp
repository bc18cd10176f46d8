// Inverts any projection, and finds its eye, its corners and its lines of sight from the inverse.
//
// What is inverted is not the projection itself but the matrix from eye space to "frame space".
// Like clip space, frame space is homogeneous, but it is the same in every convention. After the
// division by w, x runs to the right and y upward from the center of the image, and z is 0 on the
// far plane.
//
// Depth counts from the far plane for precision. Distant depths all lie next to the far plane's,
// and subtracting that first is exact. It also gives a point on an infinite far plane a w of
// exactly 0.

#ifndef FRUSTA_DETAIL_CAMERA_FRAME_HPP
#define FRUSTA_DETAIL_CAMERA_FRAME_HPP

#include "classify.hpp"

namespace frusta::detail {

// A projection's matrices between eye space and frame space. They keep every entry's rounding,
// because the GPU does. `aScale` gives the units of frame space: the image reaches to +-aScale.x
// and +-aScale.y, and the whole depth range spans aScale.z. Nothing else may be used unless `error`
// is Ok.
struct ProjectionFrame {
    ClassifiedProjection classified;
    Convention convention; // The caller's, but with the depth order that the matrix shows.
    Error error = Error::Ok;
    glm::dmat4 frameFromEye{1};
    glm::dmat4 eyeFromFrame{1};
    glm::dvec2 halfSize; // The x and y of the image's top right corner.
    double nearZ;        // The z of the near plane.
    double factor; // What frameFromEye was divided by, so that it fits in the batches' floats.
    // Whether distance is measured from the eye. That is so for a perspective, even times a view.
    bool hasEye = false;
    // Whether anchor() is the eye. This is a matter of precision alone, and changes no answer.
    bool isAnchoredAtEye = false;

    ProjectionFrame(const glm::dmat4& m, Convention aConvention,
                    const glm::dvec3& aScale = glm::dvec3(1)) noexcept
        : classified(m), convention(withOwnDepthOrder(m, classified, aConvention)),
          halfSize(aScale),
          nearZ(convention.depthOrder == DepthOrder::Reversed ? aScale.z : -aScale.z),
          factor(maximum(largestXyzMagnitude(rowOf(m, 3)), magnitude(m[3][3]))) {
        if (classified.kind == Kind::Singular) {
            error = Error::MatrixSingular;
            return;
        }
        const glm::dvec4 w = rowOf(m, 3);
        const glm::dvec4 z = rowOf(m, 2) - ndcFar(convention) * w;
        frameFromEye = fromRows(aScale.x * rowOf(m, 0), aScale.y * ndcTop(convention) * rowOf(m, 1),
                                aScale.z / (1 - ndcLow(convention)) * z, w) /
                       factor;
        const std::optional<glm::dmat4> inverse = tryInverse(frameFromEye);
        if (!inverse || !fitsIn<double>(*inverse) || !fitsIn<double>(frameFromEye)) {
            error = Error::ResultOutOfRange;
            return;
        }
        eyeFromFrame = *inverse;

        if (homogeneousEye().w != 0) {
            hasEye = classified.measuresFromEye(convention);
            isAnchoredAtEye = classified.isPerspective() || isEyeCloseToNearPlane();
        }
    }

    // Returns the eye in eye space, in homogeneous form. It is the one point whose clip x, y and w
    // are all 0, so every line of sight passes through it. Its w is 0 for an orthographic
    // projection, whose eye is at infinity.
    [[nodiscard]] const glm::dvec4& homogeneousEye() const noexcept { return eyeFromFrame[2]; }
    [[nodiscard]] glm::dvec3 eye() const noexcept { return perspectiveDivide(homogeneousEye()); }

    // Returns the anchor in eye space: a point near the frustum to measure from, so that
    // coordinates relative to it are small enough for float. It is the eye if that is close, and
    // otherwise the point on the frustum's axis whose depth is nearest to that of the origin.
    [[nodiscard]] glm::dvec3 anchor() const noexcept {
        if (isAnchoredAtEye) {
            return eye();
        }
        const double nearness =
            frameFromEye[3].w > 0 ? perspectiveDivide(frameFromEye[3]).z / nearZ : 1;
        const glm::dvec4 point = onAxis(glm::clamp(nearness, 0.0, 1.0));
        return point.w > 0 ? perspectiveDivide(point) : glm::dvec3(0);
    }

    // Returns the eye-space direction of the line of sight through a frame-space position, not
    // normalized. It points away from the eye if there is one, and otherwise from the near plane to
    // the far one. A line of sight depends on the x, y and w rows alone, so an oblique near plane
    // does not move it.
    [[nodiscard]] glm::dvec3 direction(const glm::dvec2& position) const noexcept {
        const double sign = hasEye ? homogeneousEye().w : nearZ;
        return (sign > 0 ? -1.0 : 1.0) * towardEye(eyeFromFrame * glm::dvec4(position, 0, 1));
    }

    // Returns the signs of x and y at a corner, whose index has 1 added for right and 2 for top.
    [[nodiscard]] static glm::dvec2 cornerSigns(std::size_t corner) noexcept {
        return {(corner & 1) != 0 ? 1 : -1, (corner & 2) != 0 ? 1 : -1};
    }

    // Returns a corner in homogeneous eye space. Its index has 1 added for right, 2 for top and 4
    // for far. w is 0 for a corner at infinity, and negative where the edge never meets the plane.
    [[nodiscard]] glm::dvec4 corner(std::size_t index) const noexcept {
        return eyeFromFrame *
               glm::dvec4(cornerSigns(index) * halfSize, (index & 4) != 0 ? 0 : nearZ, 1);
    }

    // Returns the homogeneous eye-space point that is seen at the center of the image, at a depth
    // that runs from the far plane (nearness 0) to the near plane (nearness 1).
    [[nodiscard]] glm::dvec4 onAxis(double nearness) const noexcept {
        return eyeFromFrame[3] + nearness * nearZ * homogeneousEye();
    }

private:
    // Returns whether the eye is no more than twice as far from the near plane as the origin and
    // the plane's edges are. A more distant eye would be larger than the coordinates that it is to
    // reduce.
    [[nodiscard]] bool isEyeCloseToNearPlane() const noexcept {
        // Both sides stay multiplied by the w of the eye and of the center, as either may be tiny.
        const glm::dvec4 center = onAxis(1);
        const double extent = xyzLength(center) + xyzLength(eyeFromFrame[0]) * halfSize.x +
                              xyzLength(eyeFromFrame[1]) * magnitude(halfSize.y);
        return xyzLength(towardEye(center)) < 2 * extent * magnitude(homogeneousEye().w);
    }

    // Returns eye - point in homogeneous form, without dividing by either w.
    [[nodiscard]] glm::dvec3 towardEye(const glm::dvec4& point) const noexcept {
        return glm::dvec3(homogeneousEye() * point.w - point * homogeneousEye().w);
    }
};

// Returns the frame of a public function's `projection`. Fails if it is singular or not finite.
inline ProjectionFrame frameOrFail(const char* function, const glm::dmat4& m,
                                   Convention convention) {
    ProjectionFrame frame(m, convention);
    if (frame.error != Error::Ok) {
        failForProjection(function, frame.error, m);
    }
    return frame;
}

} // namespace frusta::detail

#endif
