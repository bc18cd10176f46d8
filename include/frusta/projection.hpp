// frusta: projection matrices for Vulkan, OpenGL, Direct3D, Metal and WebGPU.
// This header needs only glm and C++17, and may be copied on its own.
// Copyright (c) 2026 the frusta authors. SPDX-License-Identifier: MIT
//
// A symmetric perspective for Vulkan, to go with a view matrix from glm::lookAt. It needs no flip
// of y afterwards. For another API, add a field such as `.convention = frusta::openGL`.
//
//     const glm::mat4 projection = frusta::perspective({
//         .verticalFieldOfView = frusta::Degrees{60}, .aspectRatio = 16.0f / 9,
//         .nearPlane = 0.1f, .farPlane = 100});
//
// With t = tan(verticalFieldOfView / 2), the aspect ratio a and the planes n and f, that builds
//
//     | 1 / (a t)      0           0                0         |
//     |     0       -1 / t         0                0         |
//     |     0          0      -f / (f - n)   -n f / (f - n)   |
//     |     0          0          -1                0         |
//
// Every matrix here comes from one formula, in termsOf(), which opens the implementation below.
//
// Designated initializers need C++20. In C++17, assign the fields by name:
//
//     frusta::PerspectiveOptions options;
//     options.verticalFieldOfView = frusta::Degrees{60};
//     options.convention = frusta::openGL;
//     const glm::mat4 projection = frusta::perspective(options);
//
// An asymmetric (off-center) perspective is given by its edges on the near plane:
//
//     frusta::perspective({.left = -0.1f, .right = 0.3f, .bottom = -0.1f, .top = 0.2f});
//
// By default a matrix includes the post-view rotation X, which takes eye space (y up, looking along
// -z) to Vulkan's axes (y down, looking along +z). See ApplyPostViewCorrection to apply X yourself.
//
// Eye space is also called view space. Lengths are in any one unit. Invalid options throw
// InvalidArgument in every build, or print its text and abort if exceptions are disabled; call
// validate() to ask first. To see errors in your own log or debugger, define this macro before the
// first include, and the same way in every file of the program:
//
//     #define FRUSTA_ON_ERROR(failure) ::myEngine::logError((failure).what())
//
// It runs just before the throw or the abort. `failure` is a const InvalidArgument&. It need not
// return: it may throw an exception of your own, or end the program.

#ifndef FRUSTA_PROJECTION_HPP
#define FRUSTA_PROJECTION_HPP

// MSVC reports its standard in _MSVC_LANG, and leaves __cplusplus at 1997.
#if __cplusplus < 201703L && (!defined(_MSVC_LANG) || _MSVC_LANG < 201703L)
#error "frusta needs C++17 or later: compile with -std=c++17, or with /std:c++17 in MSVC"
#endif

#include <glm/ext/matrix_double4x4.hpp>
#include <glm/ext/matrix_float4x4.hpp>

#include <cfenv>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <limits>
#include <type_traits>

#if defined(_MSC_VER) &&                                                                           \
    ((defined(_M_X64) && !defined(_M_ARM64EC)) || (defined(_M_IX86_FP) && _M_IX86_FP >= 2))
#define FRUSTA_MSVC_SSE2
#include <xmmintrin.h>
#endif

// Fast math lets the compiler assume that no value is a NaN or an infinity.
#if defined(__FAST_MATH__) || defined(_M_FP_FAST) ||                                               \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#define FRUSTA_FAST_MATH
#include <cstring>
#endif

/// frusta's major version. CMake reads the package's version from these three macros.
#define FRUSTA_VERSION_MAJOR 2
/// frusta's minor version, which goes up when names are added.
#define FRUSTA_VERSION_MINOR 0
/// frusta's patch version, which goes up for a release that only fixes faults.
#define FRUSTA_VERSION_PATCH 0

// The builders are always inlined, so that a constant convention folds away. The error path is
// never inlined, so that it stays out of the caller's code.
#if defined(__GNUC__)
#define FRUSTA_INLINE [[gnu::always_inline]] inline
#define FRUSTA_COLD [[gnu::noinline, gnu::cold]]
#elif defined(_MSC_VER)
#define FRUSTA_INLINE __forceinline
#define FRUSTA_COLD __declspec(noinline)
#else
#define FRUSTA_INLINE inline
#define FRUSTA_COLD
#endif

// Each public header puts its code, and the detail headers that it includes, between
// FRUSTA_WARNINGS_PUSH and FRUSTA_WARNINGS_POP. They turn off warnings about what frusta does on
// purpose, and leave the user's own code with all of its warnings:
//   -Wfloat-equal        Exact comparisons detect exact zeros and equal edges.
//   -Wdouble-promotion   float arguments are widened, and the result is rounded once.
//   -Wformat-...         The format of an error's values is a literal, but is passed down.
//   -Wsign-...           Indices from 0 to 3 are ints, even if glm is told to use size_t.
//   C4324                Data that is aligned for SIMD is padded.
//   C4459, C4702         A local may hide a user's global, and a user's hook need not return.
#if defined(__GNUC__) || defined(__clang__)
#define FRUSTA_PRAGMA(text) _Pragma(#text)
#define FRUSTA_IGNORE(warning) FRUSTA_PRAGMA(GCC diagnostic ignored warning)
#if defined(GLM_FORCE_SIZE_T_LENGTH)
#define FRUSTA_IGNORE_INDEX_SIGNS FRUSTA_IGNORE("-Wsign-compare") FRUSTA_IGNORE("-Wsign-conversion")
#else
#define FRUSTA_IGNORE_INDEX_SIGNS
#endif
#define FRUSTA_WARNINGS_PUSH                                                                       \
    FRUSTA_PRAGMA(GCC diagnostic push)                                                             \
    FRUSTA_IGNORE("-Wfloat-equal")                                                                 \
    FRUSTA_IGNORE("-Wdouble-promotion")                                                            \
    FRUSTA_IGNORE("-Wformat-nonliteral")                                                           \
    FRUSTA_IGNORE_INDEX_SIGNS
#define FRUSTA_WARNINGS_POP FRUSTA_PRAGMA(GCC diagnostic pop)
#elif defined(_MSC_VER)
#define FRUSTA_WARNINGS_PUSH __pragma(warning(push)) __pragma(warning(disable : 4324 4459 4702))
#define FRUSTA_WARNINGS_POP __pragma(warning(pop))
#else
#define FRUSTA_WARNINGS_PUSH
#define FRUSTA_WARNINGS_POP
#endif

FRUSTA_WARNINGS_PUSH

