// Inspecting a matrix: recover its options or its camera intrinsics, split a view-projection matrix
// into its factors, or have it explained in words.

#ifndef FRUSTA_INSPECT_HPP
#define FRUSTA_INSPECT_HPP

#include "projection.hpp"

FRUSTA_WARNINGS_PUSH

#include "cameras.hpp"
#include "depth.hpp" // The manual's split of a view-projection matrix goes on to linearize depth.
#include "detail/camera/split.hpp"
#include "detail/explain/text.hpp"

#include <new>

namespace frusta {

/// The view frustum that `decompose` finds in a matrix: the options of an asymmetric perspective or
/// of an orthographic projection, and the field of view that follows from them. Lengths are in eye
/// space (view space). A perspective's edges lie on its near plane.
template <class T>
struct BasicViewVolume {
    bool isPerspective = true; ///< False for an orthographic projection.
    T left = -1;   ///< The x of the image's left edge; on the near plane for a perspective.
    T right = 1;   ///< The x of the image's right edge; on the near plane for a perspective.
    T bottom = -1; ///< The y of the image's bottom edge; on the near plane for a perspective.
    T top = 1;     ///< The y of the image's top edge; on the near plane for a perspective.
    T nearPlane = T(0.1); ///< The near plane's distance along the view direction.
    T farPlane = 100;     ///< The far plane's distance, or `infiniteFar` if the matrix has none.
    /// `Yes` if the camera looks the way that the convention's handedness says, and `No` otherwise.
    ApplyPostViewCorrection applyPostViewCorrection = ApplyPostViewCorrection::Yes;
    Convention convention = vulkan; ///< The convention under which the matrix was read.
    /// From the bottom edge to the top edge, or 0 if orthographic. `matrix()` ignores it.
    Angle verticalFieldOfView{};
    /// From the left edge to the right edge, or 0 if orthographic. `matrix()` ignores it.
    Angle horizontalFieldOfView{};
    T aspectRatio = 1; ///< Width over height. `matrix()` ignores it.

