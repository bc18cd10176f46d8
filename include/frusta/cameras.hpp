// Projections for real cameras: VR headsets, calibrated pinhole cameras, physical lenses and
// head-tracked screens. Each gives an upright image with either setting of applyPostViewCorrection.

#ifndef FRUSTA_CAMERAS_HPP
#define FRUSTA_CAMERAS_HPP

#include "projection.hpp"

FRUSTA_WARNINGS_PUSH

#include "detail/errors.hpp"
#include "detail/math/matrix.hpp"

#include <cmath>
#include <utility>

namespace frusta {

// ---- Options ------------------------------------------------------------------------------------

/// The options of a perspective projection that is given by the angle from the view direction to
/// each edge, as in OpenXR's `XrFovf`. Right and up are positive. Swapping a pair mirrors the
/// image.
template <class T>
struct BasicFieldOfViewOptions {
    /// The angle from the view direction to the left edge; usually negative, and within 90 degrees.
    Angle angleLeft = Degrees{-45};
    /// The angle from the view direction to the right edge; usually positive, and within 90
    /// degrees.
    Angle angleRight = Degrees{45};
    /// The angle from the view direction to the top edge; usually positive, and within 90 degrees.
    Angle angleUp = Degrees{45};
    /// The angle from the view direction to the bottom edge; usually negative, and within 90
    /// degrees.
    Angle angleDown = Degrees{-45};
    /// The distance from the eye to the near plane, along the view direction; greater than 0.
    T nearPlane = T(0.1);
    /// The distance from the eye to the far plane; beyond `nearPlane`, and may be `infiniteFar`.
    T farPlane = 100;
    /// Whether the matrix takes eye space with y up (`Yes`), or already rotated to y down (`No`).
    ApplyPostViewCorrection applyPostViewCorrection = ApplyPostViewCorrection::Yes;
    /// The clip space, depth order and handedness that the renderer uses.
    Convention convention = vulkan;
};

/// Where a camera calibration puts the center of the top left pixel.
enum class PixelCenter : std::uint8_t {
    Integer, ///< The top left pixel's center is at (0, 0), as in OpenCV.
    Half,    ///< The top left pixel's center is at (0.5, 0.5), as in COLMAP.
};

namespace detail {
// The default of `cx` and `cy`, which no camera has. It is not 0 or -1, because a cropped image's
// principal point may be either, and not a NaN, because fast math may replace a constant one.
inline constexpr float unsetPrincipalPoint = -infiniteFar;
} // namespace detail

/// The intrinsics of a pinhole camera, in pixels. With x right, y down and z forward, a point is
/// seen at u = (fx x + skew y) / z + cx, v = fy y / z + cy.
template <class T>
struct BasicIntrinsicsOptions {
    /// The horizontal focal length in pixels, K(0, 0) in the camera matrix; greater than 0.
    T fx = 0;
    /// The vertical focal length in pixels, K(1, 1) in the camera matrix; greater than 0.
    T fy = 0;
    /// The principal point's x, in pixels from the left; K(0, 2) in the camera matrix. Must be set.
    T cx = detail::unsetPrincipalPoint;
    /// The principal point's y, in pixels from the top; K(1, 2) in the camera matrix. Must be set.
    T cy = detail::unsetPrincipalPoint;
    /// The image's width in pixels; greater than 0.
    T width = 0;
    /// The image's height in pixels; greater than 0.
    T height = 0;
    /// The skew between the image's axes, in pixels; K(0, 1) in the camera matrix, and usually 0.
    T skew = 0;
    /// Whether `cx` and `cy` put the top left pixel's center at (0, 0) or at (0.5, 0.5).
    PixelCenter pixelCenter = PixelCenter::Integer;
    /// The distance from the eye to the near plane, along the view direction; greater than 0.
    T nearPlane = T(0.1);
    /// The distance from the eye to the far plane; beyond `nearPlane`, and may be `infiniteFar`.
    T farPlane = 100;
    /// Whether the matrix takes eye space with y up (`Yes`), or already rotated to y down (`No`).
    ApplyPostViewCorrection applyPostViewCorrection = ApplyPostViewCorrection::Yes;
    /// The clip space, depth order and handedness that the renderer uses.
    Convention convention = vulkan;
};

/// The options of a physical camera: a lens that is focused at infinity, and a sensor.
template <class T>
struct BasicLensOptions {
    /// The focal length, in the unit of `sensorHeight`, which is usually millimeters.
    T focalLength = 50;
    /// The sensor's height, in the unit of `focalLength`. A full-frame sensor is 24 mm high.
    T sensorHeight = 24;
    /// The image's width divided by its height; greater than 0.
    T aspectRatio = T(1.5);
    /// The lens shift that moves the view to the right, in image widths.
    T shiftX = 0;
    /// The lens shift that moves the view up, in image heights.
    T shiftY = 0;
    /// The distance from the eye to the near plane, along the view direction; greater than 0.
    T nearPlane = T(0.1);
    /// The distance from the eye to the far plane; beyond `nearPlane`, and may be `infiniteFar`.
    T farPlane = 100;
    /// Whether the matrix takes eye space with y up (`Yes`), or already rotated to y down (`No`).
    ApplyPostViewCorrection applyPostViewCorrection = ApplyPostViewCorrection::Yes;
    /// The clip space, depth order and handedness that the renderer uses.
    Convention convention = vulkan;
};

/// A physical, rectangular screen and the eye that looks at it. The points are in world space,
/// which has the convention's handedness.
template <class T>
struct BasicScreenOptions {
    /// The screen's bottom left corner as the viewer sees it, in world space.
    glm::vec<3, T> bottomLeft = glm::vec<3, T>(0);
    /// The screen's bottom right corner as the viewer sees it, in world space.
    glm::vec<3, T> bottomRight = glm::vec<3, T>(0);
    /// The screen's top left corner as the viewer sees it, in world space.
    glm::vec<3, T> topLeft = glm::vec<3, T>(0);
    /// The viewer's eye, in world space. It must be in front of the screen.
    glm::vec<3, T> eye = glm::vec<3, T>(0);
    /// The distance from the eye to the near plane, along the view direction; greater than 0.
    T nearPlane = T(0.1);
    /// The distance from the eye to the far plane; beyond `nearPlane`, and may be `infiniteFar`.
    T farPlane = 100;
    /// Whether the matrix takes eye space with y up (`Yes`), or already rotated to y down (`No`).
    ApplyPostViewCorrection applyPostViewCorrection = ApplyPostViewCorrection::Yes;
    /// The clip space, depth order and handedness that the renderer uses.
    Convention convention = vulkan;
};

/// A camera's two matrices: clip = projection * view * point.
template <class T>
struct BasicCameraMatrices {
    /// The projection matrix, from eye space to clip space.
    glm::mat<4, 4, T> projection;
    /// The view matrix, from world space to eye space.
    glm::mat<4, 4, T> view;
};

/// The projection and view matrices that `screenCamera` returns.
template <class T>
using BasicScreenCamera = BasicCameraMatrices<T>;

/// The options of `perspectiveFromAngles`, in `float`: the angle to each edge of the image.
using FieldOfViewOptions = BasicFieldOfViewOptions<float>;
/// The options of `perspectiveFromIntrinsics`, in `float`: a pinhole camera in pixels.
using IntrinsicsOptions = BasicIntrinsicsOptions<float>;
/// The options of `perspectiveFromLens`, in `float`: a focal length and a sensor.
using LensOptions = BasicLensOptions<float>;
/// The options of `screenCamera`, in `float`: three corners of a screen, and the eye.
using ScreenOptions = BasicScreenOptions<float>;
/// A camera's projection and view matrices, in `float`.
using CameraMatrices = BasicCameraMatrices<float>;
/// The projection and view matrices that `screenCamera` returns, in `float`.
using ScreenCamera = CameraMatrices;

// ---- Builders -----------------------------------------------------------------------------------

/// Builds a perspective projection, from eye space to clip space, from the angles to its four
/// edges, such as a VR headset reports for each eye.
/// Throws `InvalidArgument` if the options are invalid.
template <class T = float>
[[nodiscard]] constexpr glm::mat<4, 4, T>
perspectiveFromAngles(const BasicFieldOfViewOptions<T>& options);

/// Builds the perspective projection of a calibrated pinhole camera, from eye space to clip space.
/// To use OpenCV's camera frame (y down, z forward) as eye space, pass
/// `ApplyPostViewCorrection::No`.
/// Throws `InvalidArgument` if the options are invalid.
template <class T = float>
[[nodiscard]] constexpr glm::mat<4, 4, T>
perspectiveFromIntrinsics(const BasicIntrinsicsOptions<T>& options);

/// Builds a perspective projection, from eye space to clip space, from a focal length, a sensor
/// size and a lens shift.
/// Throws `InvalidArgument` if the options are invalid.
template <class T = float>
[[nodiscard]] constexpr glm::mat<4, 4, T> perspectiveFromLens(const BasicLensOptions<T>& options);

/// Builds the off-axis projection and the view matrix whose image exactly fills a physical screen,
/// as for a CAVE or a head-tracked monitor. This is Kooima's generalized perspective projection:
/// the camera sits at the eye and looks along the screen's normal. With
/// `ApplyPostViewCorrection::No`, the view matrix includes the post-view rotation.
/// Throws `InvalidArgument` if the options are invalid.
template <class T = float>
[[nodiscard]] BasicScreenCamera<T> screenCamera(const BasicScreenOptions<T>& options);

/// Converts the horizontal field of view of a symmetric perspective to its vertical one.
/// `aspectRatio` is width over height. Throws `InvalidArgument` unless both angles lie strictly
/// between 0 and 180 degrees, and the aspect ratio is finite and greater than 0.
[[nodiscard]] inline Angle verticalFieldOfView(Angle horizontal, double aspectRatio);

/// Converts the vertical field of view of a symmetric perspective to its horizontal one.
/// `aspectRatio` is width over height. Throws `InvalidArgument` unless both angles lie strictly
/// between 0 and 180 degrees, and the aspect ratio is finite and greater than 0.
[[nodiscard]] inline Angle horizontalFieldOfView(Angle vertical, double aspectRatio);

// ---- Validation ---------------------------------------------------------------------------------

/// Returns the error that `perspectiveFromIntrinsics` would throw for these options, or `Error::Ok`
/// if it would succeed. It never throws.
template <class T = float>
[[nodiscard]] constexpr Error validate(const BasicIntrinsicsOptions<T>& options) noexcept {
    return detail::checkWithFpMasked(options, {});
}

/// Returns the error that `screenCamera` would throw for these options, or `Error::Ok`
/// if it would succeed. It never throws.
template <class T = float>
[[nodiscard]] Error validate(const BasicScreenOptions<T>& options) noexcept;

// The next two lose a tie against the overloads in projection.hpp. So `validate({Degrees{60}})` and
// `validate({.aspectRatio = 2})` mean `PerspectiveOptions` whether or not this header is included.

/// Returns the error that `perspectiveFromAngles` would throw for these options, or `Error::Ok`
/// if it would succeed. It never throws.
template <class T = float, template <class> class Options = BasicFieldOfViewOptions,
          detail::EnableIfOptions<Options, BasicFieldOfViewOptions> = 0>
[[nodiscard]] constexpr Error validate(const Options<T>& options) noexcept {
    return detail::checkWithFpMasked(options, {});
}

/// Returns the error that `perspectiveFromLens` would throw for these options, or `Error::Ok`
/// if it would succeed. It never throws.
template <class T = float, template <class> class Options = BasicLensOptions,
          detail::EnableIfOptions<Options, BasicLensOptions> = 0>
[[nodiscard]] constexpr Error validate(const Options<T>& options) noexcept {
    return detail::checkWithFpMasked(options, {});
}

// ---- Implementation -----------------------------------------------------------------------------
//
// Each camera reduces to UnitEdges, which become Bounds and go through the one formula, termsOf().

namespace detail {

// The edges of a camera's image at a distance of 1, with y up. In a skewed camera, the left and
// right edges both move right by `skew` for each unit of height.
struct UnitEdges {
    double left, right, bottom, top;
    double skew = 0;
};

// Returns the bounds of a camera with these edges, ignoring its skew.
template <class Options>
constexpr Bounds boundsFromUnitEdges(const UnitEdges& edges, const Options& options) noexcept {
    const double up = upSign(options.applyPostViewCorrection);
    return {edges.left,     edges.right,       up * edges.bottom,
            up * edges.top, options.nearPlane, options.farPlane};
}

// Checks the rules that each of these cameras ends with: those of checkBounds(), and that the
// matrix entry for the skew fits in T. `given` has a %g for each of `values`, the fields that the
// edges come from, and for both planes.
template <template <class> class Options, class T, class... Values>
constexpr Error checkUnitEdges(const UnitEdges& edges, const Options<T>& options, Report report,
                               const char* given, Values... values) {
    const Error error = checkBounds<T>(boundsFromUnitEdges(edges, options), options.convention,
                                       report, given, values...);
    if (error != Error::Ok) {
        return error;
    }
    const double shear = 2 * edges.skew / (edges.right - edges.left);
    if (!fitsIn<T>(shear)) {
        return report(Error::ResultOutOfRange, given, values..., options.nearPlane,
                      options.farPlane);
    }
    return Error::Ok;
}

// Builds the projection of a camera that has been checked. The skew adds one entry, which shears
// clip x by eye-space y. Subtracting from 0 keeps that entry at 0, and not -0, without a skew.
template <template <class> class Options, class T>
constexpr glm::mat<4, 4, T> matrixFromUnitEdges(const UnitEdges& edges,
                                                const Options<T>& options) noexcept {
    const Terms terms = termsOf<T>(boundsFromUnitEdges(edges, options), options.convention);
    const glm::mat<4, 4, T> unskewed =
        matrixOf<T>(terms, forwardSign(options.applyPostViewCorrection, options.convention));
    const T shear = T(0 - edges.skew * upSign(options.applyPostViewCorrection) * terms.xScale);

    // The columns are made anew, because GCC 9 cannot copy one in a constant expression.
    using Column = typename glm::mat<4, 4, T>::col_type;
    return {Column(unskewed[0].x, T(0), T(0), T(0)), Column(shear, unskewed[1].y, T(0), T(0)),
            Column(unskewed[2].x, unskewed[2].y, unskewed[2].z, unskewed[2].w),
            Column(T(0), T(0), unskewed[3].z, T(0))};
}

// Returns the tangent of an angle strictly between -90 and 90 degrees.
constexpr double tangent(Angle angle) noexcept {
    const double sign = angle.degrees() < 0 ? -1 : 1;
    const Slope slope = Slope::of<double>(angle, sign);
    return sign * slope.rise / slope.run;
}

template <class T>
constexpr UnitEdges unitEdgesOf(const BasicFieldOfViewOptions<T>& options) noexcept {
    return {tangent(options.angleLeft), tangent(options.angleRight), tangent(options.angleDown),
            tangent(options.angleUp)};
}

template <class T>
constexpr Error checkOptions(const BasicFieldOfViewOptions<T>& options, Report report) {
    const double left = options.angleLeft.degrees();
    const double right = options.angleRight.degrees();
    const double up = options.angleUp.degrees();
    const double down = options.angleDown.degrees();
    const auto isInRange = [](double degrees) {
        return isComparable(degrees) && magnitude(degrees) < 90;
    };
    if (!(isInRange(left) && isInRange(right) && isInRange(up) && isInRange(down))) {
        return report(Error::AngleOutOfRange,
                      "angleLeft = %g, angleRight = %g, angleUp = %g, angleDown = %g degrees", left,
                      right, up, down);
    }
    if (left == right) {
        return report(Error::LeftEqualsRight, "angleLeft = angleRight = %g degrees", left);
    }
    if (up == down) {
        return report(Error::BottomEqualsTop, "angleUp = angleDown = %g degrees", up);
    }
    return checkUnitEdges(unitEdgesOf(options), options, report,
                          "angleLeft = %g, angleRight = %g, angleUp = %g, angleDown = %g degrees, "
                          "nearPlane = %g, farPlane = %g",
                          left, right, up, down);
}

// This is not inlined, so that the builder uses the very edges that were checked. Fast math would
// otherwise postpone the skew's division, and a product that passed the check could overflow.
template <class T>
FRUSTA_NOINLINE constexpr UnitEdges unitEdgesOf(const BasicIntrinsicsOptions<T>& options) noexcept {
    // Measure the principal point from the image's top left corner, which is half a pixel from the
    // first pixel's center. Pixel rows count downward, and the edges have y up.
    const double toCorner = options.pixelCenter == PixelCenter::Integer ? 0.5 : 0;
    const double principalX = double(options.cx) + toCorner;
    const double principalY = double(options.cy) + toCorner;
    const double fx = double(options.fx);
    const double fy = double(options.fy);

    const double left = -principalX / fx;
    const double right = (double(options.width) - principalX) / fx;
    const double bottom = (principalY - double(options.height)) / fy;
    const double top = principalY / fy;
    return {left, right, bottom, top, double(options.skew) / fx};
}

template <class T>
constexpr Error checkOptions(const BasicIntrinsicsOptions<T>& options, Report report) {
    if (!allPositive(options.fx, options.fy)) {
        return report(Error::FocalLengthOutOfRange, "fx = %g, fy = %g", options.fx, options.fy);
    }
    if (!allFinite(options.cx, options.cy, options.skew)) {
        return report(Error::OffsetNotFinite, "cx = %g, cy = %g, skew = %g", options.cx, options.cy,
                      options.skew);
    }
    if (!allPositive(options.width, options.height)) {
        return report(Error::ImageSizeOutOfRange, "width = %g, height = %g", options.width,
                      options.height);
    }
    if (options.cx == unsetPrincipalPoint || options.cy == unsetPrincipalPoint) {
        return report(Error::OffsetNotFinite, "an image of %g by %g that lacks cx or cy",
                      options.width, options.height);
    }
    return checkUnitEdges(unitEdgesOf(options), options, report,
                          "fx = %g, fy = %g, cx = %g, cy = %g, width = %g, height = %g, skew = %g, "
                          "nearPlane = %g, farPlane = %g",
                          options.fx, options.fy, options.cx, options.cy, options.width,
                          options.height, options.skew);
}

template <class T>
constexpr UnitEdges unitEdgesOf(const BasicLensOptions<T>& options) noexcept {
    // By similar triangles, the image at a distance of 1 is the sensor divided by the focal length.
    const double height = double(options.sensorHeight) / double(options.focalLength);
    const double width = height * double(options.aspectRatio);
    const double shiftX = double(options.shiftX);
    const double shiftY = double(options.shiftY);
    return {width * (shiftX - 0.5), width * (shiftX + 0.5), height * (shiftY - 0.5),
            height * (shiftY + 0.5)};
}

template <class T>
constexpr Error checkOptions(const BasicLensOptions<T>& options, Report report) {
    if (!allPositive(options.focalLength)) {
        return report(Error::FocalLengthOutOfRange, "focalLength = %g", options.focalLength);
    }
    if (!allPositive(options.sensorHeight)) {
        return report(Error::SensorHeightOutOfRange, "sensorHeight = %g", options.sensorHeight);
    }
    if (!allPositive(options.aspectRatio)) {
        return report(Error::AspectRatioOutOfRange, "aspectRatio = %g", options.aspectRatio);
    }
    if (!allFinite(options.shiftX, options.shiftY)) {
        return report(Error::OffsetNotFinite, "shiftX = %g, shiftY = %g", options.shiftX,
                      options.shiftY);
    }
    return checkUnitEdges(unitEdgesOf(options), options, report,
                          "focalLength = %g, sensorHeight = %g, aspectRatio = %g, shiftX = %g, "
                          "shiftY = %g, nearPlane = %g, farPlane = %g",
                          options.focalLength, options.sensorHeight, options.aspectRatio,
                          options.shiftX, options.shiftY);
}

// A screen as its eye sees it, after Robert Kooima, "Generalized Perspective Projection". The
// screen's sides give an orthonormal basis, which is the view's rotation. In that basis, the vector
// from the eye to the bottom left corner gives the frustum's edges. Here the sides need not be
// exactly perpendicular: what is left over becomes a skew.
//
// Nothing is checked here. If the corners make no rectangle, `cosine` shows it or is NaN.
struct ScreenGeometry {
    double width;    // The length of the bottom side.
    double height;   // The length of the left side.
    double cosine;   // The cosine of the angle between those two sides.
    double distance; // From the eye to the screen's plane; positive if the eye is in front.
    UnitEdges edges{};
    glm::dmat4 view{1};

