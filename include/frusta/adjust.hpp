// Adjustments to a finished projection: TAA jitter, cropping, an oblique near plane, pre-rotation
// and conversion between conventions. Each takes a perspective or an orthographic matrix, or the
// result of another adjustment. Pixels count right and down from the image's top left corner.

#ifndef FRUSTA_ADJUST_HPP
#define FRUSTA_ADJUST_HPP

#include "projection.hpp"

FRUSTA_WARNINGS_PUSH

#include "detail/camera/frame.hpp"
#include "detail/camera/row_operations.hpp"

namespace frusta {

/// How far `preRotated` rotates the image, clockwise. These are not the values of Vulkan's bits;
/// convert those with `surfaceRotationFromVulkan`.
enum class SurfaceRotation : std::uint8_t {
    Identity,  ///< No rotation, for `VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR`.
    Rotate90,  ///< 90 degrees clockwise, for `VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR`.
    Rotate180, ///< 180 degrees, for `VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR`.
    Rotate270, ///< 270 degrees clockwise, for `VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR`.
};

/// Converts a `VkSurfaceTransformFlagBitsKHR` of 1, 2, 4 or 8 to a `SurfaceRotation`. Throws
/// `InvalidArgument` for any other value, such as a mirrored transform.
[[nodiscard]] constexpr SurfaceRotation surfaceRotationFromVulkan(std::uint32_t transformBit);

/// Returns `projection` with its image moved right and down by `pixels`, at every distance, as for
/// temporal anti-aliasing (TAA). `imageSize` is the image's width and height in pixels.
/// Throws `InvalidArgument` if `pixels` is not finite, if `imageSize` is not finite and positive,
/// if `projection` is singular or not finite, or if the result does not fit in `T`.
template <class T, glm::qualifier Q>
[[nodiscard]] glm::mat<4, 4, T, Q>
jittered(const glm::mat<4, 4, T, Q>& projection, const detail::Vec2<T>& pixels,
         const detail::Vec2<T>& imageSize, Convention convention);

/// Returns the projection whose image is one rectangle of `projection`'s image, for tiled rendering
/// or picking. `topLeft`, `size` and `imageSize` are in pixels, counted right and down from the
/// image's top left corner. The rectangle may reach outside the image.
/// Throws `InvalidArgument` if the rectangle or the image is empty or not finite, if
/// `projection` is singular or not finite, or if the result does not fit in `T`.
template <class T, glm::qualifier Q>
[[nodiscard]] glm::mat<4, 4, T, Q>
cropped(const glm::mat<4, 4, T, Q>& projection, const detail::Vec2<T>& topLeft,
        const detail::Vec2<T>& size, const detail::Vec2<T>& imageSize, Convention convention);

/// Returns `projection` with its near plane replaced by any plane, for mirrors, portals and water.
/// This is Lengyel's oblique near-plane clipping. Points with `dot(eyeSpacePlane, vec4(point, 1))`
/// at or above 0 are kept, in the projection's eye space. The far plane tilts outward, so that
/// nothing in the old frustum beyond the plane is lost.
/// Throws `InvalidArgument` if the plane is not finite, has no normal, passes through the eye or
/// keeps the camera's side, if `projection` is singular or not finite, or if the result does not
/// fit in `T`.
template <class T, glm::qualifier Q>
[[nodiscard]] glm::mat<4, 4, T, Q> withObliqueNearPlane(const glm::mat<4, 4, T, Q>& projection,
                                                        const detail::Vec4<T>& eyeSpacePlane,
                                                        Convention convention);

/// Returns `projection` with its image rotated clockwise, for Android's pre-rotation. Build
/// `projection` with the aspect ratio that the user sees.
/// Throws `InvalidArgument` if `rotation` is not one of the four values, if
/// `projection` is singular or not finite, or if the result does not fit in `T`.
template <class T, glm::qualifier Q>
[[nodiscard]] glm::mat<4, 4, T, Q> preRotated(const glm::mat<4, 4, T, Q>& projection,
                                              SurfaceRotation rotation, Convention convention);

/// Returns the projection that draws the same image in the convention `to` as `projection` draws in
/// `from`. If their handedness differs, the result takes the other eye space, in which z is
/// negated. Throws `InvalidArgument` if `projection` is singular or not finite, or if the result
/// does not fit in `T`.
template <class T, glm::qualifier Q>
[[nodiscard]] glm::mat<4, 4, T, Q> converted(const glm::mat<4, 4, T, Q>& projection,
                                             Convention from, Convention to);

// ---- Implementation -----------------------------------------------------------------------------
//
// Row i of a projection computes clip coordinate i, so each adjustment is an operation on rows.
// Adding k times the w row to another row adds k to that coordinate in NDC, at every distance.

namespace detail {

// Checks a projection, lets `change` work on its rows in double, and rounds the result to T once.
template <class T, glm::qualifier Q, class Change>
glm::mat<4, 4, T, Q> adjusted(const char* function, const glm::mat<4, 4, T, Q>& projection,
                              Change change) {
    const glm::dmat4 original(projection);
    classifyOrFail(function, original);
    ClipRows rows(original);
    change(rows);
    const glm::mat<4, 4, T, Q> result = narrowOrFail<T, Q>(function, rows.matrix(), original);
    if (ClassifiedProjection(glm::dmat4(result)).kind == Kind::Singular) {
        failForProjection(function, Error::ResultOutOfRange, original);
    }
    return result;
}

// Returns the change in NDC for one pixel to the right and one pixel down. NDC are 2 units across.
inline glm::dvec2 ndcPerPixel(const char* function, const glm::dvec2& imageSize,
                              Convention convention) {
    checkImageSize(function, imageSize);
    return glm::dvec2(2, -2 * ndcTop(convention)) / imageSize;
}

// Scales an eye-space plane for use in the depth row. The method is from Eric Lengyel, "Oblique
// View Frustum Depth Projection and Clipping", Journal of Game Development 1(2), 2005.
//
// The new depth is the signed distance from the plane, divided by w. Any positive scale clips at
// the same near plane, but the scale decides where the far plane goes. It is chosen so that the
// quotient reaches 1 at the old far corner where it is largest, which keeps all four far corners.
inline glm::dvec4 scaledObliquePlane(const char* function, const glm::dvec4& eyeSpacePlane,
                                     const ProjectionFrame& frame) {
    const auto failWith = [&](Error error, const char* format) {
        fail(function, error, format, eyeSpacePlane.x, eyeSpacePlane.y, eyeSpacePlane.z,
             eyeSpacePlane.w);
    };
    if (!fitsIn<double>(eyeSpacePlane) || largestXyzMagnitude(eyeSpacePlane) == 0) {
        failWith(Error::PlaneOutOfRange, "eyeSpacePlane = %g, %g, %g, %g");
    }
    const glm::dvec4 plane = eyeSpacePlane / xyzLength(eyeSpacePlane);

    // In the frame's coordinates the quotient is linear, with these coefficients. There x and y run
    // from -1 to 1, and z runs from nearZ at the near plane to 0 at the far plane.
    const glm::dvec4 inFrame = plane * frame.eyeFromFrame;

    // The quotient must grow from the near plane to the far plane, or the kept side is the near
    // one.
    const double growthTowardsFar = -inFrame.z * frame.nearZ;
    if (growthTowardsFar == 0) {
        failWith(Error::PlaneFacesCamera,
                 "eyeSpacePlane = %g, %g, %g, %g, which is seen edge on: the eye must be off the "
                 "plane, and an orthographic camera must not look along it");
    }
    if (growthTowardsFar < 0) {
        failWith(Error::PlaneFacesCamera, "eyeSpacePlane = %g, %g, %g, %g (negate it? in world "
                                          "space? has the camera crossed it?)");
    }

    // If the plane clips even that corner, it clips the whole frustum, and any scale will do.
    const double atFarCorner = magnitude(inFrame.x) + magnitude(inFrame.y) + inFrame.w;
    const double divisor = atFarCorner > 0 ? atFarCorner : growthTowardsFar;
    return plane / divisor * frame.factor;
}

} // namespace detail

constexpr SurfaceRotation surfaceRotationFromVulkan(std::uint32_t transformBit) {
    for (std::uint8_t quarterTurns = 0; quarterTurns < 4; ++quarterTurns) {
        if (transformBit == 1U << quarterTurns) {
            return SurfaceRotation(quarterTurns);
        }
    }
    detail::fail("surfaceRotationFromVulkan", Error::SurfaceRotationOutOfRange, "transformBit = %g",
                 transformBit);
}

template <class T, glm::qualifier Q>
glm::mat<4, 4, T, Q> jittered(const glm::mat<4, 4, T, Q>& projection, const detail::Vec2<T>& pixels,
                              const detail::Vec2<T>& imageSize, Convention convention) {
    if (!detail::allFinite(pixels.x, pixels.y)) {
        detail::fail("jittered", Error::OffsetNotFinite, "pixels = %g, %g", pixels.x, pixels.y);
    }
    const glm::dvec2 ndcShift =
        glm::dvec2(pixels) * detail::ndcPerPixel("jittered", glm::dvec2(imageSize), convention);
    return detail::adjusted("jittered", projection, [&](detail::ClipRows& rows) {
        rows.x += ndcShift.x * rows.w;
        rows.y += ndcShift.y * rows.w;
    });
}

template <class T, glm::qualifier Q>
glm::mat<4, 4, T, Q> cropped(const glm::mat<4, 4, T, Q>& projection, const detail::Vec2<T>& topLeft,
                             const detail::Vec2<T>& size, const detail::Vec2<T>& imageSize,
                             Convention convention) {
    const glm::dvec2 fullSize(imageSize);
    const glm::dvec2 cropSize(size);
    const glm::dvec2 pixelInNdc = detail::ndcPerPixel("cropped", fullSize, convention);
    if (!(detail::allFinite(topLeft.x, topLeft.y) && detail::allPositive(size.x, size.y))) {
        detail::fail("cropped", Error::CropOutOfRange, "topLeft = %g, %g, size = %g, %g", topLeft.x,
                     topLeft.y, size.x, size.y);
    }
    // Move the rectangle's center to the origin of NDC, then scale it up to fill the image.
    const glm::dvec2 ndcCenter = (glm::dvec2(topLeft) + (cropSize - fullSize) / 2.0) * pixelInNdc;
    return detail::adjusted("cropped", projection, [&](detail::ClipRows& rows) {
        rows.x = (rows.x - ndcCenter.x * rows.w) * (fullSize.x / cropSize.x);
        rows.y = (rows.y - ndcCenter.y * rows.w) * (fullSize.y / cropSize.y);
    });
}

template <class T, glm::qualifier Q>
glm::mat<4, 4, T, Q> withObliqueNearPlane(const glm::mat<4, 4, T, Q>& projection,
                                          const detail::Vec4<T>& eyeSpacePlane,
                                          Convention convention) {
    const char* const function = "withObliqueNearPlane";
    const detail::ProjectionFrame frame =
        detail::frameOrFail(function, glm::dmat4(projection), convention);
    const glm::dvec4 plane = detail::scaledObliquePlane(function, glm::dvec4(eyeSpacePlane), frame);
    // dot(plane, point) / w runs from 0 to 1, and this row maps that to the range from near to far.
    const double zNear = detail::ndcNear(frame.convention);
    return detail::adjusted(function, projection, [&](detail::ClipRows& rows) {
        rows.z = zNear * rows.w + (detail::ndcFar(frame.convention) - zNear) * plane;
    });
}

template <class T, glm::qualifier Q>
glm::mat<4, 4, T, Q> preRotated(const glm::mat<4, 4, T, Q>& projection, SurfaceRotation rotation,
                                Convention convention) {
    if (rotation > SurfaceRotation::Rotate270) {
        detail::fail("preRotated", Error::SurfaceRotationOutOfRange, "rotation = %g",
                     int(rotation));
    }
    return detail::adjusted("preRotated", projection, [&](detail::ClipRows& rows) {
        rows.rotateClockwise(int(rotation), convention);
    });
}

template <class T, glm::qualifier Q>
glm::mat<4, 4, T, Q> converted(const glm::mat<4, 4, T, Q>& projection, Convention from,
                               Convention to) {
    using detail::ndcFar, detail::ndcNear, detail::ndcTop;
    return detail::adjusted("converted", projection, [&](detail::ClipRows& rows) {
        rows.y *= ndcTop(from) * ndcTop(to);

        // Map NDC z linearly, so that the near and far planes land on their new values.
        const double depthScale = (ndcFar(to) - ndcNear(to)) / (ndcFar(from) - ndcNear(from));
        const double depthOffset = ndcNear(to) - depthScale * ndcNear(from);
        rows.z = depthScale * rows.z + depthOffset * rows.w;

        // Negating eye-space z negates the matrix's third column.
        if (from.handedness != to.handedness) {
            for (glm::dvec4* row : {&rows.x, &rows.y, &rows.z, &rows.w}) {
                row->z = -row->z;
            }
        }
    });
}

} // namespace frusta

FRUSTA_WARNINGS_POP

#endif
