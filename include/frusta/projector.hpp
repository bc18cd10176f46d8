// Between the world and pixels: projection, unprojection and pick rays.
// The first pixel's centre is (0.5, 0.5), and a depth is the value in the depth buffer.

#ifndef FRUSTA_PROJECTOR_HPP
#define FRUSTA_PROJECTOR_HPP

#include "detail/mapping.hpp"

namespace frusta {

/// Pixels count from the top left, as a mouse reports them and as Vulkan's `gl_FragCoord` does, or
/// from the bottom left, as OpenGL's `gl_FragCoord` and `glReadPixels` do.
enum class PixelOrigin : std::uint8_t { TopLeft, BottomLeft };

/// The pixels that the picture fills; `x` and `y` give its corner nearest to `origin`.
template <class T>
struct BasicViewport {
    T x = 0;
    T y = 0;
    T width = 0;
    T height = 0; ///< Positive, even where Vulkan's is negative: that is `Convention::yUp()`.
    T minDepth = 0;
    T maxDepth = 1;
    PixelOrigin origin = PixelOrigin::TopLeft;
};

/// In world space.
template <class T>
struct BasicRay {
    glm::vec<3, T> origin;    ///< On the near plane, or at the eye if it misses an oblique one.
    glm::vec<3, T> direction; ///< Of unit length.
};

using Viewport = BasicViewport<float>;
using Ray = BasicRay<float>;

namespace detail {

template <class V>
Window windowOf(const char* function, const glm::dmat4& projection, const BasicViewport<V>& v,
                Convention convention) {
    if (!(finite(v.x, v.y) && positive(v.width, v.height))) {
        fail(function, Error::ViewportOutOfRange, "x = %g, y = %g, width = %g, height = %g", v.x,
             v.y, v.width, v.height);
    }
    if (!finite(v.minDepth, v.maxDepth) || v.minDepth == v.maxDepth) {
        fail(function, Error::ViewportDepthsOutOfRange, "minDepth = %g, maxDepth = %g", v.minDepth,
             v.maxDepth);
    }
    const double up = v.origin == PixelOrigin::TopLeft ? -1 : 1;
    return {function, projection, convention,
            glm::dvec3(double(v.width) / 2, up * double(v.height) / 2,
                       double(v.maxDepth) - double(v.minDepth))};
}

// The pixel and depth at which window space has its origin.
template <class V>
glm::dvec3 windowOrigin(const BasicViewport<V>& v, Convention convention) noexcept {
    return {double(v.x) + double(v.width) / 2, double(v.y) + double(v.height) / 2,
            double(convention.depthOrder == DepthOrder::Reversed ? v.minDepth : v.maxDepth)};
}

} // namespace detail

/// Maps points through one camera. `T` follows the matrices:
/// `Projector projector(projection, view, {.width = w, .height = h}, vulkan)`.
template <class T = float>
class Projector {
public:
    /// The matrices stay apart because their float product ruins precision far from the origin.
    /// Throws `InvalidArgument` for one that is singular or not finite, or an empty viewport.
    template <class V = T>
    Projector(const glm::mat<4, 4, T>& projection, const glm::mat<4, 4, T>& view,
              const BasicViewport<V>& viewport, Convention convention)
        : window_(detail::windowOf("Projector", glm::dmat4(projection), viewport, convention)),
          worldFromEye_(detail::checkedInverse("Projector", "view", glm::dmat4(view))),
          origin_(detail::windowOrigin(viewport, convention)),
          size_(double(viewport.width), double(viewport.height)) {
        // Both ways, world points are taken relative to the eye.
        const glm::dvec3 eye = detail::divided(worldFromEye_ * glm::dvec4(eyeOrNearest(), 1));
        if (!detail::fitsIn<T>(eye)) {
            detail::refuseMatrix("Projector", Error::ResultOutOfRange, "view", glm::dmat4(view));
        }
        const glm::dvec3 middle(origin_.x, origin_.y, 0);
        const glm::dvec3 farDepth(0, 0, origin_.z);
        toWorld_ = {detail::translation(-eye) * worldFromEye_ * window_.toEye *
                        detail::translation(-middle),
                    farDepth, eye};
        glm::dmat4 fromEye = detail::translation(middle) * window_.fromEye;
        glm::dvec3 offset = farDepth;
        if (window_.isPerspective()) {
            // This column is the eye, relative to itself.
            toWorld_.matrix[2] = {0, 0, 0, toWorld_.matrix[2].w};
            // Where z has a multiple of w in it, that is an offset after the division.
            if (detail::hasPlainDepth(fromEye)) {
                offset.z += std::exchange(fromEye[2].z, 0) / fromEye[2].w;
            }
        }
        const glm::dvec3 anchor = detail::roundedTo<T>(eye);
        toPixels_ = {fromEye * (glm::dmat4(view) * detail::translation(anchor)), anchor, offset};
    }

