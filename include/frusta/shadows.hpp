// Cameras for shadow maps: stable cascaded shadow maps for a directional light, and cube map faces
// for a point light or a reflection probe.

#ifndef FRUSTA_SHADOWS_HPP
#define FRUSTA_SHADOWS_HPP

#include "projection.hpp"

FRUSTA_WARNINGS_PUSH

#include "detail/camera/corners.hpp"

namespace frusta {

/// The options of one shadow cascade: a slice of the camera's view frustum, and the directional
/// light that falls on it.
template <class T>
struct BasicCascadeOptions {
    /// The direction in which the light travels, in world space. It may have any length but 0.
    glm::vec<3, T> lightDirection = glm::vec<3, T>(0);
    /// The eye-space distance at which the slice starts, along the camera's view direction.
    T fromDistance = 0;
    /// The eye-space distance at which the slice ends; finite, and greater than `fromDistance`.
    T toDistance = 0;
    /// The width and height of the square shadow map, in texels; at least 8.
    int resolution = 2048;
    /// How far beyond the slice, towards the light, shadow casters are kept; in world units. It
    /// must be set: to the scene's diagonal, or to 0 if the map is drawn with depth clamping.
    T casterReach = -1;
};

/// The light's camera for drawing one cascade's shadow map: clip = projection * view * point.
template <class T>
struct BasicCascadeCamera {
    /// The orthographic projection, from the light's eye space to clip space.
    glm::mat<4, 4, T> projection;
    /// The view matrix, from world space to the light's eye space.
    glm::mat<4, 4, T> view;
    /// The width of one shadow-map texel in world units, for scaling a bias.
    T texelSize;
};

/// A face of a cube map. Its value is the face's layer index in every API.
enum class CubeFace : std::uint8_t {
    PositiveX, ///< Layer 0, which looks along +x in world space.
    NegativeX, ///< Layer 1, which looks along -x in world space.
    PositiveY, ///< Layer 2, which looks along +y in world space.
    NegativeY, ///< Layer 3, which looks along -y in world space.
    PositiveZ, ///< Layer 4, which looks along +z in world space.
    NegativeZ, ///< Layer 5, which looks along -z in world space.
};

/// The options that the six cameras of a cube map share.
template <class T>
struct BasicCubeOptions {
    /// The cube map's center, such as a point light's position, in world space.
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

/// The camera for drawing one face of a cube map: clip = projection * view * point.
template <class T>
struct BasicCubeFaceCamera {
    /// The 90-degree perspective projection, from eye space to clip space.
    glm::mat<4, 4, T> projection;
    /// The view matrix, from world space to eye space. With `ApplyPostViewCorrection::No`, it
    /// includes the post-view rotation.
    glm::mat<4, 4, T> view;
    /// Whether the projection mirrors the image and so reverses the winding. If it does, draw with
    /// the opposite front face.
    bool isMirrored;
};

/// The options of `cascadeCamera`, in `float`: a slice of the view frustum, and the light.
using CascadeOptions = BasicCascadeOptions<float>;
/// The light's matrices and texel size for one shadow cascade, in `float`.
using CascadeCamera = BasicCascadeCamera<float>;
/// The options of `cubeFaceCamera`, in `float`: the cube map's center and planes.
using CubeOptions = BasicCubeOptions<float>;
/// The matrices for drawing one face of a cube map, in `float`.
using CubeFaceCamera = BasicCubeFaceCamera<float>;

/// Returns the shadow bias matrix, from clip space to (u, v, depth-buffer value) before the
/// division by w. `firstRow` says where the texture's first row, v = 0, lies in the image. For
/// a texture that you draw to, pass `convention.firstRow`.
template <class T = float>
[[nodiscard]] constexpr glm::mat<4, 4, T> textureFromClip(Convention convention,
                                                          PixelOrigin firstRow) noexcept;

/// Returns the distance of boundary `index` among `count` cascades. Index 0 gives exactly
/// `nearDistance`, and index `count` exactly `farDistance`. `logarithmicShare` interpolates between
/// uniform (0) and logarithmic (1) spacing, as in parallel-split shadow maps. The result is a
/// `double` if `T` or either distance is.
/// Throws `InvalidArgument` if `index` or `logarithmicShare` is out of range, if the distances are
/// not finite and increasing, or if logarithmic spacing would start at 0 or less.
template <class T = float, class Near = T, class Far = T>
[[nodiscard]] std::common_type_t<T, Near, Far> cascadeSplit(int index, int count, Near nearDistance,
                                                            Far farDistance,
                                                            double logarithmicShare = 0.5);

/// Fits a directional light's orthographic camera to a slice of the frustum of `projection` and
/// `view`. The cascade is stable: it has a constant size and snaps to whole texels, so shadows do
/// not shimmer as the camera moves or rotates, while the light, the projection and the view's scale
/// stay the same. It keeps the winding. The result has the wider of the two matrices' types.
/// The light's projection has the depth order of `convention`, even where the camera's has the
/// other, so a reverse-Z camera may have shadow maps of standard depth.
/// For a view-projection matrix, pass an identity view; an orthographic one then measures the
/// slice's distances from the world's origin.
/// Throws `InvalidArgument` if the options are invalid, if a matrix is singular or not finite, if
/// the view is not affine, or if the slice starts behind a perspective's eye.
template <class P, glm::qualifier PQ, class V, glm::qualifier VQ, class O = detail::Wider<P, V>>
[[nodiscard]] BasicCascadeCamera<detail::Wider<P, V>>
cascadeCamera(const glm::mat<4, 4, P, PQ>& projection, const glm::mat<4, 4, V, VQ>& view,
              Convention convention, const BasicCascadeOptions<O>& options);

/// Builds the camera for one face of a cube map, such that a shader samples the map along
/// world-space directions with no sign changed. `firstRow` says where the face's first row lies in
/// the image. For a face that you draw to, pass `options.convention.firstRow`.
/// Throws `InvalidArgument` if `face` or the options are invalid.
template <class T = float>
[[nodiscard]] BasicCubeFaceCamera<T> cubeFaceCamera(CubeFace face, PixelOrigin firstRow,
                                                    const BasicCubeOptions<T>& options);

/// Returns the error that these options alone would cause in `cascadeCamera`, or `Error::Ok`. It
/// never throws.
template <class T = float>
[[nodiscard]] Error validate(const BasicCascadeOptions<T>& options) noexcept {
    return detail::checkWithFpMasked(options, {});
}

/// Returns the error that these options would cause in `cubeFaceCamera`, or `Error::Ok`. It never
/// throws.
template <class T = float>
[[nodiscard]] Error validate(const BasicCubeOptions<T>& options) noexcept {
    return detail::checkWithFpMasked(options, {});
}

// ---- Implementation -----------------------------------------------------------------------------
//
// Shadows shimmer when the shadow map's texel grid moves against the world. A stable cascade avoids
// that in three ways: its rotation depends on the light alone, its size does not depend on the
// camera's pose, and it moves in whole texels (texel snapping). See Microsoft's "Common Techniques
// to Improve Shadow Depth Maps". The size is usually that of the slice's bounding sphere. Here it
// is the slice's longest diagonal, which is never larger.

namespace detail {

template <class T>
Error checkOptions(const BasicCascadeOptions<T>& options, Report report) {
    const glm::vec<3, T>& light = options.lightDirection;
    if (!allFinite(light.x, light.y, light.z) || largestXyzMagnitude(glm::dvec3(light)) == 0) {
        return report(Error::LightDirectionOutOfRange, "lightDirection = %g, %g, %g", light.x,
                      light.y, light.z);
    }
    if (!areDistances(options.fromDistance, options.toDistance)) {
        return report(Error::DistancesOutOfRange, "fromDistance = %g, toDistance = %g",
                      options.fromDistance, options.toDistance);
    }
    // Texel snapping widens a cascade of N texels by N / (N - 1). N >= 8 keeps that under 15%.
    if (options.resolution < 8) {
        return report(Error::ResolutionTooSmall, "resolution = %g", options.resolution);
    }
    if (!(isComparable(options.casterReach) && options.casterReach >= 0 &&
          options.casterReach < T(infiniteFar))) {
        return report(Error::CasterReachOutOfRange, "casterReach = %g", options.casterReach);
    }
    return Error::Ok;
}

// Returns the bounds of a cube face: at a distance of 1, a 90-degree frustum's edges are at -1
// and 1.
template <class T>
Bounds boundsOf(const BasicCubeOptions<T>& options, bool isMirrored) noexcept {
    const double right = isMirrored ? -1 : 1;
    const double top = upSign(options.applyPostViewCorrection);
    return {-right, right, -top, top, options.nearPlane, options.farPlane};
}

template <class T>
Error checkOptions(const BasicCubeOptions<T>& options, Report report) {
    if (!allFinite(options.eye.x, options.eye.y, options.eye.z)) {
        return report(Error::EyeNotFinite, "eye = %g, %g, %g", options.eye.x, options.eye.y,
                      options.eye.z);
    }
    return checkBounds<T>(boundsOf(options, /*isMirrored=*/false), options.convention, report,
                          "nearPlane = %g, farPlane = %g");
}

// Returns the greatest distance between any two corners.
inline double longestDiagonal(const Corners& corners) noexcept {
    double longest = 0;
    for (const glm::dvec3& a : corners) {
        for (const glm::dvec3& b : corners) {
            longest = maximum(longest, xyzLength(a - b));
        }
    }
    return longest;
}

// Returns the size of a texel in world units, such that the slice fits the map from any direction.
//
// Seen from any side, a slice is no wider than its longest diagonal. That is measured in eye space,
// where the camera's pose cannot change it by so much as a rounding. The view's scale converts it
// to world units, and is quantized so that a rigid view's scale is exactly 1 in every frame.
inline double texelSizeFor(const Corners& inEye, const Corners& inWorld, int resolution) noexcept {
    constexpr double stepsPerOctave = 128;
    // Quantizing loses at most half a step, a factor of 2^(1 / 256) = 1.0027. The padding covers
    // that for a scaled view, and the GPU's rounding for a rigid one.
    constexpr double padding = 1.003;

    const double diagonal = longestDiagonal(inEye);
    const double worldFromEyeScale = longestDiagonal(inWorld) / diagonal;
    const double steps = std::round(stepsPerOctave * std::log2(worldFromEyeScale));
    const double quantizedScale = std::exp2(steps / stepsPerOctave);
    // Snapping moves the map by up to half a texel each way, so one texel is left spare.
    return diagonal * quantizedScale * padding / (resolution - 1);
}

// Returns the rotation from world space to the light's eye space, which depends on the light alone.
// It is rounded to T here, because the cascade must be fitted with the matrix that is returned.
template <class T>
glm::dmat4 lightRotation(const glm::dvec3& lightDirection, double forward) noexcept {
    const glm::dvec3 zAxis = forward * unit(lightDirection);
    // The up vector must not be parallel to the light, so within 0.1 degrees of vertical it is z.
    // The texel grid jumps where the choice changes, so that cone is kept small.
    constexpr double nearlyVertical = 0.9999985; // cos(0.1 degrees)
    const glm::dvec3 up =
        magnitude(zAxis.y) < nearlyVertical ? glm::dvec3(0, 1, 0) : glm::dvec3(0, 0, 1);
    const glm::dvec3 xAxis = unit(glm::cross(up, zAxis));
    const glm::dvec3 yAxis = glm::cross(zAxis, xAxis);
    return viewFromAxes(roundedTo<T>(xAxis), roundedTo<T>(yAxis), roundedTo<T>(zAxis),
                        glm::dvec3(0));
}

// Fits the light's camera to a slice, given its corners in the camera's eye space and in the world.
template <class T, class O>
BasicCascadeCamera<T> fitCascade(const char* function, const Corners& inEye, const Corners& world,
                                 Convention convention, const BasicCascadeOptions<O>& options) {
    const double forward = forwardSign(ApplyPostViewCorrection::Yes, convention);
    glm::dmat4 view = lightRotation<T>(glm::dvec3(options.lightDirection), forward);

    // Find the slice's AABB in light space, which so far is the world rotated about its origin.
    glm::dvec3 low(largest<double>);
    glm::dvec3 high(-largest<double>);
    for (const glm::dvec3& corner : world) {
        const glm::dvec3 inLight(view * glm::dvec4(corner, 1));
        low = (glm::min)(low, inLight);
        high = (glm::max)(high, inLight);
    }
    const glm::dvec3 center = (low + high) / 2.0;
    const double texel = roundedTo<T>(glm::dvec3(texelSizeFor(inEye, world, options.resolution))).x;
    const double width = texel * options.resolution;
    const auto casterReach = double(options.casterReach);

    // The near plane lies casterReach before the slice. A rounding margin at both ends of the depth
    // range keeps the slice's first and last corners inside it.
    const double depthMargin = texel / 2 + 0.001 * width;
    const double nearFromOrigin =
        forward * center.z - (high.z - low.z) / 2 - depthMargin - casterReach;

    // Texel snapping puts the map's corner a whole number of texels from the world's origin. Far
    // from the origin T cannot hold that position, so the view's translation gets as close to the
    // map as T allows, and the projection's edges make up the rest.
    const glm::dvec3 viewShift =
        roundedTo<T>(-glm::dvec3(center.x, center.y, forward * nearFromOrigin));
    const glm::dvec3 edge = glm::round((center - width / 2) / texel) * texel + viewShift;
    const double nearPlane = nearFromOrigin + forward * viewShift.z;
    // The slice is no deeper than the map is wide, so the depth range is constant too.
    const double farPlane = nearPlane + casterReach + width + 2 * depthMargin;
    const Bounds bounds{edge.x,
                        edge.x + width,
                        edge.y,
                        edge.y + width,
                        nearPlane,
                        farPlane,
                        /*edgeDistance=*/1,
                        /*isPerspective=*/false};
    const Terms terms = termsOf<T>(bounds, convention);
    if (!(fitsIn<T>(edge) && hasVolume(bounds) && termsFitIn<T>(terms))) {
        fail(function, Error::ResultOutOfRange, "a slice %g wide at %g, %g, %g", width, world[0].x,
             world[0].y, world[0].z);
    }
    view[3] = glm::dvec4(viewShift, 1);
    // Adding 0 changes -0 into 0.
    return {matrixOf<T>(terms, forward), glm::mat<4, 4, T>(view + 0.0), T(texel)};
}

} // namespace detail

template <class T>
constexpr glm::mat<4, 4, T> textureFromClip(Convention convention, PixelOrigin firstRow) noexcept {
    // x and y go from -1..1 to 0..1, with v growing away from the first row. z goes from the
    // convention's depth range to 0..1.
    const T half = T(0.5);
    const T upwardSign = firstRow == PixelOrigin::TopLeft ? T(-1) : T(1);
    const T vScale = T(detail::ndcTop(convention)) * upwardSign / 2;
    const T zScale = T(1 / (1 - detail::ndcLow(convention)));
    return glm::mat<4, 4, T>(half, 0, 0, 0,              // The x column.
                             0, vScale, 0, 0,            // The y column.
                             0, 0, zScale, 0,            // The z column.
                             half, half, 1 - zScale, 1); // The w column.
}

// The split scheme is that of Zhang, Sun and Nyman, "Parallel-Split Shadow Maps on Programmable
// GPUs", GPU Gems 3, chapter 10.
template <class T, class Near, class Far>
std::common_type_t<T, Near, Far> cascadeSplit(int index, int count, Near nearDistance,
                                              Far farDistance, double logarithmicShare) {
    using Result = std::common_type_t<T, Near, Far>;
    const char* const function = "cascadeSplit";
    const auto from = double(nearDistance);
    const auto to = double(farDistance);
    if (count < 1 || index < 0 || index > count) {
        detail::fail(function, Error::CascadeIndexOutOfRange, "index = %g, count = %g", index,
                     count);
    }
    if (!detail::areDistances(from, to)) {
        detail::fail(function, Error::DistancesOutOfRange, "nearDistance = %g, farDistance = %g",
                     from, to);
    }
    // Logarithmic spacing needs a positive start.
    const double largestShare = from > 0 ? 1 : 0;
    if (!(detail::isComparable(logarithmicShare) && logarithmicShare >= 0 &&
          logarithmicShare <= largestShare)) {
        detail::fail(function, Error::LogarithmicShareOutOfRange,
                     "logarithmicShare = %g, nearDistance = %g", logarithmicShare, from);
    }
    if (index == 0 || index == count) {
        return Result(index == 0 ? from : to);
    }
    const double fraction = double(index) / count;
    const double uniform = from + fraction * (to - from);
    const double logarithmic =
        from > 0 ? std::pow(from, 1 - fraction) * std::pow(to, fraction) : uniform;
    // Fast math may mix as a + t (b - a), in which a far larger `uniform` swallows `logarithmic`.
    const double mixed =
        logarithmicShare == 1 ? logarithmic : glm::mix(uniform, logarithmic, logarithmicShare);
    // The clamp keeps rounding from carrying a boundary past either end.
    return Result(glm::clamp(mixed, from, to));
}

template <class P, glm::qualifier PQ, class V, glm::qualifier VQ, class O>
BasicCascadeCamera<detail::Wider<P, V>>
cascadeCamera(const glm::mat<4, 4, P, PQ>& projection, const glm::mat<4, 4, V, VQ>& view,
              Convention convention, const BasicCascadeOptions<O>& options) {
    const char* const function = "cascadeCamera";
    detail::checkOrFail(function, options);
    const detail::Camera camera = detail::cameraOrFail(function, {projection, view}, convention);
    const detail::Corners inEye =
        detail::cornersOf(function, camera.frame, options.fromDistance, options.toDistance);
    const detail::Corners world = detail::cornersInWorld<double>(function, inEye, camera.view);
    return detail::fitCascade<detail::Wider<P, V>>(function, inEye, world, convention, options);
}

template <class T>
BasicCubeFaceCamera<T> cubeFaceCamera(CubeFace face, PixelOrigin firstRow,
                                      const BasicCubeOptions<T>& options) {
    if (face > CubeFace::NegativeZ) {
        detail::fail("cubeFaceCamera", Error::CubeFaceOutOfRange, "face = %g", int(face));
    }
    detail::checkOrFail("cubeFaceCamera", options);

    // Every API lays a cube map out alike. The texture coordinate v runs along -y on the four
    // sides, along +z on the top face and along -z on the bottom face. u runs along cross(faceAxis,
    // v).
    glm::dvec3 faceAxis(0);
    faceAxis[int(face) / 2] = int(face) % 2 == 0 ? 1 : -1;
    const glm::dvec3 vDirection =
        faceAxis.y == 0 ? glm::dvec3(0, -1, 0) : glm::dvec3(0, 0, faceAxis.y);
    const glm::dvec3 uDirection = glm::cross(faceAxis, vDirection);

    // The view stays a rotation. Where its x axis then points against u, the projection mirrors.
    const glm::dvec3 imageUp = firstRow == PixelOrigin::TopLeft ? -vDirection : vDirection;
    const double forward = detail::forwardSign(options.applyPostViewCorrection, options.convention);
    const glm::dvec3 yAxis = detail::upSign(options.applyPostViewCorrection) * imageUp;
    const glm::dvec3 zAxis = forward * faceAxis;
    const glm::dvec3 xAxis = glm::cross(yAxis, zAxis);
    const bool isMirrored = glm::dot(xAxis, uDirection) < 0;

    const detail::Terms terms =
        detail::termsOf<T>(detail::boundsOf(options, isMirrored), options.convention);
    const glm::dmat4 view = detail::viewFromAxes(xAxis, yAxis, zAxis, glm::dvec3(options.eye));
    return {detail::matrixOf<T>(terms, forward), glm::mat<4, 4, T>(view), isMirrored};
}

} // namespace frusta

FRUSTA_WARNINGS_POP

#endif
