// Between world space and pixels: projection, unprojection, pick rays and screen-space bounds.
// The first pixel's center is (0.5, 0.5), and a depth is the value in the depth buffer.

#ifndef FRUSTA_PROJECTOR_HPP
#define FRUSTA_PROJECTOR_HPP

#include "projection.hpp"

FRUSTA_WARNINGS_PUSH

#include "detail/projector/batch.hpp"
#include "detail/projector/screen_bounds.hpp"

namespace frusta {

/// The rectangle of pixels that the image fills, and the range of the depth buffer that it uses.
/// Vulkan's flipped viewport, such as {0, 600, 800, -600}, is taken as it is under `vulkan.yUp()`.
template <class T>
struct BasicViewport {
    T x = 0;        ///< The viewport's left edge, in pixels.
    T y = 0;        ///< The viewport's top edge, or its bottom edge if `origin` is `BottomLeft`.
    T width = 0;    ///< In pixels; greater than 0.
    T height = 0;   ///< In pixels; not 0. If it is negative, `y` is the opposite edge.
    T minDepth = 0; ///< The depth-buffer value at the low end of the NDC depth range.
    T maxDepth = 1; ///< The depth-buffer value at the high end of the NDC depth range.
    PixelOrigin origin = PixelOrigin::TopLeft; ///< The corner from which pixels are counted.
};

/// A pick ray in world space.
template <class T>
struct BasicRay {
    glm::vec<3, T> origin; ///< On the near plane, or at the eye if the ray misses an oblique one.
    glm::vec<3, T> direction; ///< Into the scene, and of unit length.
};

/// A screen-space bounding rectangle, in the viewport's pixels.
template <class T>
struct BasicPixelBounds {
    glm::vec<2, T> low;  ///< The least x and y.
    glm::vec<2, T> high; ///< The greatest x and y.
};

/// A viewport in `float`.
using Viewport = BasicViewport<float>;
/// A world-space pick ray in `float`.
using Ray = BasicRay<float>;
/// A screen-space bounding rectangle in `float`.
using PixelBounds = BasicPixelBounds<float>;

/// Projects and unprojects points through one camera. It takes any kind of projection. `T` is
/// deduced as the wider of the matrices' types: `Projector projector(projection, view, {.width = w,
/// .height = h}, vulkan)`.
template <class T = float>
class Projector {
public:
    /// Sets up for a projection (eye space to clip space) and a view (world space to eye space).
    /// They are passed apart because their `float` product loses precision far from the origin.
    /// Neither is rounded to `T`. Throws `InvalidArgument` for a matrix that is singular or not
    /// finite, a view that is not affine, or an empty viewport; call `validate` to ask first.
    template <class P, glm::qualifier PQ, class V, glm::qualifier VQ, class U = T>
    Projector(const glm::mat<4, 4, P, PQ>& aProjection, const glm::mat<4, 4, V, VQ>& aView,
              const BasicViewport<U>& aViewport, Convention aConvention)
        : transforms_(
              detail::projectorTransformsOf<T>({aProjection, aView}, aViewport, aConvention)) {}

    /// Sets up for one view-projection matrix (world space to clip space). That is the same as
    /// passing it with an identity view. Distances count from a perspective's eye, if the view was
    /// rigid; an orthographic product does not reveal its eye, so they count from the world's
    /// origin. Throws `InvalidArgument` for a matrix that is singular or not finite, and for an
    /// empty viewport.
    template <class P, glm::qualifier PQ, class U = T>
    Projector(const glm::mat<4, 4, P, PQ>& aClipFromWorld, const BasicViewport<U>& aViewport,
              Convention aConvention)
        : Projector(aClipFromWorld, glm::mat<4, 4, P, PQ>(1), aViewport, aConvention) {}

    /// Returns the pixel x and y and the depth-buffer value of a world-space point. They may lie
    /// outside the viewport. There is no value at or behind a perspective's eye, or for a NaN.
    [[nodiscard]] std::optional<glm::vec<3, T>>
    project(const glm::vec<3, T>& world) const noexcept {
        return transforms_.toPixels.apply<T>(glm::dvec3(world));
    }

    /// Returns the world-space point at a pixel x and y and a depth-buffer value. There is no value
    /// at or past an infinite far plane, or for a NaN.
    [[nodiscard]] std::optional<glm::vec<3, T>>
    unproject(const glm::vec<3, T>& pixelAndDepth) const noexcept {
        return transforms_.toWorld.apply<T>(glm::dvec3(pixelAndDepth));
    }

    /// Returns the world-space point at a pixel and a distance along the view direction (not along
    /// the ray), whether or not it lies between the near and far planes. There is no value at or
    /// behind a perspective's eye, as for a depth sensor's 0, or for a NaN.
    [[nodiscard]] std::optional<glm::vec<3, T>> pointAt(const glm::vec<2, T>& pixel,
                                                        T distance) const noexcept {
        return transforms_.atDistance.apply<T>(
            {double(pixel.x), double(pixel.y), double(distance)});
    }

