// Sets up the camera that a caller passed as a projection and a view, and states the rules for
// those two matrices. The constructors that throw and validate(), which does not, both use them.

#ifndef FRUSTA_DETAIL_CAMERA_CAMERA_HPP
#define FRUSTA_DETAIL_CAMERA_CAMERA_HPP

#include "frame.hpp"
#include "view.hpp"

namespace frusta::detail {

// Checks that both matrices are finite and invertible, and that the view is affine, given what was
// set up from them.
inline Error checkMatrices(const CameraInputs& inputs, const ProjectionFrame& frame,
                           const ViewTransform& view, Report report) noexcept {
    if (frame.error != Error::Ok) {
        return reportMatrix(report, frame.error, "projection", inputs.projection);
    }
    if (view.error != Error::Ok) {
        return reportMatrix(report, view.error, "view", inputs.view);
    }
    if (!isAffine(inputs.view)) {
        const glm::dvec4 row = rowOf(inputs.view, 3);
        return report(Error::ViewNotAffine, "a last row of %g, %g, %g, %g", row.x, row.y, row.z,
                      row.w);
    }
    return Error::Ok;
}

// A camera's matrices and their inverses. Use them only once checkMatrices() has found no error.
struct Camera {
    ProjectionFrame frame;
    ViewTransform view;

    Camera(const CameraInputs& inputs, Convention aConvention) noexcept
        : frame(inputs.projection, aConvention), view(inputs.view) {}
};

// Sets up the camera of a public function's arguments. Fails unless checkMatrices() passes.
inline Camera cameraOrFail(const char* function, const CameraInputs& inputs,
                           Convention convention) {
    Camera camera(inputs, convention);
    failIfBroken(function, [&](Report report) {
        return checkMatrices(inputs, camera.frame, camera.view, report);
    });
    return camera;
}

} // namespace frusta::detail

#endif
