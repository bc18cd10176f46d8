// Checks what the manual's C++ blocks compute, for each API and depth order. Each section is
// included as the page has it, and its own variables are then compared with geometry.
#include "docs/context.hpp"
#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/frusta.hpp>

#if defined(WITH_SDKS)
#include <opencv2/core.hpp>
#include <openxr/openxr.h>
#endif

using namespace test;

namespace {

struct Reader : docs::Context {
    // Returns where the API draws an eye-space point: x and y as fractions across and down the
    // image, and z from 0 on the near plane to 1 on the far one.
    [[nodiscard]] glm::dvec3 drawnAt(const glm::mat4& matrix, glm::dvec3 inEye) const {
        const Camera c{convention};
        const glm::dvec3 first = c.ndcAt(0, 0, c.nearPlane), last = c.ndcAt(1, 1, c.farPlane);
        return (ndcOf(matrix, inEye) - first) / (last - first);
    }

    // Returns where the reader's own camera draws a world-space point, across and down the image.
    [[nodiscard]] glm::dvec2 seenAt(glm::dvec3 world) const {
        return drawnAt(projection, toEye(view, world));
    }

    void checkPicking() {
#include "manual/picking/picking_and_unprojection.inc"
        // The cursor is at the center of a window that has half of the swapchain's size.
        REQUIRE(2.0f * imageSize == glm::vec2(width, height));
        CHECK(within(1e-6, toEye(view, ray.direction, 0), glm::dvec3(0, 0, -1)));

#include "manual/picking/pixel_coordinates.inc"

#include "manual/picking/many_points_and_depth_buffers_to_point_clouds.inc"
        // glReadPixels gives the bottom row first.
        const glm::dvec2 topLeft(0.5 / 640, 0.5 / 360), bottomLeft(topLeft.x, 1 - topLeft.y);
        CHECK(within(1e-4, seenAt(cloud[0]), isOpenGL ? bottomLeft : topLeft));

#include "manual/picking/from_linear_depth.inc"
        CHECK(within(1e-4, seenAt(cloud[0]), topLeft));
        CHECK(within(1e-5, toEye(view, cloud[0]).z, -2.5));
    }

    void checkOverlay() const {
#include "manual/conventions/a_2d_overlay_in_pixels.inc"
        // The default planes are at -1 and 100.
        CHECK(within(1e-6, drawnAt(overlay, {width / 4, height / 8, 0}),
                     glm::dvec3(0.25, 0.125, 1.0 / 101)));
    }

    void checkAdjustments() const {
        const glm::dvec3 point(0.5, 0.25, -3);
        const glm::dvec3 plain = drawnAt(projection, point);

#include "manual/adjustments/crop.inc"
        CHECK(within(1e-6, drawnAt(topRightTile, point),
                     glm::dvec3(2 * plain.x - 1, 2 * plain.y, plain.z)));

#include "manual/adjustments/an_oblique_near_plane.inc"
        CHECK(within(1e-5, drawnAt(throughPortal, toEye(view, {1, 0.5, -3})).z, 0));
        CHECK(drawnAt(throughPortal, toEye(view, {1, 0.5, -4})).z > 0.01);

#include "manual/adjustments/converting_between_apis.inc"
        const double top = 0.1 * std::tan(glm::radians(22.5));
        CHECK(within(1e-6, drawnAt(ours, {-1.5 * top, top, -0.1}), glm::dvec3(0)));
        CHECK(within(1e-6, ndcOf(forTool, point),
                     glm::dvec3(2, -2, 2) * plain + glm::dvec3(-1, 1, -1)));
    }

    void checkBorder() const {
#include "manual/shadows/a_border_for_wide_filters.inc"
        CHECK(within(0.01, 2 / padded.projection[0][0] / padded.texelSize, mapSize));
    }

    [[nodiscard]] glm::vec4 sunsDistanceRow(glm::vec2 shadowRange, float casterReach) const {
#include "manual/shadows/fit_the_cascades.inc"
        return sun.distanceFromWorld;
    }