    /// Returns the world-space pick ray through a pixel. It starts on the near plane, or at the eye
    /// where the line of sight never meets an oblique one.
    [[nodiscard]] BasicRay<T> ray(const glm::vec<2, T>& pixel) const noexcept;

    /// Returns the pixel rectangle around a world-space sphere's silhouette, clamped to the
    /// viewport. There is no value if that leaves nothing, or if all of the sphere is short of the
    /// near plane. For a sphere that crosses the near plane, the rectangle is conservative. The
    /// radius's sign is ignored.
    [[nodiscard]] std::optional<BasicPixelBounds<T>> boundsOfSphere(const glm::vec<3, T>& center,
                                                                    T radius) const noexcept {
        return boundsOf(
            detail::sphereScreenBounds(transforms_, glm::dvec3(center), double(radius)));
    }

    /// Returns the pixel rectangle around a world-space AABB, given by two opposite corners,
    /// clamped to the viewport. There is no value if that leaves nothing, or if all of the box is
    /// short of the near plane. For a box that crosses the near plane, the rectangle is
    /// conservative.
    [[nodiscard]] std::optional<BasicPixelBounds<T>>
    boundsOfBox(const glm::vec<3, T>& low, const glm::vec<3, T>& high) const noexcept {
        return boundsOf(detail::aabbScreenBounds(transforms_, glm::dvec3(low), glm::dvec3(high)));
    }

    /// Projects `count` world-space points to pixels and depth-buffer values, with SIMD. It writes
    /// NaN for a point at or behind a perspective's eye. `out` may be `world`.
    void project(const glm::vec<3, T>* world, std::size_t count,
                 glm::vec<3, T>* out) const noexcept {
        detail::mapPoints<detail::Destination::Pixels>(transforms_.toPixels, world, count, out);
    }

    /// Unprojects `count` pixels and depth-buffer values to world space, with SIMD. It writes NaN
    /// for a depth at or past an infinite far plane. `out` may be `pixelsAndDepths`.
    void unproject(const glm::vec<3, T>* pixelsAndDepths, std::size_t count,
                   glm::vec<3, T>* out) const noexcept {
        detail::mapPoints<detail::Destination::World>(transforms_.toWorld, pixelsAndDepths, count,
                                                      out);
    }

    /// Unprojects each pixel center of a depth image to world space, writing NaN where there is no
    /// point. The image covers the viewport, at any resolution, and its first row lies at the
    /// viewport's origin. `out` has room for `width * height` points. Throws `InvalidArgument` for
    /// an empty image.
    template <class Depth>
    void unprojectImage(const Depth* depths, std::size_t width, std::size_t height,
                        glm::vec<3, T>* out) const;

    /// Turns an image of distances along the view direction into world-space points, writing NaN
    /// where `pointAt` has no value. The image covers the viewport, at any resolution, and its
    /// first row lies at the viewport's origin. Throws `InvalidArgument` for an empty image.
    template <class Distance>
    void unprojectDistances(const Distance* distances, std::size_t width, std::size_t height,
                            glm::vec<3, T>* out) const;

private:
    static std::optional<BasicPixelBounds<T>>
    boundsOf(const std::optional<glm::dvec4>& rectangle) noexcept;

