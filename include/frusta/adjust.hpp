// Changes to a finished projection. Each takes perspective and orthographic matrices, and the
// result of another. Pixels count right and down from the picture's top left corner.
// Each throws `InvalidArgument` for a matrix that is singular or not finite.

#ifndef FRUSTA_ADJUST_HPP
#define FRUSTA_ADJUST_HPP

#include "detail/window.hpp"

namespace frusta {

/// How far the picture turns clockwise. `Rotate90` is `VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR`.
enum class SurfaceRotation : std::uint8_t { Identity, Rotate90, Rotate180, Rotate270 };

namespace detail {

// The rows of a projection, in double: what gives each clip coordinate.
struct Rows {
    glm::dvec4 x, y, z, w;
};

// Checks a projection, lets `change` work on its rows, and rounds the result once.
template <class T, class Change>
glm::mat<4, 4, T> adjusted(const char* function, const glm::mat<4, 4, T>& projection,
                           Change change) {
    const glm::dmat4 m(projection);
    checkProjection(function, m);
    Rows rows{rowOf(m, 0), rowOf(m, 1), rowOf(m, 2), rowOf(m, 3)};
    change(rows);
    const glm::mat<4, 4, T> result =
        narrowed<T>(function, fromRows(rows.x, rows.y, rows.z, rows.w), m);
    if (!isInvertible(glm::dmat4(result))) {
        refuseMatrix(function, Error::ResultOutOfRange, "projection", m);
    }
    return result;
}

// What a pixel to the right, and one down, spans in device coordinates.
inline glm::dvec2 pixelStep(const char* function, const glm::dvec2& imageSize,
                            Convention convention) {
    if (!positive(imageSize.x, imageSize.y)) {
        fail(function, Error::ImageSizeOutOfRange, "imageSize = %g, %g", imageSize.x, imageSize.y);
    }
    return glm::dvec2(2, -2 * ndcTop(convention)) / imageSize;
}

} // namespace detail

/// The picture moves right and down by `pixels`, at every distance.
template <class T>
[[nodiscard]] glm::mat<4, 4, T> jittered(const glm::mat<4, 4, T>& projection,
                                         const detail::Vec2<T>& pixels,
                                         const detail::Vec2<T>& imageSize, Convention convention) {
    if (!detail::finite(pixels.x, pixels.y)) {
        detail::fail("jittered", Error::OffsetNotFinite, "pixels = %g, %g", pixels.x, pixels.y);
    }
    const glm::dvec2 shift =
        glm::dvec2(pixels) * detail::pixelStep("jittered", glm::dvec2(imageSize), convention);
    return detail::adjusted("jittered", projection, [&](detail::Rows& rows) {
        rows.x += shift.x * rows.w;
        rows.y += shift.y * rows.w;
    });
}

/// That part of the picture, in pixels, fills it. It may reach outside the image.
template <class T>
[[nodiscard]] glm::mat<4, 4, T> cropped(const glm::mat<4, 4, T>& projection,
                                        const detail::Vec2<T>& topLeft, const detail::Vec2<T>& size,
                                        const detail::Vec2<T>& imageSize, Convention convention) {
    const glm::dvec2 whole(imageSize), part(size);
    const glm::dvec2 step = detail::pixelStep("cropped", whole, convention);
    if (!(detail::finite(topLeft.x, topLeft.y) && detail::positive(size.x, size.y))) {
        detail::fail("cropped", Error::CropOutOfRange, "topLeft = %g, %g, size = %g, %g", topLeft.x,
                     topLeft.y, size.x, size.y);
    }
    const glm::dvec2 middle = (glm::dvec2(topLeft) + (part - whole) / 2.0) * step;
    return detail::adjusted("cropped", projection, [&](detail::Rows& rows) {
        rows.x = (rows.x - middle.x * rows.w) * (whole.x / part.x);
        rows.y = (rows.y - middle.y * rows.w) * (whole.y / part.y);
    });
}

/// Clips at a plane in place of the near plane, for mirrors, portals and water. The plane is in the
/// space that `projection` takes in, and its positive side, which must be the far one, is kept.
/// The far plane tilts outward, so that nothing of the old volume beyond the plane is lost.
template <class T>
[[nodiscard]] glm::mat<4, 4, T> withObliqueNearPlane(const glm::mat<4, 4, T>& projection,
                                                     const detail::Vec4<T>& eyeSpacePlane,
                                                     Convention convention) {
    const char* const function = "withObliqueNearPlane";
    const glm::dvec4 given(eyeSpacePlane);
    const auto refuse = [&](Error error) {
        detail::fail(function, error, "eyeSpacePlane = %g, %g, %g, %g", given.x, given.y, given.z,
                     given.w);
    };
    if (!detail::fitsIn<double>(given) || glm::dvec3(given) == glm::dvec3(0)) {
        refuse(Error::PlaneOutOfRange);
    }
    const glm::dvec4 plane = given / detail::lengthOf(glm::dvec3(given));

    // The new depth is the height over the plane, divided by w, which is linear in window space.
    // It must grow towards the far plane, and is scaled to reach 1 at the highest corner there.
    const detail::Window window(function, glm::dmat4(projection), convention, glm::dvec3(1));
    const glm::dvec4 inWindow = plane * window.toEye;
    const double growth = -inWindow.z * window.nearZ;
    if (growth <= 0) {
        refuse(Error::PlaneFacesCamera);
    }
    const double highest =
        detail::magnitude(inWindow.x) + detail::magnitude(inWindow.y) + inWindow.w;
    const double reach = highest > 0 ? highest : growth; // Any will do if all of it is cut away.

    const double zNear = detail::ndcNear(convention);
    return detail::adjusted(function, projection, [&](detail::Rows& rows) {
        rows.z = zNear * rows.w + (detail::ndcFar(convention) - zNear) * (plane / reach);
    });
}

/// The picture turns clockwise, for Android's pre-rotation. Build `projection` with the aspect
/// ratio that the user sees.
template <class T>
[[nodiscard]] glm::mat<4, 4, T> preRotated(const glm::mat<4, 4, T>& projection,
                                           SurfaceRotation rotation, Convention convention) {
    const double down = -detail::ndcTop(convention);
    return detail::adjusted("preRotated", projection, [&](detail::Rows& rows) {
        for (int turn = 0; turn < int(rotation); ++turn) {
            rows.x = -down * std::exchange(rows.y, down * rows.x);
        }
    });
}

/// The matrix that draws the same picture in another convention. If the handedness differs, it
/// takes the other handedness's eye space, in which z is negated.
template <class T>
[[nodiscard]] glm::mat<4, 4, T> converted(const glm::mat<4, 4, T>& projection, Convention from,
                                          Convention to) {
    using detail::ndcFar, detail::ndcNear, detail::ndcTop;
    return detail::adjusted("converted", projection, [&](detail::Rows& rows) {
        const double scale = (ndcFar(to) - ndcNear(to)) / (ndcFar(from) - ndcNear(from));
        rows.y *= ndcTop(from) * ndcTop(to);
        rows.z = scale * rows.z + (ndcNear(to) - scale * ndcNear(from)) * rows.w;
        if (from.handedness != to.handedness) {
            for (glm::dvec4* row : {&rows.x, &rows.y, &rows.z, &rows.w}) {
                row->z = -row->z;
            }
        }
    });
}

} // namespace frusta

#endif