namespace frusta {

// ---- Angles -------------------------------------------------------------------------------------

/// An angle in degrees, such as `Degrees{60}`.
struct Degrees {
    /// Marks a number as an angle in degrees.
    constexpr explicit Degrees(double degrees) noexcept : value(degrees) {}
    /// Marks an integer as an angle in degrees, which braces would otherwise reject as narrowing.
    template <class Integer, std::enable_if_t<std::is_integral_v<Integer>, int> = 0>
    constexpr explicit Degrees(Integer degrees) noexcept : value(double(degrees)) {}
    /// The angle in degrees.
    double value;
};

/// An angle in radians, such as `Radians{1.05}`.
struct Radians {
    /// Marks a number as an angle in radians.
    constexpr explicit Radians(double radians) noexcept : value(radians) {}
    /// Marks an integer as an angle in radians, which braces would otherwise reject as narrowing.
    template <class Integer, std::enable_if_t<std::is_integral_v<Integer>, int> = 0>
    constexpr explicit Radians(Integer radians) noexcept : value(double(radians)) {}
    /// The angle in radians.
    double value;
};

namespace detail {
inline constexpr double pi = 3.141592653589793;
struct Slope;
} // namespace detail

/// An angle that knows its unit. It converts from `Degrees` and `Radians`. A bare number does not
/// compile.
class Angle {
public:
    /// Makes an angle of zero.
    constexpr Angle() noexcept = default;
    /// Takes an angle in degrees, and keeps it in that unit so that it is not rounded.
    constexpr Angle(Degrees angle) noexcept : value_(angle.value) {}
    /// Takes an angle in radians, and keeps it in that unit so that it is not rounded.
    constexpr Angle(Radians angle) noexcept : value_(angle.value), inDegrees_(false) {}
    /// Rejects a bare number at compile time, with a message that says what to write.
    template <class Number, std::enable_if_t<std::is_convertible_v<Number, double>, int> = 0>
    constexpr Angle(const Number& /*withoutUnit*/) noexcept {
        // The condition depends on Number, so that it fails only where this constructor is used.
        static_assert(sizeof(Number) == 0,
                      "an angle needs a unit: write frusta::Degrees{60} or frusta::Radians{1.05}. "
                      "For edges, name the fields, or write AsymmetricPerspectiveOptions{...}");
    }

    /// Returns the angle in degrees.
    [[nodiscard]] constexpr double degrees() const noexcept {
        return inDegrees_ ? value_ : value_ * (180 / detail::pi);
    }
    /// Returns the angle in radians.
    [[nodiscard]] constexpr double radians() const noexcept {
        return inDegrees_ ? value_ * (detail::pi / 180) : value_;
    }

private:
    friend struct detail::Slope;
    double value_ = 0;
    bool inDegrees_ = true;
};

// ---- Conventions --------------------------------------------------------------------------------

/// The direction in which clip-space +y points in the image.
enum class ClipY : std::uint8_t {
    Down, ///< The top of the image is at y = -1 in NDC, as in Vulkan.
    Up,   ///< The top of the image is at y = 1 in NDC, as in OpenGL, Direct3D, Metal and WebGPU.
};

/// The range of z in normalized device coordinates (NDC) that the API draws.
enum class DepthRange : std::uint8_t {
    ZeroToOne,     ///< z / w runs from 0 to 1, as in Vulkan, Direct3D, Metal and WebGPU.
    MinusOneToOne, ///< z / w runs from -1 to 1, as in OpenGL by default.
};

/// Which end of the depth range the near plane maps to.
enum class DepthOrder : std::uint8_t {
    Standard, ///< The near plane maps to the low end of the depth range, and the far plane to 1.
    Reversed, ///< Reverse-Z: the near plane maps to 1, and the far plane to the low end.
};

/// The handedness of the eye space that your view matrix produces, with x right and y up.
enum class Handedness : std::uint8_t {
    Right, ///< The camera looks along -z, as with `glm::lookAt`.
    Left,  ///< The camera looks along +z, as with `glm::lookAtLH`.
};

/// The corner of the image from which pixels are counted.
enum class PixelOrigin : std::uint8_t {
    TopLeft,    ///< As a mouse reports pixels, and as Vulkan's `gl_FragCoord` counts them.
    BottomLeft, ///< As OpenGL's `gl_FragCoord` and `glReadPixels` count them.
};

/// What a renderer expects of a projection matrix. Start from a preset and change what differs, as
/// in `vulkan.reversedZ()`.
struct Convention {
    /// The direction in which clip-space +y points in the image.
    ClipY clipY = ClipY::Down;
    /// The range of z / w that the API draws.
    DepthRange depthRange = DepthRange::ZeroToOne;
    /// Whether depth is standard or reversed (reverse-Z).
    DepthOrder depthOrder = DepthOrder::Standard;
    /// The handedness of the eye space that the view matrix produces.
    Handedness handedness = Handedness::Right;
    /// Where the first row of a framebuffer or a texture lies in the image. It has no effect on a
    /// projection. In OpenGL after `glClipControl(GL_UPPER_LEFT, ...)`, set it to `TopLeft`.
    PixelOrigin firstRow = PixelOrigin::TopLeft;

    /// Returns a copy for reverse-Z, with the near plane at depth 1 and the far plane at depth 0.
    [[nodiscard]] constexpr Convention reversedZ() const noexcept {
        return {clipY, depthRange, DepthOrder::Reversed, handedness, firstRow};
    }
    /// Returns a copy for a left-handed view matrix, such as `glm::lookAtLH` makes.
    [[nodiscard]] constexpr Convention leftHanded() const noexcept {
        return {clipY, depthRange, depthOrder, Handedness::Left, firstRow};
    }
    /// Returns a copy with clip-space +y up, for Vulkan with a negative viewport height.
    [[nodiscard]] constexpr Convention yUp() const noexcept {
        return {ClipY::Up, depthRange, depthOrder, handedness, firstRow};
    }
    /// Returns a copy with a depth range of 0 to 1, for OpenGL after
    /// `glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE)`.
    [[nodiscard]] constexpr Convention zeroToOne() const noexcept {
        return {clipY, DepthRange::ZeroToOne, depthOrder, handedness, firstRow};
    }
    /// Returns the value to clear the depth buffer to: 1, or 0 for reverse-Z.
    [[nodiscard]] constexpr float clearDepth() const noexcept {
        return depthOrder == DepthOrder::Reversed ? 0.0f : 1.0f;
    }