    detail::ProjectorTransforms transforms_;
};

template <class P, glm::qualifier PQ, class V, glm::qualifier VQ, class U = detail::Wider<P, V>>
Projector(const glm::mat<4, 4, P, PQ>&, const glm::mat<4, 4, V, VQ>&, const BasicViewport<U>&,
          Convention) -> Projector<detail::Wider<P, V>>;
template <class P, glm::qualifier PQ, class U = P>
Projector(const glm::mat<4, 4, P, PQ>&, const BasicViewport<U>&, Convention) -> Projector<P>;

/// Returns the error that `Projector(projection, view, viewport, convention)` would throw with its
/// type deduced, or `Error::Ok` if it would succeed. For one view-projection matrix, pass an
/// identity view. It never throws.
template <class P, glm::qualifier PQ, class V, glm::qualifier VQ, class U = detail::Wider<P, V>>
[[nodiscard]] Error validate(const glm::mat<4, 4, P, PQ>& projection,
                             const glm::mat<4, 4, V, VQ>& view, const BasicViewport<U>& viewport,
                             Convention convention) noexcept {
    return detail::withFpExceptionsMasked([&] {
        const Error error = detail::checkViewport(viewport, convention, {});
        if (error != Error::Ok) {
            return error;
        }
        const detail::CameraInputs inputs(projection, view);
        const detail::ViewportFrame inPixels(inputs.projection, viewport, convention);
        return detail::checkProjectorMatrices<detail::Wider<P, V>>(
            inputs, inPixels.frame, detail::ViewTransform(inputs.view), {});
    });
}

/// Returns the matrix with which a shader reconstructs a position: it takes (`gl_FragCoord.xy`,
/// depth, 1) to eye space, before the division by w. See frusta.glsl. Rows count from the bottom if
/// the convention's `firstRow` or the viewport's `origin` is `BottomLeft`. Throws `InvalidArgument`
/// for a singular or non-finite matrix, or an empty viewport.
template <class T, glm::qualifier Q, class V = T>
[[nodiscard]] glm::mat<4, 4, T, Q> eyeFromFragment(const glm::mat<4, 4, T, Q>& projection,
                                                   const BasicViewport<V>& viewport,
                                                   Convention convention);

// ---- Implementation -----------------------------------------------------------------------------

template <class T>
inline BasicRay<T> Projector<T>::ray(const glm::vec<2, T>& pixel) const noexcept {
    const detail::ProjectionFrame& frame = transforms_.viewportFrame.frame;
    const detail::ViewTransform& viewTransform = transforms_.view;
    const glm::dvec2 position = glm::dvec2(pixel) - transforms_.viewportFrame.center;

    // Unprojecting the pixel at the near plane's depth gives the origin, for an oblique near plane
    // too. Such a plane may meet the line of sight behind the eye, or never. w is then not
    // positive, and the ray starts at the eye.
    const glm::dvec4 onNearPlane = frame.eyeFromFrame * glm::dvec4(position, frame.nearZ, 1);
    const glm::dvec3 start =
        onNearPlane.w <= 0 ? frame.eye() : detail::perspectiveDivide(onNearPlane);

    // The direction comes from the eye's line of sight. Subtracting two unprojected points would
    // lose its precision far from the origin.
    const glm::dvec3 along(viewTransform.worldFromEye * glm::dvec4(frame.direction(position), 0));
    return {glm::vec<3, T>(viewTransform.toWorld(start)), glm::vec<3, T>(detail::unit(along))};
}

template <class T>
template <class Depth>
void Projector<T>::unprojectImage(const Depth* depths, std::size_t width, std::size_t height,
                                  glm::vec<3, T>* out) const {
    static_assert(std::is_floating_point_v<Depth>, "convert integer depths to 0..1 first");
    detail::ProjectiveTransform transform = transforms_.toWorld;
    transform.matrix *=
        detail::pixelFromIndex("unprojectImage", transforms_.viewportFrame, width, height);
    detail::mapImage(transform, depths, width, height, out);
}

template <class T>
template <class Distance>
void Projector<T>::unprojectDistances(const Distance* distances, std::size_t width,
                                      std::size_t height, glm::vec<3, T>* out) const {
    static_assert(std::is_floating_point_v<Distance>, "convert integer distances first");
    detail::DistanceTransform transform = transforms_.atDistance;
    transform.across *=
        detail::pixelFromIndex("unprojectDistances", transforms_.viewportFrame, width, height);
    detail::mapImage(transform, distances, width, height, out);
}

template <class T>
inline std::optional<BasicPixelBounds<T>>
Projector<T>::boundsOf(const std::optional<glm::dvec4>& rectangle) noexcept {
    if (!rectangle) {
        return std::nullopt;
    }
    return BasicPixelBounds<T>{{T(rectangle->x), T(rectangle->y)},
                               {T(rectangle->z), T(rectangle->w)}};
}

template <class T, glm::qualifier Q, class V>
glm::mat<4, 4, T, Q> eyeFromFragment(const glm::mat<4, 4, T, Q>& projection,
                                     const BasicViewport<V>& viewport, Convention convention) {
    const glm::dmat4 clipFromEye(projection);
    detail::failIfBroken("eyeFromFragment", [&](detail::Report report) {
        return detail::checkViewport(viewport, convention, report);
    });
    BasicViewport<V> inFramebuffer = viewport;
    if (convention.firstRow == PixelOrigin::BottomLeft) {
        inFramebuffer.origin = PixelOrigin::BottomLeft;
    }
    const detail::ViewportFrame viewportFrame(clipFromEye, inFramebuffer, convention);
    if (viewportFrame.frame.error != Error::Ok) {
        detail::failForProjection("eyeFromFragment", viewportFrame.frame.error, clipFromEye);
    }
    const glm::dvec3 frameOrigin(viewportFrame.center, viewportFrame.farDepth);
    const glm::dmat4 result = detail::translatedBefore(
        viewportFrame.frame.eyeFromFrame / viewportFrame.frame.factor, -frameOrigin);
    return detail::narrowOrFail<T, Q>("eyeFromFragment", result, clipFromEye);
}

} // namespace frusta

FRUSTA_WARNINGS_POP

#endif
