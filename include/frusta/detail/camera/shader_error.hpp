// Bounds the error with which a vertex shader's float arithmetic places a point against a face of
// the clip volume. These are steps 1 to 3 of the rounding margin, which docs/internals.md outlines.
//
// All of it rests on Higham's bound for a dot product: with n terms, summed in any order, the
// result is off by at most n u times the sum of the terms' magnitudes, where u is the unit
// roundoff, 2^-24 for float. That is roundingError(n), and it assumes rounding to nearest. Below, P
// is the projection, V the view and p a point, and |M| is M with each entry's absolute value.

#ifndef FRUSTA_DETAIL_CAMERA_SHADER_ERROR_HPP
#define FRUSTA_DETAIL_CAMERA_SHADER_ERROR_HPP

#include "../math/rounding.hpp"
#include "camera.hpp"
#include "planes.hpp"

namespace frusta::detail {

// The bounds hold inside the frustum, but a drawn point may lie outside it by the very error that
// they bound. To cover that second-order effect, each bound on a coordinate grows by this fraction
// of the largest coordinate. It is a generous guess that the tests check, and is not derived.
inline constexpr double secondOrderSlack = roundingError<float>(256);

// An error of at most dot(perUnit, |point - center|) + constant, for a world-space point.
struct ErrorBound {
    glm::dvec3 perUnit{0};
    double constant = 0;
};

// Where a camera-relative renderer has its origin.
struct CameraPosition {
    glm::dvec3 inEye{0};
    double uncertainty = 0; // On each axis.
};

// Step 2: returns the camera's position. It is the origin of eye space, unless the view is inside a
// double projection.
inline CameraPosition cameraPositionOf(const CameraInputs& inputs,
                                       const ProjectionFrame& frame) noexcept {
    if (!inputs.isProjectionDouble) {
        return {};
    }
    if (frame.hasEye) {
        return {frame.eye()};
    }
    // An orthographic product does not reveal its camera. If the origin is within 16 times the
    // frustum's size, it will do. Otherwise the camera is taken to be within that size of the near
    // plane's center. Both lengths are compared before their division by w.
    const glm::dvec4 nearCenter = frame.onAxis(1);
    const glm::dvec4 frameSize(2.0 * frame.halfSize, frame.nearZ, 0);
    const double size = largestXyzMagnitude(absolute(frame.eyeFromFrame) * absolute(frameSize));
    if (!inputs.hasIdentityView || nearCenter.w <= 0 ||
        largestXyzMagnitude(nearCenter) <= 16 * size) {
        return {};
    }
    return {perspectiveDivide(nearCenter), size / nearCenter.w};
}

// The error bounds of one camera.
class ShaderError {
public:
    // `center` is the world-space point from which the bounds measure: the anchor, before it is
    // rounded.
    ShaderError(const CameraInputs& inputs, const ProjectionFrame& aFrame,
                const ViewTransform& aView, const glm::dvec3& center, bool arePointsDouble) noexcept
        : projection_(inputs.projection), viewSizes_(absolute(inputs.view)),
          isAnyDouble_(arePointsDouble || inputs.isProjectionDouble || inputs.isViewDouble) {
        // Step 2: a camera-relative renderer subtracts the camera's position before it rounds to
        // float. That takes the translation out of its matrices, and leaves the points small.
        CameraPosition camera;
        glm::dvec3 origin(0);
        glm::dvec4 doubleError(0);
        if (inputs.isCameraRelative()) {
            // Step 3: what is done in double rounds too, in proportion to the whole coordinates.
            // The renderer's two products take 8 roundings. Here, combining two rows takes 2,
            // applying the view 4, adding the margin 3, subtracting the anchor 4 and normalizing 3.
            // The other 8 are spare. Only the center's coordinates need it. All others have a float
            // error, whose slack is far larger.
            doubleError = roundingError<double>(32) *
                          (absolute(projection_) * (viewSizes_ * glm::dvec4(absolute(center), 1)));

            camera = cameraPositionOf(inputs, aFrame);
            origin = aView.toWorld(camera.inEye);
            projection_ = translatedBefore(projection_, camera.inEye);
            viewSizes_[3] = {0, 0, 0, 1};
        }
        // The second-order slack on the center is relative to its largest coordinate as the shader
        // has it in world space, plus its largest in eye space.
        const glm::dvec3 originToCenter = absolute(center - origin) + camera.uncertainty;
        const glm::dvec3 cameraToCenter = aFrame.anchor() - camera.inEye;
        centerSlack_ = secondOrderSlack *
                       (largestXyzMagnitude(originToCenter) + largestXyzMagnitude(cameraToCenter));
        centerSizes_ = glm::dvec4(originToCenter + centerSlack_, 1);

        const glm::dmat4 rows = glm::transpose(projection_);
        for (int i = 0; i < 4; ++i) {
            rowSizes_[i] = absolute(rows[i]) * viewSizes_;
            const int roundings = roundingsOf(rows[i], rowSizes_[i], inputs.hasIdentityView);
            rowErrors_[i] = roundingError<float>(roundings) * rowSizes_[i];
            rowErrors_[i].w += doubleError[i];
        }
    }