    /// Returns whether two conventions agree in every field.
    [[nodiscard]] friend constexpr bool operator==(Convention a, Convention b) noexcept {
        return a.clipY == b.clipY && a.depthRange == b.depthRange && a.depthOrder == b.depthOrder &&
               a.handedness == b.handedness && a.firstRow == b.firstRow;
    }
    /// Returns whether two conventions differ in any field.
    [[nodiscard]] friend constexpr bool operator!=(Convention a, Convention b) noexcept {
        return !(a == b);
    }
};

/// Vulkan's convention: clip y down, standard depth from 0 to 1, and a right-handed eye space.
inline constexpr Convention vulkan{ClipY::Down, DepthRange::ZeroToOne};
/// OpenGL's convention: clip y up, standard depth from -1 to 1, and a right-handed eye space. Its
/// framebuffers start at the bottom row.
inline constexpr Convention openGL{ClipY::Up, DepthRange::MinusOneToOne, DepthOrder::Standard,
                                   Handedness::Right, PixelOrigin::BottomLeft};
/// Direct3D's convention: clip y up, standard depth from 0 to 1, and a right-handed eye space. Add
/// `.leftHanded()` for a left-handed view matrix.
inline constexpr Convention direct3D{ClipY::Up, DepthRange::ZeroToOne};
/// Metal's convention: clip y up, standard depth from 0 to 1, and a right-handed eye space.
inline constexpr Convention metal = direct3D;
/// WebGPU's convention: clip y up, standard depth from 0 to 1, and a right-handed eye space.
inline constexpr Convention webGPU = direct3D;

/// Whether a projection P includes the post-view rotation X of `postViewCorrection()`. V is the
/// view matrix. `Yes` comes first, so that `{}` means the default.
enum class ApplyPostViewCorrection : std::uint8_t {
    Yes, ///< P takes the view matrix's eye space, which has y up: clip = P * V * point.
    No,  ///< P takes eye space rotated by X, which has y down: clip = P * X * V * point.
};

/// Returns the post-view rotation X = diag(1, -1, -1, 1), which is 180 degrees about the x axis. It
/// takes an eye space with y up that looks along -z to one with y down that looks along +z.
template <class T = float>
[[nodiscard]] constexpr glm::mat<4, 4, T> postViewCorrection() noexcept {
    return glm::mat<4, 4, T>(1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1);
}

// ---- Options ------------------------------------------------------------------------------------

/// Pass this as a perspective's `farPlane` for an infinite far plane; any larger value counts too.
/// It is `FLT_MAX` and not an infinity, so that it works under -ffast-math.
inline constexpr float infiniteFar = (std::numeric_limits<float>::max)();

/// The options of a symmetric perspective projection.
template <class T>
struct BasicPerspectiveOptions {
    /// The angle from the image's bottom edge to its top edge, strictly between 0 and 180 degrees.
    Angle verticalFieldOfView = Degrees{45};
    /// The image's width divided by its height; greater than 0.
    T aspectRatio = 1;
    /// The distance from the eye to the near plane, along the view direction; greater than 0.
    T nearPlane = T(0.1);
    /// The distance from the eye to the far plane; beyond `nearPlane`, and may be `infiniteFar`.
    T farPlane = 100;
    /// Whether the matrix takes eye space with y up (`Yes`), or already rotated to y down (`No`).
    ApplyPostViewCorrection applyPostViewCorrection = ApplyPostViewCorrection::Yes;
    /// The clip space, depth order and handedness that the renderer uses.
    Convention convention = vulkan;
};

/// The options of an asymmetric (off-center) perspective projection. Each edge is the eye-space
/// coordinate, on the near plane, of what appears at that side of the image. Swapping a pair of
/// edges mirrors the image.
template <class T>
struct BasicAsymmetricPerspectiveOptions {
    /// The eye-space x of the image's left edge, on the near plane.
    T left = -1;
    /// The eye-space x of the image's right edge, on the near plane.
    T right = 1;
    /// The eye-space y of the image's bottom edge, on the near plane. With
    /// `ApplyPostViewCorrection::No`, y points down, so an upright image has `bottom > top`.
    T bottom = -1;
    /// The eye-space y of the image's top edge, on the near plane. With
    /// `ApplyPostViewCorrection::No`, y points down, so an upright image has `top < bottom`.
    T top = 1;
    /// The distance from the eye to the near plane, along the view direction; greater than 0.
    T nearPlane = T(0.1);
    /// The distance from the eye to the far plane; beyond `nearPlane`, and may be `infiniteFar`.
    T farPlane = 100;
    /// Whether the matrix takes eye space with y up (`Yes`), or already rotated to y down (`No`).
    ApplyPostViewCorrection applyPostViewCorrection = ApplyPostViewCorrection::Yes;
    /// The clip space, depth order and handedness that the renderer uses.
    Convention convention = vulkan;
};

/// The options of an orthographic projection. Each edge is the eye-space coordinate of what appears
/// at that side of the image. Swapping a pair of edges mirrors the image.
template <class T>
struct BasicOrthographicOptions {
    /// The eye-space x of the image's left edge.
    T left = -1;
    /// The eye-space x of the image's right edge.
    T right = 1;
    /// The eye-space y of the image's bottom edge. With `ApplyPostViewCorrection::No`, y points
    /// down, so an upright image has `bottom > top`.
    T bottom = -1;
    /// The eye-space y of the image's top edge. With `ApplyPostViewCorrection::No`, y points down,
    /// so an upright image has `top < bottom`.
    T top = 1;
    /// The distance to the near plane, along the view direction. It may be 0 or negative. The
    /// default lies behind the eye, so that a 2D scene at z = 0 is drawn.
    T nearPlane = -1;
    /// The distance to the far plane, along the view direction; finite, and beyond `nearPlane`.
    T farPlane = 100;
    /// Whether the matrix takes eye space with y up (`Yes`), or already rotated to y down (`No`).
    ApplyPostViewCorrection applyPostViewCorrection = ApplyPostViewCorrection::Yes;
    /// The clip space, depth order and handedness that the renderer uses.
    Convention convention = vulkan;
};

/// The options of a symmetric perspective projection, in `float`.
using PerspectiveOptions = BasicPerspectiveOptions<float>;
/// The options of an asymmetric (off-center) perspective projection, in `float`.
using AsymmetricPerspectiveOptions = BasicAsymmetricPerspectiveOptions<float>;
/// The options of an orthographic projection, in `float`.
using OrthographicOptions = BasicOrthographicOptions<float>;

// ---- Builders -----------------------------------------------------------------------------------

namespace detail {
// Restricts an overload that takes any `Options<T>` to the struct `Only<T>`. Such an overload is
// less specialized than one that names its struct, so it loses a tie between the two.
//
// The asymmetric perspective() is declared that way. glm's arguments, {fovy, aspect, near, far},
// would make valid edges, and must instead reach Angle's compile error.
template <template <class> class Options, template <class> class Only>
using EnableIfOptions = std::enable_if_t<std::is_same_v<Options<float>, Only<float>>, int>;
} // namespace detail

/// Builds a symmetric perspective projection, from eye space to clip space.
/// Throws `InvalidArgument` if the options are invalid.
template <class T = float>
[[nodiscard]] FRUSTA_INLINE constexpr glm::mat<4, 4, T>
perspective(const BasicPerspectiveOptions<T>& options);

/// Builds an asymmetric (off-center) perspective projection, from eye space to clip space. It takes
/// `AsymmetricPerspectiveOptions`, and throws `InvalidArgument` if they are invalid.
template <class T = float, template <class> class Options = BasicAsymmetricPerspectiveOptions,
          detail::EnableIfOptions<Options, BasicAsymmetricPerspectiveOptions> = 0>
[[nodiscard]] FRUSTA_INLINE constexpr glm::mat<4, 4, T> perspective(const Options<T>& options);

/// Builds an orthographic projection, from eye space to clip space.
/// Throws `InvalidArgument` if the options are invalid.
template <class T = float>
[[nodiscard]] FRUSTA_INLINE constexpr glm::mat<4, 4, T>
orthographic(const BasicOrthographicOptions<T>& options);

// ---- Errors -------------------------------------------------------------------------------------

/// The rule that an argument breaks. `message` states it in words. New values are added at the end.
enum class Error : std::uint8_t {
    /// The arguments are valid.
    Ok,
    /// The vertical field of view is not strictly between 0 and 180 degrees.
    VerticalFieldOfViewOutOfRange,
    /// The aspect ratio is 0, negative or not finite, as for a minimized window.
    AspectRatioOutOfRange,
    /// `left`, `right`, `bottom` or `top` is NaN or infinite.
    EdgeNotFinite,
    /// The left and right edges, or their angles, are equal.
    LeftEqualsRight,
    /// The bottom and top edges, or their angles, are equal.
    BottomEqualsTop,
    /// `nearPlane` is NaN or infinite.
    NearPlaneNotFinite,
    /// A perspective's `nearPlane` is 0 or negative.
    NearPlaneNotPositive,
    /// `farPlane` is NaN.
    FarPlaneNotANumber,
    /// `farPlane` is not greater than `nearPlane`.
    FarPlaneNotBeyondNear,
    /// An orthographic projection's `farPlane` is infinite.
    OrthographicFarPlaneInfinite,
    /// The values are so extreme that the result would overflow or become singular in its type.
    ResultOutOfRange,