    /// The pixel and depth, which may lie outside the viewport. None at or behind a perspective's
    /// eye.
    [[nodiscard]] std::optional<glm::vec<3, T>>
    project(const glm::vec<3, T>& world) const noexcept {
        return toPixels_.apply<T>(glm::dvec3(world));
    }

    /// The point in the world. None at, or past, an infinite far plane.
    [[nodiscard]] std::optional<glm::vec<3, T>>
    unproject(const glm::vec<3, T>& pixelAndDepth) const noexcept {
        return toWorld_.apply<T>(glm::dvec3(pixelAndDepth));
    }

    /// The line of sight through a pixel.
    [[nodiscard]] BasicRay<T> ray(const glm::vec<2, T>& pixel) const noexcept {
        const glm::dvec2 place = glm::dvec2(pixel) - glm::dvec2(origin_);
        const glm::dvec4 onNear = window_.toEye * glm::dvec4(place, window_.nearZ, 1);
        const glm::dvec4 start = onNear.w <= 0 ? glm::dvec4(window_.eye(), 1) : onNear;
        const glm::dvec3 along(worldFromEye_ * glm::dvec4(window_.direction(place), 0));
        return {glm::vec<3, T>(detail::divided(worldFromEye_ * start)),
                glm::vec<3, T>(along / detail::lengthOf(along))};
    }

    /// Projects `count` points, writing NaN where the single call has no value. `out` may be
    /// `world`.
    void project(const glm::vec<3, T>* world, std::size_t count,
                 glm::vec<3, T>* out) const noexcept {
        detail::mapPoints<detail::Towards::Pixels>(toPixels_, world, count, out);
    }

    /// Unprojects `count` points in the same way.
    void unproject(const glm::vec<3, T>* pixelsAndDepths, std::size_t count,
                   glm::vec<3, T>* out) const noexcept {
        detail::mapPoints<detail::Towards::World>(toWorld_, pixelsAndDepths, count, out);
    }

    /// Unprojects each pixel centre of a depth image that covers the viewport, at any resolution.
    /// Its first row lies at the viewport's origin. Throws `InvalidArgument` if it is empty.
    template <class Depth = float>
    void unprojectImage(const Depth* depths, std::size_t width, std::size_t height,
                        glm::vec<3, T>* out) const {
        static_assert(std::is_floating_point_v<Depth>, "convert integer depths to 0..1 first");
        if (width == 0 || height == 0) {
            detail::fail("unprojectImage", Error::ImageSizeOutOfRange, "width = %g, height = %g",
                         width, height);
        }
        const glm::dvec2 step = size_ / glm::dvec2(double(width), double(height));
        glm::dmat4 pixelFromIndex =
            detail::translation(glm::dvec3(glm::dvec2(origin_) + (step - size_) / 2.0, 0));
        pixelFromIndex[0].x = step.x;
        pixelFromIndex[1].y = step.y;
        const detail::Mapping fromImage{toWorld_.matrix * pixelFromIndex, toWorld_.from,
                                        toWorld_.to};
        for (std::size_t y = 0; y < height; ++y) {
            detail::mapRow(fromImage, depths + y * width, width, double(y), out + y * width);
        }
    }

private:
    // In eye space. A box may lie far from its eye; then this is the nearest point on its axis.
    [[nodiscard]] glm::dvec3 eyeOrNearest() const noexcept {
        if (window_.isPerspective()) {
            return window_.eye();
        }
        const double share = detail::divided(window_.fromEye[3]).z / window_.nearZ;
        const double z = detail::greater(0, detail::lesser(share, 1)) * window_.nearZ;
        return detail::divided(window_.toEye * glm::dvec4(0, 0, z, 1));
    }

    detail::Window window_;
    glm::dmat4 worldFromEye_;
    glm::dvec3 origin_;
    glm::dvec2 size_;
    detail::Mapping toPixels_;
    detail::Mapping toWorld_;
};

/// For shaders: takes (`gl_FragCoord.xy`, depth, 1) to the space that `projection` takes in, before
/// the division by w. See frusta.glsl. In OpenGL, set the viewport's origin to `BottomLeft`.
template <class T, class V = T>
[[nodiscard]] glm::mat<4, 4, T> eyeFromFragment(const glm::mat<4, 4, T>& projection,
                                                const BasicViewport<V>& viewport,
                                                Convention convention) {
    const glm::dmat4 m(projection);
    const glm::dmat4 result = detail::windowOf("eyeFromFragment", m, viewport, convention).toEye *
                              detail::translation(-detail::windowOrigin(viewport, convention));
    return detail::narrowed<T>("eyeFromFragment", result, m);
}

} // namespace frusta

#endif