    // Returns the bound for one face. A face compares two clip coordinates, whose errors add:
    // for a standard-depth far plane under a rotated view, (2 + 4) + (0 + 4) = 10 roundings.
    [[nodiscard]] ErrorBound of(const ClipPlane& face) const noexcept {
        glm::dvec4 error = rowErrors_[face.axis] + magnitude(face.limit) * rowErrors_[3];
        if (isAnyDouble_) {
            // Step 2: the view and the point are rounded to float first. Both clip coordinates see
            // the same rounded values, so these two errors cancel as far as the face's two rows do.
            error += roundingError<float>(2) * (absolute(face.inEye(projection_)) * viewSizes_);
        }
        return {glm::dvec3(error), glm::dot(error, centerSizes_)};
    }

    // Returns |row| |V| on each world axis, summed over the two rows that a face compares.
    [[nodiscard]] glm::dvec3 termSizesOf(const ClipPlane& face) const noexcept {
        return glm::dvec3(rowSizes_[face.axis] + magnitude(face.limit) * rowSizes_[3]);
    }

    // Returns the second-order slack on each coordinate of the center.
    [[nodiscard]] double centerSlack() const noexcept { return centerSlack_; }

private:
    static int nonzeroTerms(const glm::dvec4& v) noexcept {
        return int(v.x != 0) + int(v.y != 0) + int(v.z != 0) + int(v.w != 0);
    }

    // Step 1: counts the roundings in the clip coordinate that one row of P gives. It takes two dot
    // products, as P (V p) or as (P V) p, so for a point p = (x, y, z, 1) it is off by at most
    //   (terms in P's row + terms in PV's row) u |row| |V| |p|.
    [[nodiscard]] int roundingsOf(const glm::dvec4& row, const glm::dvec4& sizes,
                                  bool isProduct) const noexcept {
        int projectionRoundings = nonzeroTerms(row);
        if (projectionRoundings == 1 && magnitude(row.x + row.y + row.z + row.w) == 1) {
            projectionRoundings = 0; // The w row only multiplies by 1 or -1, which is exact.
        } else if (isProduct && projectionRoundings > 2) {
            // With an identity view one of the two products is exact, so 0 would do for this
            // matrix. The 2 is a rule of thumb for a shader that applies the product's factors in
            // turn.
            projectionRoundings = 2;
        }
        // Step 2: a double projection, or a product that is formed in double, is rounded to float.
        const int narrowing = isAnyDouble_ ? 1 : 0;
        return projectionRoundings + nonzeroTerms(sizes) + narrowing;
    }

    // P and |V|, as the shader has them.
    glm::dmat4 projection_, viewSizes_;
    bool isAnyDouble_;
    double centerSlack_ = 0;
    glm::dvec4 centerSizes_{0}; // |(center, 1)|, as the shader has it.
    // For each clip coordinate: |row| |V|, and its error for each unit of |p|.
    glm::dmat4 rowSizes_{0}, rowErrors_{0};
};

} // namespace frusta::detail

#endif