    // The errors below come from frusta's other headers.

    /// An entry of a matrix is NaN or infinite.
    MatrixNotFinite,
    /// A projection or view matrix has no inverse.
    MatrixSingular,
    /// The viewport is empty or not finite, or has a negative height where clip y points down.
    ViewportOutOfRange,
    /// The viewport's `minDepth` and `maxDepth` are equal or not finite.
    ViewportDepthsOutOfRange,
    /// The image's width or height is 0, negative or not finite.
    ImageSizeOutOfRange,
    /// Depth does not depend on distance alone, as with an oblique near plane.
    DepthGivesNoDistance,
    /// A corner of the view frustum lies at infinity.
    CornerAtInfinity,
    /// Two distances are out of order, not finite, or behind a perspective's eye.
    DistancesOutOfRange,
    /// The horizontal field of view is not strictly between 0 and 180 degrees.
    HorizontalFieldOfViewOutOfRange,
    /// The angle to an edge is not strictly within 90 degrees of the view direction.
    AngleOutOfRange,
    /// A focal length is 0, negative or not finite.
    FocalLengthOutOfRange,
    /// `sensorHeight` is 0, negative or not finite.
    SensorHeightOutOfRange,
    /// A principal point, skew, lens shift or jitter is NaN or infinite, or `cx` or `cy` is not
    /// set.
    OffsetNotFinite,
    /// A corner of the screen, or the eye that looks at it, is NaN or infinite.
    ScreenNotFinite,
    /// The screen's sides have no length, or do not meet at a right angle.
    ScreenNotARectangle,
    /// The eye is in the screen's plane or behind it.
    EyeNotInFrontOfScreen,
    /// The crop rectangle is not finite, or its size is not greater than 0.
    CropOutOfRange,
    /// The clip plane is not finite, or its normal is zero.
    PlaneOutOfRange,
    /// The clip plane keeps the camera's side, and not the far side, or it is seen edge on.
    PlaneFacesCamera,
    /// The surface rotation is not one of the four multiples of 90 degrees.
    SurfaceRotationOutOfRange,
    /// `lightDirection` is zero or not finite.
    LightDirectionOutOfRange,
    /// A shadow map's `resolution` is less than 8 texels.
    ResolutionTooSmall,
    /// `casterReach` is not set, or is negative or not finite.
    CasterReachOutOfRange,
    /// The cascade count is less than 1, or the index is not from 0 to that count.
    CascadeIndexOutOfRange,
    /// `logarithmicShare` is outside 0 to 1, or is not 0 although `nearDistance` is 0 or less.
    LogarithmicShareOutOfRange,
    /// The cube face is not one of the six.
    CubeFaceOutOfRange,
    /// The cube map's `eye` is NaN or infinite.
    EyeNotFinite,
    /// The last row of a view matrix is not (0, 0, 0, 1), or a positive multiple of that.
    ViewNotAffine,
};

/// Returns the error that `perspective` would throw for these options, or `Error::Ok` if it would
/// succeed. It never throws.
template <class T = float>
[[nodiscard]] constexpr Error validate(const BasicPerspectiveOptions<T>& options) noexcept;

/// Returns the error that `perspective` would throw for these options, or `Error::Ok` if it would
/// succeed. It never throws.
template <class T = float>
[[nodiscard]] constexpr Error
validate(const BasicAsymmetricPerspectiveOptions<T>& options) noexcept;

/// Returns the error that `orthographic` would throw for these options, or `Error::Ok` if it would
/// succeed. It never throws.
template <class T = float>
[[nodiscard]] constexpr Error validate(const BasicOrthographicOptions<T>& options) noexcept;

/// Returns the rule behind an error, in words, as a string literal. The wording may change between
/// releases.
[[nodiscard]] constexpr const char* message(Error error) noexcept;

/// The exception that frusta throws for invalid input, in every build. If exceptions are disabled,
/// its text is printed to `stderr` and the program aborts. Either way, the macro
/// `FRUSTA_ON_ERROR(failure)` runs first if you have defined it.
class InvalidArgument : public std::exception {
public:
    /// Composes the text from the function's name, the error's message and the values given.
    InvalidArgument(Error error, const char* function, const char* given) noexcept : error_(error) {
        std::snprintf(text_, sizeof text_, "frusta::%s: %s; got %s", function, message(error),
                      given);
    }

