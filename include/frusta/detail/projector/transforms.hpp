// The transforms between world space and pixels that a Projector computes once.
//
// They are built from the projection's frame (camera/frame.hpp), scaled to the viewport, and from
// the view. Each keeps its large offsets outside its matrix: the camera's position on the world's
// side, and the far plane's depth on the pixels' side. What is left inside is then precise enough
// in float.

#ifndef FRUSTA_DETAIL_PROJECTOR_TRANSFORMS_HPP
#define FRUSTA_DETAIL_PROJECTOR_TRANSFORMS_HPP

#include "../camera/distance_frame.hpp"
#include "../camera/rounding_margin.hpp"

namespace frusta::detail {

// Rounds a point to T, or returns no value if it is not finite in T.
template <class T>
std::optional<glm::vec<3, T>> ifItFits(const glm::dvec3& point) noexcept {
    return fitsIn<T>(point) ? std::optional(glm::vec<3, T>(point)) : std::nullopt;
}

// Takes a point p to perspectiveDivide(matrix * (p - from, 1)) + to. There is no result unless w is
// positive. Whichever of `from` and `to` is on the pixels' side has an offset in z alone.
struct ProjectiveTransform {
    glm::dmat4 matrix{1};
    glm::dvec3 from{0};
    glm::dvec3 to{0};

    template <class T>
    [[nodiscard]] std::optional<glm::vec<3, T>> apply(const glm::dvec3& point) const noexcept {
        const glm::dvec4 mapped = matrix * glm::dvec4(point - from, 1);
        return mapped.w > 0 ? ifItFits<T>(perspectiveDivide(mapped) + to) : std::nullopt;
    }
};

// Takes a pixel (x, y) and a distance d to the world-space point
//   w * across * (x, y, 0, 1) + d * along + to,   where w = wAtZero + wPerDistance * d.
// There is no result unless w is positive.
struct DistanceTransform {
    glm::dmat4 across;
    glm::dvec3 along, to;
    double wAtZero, wPerDistance;

    template <class T>
    [[nodiscard]] std::optional<glm::vec<3, T>> apply(const glm::dvec3& point) const noexcept {
        const double w = allFinite(point.z) ? wAtZero + wPerDistance * point.z : 0;
        if (w <= 0) {
            return std::nullopt;
        }
        return ifItFits<T>(w * glm::dvec3(across * glm::dvec4(point.x, point.y, 0, 1)) +
                           point.z * along + to);
    }
};

// Checks the rules of a viewport, and reports the first that is broken.
template <class Viewport>
Error checkViewport(const Viewport& v, Convention convention, Report report) noexcept {
    // Vulkan's negative height makes clip y point up, so it contradicts a y-down convention.
    const bool hasHeight =
        allPositive(v.height) || (convention.clipY == ClipY::Up && allPositive(-v.height));
    if (!(allFinite(v.x, v.y) && allPositive(v.width) && hasHeight)) {
        return report(Error::ViewportOutOfRange, "x = %g, y = %g, width = %g, height = %g", v.x,
                      v.y, v.width, v.height);
    }
    if (!allFinite(v.minDepth, v.maxDepth) || v.minDepth == v.maxDepth) {
        return report(Error::ViewportDepthsOutOfRange, "minDepth = %g, maxDepth = %g", v.minDepth,
                      v.maxDepth);
    }
    return Error::Ok;
}

// A projection's frame in units of pixels and depth-buffer values. The frame's origin is at the
// pixel `center` and the depth `farDepth`.
struct ViewportFrame {
    glm::dvec2 size, center;
    ProjectionFrame frame;
    double farDepth;