    /// Builds the projection, from eye space to clip space, with any changes to the edges, planes
    /// and conventions. Throws `InvalidArgument` where `perspective` or `orthographic` would.
    [[nodiscard]] glm::mat<4, 4, T> matrix() const;
};

/// The view frustum that `decompose` finds in a `float` matrix.
using ViewVolume = BasicViewVolume<float>;

/// Recovers the options that build `projection` under `convention`, up to rounding and a positive
/// factor. There is no value if neither `perspective` nor `orthographic` could have built it.
template <class T, glm::qualifier Q>
[[nodiscard]] std::optional<BasicViewVolume<T>> decompose(const glm::mat<4, 4, T, Q>& projection,
                                                          Convention convention);

/// Recovers the pinhole intrinsics, in pixels, from which `perspectiveFromIntrinsics` builds
/// `projection` for an image of `imageSize` pixels. There is no value if it could not have built
/// it. Throws `InvalidArgument` unless the image's width and height are finite and greater than 0.
template <class T, glm::qualifier Q>
[[nodiscard]] std::optional<BasicIntrinsicsOptions<T>>
intrinsicsOf(const glm::mat<4, 4, T, Q>& projection, const detail::Vec2<T>& imageSize,
             Convention convention, PixelCenter pixelCenter = PixelCenter::Integer);

/// Splits a view-projection matrix into a projection and a view whose product it is, up to a
/// positive factor. The view is a rigid motion from world space to the convention's y-up eye space,
/// rotated so that the image is upright. An orthographic camera's eye is put at the center of its
/// near plane. There is no value if the matrix is singular, is not finite, or draws nothing.
template <class T, glm::qualifier Q>
[[nodiscard]] std::optional<BasicCameraMatrices<T>>
splitViewProjection(const glm::mat<4, 4, T, Q>& clipFromWorld, Convention convention);

/// Says, in a few lines of English, what a GPU set up for `convention` does with a projection,
/// alone or times a view and a model matrix, whether something is wrong, and what to call instead.
/// It accepts any matrix. A mistake that could also be a sound camera comes as a hint after the
/// verdict, so read past "No problems found". The text is for people: its wording may change.
template <class T, glm::qualifier Q>
[[nodiscard]] std::string explain(const glm::mat<4, 4, T, Q>& projection, Convention convention);

/// Explains a matrix that was read from text, as `explain(projection, convention)` does, but claims
/// no more digits than the text had. Each entry of `uncertainty` is how far off that entry of
/// `projection` may be: 0.0005 for one that was printed as 1.732. Its sign is ignored. An entry
/// that is not finite is ignored too, and the text says so.
template <class T, glm::qualifier Q, glm::qualifier UQ>
[[nodiscard]] std::string explain(const glm::mat<4, 4, T, Q>& projection, Convention convention,
                                  const glm::mat<4, 4, T, UQ>& uncertainty);

// ---- Implementation -----------------------------------------------------------------------------

namespace detail {

// Narrows `second` to T. If it would then equal `first`, which no builder accepts of two edges or
// planes, it becomes the next value of T on its own side. Adding 0 turns -0 into 0.
template <class T>
T narrowKeepingDistinct(double first, double second) noexcept {
    const T away = T(second > first ? largest<T> : -largest<T>);
    return T(first) == T(second) ? std::nextafter(T(first), away) : T(second + 0);
}

// The work of decompose(). It may overflow, so call it with floating-point exceptions masked.
template <class T>
std::optional<BasicViewVolume<T>> tryViewVolume(const ClassifiedProjection& classified,
                                                Convention convention) {
    if (!classified.hasBuilderShape()) {
        return std::nullopt;
    }
    const ProjectionParameters parameters(classified, convention);
    const glm::dvec4 edges =
        glm::dvec4(parameters.left, parameters.right, parameters.bottom, parameters.top) *
        (parameters.isPerspective ? parameters.nearPlane : 1);
    if (!parameters.isBuildable() || !fitsIn<T>(edges) ||
        !fitsIn<T>(glm::dvec2(parameters.nearPlane, parameters.aspectRatio()))) {
        return std::nullopt;
    }
    const BasicViewVolume<T> volume{
        parameters.isPerspective,
        T(edges.x + 0),
        narrowKeepingDistinct<T>(edges.x, edges.y),
        T(edges.z + 0),
        narrowKeepingDistinct<T>(edges.z, edges.w),
        T(parameters.nearPlane),
        narrowKeepingDistinct<T>(parameters.nearPlane, parameters.farPlane),
        parameters.correction,
        convention,
        parameters.angleBetween(parameters.bottom, parameters.top),
        parameters.angleBetween(parameters.left, parameters.right),
        T(parameters.aspectRatio())};
    const Error error = parameters.isPerspective
                            ? validate(optionsOf<BasicAsymmetricPerspectiveOptions<T>>(volume))
                            : validate(optionsOf<BasicOrthographicOptions<T>>(volume));
    return error == Error::Ok ? std::optional(volume) : std::nullopt;
}

// The work of intrinsicsOf(). It may overflow, so call it with floating-point exceptions masked.
template <class T>
std::optional<BasicIntrinsicsOptions<T>> tryIntrinsics(const glm::dmat4& m, const glm::dvec2& size,
                                                       Convention convention, PixelCenter center) {
    const ClassifiedProjection classified(m);
    if (!classified.isPerspective() || !classified.isProjection() || classified.isOblique() ||
        classified.matrix[0][1] != 0) {
        return std::nullopt;
    }
    // The edges at a distance of 1 give the focal lengths, and the top left one the principal
    // point.
    const ProjectionParameters parameters(classified, convention);
    const double up = upSign(parameters.correction),
                 toCorner = center == PixelCenter::Integer ? 0.5 : 0;
    const double fx = size.x / (parameters.right - parameters.left),
                 fy = size.y / (up * (parameters.top - parameters.bottom));
    // The skew comes from the matrix as given: a calibration's is often so small that
    // classification removes it as rounding.
    const double skew = 0 - up * fx * m[1][0] / m[0][0];
    const BasicIntrinsicsOptions<T> options{
        narrowOrInfinity<T>(fx),
        narrowOrInfinity<T>(fy),
        narrowOrInfinity<T>(-parameters.left * fx - toCorner + 0),
        narrowOrInfinity<T>(up * parameters.top * fy - toCorner + 0),
        T(size.x),
        T(size.y),
        narrowOrInfinity<T>(skew),
        center,
        T(parameters.nearPlane),
        narrowKeepingDistinct<T>(parameters.nearPlane, parameters.farPlane),
        parameters.correction,
        convention};
    return parameters.isBuildable() && validate(options) == Error::Ok ? std::optional(options)
                                                                      : std::nullopt;
}

// Returns the text that `compose` makes with floating-point exceptions masked. It allocates, and no
// exception may leave the mask, so a failed allocation is thrown again afterward.
template <class Compose>
std::string textWithFpMasked(Compose compose) {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    std::optional<std::string> text = withFpExceptionsMasked([&]() -> std::optional<std::string> {
        try {
            return compose();
        } catch (const std::bad_alloc&) {
            return std::nullopt;
        }
    });
    if (!text) {
        throw std::bad_alloc();
    }
    return *std::move(text);
#else
    return withFpExceptionsMasked(compose);
#endif
}

} // namespace detail

template <class T, glm::qualifier Q>
std::optional<BasicIntrinsicsOptions<T>>
intrinsicsOf(const glm::mat<4, 4, T, Q>& projection, const detail::Vec2<T>& imageSize,
             Convention convention, PixelCenter pixelCenter) {
    const glm::dvec2 size(imageSize);
    detail::checkImageSize("intrinsicsOf", size);
    return detail::withFpExceptionsMasked([&] {
        return detail::tryIntrinsics<T>(glm::dmat4(projection), size, convention, pixelCenter);
    });
}

template <class T, glm::qualifier Q>
std::optional<BasicCameraMatrices<T>> splitViewProjection(const glm::mat<4, 4, T, Q>& clipFromWorld,
                                                          Convention convention) {
    const auto split = detail::withFpExceptionsMasked(
        [&] { return detail::trySplit(glm::dmat4(clipFromWorld), convention); });
    if (!split || !detail::fitsIn<T>(split->projection.matrix) || !detail::fitsIn<T>(split->view)) {
        return std::nullopt;
    }
    return BasicCameraMatrices<T>{glm::mat<4, 4, T>(split->projection.matrix + 0.0),
                                  glm::mat<4, 4, T>(split->view)};
}

template <class T, glm::qualifier Q>
std::optional<BasicViewVolume<T>> decompose(const glm::mat<4, 4, T, Q>& projection,
                                            Convention convention) {
    const detail::ClassifiedProjection classified{glm::dmat4(projection)};
    return detail::withFpExceptionsMasked(
        [&] { return detail::tryViewVolume<T>(classified, convention); });
}

template <class T>
glm::mat<4, 4, T> BasicViewVolume<T>::matrix() const {
    return isPerspective
               ? perspective(detail::optionsOf<BasicAsymmetricPerspectiveOptions<T>>(*this))
               : orthographic(detail::optionsOf<BasicOrthographicOptions<T>>(*this));
}

template <class T, glm::qualifier Q>
std::string explain(const glm::mat<4, 4, T, Q>& projection, Convention convention) {
    return explain(projection, convention, glm::mat<4, 4, T>(0));
}

template <class T, glm::qualifier Q, glm::qualifier UQ>
std::string explain(const glm::mat<4, 4, T, Q>& projection, Convention convention,
                    const glm::mat<4, 4, T, UQ>& uncertainty) {
    return detail::textWithFpMasked([&] {
        return detail::textOf(
            detail::diagnose(glm::dmat4(projection), convention, glm::dmat4(uncertainty)));
    });
}

} // namespace frusta

FRUSTA_WARNINGS_POP

#endif