    template <class T>
    explicit ScreenGeometry(const BasicScreenOptions<T>& options) noexcept {
        const glm::dvec3 bottomLeft(options.bottomLeft);
        const glm::dvec3 eye(options.eye);
        const glm::dvec3 bottomSide = glm::dvec3(options.bottomRight) - bottomLeft;
        const glm::dvec3 leftSide = glm::dvec3(options.topLeft) - bottomLeft;
        width = xyzLength(bottomSide);
        height = xyzLength(leftSide);

        // One Gram-Schmidt step makes the y axis perpendicular to the x axis.
        const glm::dvec3 xAxis = bottomSide / width;
        cosine = glm::dot(xAxis, leftSide) / height;
        const double sine = std::sqrt(maximum(1 - cosine * cosine, 0));
        const glm::dvec3 yAxis = (leftSide / height - cosine * xAxis) / sine;
        const glm::dvec3 zAxis = glm::cross(xAxis, yAxis);

        const glm::dvec3 eyeToCorner = bottomLeft - eye;
        distance = glm::dot(eyeToCorner, zAxis) *
                   forwardSign(ApplyPostViewCorrection::Yes, options.convention);
        const double skew = cosine / sine;
        const double bottom = glm::dot(eyeToCorner, yAxis);
        const double left = glm::dot(eyeToCorner, xAxis) - skew * bottom;
        edges = {left / distance, (left + width) / distance, bottom / distance,
                 (bottom + height * sine) / distance, skew};

        // If the projection leaves out the post-view rotation, the view applies it.
        const double ySign = upSign(options.applyPostViewCorrection);
        view = viewFromAxes(xAxis, ySign * yAxis, ySign * zAxis, eye);
    }
};

template <class T>
Error checkOptions(const BasicScreenOptions<T>& options, const ScreenGeometry& screen,
                   Report report) {
    for (const auto& [point, given] : {std::pair{&options.bottomLeft, "bottomLeft = %g, %g, %g"},
                                       {&options.bottomRight, "bottomRight = %g, %g, %g"},
                                       {&options.topLeft, "topLeft = %g, %g, %g"},
                                       {&options.eye, "eye = %g, %g, %g"}}) {
        if (!allFinite(point->x, point->y, point->z)) {
            return report(Error::ScreenNotFinite, given, point->x, point->y, point->z);
        }
    }
    if (!(screen.width > 0 && screen.height > 0)) {
        return report(Error::ScreenNotARectangle, "sides of %g and %g", screen.width,
                      screen.height);
    }
    // Measured corners are never quite square. Up to a millimeter in a meter is accepted as skew.
    constexpr double largestCosine = 1e-3;
    if (!(magnitude(screen.cosine) <= largestCosine)) {
        return report(Error::ScreenNotARectangle, "an angle of %g degrees",
                      std::acos(maximum(minimum(screen.cosine, 1), -1)) * 180 / pi);
    }
    if (!(screen.distance > 0)) {
        return report(Error::EyeNotInFrontOfScreen, "an eye %g behind it", 0 - screen.distance);
    }
    if (!fitsIn<T>(screen.view)) {
        return report(Error::ResultOutOfRange, "eye = %g, %g, %g", options.eye.x, options.eye.y,
                      options.eye.z);
    }
    return checkUnitEdges(screen.edges, options, report,
                          "an eye %g from a screen of %g by %g, nearPlane = %g, farPlane = %g",
                          screen.distance, screen.width, screen.height);
}

// Checks a camera's options, failing under the name `function`, and builds its projection.
template <template <class> class Options, class T>
constexpr glm::mat<4, 4, T> buildFromUnitEdges(const char* function, const Options<T>& options) {
    checkOrFail(function, options);
    return matrixFromUnitEdges(unitEdgesOf(options), options);
}

// Converts between the horizontal and the vertical field of view, whose half angles have
// tan(horizontal / 2) = aspectRatio * tan(vertical / 2).
inline Angle otherFieldOfView(const char* function, Angle angle, double aspectRatio,
                              bool fromHorizontal) {
    if (!isFieldOfView(angle)) {
        fail(function,
             fromHorizontal ? Error::HorizontalFieldOfViewOutOfRange
                            : Error::VerticalFieldOfViewOutOfRange,
             "%g degrees = %g radians", angle.degrees(), angle.radians());
    }
    if (!allPositive(aspectRatio)) {
        fail(function, Error::AspectRatioOutOfRange, "aspectRatio = %g", aspectRatio);
    }
    const Slope slope = Slope::of<double>(angle, 0.5);
    const double tangentRatio = fromHorizontal ? 1 / aspectRatio : aspectRatio;
    const Angle other = Radians{2 * std::atan(slope.rise / slope.run * tangentRatio)};
    if (!isFieldOfView(other)) {
        fail(function, Error::ResultOutOfRange, "%g degrees, aspectRatio = %g", angle.degrees(),
             aspectRatio);
    }
    return other;
}

} // namespace detail

template <class T>
constexpr glm::mat<4, 4, T> perspectiveFromAngles(const BasicFieldOfViewOptions<T>& options) {
    return detail::buildFromUnitEdges("perspectiveFromAngles", options);
}

template <class T>
constexpr glm::mat<4, 4, T> perspectiveFromIntrinsics(const BasicIntrinsicsOptions<T>& options) {
    return detail::buildFromUnitEdges("perspectiveFromIntrinsics", options);
}

template <class T>
constexpr glm::mat<4, 4, T> perspectiveFromLens(const BasicLensOptions<T>& options) {
    return detail::buildFromUnitEdges("perspectiveFromLens", options);
}

template <class T>
BasicScreenCamera<T> screenCamera(const BasicScreenOptions<T>& options) {
    const detail::ScreenGeometry screen =
        detail::withFpExceptionsMasked([&] { return detail::ScreenGeometry(options); });
    detail::failIfBroken("screenCamera", [&](detail::Report report) {
        return detail::withFpExceptionsMasked(
            [&] { return detail::checkOptions(options, screen, report); });
    });
    return {detail::matrixFromUnitEdges(screen.edges, options), glm::mat<4, 4, T>(screen.view)};
}

template <class T>
Error validate(const BasicScreenOptions<T>& options) noexcept {
    return detail::withFpExceptionsMasked(
        [&] { return detail::checkOptions(options, detail::ScreenGeometry(options), {}); });
}

inline Angle verticalFieldOfView(Angle horizontal, double aspectRatio) {
    return detail::otherFieldOfView("verticalFieldOfView", horizontal, aspectRatio, true);
}

inline Angle horizontalFieldOfView(Angle vertical, double aspectRatio) {
    return detail::otherFieldOfView("horizontalFieldOfView", vertical, aspectRatio, false);
}

} // namespace frusta

FRUSTA_WARNINGS_POP

#endif