    // The viewport must have passed checkViewport(). `frame.error` says whether the matrix is
    // valid. A negative height reaches from y back to y + height. The convention already has the
    // flip, so only that rectangle matters.
    template <class Viewport>
    ViewportFrame(const glm::dmat4& m, const Viewport& v, Convention aConvention) noexcept
        : size(double(v.width), magnitude(double(v.height))),
          center(double(v.x) + double(v.width) / 2, double(v.y) + double(v.height) / 2),
          frame(m, aConvention,
                {size.x / 2, v.origin == PixelOrigin::TopLeft ? -size.y / 2 : size.y / 2,
                 double(v.maxDepth) - double(v.minDepth)}),
          farDepth(frame.convention.depthOrder == DepthOrder::Reversed ? v.minDepth : v.maxDepth) {}
};

// Returns the transform from a pixel and a depth to world space.
inline ProjectiveTransform worldTransform(const ViewportFrame& viewportFrame,
                                          const ViewTransform& view, const glm::dvec3& anchor) {
    const glm::dmat4 anchorFromFrame =
        translatedAfter(view.worldFromEye, -anchor) * viewportFrame.frame.eyeFromFrame;
    glm::dmat4 matrix = translatedBefore(anchorFromFrame, glm::dvec3(-viewportFrame.center, 0));
    if (viewportFrame.frame.isAnchoredAtEye) {
        // This column is the eye relative to the anchor, which is the eye itself. Exact zeros let
        // the batches use their faster kernel, for a view-projection matrix too.
        matrix[2] = {0, 0, 0, matrix[2].w};
    }
    return {matrix, {0, 0, viewportFrame.farDepth}, anchor};
}

// Returns the transform from world space to a pixel and a depth. The anchor must be representable
// in the points' own type, so that subtracting it from a nearby point is exact.
inline ProjectiveTransform pixelTransform(const ViewportFrame& viewportFrame,
                                          const ViewTransform& view, const glm::dvec3& anchor) {
    glm::dmat4 pixelFromEye =
        translatedAfter(viewportFrame.frame.frameFromEye, glm::dvec3(viewportFrame.center, 0));
    double offset = 0;
    if (viewportFrame.frame.classified.isPerspective() &&
        !viewportFrame.frame.classified.isOblique()) {
        // A perspective's z is a multiple of w plus a constant. The multiple becomes an offset
        // after the division, which leaves only the constant in the matrix.
        offset = pixelFromEye[2].z / pixelFromEye[2].w;
        pixelFromEye = translatedAfter(pixelFromEye, {0, 0, -offset});
        pixelFromEye[2].z = 0;
    }
    return {pixelFromEye * translatedBefore(view.eyeFromWorld, anchor),
            anchor,
            {0, 0, viewportFrame.farDepth + offset}};
}

// Returns the transform from a pixel and a distance to world space.
inline DistanceTransform distanceTransform(const ViewportFrame& viewportFrame,
                                           const ViewTransform& view) {
    const DistanceFrame distanceFrame(viewportFrame.frame);
    const glm::dmat4 m = view.worldFromEye * distanceFrame.eyeFromDistanceFrame;
    const glm::dmat4 across(m[0], m[1], glm::dvec4(0), glm::dvec4(0));
    return {translatedBefore(across, glm::dvec3(-viewportFrame.center, 0)), glm::dvec3(m[2]),
            glm::dvec3(m[3]), distanceFrame.wAtZero, distanceFrame.wPerDistance};
}

// Everything that a Projector computes when it is constructed.
struct ProjectorTransforms {
    ViewportFrame viewportFrame;
    ViewTransform view;
    ProjectiveTransform toPixels{}, toWorld{};
    DistanceTransform atDistance{};
    glm::dvec4 nearPlane{0}; // Conservative, and relative to toPixels.from.
};

// Checks the rules for the matrices of a Projector, for points of type T. It comes after
// checkViewport(), as a projection cannot be scaled to a viewport that is not valid.
template <class T>
Error checkProjectorMatrices(const CameraInputs& inputs, const ProjectionFrame& frame,
                             const ViewTransform& view, Report report) noexcept {
    if (const Error error = checkMatrices(inputs, frame, view, report); error != Error::Ok) {
        return error;
    }
    return fitsIn<T>(view.toWorld(frame.anchor()))
               ? Error::Ok
               : reportMatrix(report, Error::ResultOutOfRange, "view", inputs.view);
}

// Checks a Projector's arguments, and sets it up for points of type T.
template <class T, class Viewport>
ProjectorTransforms projectorTransformsOf(const CameraInputs& inputs, const Viewport& viewport,
                                          Convention convention) {
    failIfBroken("Projector",
                 [&](Report report) { return checkViewport(viewport, convention, report); });
    // The result is filled in place, because copying its parts would add a tenth to the time.
    ProjectorTransforms all{{inputs.projection, viewport, convention}, ViewTransform(inputs.view)};
    const ProjectionFrame& frame = all.viewportFrame.frame;
    const ViewTransform& view = all.view;
    failIfBroken("Projector", [&](Report report) {
        return checkProjectorMatrices<T>(inputs, frame, view, report);
    });

    // In both directions, world-space points are taken relative to the anchor.
    const glm::dvec3 anchor = view.toWorld(frame.anchor());
    const glm::dvec3 rounded = roundedTo<T>(anchor);
    all.toPixels = pixelTransform(all.viewportFrame, view, rounded);
    all.toWorld = worldTransform(all.viewportFrame, view, anchor);
    all.atDistance = distanceTransform(all.viewportFrame, view);

    const RoundingMargin<T> margin(inputs, frame, view, anchor, rounded, NearPlane::Kept);
    const ClipPlane face = clipPlanesOf(frame.convention)[nearFace];
    all.nearPlane = margin.conservativePlane(face, face.inWorld(inputs));
    return all;
}

// Returns the matrix from an image's column and row to the viewport position of that pixel's
// center, for an image that covers the viewport. Fails for an empty image.
inline glm::dmat4 pixelFromIndex(const char* function, const ViewportFrame& viewportFrame,
                                 std::size_t width, std::size_t height) {
    if (width == 0 || height == 0) {
        fail(function, Error::ImageSizeOutOfRange, "width = %g, height = %g", width, height);
    }
    const glm::dvec2 step = viewportFrame.size / glm::dvec2(double(width), double(height));
    const glm::dvec2 firstCenter = viewportFrame.center + (step - viewportFrame.size) / 2.0;
    return {{step.x, 0, 0, 0}, {0, step.y, 0, 0}, {0, 0, 1, 0}, glm::dvec4(firstCenter, 0, 1)};
}

} // namespace frusta::detail

#endif