    /// Returns the rule that was broken.
    [[nodiscard]] Error error() const noexcept { return error_; }
    /// Returns a text that names the function, the rule and the values given.
    [[nodiscard]] const char* what() const noexcept override { return text_; }

private:
    Error error_;
    // This is not a std::runtime_error, because <stdexcept> takes as long to compile as glm does.
    char text_[512] = {};
};

// ---- Implementation: the mathematics ------------------------------------------------------------
//
// Every builder takes the same steps, in double: boundsOf() reduces its options to six Bounds,
// termsOf() turns those and the convention into the six Terms that are not constant, and matrixOf()
// places the terms and rounds each to T once. They take the convention by reference, because GCC
// spends several instructions on each copy of its five bytes.

namespace detail {

// Returns the y of the image's top edge in normalized device coordinates (NDC).
constexpr double ndcTop(const Convention& convention) noexcept {
    return convention.clipY == ClipY::Up ? 1 : -1;
}

// Returns the low end of the depth range in NDC. The high end is always 1.
constexpr double ndcLow(const Convention& convention) noexcept {
    return convention.depthRange == DepthRange::MinusOneToOne ? -1 : 0;
}

// Returns the z of the near plane in NDC.
constexpr double ndcNear(const Convention& convention) noexcept {
    return convention.depthOrder == DepthOrder::Reversed ? 1 : ndcLow(convention);
}

// Returns the z of the far plane in NDC.
constexpr double ndcFar(const Convention& convention) noexcept {
    return convention.depthOrder == DepthOrder::Reversed ? ndcLow(convention) : 1;
}

// Returns 1 if +y points up in the projection's eye space, and -1 if it points down.
constexpr double upSign(ApplyPostViewCorrection correction) noexcept {
    return correction == ApplyPostViewCorrection::No ? -1 : 1;
}

// Returns 1 if the camera looks along +z in the projection's eye space, and -1 if along -z.
constexpr double forwardSign(ApplyPostViewCorrection correction,
                             const Convention& convention) noexcept {
    return convention.handedness == Handedness::Left ? upSign(correction) : -upSign(correction);
}

// The view frustum that every kind of camera reduces to, in eye space.
struct Bounds {
    double left, right, bottom, top, nearPlane, farPlane;
    // The distance at which a perspective's edges are measured. It need not be the near plane's,
    // which keeps that plane's rounding and range out of cameras that are given by angles.
    double edgeDistance = 1;
    bool isPerspective = true;
    // Says that the offsets are 0. This only saves work: a compiler may not assume x + -x == 0.
    bool isCentered = false;
};

// The entries of a projection that are not constant. With d the distance along the view direction,
// and w = d for a perspective or w = 1 for an orthographic projection:
//
//     clip = (xScale x + xOffset w,  yScale y + yOffset w,  zScale d + zOffset,  w)
struct Terms {
    double xScale, xOffset, yScale, yOffset, zScale, zOffset;
    bool isPerspective;
};

// Returns dividend / divisor, accurate enough for a result of type T. A float result has bits to
// spare, so it multiplies by the reciprocal, and two quotients can then share one division.
template <class T>
constexpr double quotient(double dividend, double divisor) noexcept {
    return sizeof(T) < sizeof(double) ? dividend * (1 / divisor) : dividend / divisor;
}

// The one projection formula. It maps the edges to -1 and 1 in NDC, and the near and far planes, n
// and f, to zNear and zFar. For a perspective whose edges are measured at the distance e:
//
//     xScale = 2 e / (right - left)           xOffset = -(right + left) / (right - left)
//     zScale = (zFar f - zNear n) / (f - n)   zOffset = (zNear - zFar) n f / (f - n)
//
// The y terms are like these, but negated where clip y points down. An orthographic projection has
// e = 1, and depth that is linear in d. By default d = -z, so the matrix holds -zScale.
template <class T>
FRUSTA_INLINE constexpr Terms termsOf(const Bounds& bounds, const Convention& convention) noexcept {
    const double width = bounds.right - bounds.left;
    const double height = (bounds.top - bounds.bottom) * ndcTop(convention);
    const double length = bounds.farPlane - bounds.nearPlane;
    const double zNear = ndcNear(convention);
    const double zFar = ndcFar(convention);

    Terms terms{};
    terms.isPerspective = bounds.isPerspective;
    terms.xScale = quotient<T>(2 * bounds.edgeDistance, width);
    terms.yScale = quotient<T>(2 * bounds.edgeDistance, height);
    if (!bounds.isCentered) {
        terms.xOffset = quotient<T>(-(bounds.right + bounds.left), width);
        terms.yOffset = quotient<T>(-(bounds.top + bounds.bottom), height);
    }
    if (bounds.isPerspective) {
        // Written in terms of n / (f - n), the depth row neither overflows nor cancels, and an
        // infinite far plane is simply a ratio of 0.
        const double ratio = bounds.farPlane >= double(infiniteFar) ? 0 : bounds.nearPlane / length;
        terms.zScale = zFar + (zFar - zNear) * ratio;
        terms.zOffset = (zNear - zFar) * bounds.nearPlane * (1 + ratio);
    } else {
        terms.zScale = (zFar - zNear) / length;
        terms.zOffset = (zNear * bounds.farPlane - zFar * bounds.nearPlane) / length;
    }
    return terms;
}

// Places the terms in a matrix, which is the only rounding to T. `forward` is forwardSign(), so the
// distance is forward * z. Adding 0 changes -0 into 0, which prints and hashes as people expect.
template <class T>
FRUSTA_INLINE constexpr glm::mat<4, 4, T> matrixOf(const Terms& terms, double forward) noexcept {
    // The columns are temporaries, because GCC 9 cannot copy a named one in a constant expression.
    using Column = typename glm::mat<4, 4, T>::col_type;
    const T xScale = T(terms.xScale);
    const T yScale = T(terms.yScale);
    const T zScale = T(forward * terms.zScale + 0);
    if (terms.isPerspective) {
        const T xOffset = T(forward * terms.xOffset + 0);
        const T yOffset = T(forward * terms.yOffset + 0);
        return {Column(xScale, T(0), T(0), T(0)), Column(T(0), yScale, T(0), T(0)),
                Column(xOffset, yOffset, zScale, T(forward)),
                Column(T(0), T(0), T(terms.zOffset), T(0))};
    }
    return {Column(xScale, T(0), T(0), T(0)), Column(T(0), yScale, T(0), T(0)),
            Column(T(0), T(0), zScale, T(0)),
            Column(T(terms.xOffset + 0), T(terms.yOffset + 0), T(terms.zOffset + 0), T(1))};
}

// The largest finite value of T, and its smallest positive normal value.
template <class T>
inline constexpr double largest = double((std::numeric_limits<T>::max)());
template <class T>
inline constexpr double smallest = double((std::numeric_limits<T>::min)());

// Returns the absolute value. This and the next few functions stand in for those of <cmath>, which
// are not constexpr before C++23.
constexpr double magnitude(double x) noexcept {
#if defined(__GNUC__)
    return __builtin_fabs(x);
#else
    return x < 0 ? -x : x + 0; // Adding 0 changes -0 into 0.
#endif
}

constexpr double minimum(double a, double b) noexcept {
    return a < b ? a : b;
}

// In a plain build a NaN fails every comparison, and an infinity exceeds every finite limit, which
// is how the rules reject them. Under fast math such a comparison may go either way, or be removed.
// There, the functions below read a value's bits instead. So a rule must pass each value through
// one of them before it trusts a comparison. Passing a result that a NaN spreads to will also do.
#if defined(FRUSTA_FAST_MATH)
// Returns the bits of a number's magnitude. As integers these sort as the magnitudes do, with
// infinity next and every NaN last.
inline std::uint64_t magnitudeBits(double value) noexcept {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return bits & 0x7fff'ffff'ffff'ffff;
}

// Returns magnitudeBits() through a volatile, so the compiler cannot assume that they are finite.
inline std::uint64_t hiddenMagnitudeBits(double value) noexcept {
    const volatile std::uint64_t hidden = magnitudeBits(value);
    return hidden;
}
#endif

// Returns false for a NaN under fast math, and is always true in a plain build, where it costs
// nothing. So follow it with a comparison that a NaN fails: x >= 0, and not !(x < 0).
constexpr bool isComparable([[maybe_unused]] double value) noexcept {
#if defined(FRUSTA_FAST_MATH)
    if (!__builtin_is_constant_evaluated()) {
        return hiddenMagnitudeBits(value) <= 0x7ff0'0000'0000'0000; // The bits of infinity.
    }
#endif
    return true;
}

// Returns whether a number that cannot be negative is finite and within the range of T.
template <class T>
constexpr bool magnitudeFitsIn(double size) noexcept {
#if defined(FRUSTA_FAST_MATH)
    if (!__builtin_is_constant_evaluated()) {
        return hiddenMagnitudeBits(size) <= magnitudeBits(largest<T>);
    }
#endif
    return size <= largest<T>;
}

// Returns whether a value is finite and within the range of T.
template <class T>
constexpr bool fitsIn(double value) noexcept {
    return magnitudeFitsIn<T>(magnitude(value));
}

// Returns false for NaN. Clang warns at std::isnan under -ffast-math, and GCC 12 folds
// x > 0 || x <= 0 to true, so neither of those will do.
constexpr bool isNumber(double value) noexcept {
    return isComparable(value) && magnitude(value) >= 0;
}

// Returns whether no value is NaN or infinite.
template <class... T>
constexpr bool allFinite(T... values) noexcept {
    return (fitsIn<T>(double(values)) && ...);
}

// Returns whether every value is finite and greater than 0.
template <class... T>
constexpr bool allPositive(T... values) noexcept {
    return ((allFinite(values) && values > 0) && ...);
}

// The tangent of an angle from 0 to 90 degrees, as the fraction rise / run.
//
// Why not std::tan? It is not constexpr, and the builders are. It takes radians, and near 90
// degrees the tangent magnifies the rounding of that conversion. It also returns a quotient, while
// a fraction lets termsOf() fold the division into one that it makes anyway.
struct Slope {
    double rise;
    double run;