    // Each camera must draw the top left corner of its near plane at the top left of the image.
    void checkCameras() const {
        const auto checkCorner = [&](const glm::mat4& matrix, glm::dvec3 corner) {
            CHECK(within(1e-6, drawnAt(matrix, corner), glm::dvec3(0)));
        };
#if defined(WITH_SDKS)
#include "manual/cameras/a_vr_headset_openxr_and_openvr.inc"
        checkCorner(leftEye, 0.05 * glm::dvec3(std::tan(fov.angleLeft), std::tan(fov.angleUp), -1));

#include "manual/cameras/a_calibrated_camera_opencv_intrinsics.inc"
        checkCorner(overVideo,
                    0.1 * glm::dvec3((-0.5 - k(0, 2)) / k(0, 0), (-0.5 - k(1, 2)) / k(1, 1), 1));
#endif

#include "manual/cameras/a_physical_lens_focal_length_and_lens_shift.inc"
        checkCorner(tower, 0.1 * glm::dvec3(-18, 12 + 6, -24) / 24.0);

#include "manual/cameras/a_head_tracked_screen_off_axis_projection.inc"
        // The near plane is a twentieth of the way from the eye to the screen.
        checkCorner(wall.projection * wall.view,
                    glm::mix(glm::dvec3(0.3, 1.7, 1), {-2, 2.25, -1}, 0.05));
    }
};

// A reader whose window has been resized. Each method pastes a block that replaces `projection`.
struct Resized : Reader {
    Resized(const docs::Context& context, glm::vec2 size) : Reader{context} {
        width = size.x;
        height = size.y;
    }

    void keepWidth() {
#include "manual/cameras/a_horizontal_field_of_view.inc"
    }
    void keepShorterSide() {
#include "manual/cameras/on_the_shorter_side.inc"
    }

    // Checks that pixels are square, and that `side` of them span `degrees`.
    void checkSpans(double side, double degrees) const {
        const double pixel = 2 * std::tan(glm::radians(degrees / 2)) / side; // At a distance of 1.
        const glm::dvec3 topLeft(-pixel * width / 2, pixel * height / 2, -1);
        CHECK(within(1e-6, drawnAt(projection, 0.1 * topLeft), glm::dvec3(0)));
    }
};

template <class Check>
void inEveryApi(Check check) {
    for (const docs::Context& context : docs::everyApi()) {
        CAPTURE(context.api);
        (Reader{context}.*check)();
    }
}

} // namespace

TEST_CASE("the picking page's rays and points lie at the pixels that they came from") {
    inEveryApi(&Reader::checkPicking);
}

TEST_CASE("the 2D overlay counts pixels from the top left, and draws z = 0") {
    inEveryApi(&Reader::checkOverlay);
}

TEST_CASE("each adjustment moves the image as its page says") {
    inEveryApi(&Reader::checkAdjustments);
}

TEST_CASE("a shadow map with a border is as many texels wide as the map") {
    inEveryApi(&Reader::checkBorder);
}

TEST_CASE("the cascades' shader gets each point's distance, in every eye space") {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const Reader reader{{.convention = c.convention, .projection = c.projection()}};
        const glm::vec4 point(toWorld(reader.view, c.pointAt(0.2, 0.7, -3)), 1);
        CHECK(within(1e-5, glm::dot(reader.sunsDistanceRow({0.1f, 80}, 20), point), -3));
    }
}

TEST_CASE("each real camera is built for the reader's API") {
    inEveryApi(&Reader::checkCameras);
}

TEST_CASE("a resized window keeps its angle across the width, or on the shorter side") {
    for (const docs::Context& context : docs::everyApi()) {
        for (const glm::vec2 size :
             {glm::vec2(1920, 1080), {1080, 2340}, {800, 800}, {1, 8192}, {8192, 1}}) {
            CAPTURE(context.api, size.x, size.y);
            Resized reader(context, size);
            reader.keepWidth();
            reader.checkSpans(size.x, 90);
            reader.keepShorterSide();
            reader.checkSpans(std::min(size.x, size.y), 60);
        }
    }
}

TEST_CASE("a minimized window keeps its last projection, whichever angle stays") {
    for (const docs::Context& context : docs::everyApi()) {
        for (const glm::vec2 size : {glm::vec2(0, 0), {1920, 0}, {0, 1080}}) {
            CAPTURE(context.api, size.x, size.y);
            Resized reader(context, size);
            CHECK_NOTHROW(reader.keepWidth());
            CHECK_NOTHROW(reader.keepShorterSide());
            CHECK(reader.projection == context.projection);
        }
    }
}