    // Returns tan(angle * factor), accurate enough for a result of type T.
    template <class T>
    FRUSTA_INLINE static constexpr Slope of(Angle angle, double factor) noexcept {
        // Above 45 degrees, use tan(a) = 1 / tan(90 degrees - a). In the angle's own unit, that
        // subtraction is exact. In radians the complement still falls short by the rounding error
        // of pi / 2, which the last line adds back to first order.
        constexpr double halfPiRoundingError = 6.123233995736766e-17;
        const double value = angle.value_ * factor;
        const double complement = (angle.inDegrees_ ? 90 : pi / 2) - value;
        const double shortfall = angle.inDegrees_ ? 0 : halfPiRoundingError;
        const double x = minimum(value, complement) * (angle.inDegrees_ ? pi / 180 : 1);

        // Lambert's continued fraction (1770; see Abelson and Sussman, "Structure and
        // Interpretation of Computer Programs", exercise 1.39) is
        //
        //     tan x = x / (1 - x^2 / (3 - x^2 / (5 - ...)))
        //
        // Cut off and multiplied out, it is a ratio of two polynomials with the integer
        // coefficients below. Up to 45 degrees, seven levels are accurate to 2e-13, which is enough
        // for float, and nine levels to 1e-18, which is enough for double.
        const double x2 = x * x;
        double numerator = x * ((135135 - 17325 * x2) + x2 * x2 * (378 - x2));
        double denominator = (135135 - 62370 * x2) + x2 * x2 * (3150 - 28 * x2);
        if constexpr (sizeof(T) == sizeof(double)) {
            numerator = x * (34459425 + x2 * (-4729725 + x2 * (135135 + x2 * (-990 + x2))));
            denominator = 34459425 + x2 * (-16216200 + x2 * (945945 + x2 * (-13860 + x2 * 45)));
        }
        return value <= complement ? Slope{numerator, denominator}
                                   : Slope{denominator, numerator + shortfall * denominator};
    }
};

// Reduces a symmetric perspective to its bounds. The tangent of half the field of view is
// rise / run, so the top edge is at the height `rise` when it is measured at the distance `run`.
template <class T>
FRUSTA_INLINE constexpr Bounds boundsOf(const BasicPerspectiveOptions<T>& options) noexcept {
    const Slope slope = Slope::of<T>(options.verticalFieldOfView, 0.5);
    const double right = slope.rise * double(options.aspectRatio);
    const double top = slope.rise * upSign(options.applyPostViewCorrection);
    Bounds bounds{-right, right, -top, top, options.nearPlane, options.farPlane};
    bounds.edgeDistance = slope.run;
    bounds.isCentered = true;
    return bounds;
}

template <class T>
constexpr Bounds boundsOf(const BasicAsymmetricPerspectiveOptions<T>& options) noexcept {
    const double edgeDistance = options.nearPlane;
    return {options.left,      options.right,    options.bottom, options.top,
            options.nearPlane, options.farPlane, edgeDistance};
}

template <class T>
constexpr Bounds boundsOf(const BasicOrthographicOptions<T>& options) noexcept {
    return {options.left,      options.right,    options.bottom,     options.top,
            options.nearPlane, options.farPlane, /*edgeDistance=*/1, /*isPerspective=*/false};
}

// Returns whether the frustum has a width, a height and valid planes, so that termsOf() can divide
// by them. A NaN edge or near plane may pass here: it makes a term NaN, which termsFitIn() rejects.
// A NaN far plane might be taken for an infinite one, and leave no trace in the terms.
constexpr bool hasVolume(const Bounds& bounds) noexcept {
    return bounds.left != bounds.right && bounds.bottom != bounds.top &&
           isComparable(bounds.farPlane) && bounds.farPlane > bounds.nearPlane &&
           (bounds.isPerspective ? bounds.nearPlane > 0 : bounds.farPlane < double(infiniteFar));
}

// Returns whether the matrix will be finite and invertible in T, which holds if the three factors
// of its determinant are normal numbers there. A NaN in any of them spreads through the sum.
//
// The other terms divide a sum of two numbers by their difference, which is at least one ulp, so
// they stay below 2^55. The exception is that the sum of two double edges or planes may itself
// overflow.
template <class T>
FRUSTA_INLINE constexpr bool termsFitIn(const Terms& terms) noexcept {
    const double x = magnitude(terms.xScale);
    const double y = magnitude(terms.yScale);
    const double z = magnitude(terms.isPerspective ? terms.zOffset : terms.zScale);
    return magnitudeFitsIn<T>(x + y + z) && minimum(minimum(x, y), z) >= smallest<T> &&
           (sizeof(T) < sizeof(double) || allFinite(terms.xOffset, terms.yOffset, terms.zOffset));
}

// ---- Implementation: rules and errors -----------------------------------------------------------

// Masks floating-point exceptions on this thread while it lives. It then restores the previous
// environment, and so discards any flags that were raised.
//
// When does this header touch the floating-point environment? Only in validate(), and in a builder
// that has already found its options invalid. Both detect extreme values by letting the arithmetic
// overflow, which must not trap in a program that has enabled traps. perspective() and
// orthographic() never touch it when they succeed. Their first checks are not masked, so invalid
// options may trap.
struct ScopedFpMask {
    // Bits 7 to 12 of SSE's control register, MXCSR, mask the six exceptions.
    static constexpr unsigned allExceptionsMasked = 0x1f80U;

#if defined(__GNUC__) && defined(__SSE2_MATH__)
    // Setting the register directly is faster than <cfenv>, and MinGW's <cfenv> ignores it.
    unsigned saved = __builtin_ia32_stmxcsr();
    ScopedFpMask() noexcept { __builtin_ia32_ldmxcsr(saved | allExceptionsMasked); }
    ~ScopedFpMask() { __builtin_ia32_ldmxcsr(saved); }
#elif defined(FRUSTA_MSVC_SSE2)
    // MSVC's <cfenv> needs #pragma fenv_access, which would change how the user's code compiles.
    unsigned saved = _mm_getcsr();
    ScopedFpMask() noexcept { _mm_setcsr(saved | allExceptionsMasked); }
    ~ScopedFpMask() { _mm_setcsr(saved); }
#elif defined(_MSC_VER) && !defined(_M_FP_STRICT)
    // On other processors only <cfenv> is left. MSVC supports that, like traps themselves, only
    // under /fp:strict, so nothing is masked. Having a destructor keeps the variable from being
    // reported as unused.
    ScopedFpMask() noexcept {}
    ~ScopedFpMask() {}
#else
    std::fenv_t saved{};
    ScopedFpMask() noexcept { std::feholdexcept(&saved); }
    ~ScopedFpMask() { std::fesetenv(&saved); }
#endif
};

// Runs `work` with floating-point exceptions masked, for code that detects bad input by
// overflowing or by producing a NaN. The call goes through a volatile pointer, which keeps the
// compiler from moving the arithmetic out of the masked region. `work` must not throw: under
// Microsoft's ABI, a catch restores MXCSR as it was at the throw, and traps would stay masked.
template <class Work>
auto withFpExceptionsMasked(Work work) noexcept {
    const ScopedFpMask mask;
    using Call = decltype(work()) (*)(Work&);
    const volatile Call call = [](Work& masked) { return masked(); };
    return call(work);
}

// Runs the user's hook, and then throws, or prints and aborts if exceptions are disabled. This is a
// function of its own so that no local variable of ours can hide a name that the hook uses.
[[noreturn]] inline void throwOrAbort(const InvalidArgument& failure) {
#if defined(FRUSTA_ON_ERROR)
    FRUSTA_ON_ERROR(failure);
#endif
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    throw failure;
#else
    std::fprintf(stderr, "%s\n", failure.what());
    std::abort();
#endif
}

// The text that quotes the offending arguments of an error, such as "nearPlane = 0".
struct Given {
    char text[256] = {};

    // Writes `format`, which has a %g for each of `values`.
    template <class... Values>
    FRUSTA_COLD void write(const char* format, Values... values) noexcept {
        std::snprintf(text, sizeof text, format, double(values)...);
    }
};

// Reports a broken rule without throwing, so that one list of rules serves both a builder and
// validate(). A builder passes a Given, for its message. validate() needs only the Error.
struct Report {
    Given* given = nullptr;

    template <class... Values>
    constexpr Error operator()(Error error, const char* format, Values... values) const noexcept {
        if (given != nullptr) {
            given->write(format, values...);
        }
        return error;
    }
};

// Checks the rules for the near and far planes.
template <class T>
constexpr Error checkPlanes(T nearPlane, T farPlane, bool isPerspective, Report report) {
    if (!allFinite(nearPlane)) {
        return report(Error::NearPlaneNotFinite, "nearPlane = %g", nearPlane);
    }
    if (isPerspective && nearPlane <= 0) {
        return report(Error::NearPlaneNotPositive, "nearPlane = %g", nearPlane);
    }
    if (!isNumber(farPlane)) {
        return report(Error::FarPlaneNotANumber, "farPlane = %g", farPlane);
    }
    if (farPlane <= nearPlane) {
        return report(Error::FarPlaneNotBeyondNear, "nearPlane = %g, farPlane = %g", nearPlane,
                      farPlane);
    }
    if (!isPerspective && farPlane >= T(infiniteFar)) {
        return report(Error::OrthographicFarPlaneInfinite, "farPlane = %g", farPlane);
    }
    return Error::Ok;
}

// Checks the rules that every camera ends with: its planes are valid, and its matrix fits in T.
// `given` has a %g for each of `values`, the fields that the edges come from, and for both planes.
template <class T, class... Values>
constexpr Error checkBounds(const Bounds& bounds, Convention convention, Report report,
                            const char* given, Values... values) {
    const Error error =
        checkPlanes(bounds.nearPlane, bounds.farPlane, bounds.isPerspective, report);
    if (error != Error::Ok) {
        return error;
    }
    if (hasVolume(bounds) && termsFitIn<T>(termsOf<T>(bounds, convention))) {
        return Error::Ok;
    }
    return report(Error::ResultOutOfRange, given, values..., bounds.nearPlane, bounds.farPlane);
}

constexpr bool isFieldOfView(Angle angle) noexcept {
    return isComparable(angle.degrees()) && angle.degrees() > 0 && angle.degrees() < 180;
}

// Checks every rule of a symmetric perspective, and reports the first that is broken.
template <class T>
constexpr Error checkOptions(const BasicPerspectiveOptions<T>& options, Report report) {
    const Angle angle = options.verticalFieldOfView;
    if (!isFieldOfView(angle)) {
        return report(Error::VerticalFieldOfViewOutOfRange,
                      "verticalFieldOfView = %g degrees = %g radians", angle.degrees(),
                      angle.radians());
    }
    if (!allPositive(options.aspectRatio)) {
        return report(Error::AspectRatioOutOfRange, "aspectRatio = %g", options.aspectRatio);
    }
    return checkBounds<T>(
        boundsOf(options), options.convention, report,
        "verticalFieldOfView = %g degrees, aspectRatio = %g, nearPlane = %g, farPlane = %g",
        angle.degrees(), options.aspectRatio);
}

// Checks every rule of an asymmetric perspective or an orthographic projection, which have the same
// fields, and reports the first that is broken.
template <template <class> class Options, class T>
constexpr Error checkOptions(const Options<T>& options, Report report) {
    if (!allFinite(options.left, options.right, options.bottom, options.top)) {
        return report(Error::EdgeNotFinite, "left = %g, right = %g, bottom = %g, top = %g",
                      options.left, options.right, options.bottom, options.top);
    }
    if (options.left == options.right) {
        return report(Error::LeftEqualsRight, "left = right = %g", options.left);
    }
    if (options.bottom == options.top) {
        return report(Error::BottomEqualsTop, "bottom = top = %g", options.top);
    }
    return checkBounds<T>(
        boundsOf(options), options.convention, report,
        "left = %g, right = %g, bottom = %g, top = %g, nearPlane = %g, farPlane = %g", options.left,
        options.right, options.bottom, options.top);
}

// Runs checkOptions() with floating-point exceptions masked, except in a constant expression. Other
// headers add overloads of checkOptions(), which argument-dependent lookup finds through Report.
template <class Options>
constexpr Error checkWithFpMasked(const Options& options, Report report) {
    if (!__builtin_is_constant_evaluated()) {
        return withFpExceptionsMasked([&] { return checkOptions(options, report); });
    }
    return checkOptions(options, report);
}

// Finds the rule that invalid options break, with floating-point traps masked, and then throws or
// aborts. The options are passed by value, so that the caller's own can stay in registers.
template <class Options>
[[noreturn]] FRUSTA_COLD void failForOptions(const char* function, const Options options) {
    Given given;
    if (const Error error = checkWithFpMasked(options, Report{&given}); error != Error::Ok) {
        throwOrAbort(InvalidArgument(error, function, given.text));
    }
    // This is reached only where -ffast-math has removed the check for a NaN or an infinity.
    throwOrAbort(InvalidArgument(Error::ResultOutOfRange, function, "a NaN or an infinity"));
}

// Builds the matrix, or fails. Given a valid angle and aspect ratio, any broken rule makes
// hasVolume() or termsFitIn() false. Only then are the options checked rule by rule.
template <class T, class Options>
FRUSTA_INLINE constexpr glm::mat<4, 4, T> build(const char* function, const Options& options) {
    const Bounds bounds = boundsOf(options);
    if (hasVolume(bounds)) {
        const Terms terms = termsOf<T>(bounds, options.convention);
        if (termsFitIn<T>(terms)) {
            return matrixOf<T>(terms,
                               forwardSign(options.applyPostViewCorrection, options.convention));
        }
    }
    failForOptions(function, options);
}

} // namespace detail

template <class T>
FRUSTA_INLINE constexpr glm::mat<4, 4, T> perspective(const BasicPerspectiveOptions<T>& options) {
    // A bad angle or aspect ratio can give valid bounds, such as a mirrored image's.
    if (!(detail::isFieldOfView(options.verticalFieldOfView) && options.aspectRatio > 0)) {
        detail::failForOptions("perspective", options);
    }
    return detail::build<T>("perspective", options);
}

template <class T, template <class> class Options,
          detail::EnableIfOptions<Options, BasicAsymmetricPerspectiveOptions>>
FRUSTA_INLINE constexpr glm::mat<4, 4, T> perspective(const Options<T>& options) {
    return detail::build<T>("perspective", options);
}

template <class T>
FRUSTA_INLINE constexpr glm::mat<4, 4, T> orthographic(const BasicOrthographicOptions<T>& options) {
    return detail::build<T>("orthographic", options);
}

template <class T>
constexpr Error validate(const BasicPerspectiveOptions<T>& options) noexcept {
    return detail::checkWithFpMasked(options, {});
}

template <class T>
constexpr Error validate(const BasicAsymmetricPerspectiveOptions<T>& options) noexcept {
    return detail::checkWithFpMasked(options, {});
}

template <class T>
constexpr Error validate(const BasicOrthographicOptions<T>& options) noexcept {
    return detail::checkWithFpMasked(options, {});
}

constexpr const char* message(Error error) noexcept {
    switch (error) {
    case Error::Ok:
        return "no error";
    case Error::VerticalFieldOfViewOutOfRange:
        return "verticalFieldOfView must lie strictly between 0 and 180 degrees "
               "(degrees given as radians? a zoom that is not clamped?)";
    case Error::AspectRatioOutOfRange:
        return "aspectRatio must be finite and greater than 0 "
               "(minimized window? integer division? not set yet?)";
    case Error::EdgeNotFinite:
        return "left, right, bottom and top must be finite";
    case Error::LeftEqualsRight:
        return "left and right must differ";
    case Error::BottomEqualsTop:
        return "bottom and top must differ";
    case Error::NearPlaneNotFinite:
        return "nearPlane must be finite (for reverse-Z, keep the planes in order: use "
               "reversedZ(), "
               "and infiniteFar as the far plane)";
    case Error::NearPlaneNotPositive:
        return "nearPlane must be greater than 0 in a perspective projection (it is a distance in "
               "front of the eye; keep it as large as the scene allows, such as 0.1)";
    case Error::FarPlaneNotANumber:
        return "farPlane must be a number";
    case Error::FarPlaneNotBeyondNear:
        return "farPlane must be greater than nearPlane (both are distances in front of the eye, "
               "and not z coordinates; to reverse depth, use reversedZ(); "
               "for a perspective with no far plane, use infiniteFar)";
    case Error::OrthographicFarPlaneInfinite:
        return "farPlane cannot be infinite in an orthographic projection";
    case Error::ResultOutOfRange:
        return "the values are so extreme that the result would overflow or be singular";
    case Error::MatrixNotFinite:
        return "every entry of a matrix must be finite "
               "(lookAt along its up vector, or from its target? minimized window?)";
    case Error::MatrixSingular:
        return "the matrix must be invertible (never assigned? a scale or a near plane of 0?)";
    case Error::ViewportOutOfRange:
        return "the viewport must be finite, with width and height greater than 0 "
               "(minimized window? x and y left out? a negative height needs vulkan.yUp())";
    case Error::ViewportDepthsOutOfRange:
        return "minDepth and maxDepth must be finite and must differ";
    case Error::ImageSizeOutOfRange:
        return "the image's width and height must be finite and greater than 0";
    case Error::DepthGivesNoDistance:
        return "the projection's depth must depend on distance alone "
               "(oblique near plane? view matrix multiplied in? interpolated projection?)";
    case Error::CornerAtInfinity:
        return "the frustum must be bounded to have corners (pass fromDistance and toDistance)";
    case Error::DistancesOutOfRange:
        return "the distances must be in increasing order, less than infiniteFar, and not "
               "negative in a perspective projection";
    case Error::HorizontalFieldOfViewOutOfRange:
        return "the horizontal field of view must lie strictly between 0 and 180 degrees "
               "(degrees given as radians? a zoom that is not clamped?)";
    case Error::AngleOutOfRange:
        return "each angle must lie strictly within 90 degrees of the view direction "
               "(degrees given as radians?)";
    case Error::FocalLengthOutOfRange:
        return "a focal length must be finite and greater than 0";
    case Error::SensorHeightOutOfRange:
        return "sensorHeight must be finite and greater than 0";
    case Error::OffsetNotFinite:
        return "a principal point, skew, shift or jitter must be finite, and a pinhole camera's cx "
               "and cy must be set (to the image's center, if it is not calibrated)";
    case Error::ScreenNotFinite:
        return "the screen's corners and the eye must be finite";
    case Error::ScreenNotARectangle:
        return "the screen's sides must have a nonzero length and meet at a right angle at "
               "bottomLeft";
    case Error::EyeNotInFrontOfScreen:
        return "the eye must be in front of the screen, and off its plane "
               "(eye not set? corners swapped? wrong handedness?)";
    case Error::CropOutOfRange:
        return "the crop rectangle must be finite, with a size greater than 0";
    case Error::PlaneOutOfRange:
        return "the plane must be finite and have a nonzero normal";
    case Error::PlaneFacesCamera:
        return "the plane must keep the side away from the camera";
    case Error::SurfaceRotationOutOfRange:
        return "a rotation must be one of SurfaceRotation's four values; surfaceRotationFromVulkan "
               "takes Vulkan's bits 1, 2, 4 and 8";
    case Error::LightDirectionOutOfRange:
        return "lightDirection must be finite and not zero";
    case Error::ResolutionTooSmall:
        return "resolution must be at least 8 to leave room for texel snapping";
    case Error::CasterReachOutOfRange:
        return "casterReach must be set, to 0 or more and less than infiniteFar "
               "(give the scene's diagonal, or 0 with depth clamping)";
    case Error::CascadeIndexOutOfRange:
        return "count must be at least 1, and index must be from 0 to count";
    case Error::LogarithmicShareOutOfRange:
        return "logarithmicShare must be from 0 to 1, and 0 unless nearDistance is greater than 0";
    case Error::CubeFaceOutOfRange:
        return "face must be one of CubeFace's six values";
    case Error::EyeNotFinite:
        return "eye must be finite";
    case Error::ViewNotAffine:
        return "the view matrix must be affine, with a last row of 0, 0, 0, 1 "
               "(projection and view swapped? view transposed?)";
    }
    return "unknown error";
}

} // namespace frusta

FRUSTA_WARNINGS_POP

#endif
