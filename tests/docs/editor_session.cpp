// Plays an editing session through the blocks of docs/editor.md, as the page has them, and checks
// what the user sees after each step.
#include "docs_editor.hpp"

#include "docs/context.hpp"
#include "docs/scenes.hpp"

using namespace test;

namespace {

enum Name : std::uint8_t { Room, Table, Cup, Beam, Lamp };
using Names = std::vector<std::size_t>;

// A 20 cm cup stands on a table in a room. A beam slants past it, and a lamp hangs over it.
std::vector<docs::Context::Object> furnishedRoom() {
    const glm::mat4 still(1);
    const glm::mat4 slanted = glm::rotate(glm::translate(still, {0, 1.5f, -1}), 0.6f, {0, 0, 1});
    return {{{-8, 0, -8}, {8, 4, 8}, still},
            {{-1, 0.7f, -0.5f}, {1, 0.8f, 0.5f}, still},
            {{-0.1f, 0, -0.1f}, {0.1f, 0.2f, 0.1f}, glm::translate(still, {0.4f, 0.8f, 0})},
            {{-2, -0.02f, -0.02f}, {2, 0.02f, 0.02f}, slanted},
            {{0.3f, 3, -0.1f}, {0.5f, 3.2f, 0.1f}, still}};
}

struct Editor : docs::Context {
    // ---- What the user does ----

    void frameSelection() {
#include "manual/editor/zoom_to_fit.inc"
    }

    void stepBack(float length) {
        view[3].z -= length;
        orbitDistance += length;
    }

    void switchProjection() {
#include "manual/editor/perspective_and_orthographic.inc"
    }

    Names drag(glm::vec2 from, glm::vec2 to) {
        dragStart = from;
        cursor = to;
#include "manual/editor/selecting_with_a_rectangle.inc"
        return selected;
    }

    void pan(glm::vec2 to) {
        cursor = to;
#include "manual/editor/panning.inc"
    }

    // Fits the cascades of docs/shadows.md to a scene, and returns where they start and end.
    [[nodiscard]] glm::vec2 fitShadows(const Box& scene) {
        sceneLow = scene.low;
        sceneHigh = scene.high;
#include "manual/shadows/choose_the_range.inc"

#include "manual/shadows/fit_the_cascades.inc"
        return {sun.rangeStart, sun.cascadeEnds[3]};
    }

    // ---- What the user sees ----

    [[nodiscard]] glm::dvec2 pixelOf(glm::dvec3 point) const {
        CHECK(isDrawn({projection, view}, convention, point));
        return drawnAt(frusta::CameraMatrices{projection, view}, convention, point) *
               glm::dvec2(imageSize);
    }

    // Returns how far the selection reaches from the image's center. An edge is at 1.
    [[nodiscard]] double filled() const {
        return filledBy({low, high}, {projection, view}, convention);
    }

    // Returns the length on screen of a gizmo's arrow that points up from the orbit's center.
    [[nodiscard]] double gizmoPixels() const {
#include "manual/editor/a_pixel_s_size_gizmos_and_lod.inc"
        const glm::vec3 center = (low + high) / 2.0f, up(glm::transpose(view)[1]);
        return glm::distance(pixelOf(center), pixelOf(center + gizmoLength * up));
    }
};

} // namespace

TEST_CASE("an editing session: frame, step back, switch the projection and drag") {
    for (const docs::Context& context : docs::everyApi()) {
        CAPTURE(context.api);
        Editor editor{context};
        editor.objects = furnishedRoom();
        editor.sceneLow = editor.objects[Room].low;
        editor.sceneHigh = editor.objects[Room].high;
        const glm::dvec2 middle = editor.imageSize / 2.0f;
        const glm::dvec3 cup(0.4, 0.9, 0), beam(0, 1.5, -1);

        // The framed cup fills the window, and the far wall is still drawn behind it.
        editor.low = cup - 0.1;
        editor.high = cup + 0.1;
        editor.frameSelection();
        CHECK(within(1e-2, editor.pixelOf(cup), middle));
        CHECK(within(1e-4, editor.filled(), 0.9));
        CHECK(editor.drag({100, 5}, {100, 5}) == Names{Room});
        CHECK(within(1e-2, editor.gizmoPixels(), 100));

        // After a step back, the cup is smaller, but the gizmo is not.
        editor.stepBack(3);
        CHECK(within(1e-2, editor.pixelOf(cup), middle));
        CHECK(editor.filled() < 0.1);
        CHECK(within(1e-2, editor.gizmoPixels(), 100));

        // In the orthographic view, what is beside the cup has not moved, and edges are parallel.
        const glm::dvec3 beside = cup + glm::dvec3(-1, 0, 0), along(0, 0, -1);
        const glm::dvec2 before = editor.pixelOf(beside);
        editor.switchProjection();
        CHECK(within(1e-2, editor.pixelOf(beside), before));
        CHECK(within(1e-2, editor.pixelOf(beside + along) - before,
                     editor.pixelOf(cup + along) - middle));
        CHECK(within(1e-2, editor.gizmoPixels(), 100));
        CHECK(isDrawn({editor.projection, editor.view}, context.convention,
                      toWorld(editor.view, {0, 0, 50})));

        for (const bool isOrthographic : {true, false}) {
            CAPTURE(isOrthographic);
            // A rectangle takes all that it touches, in whichever direction it is dragged.
            CHECK(editor.drag(middle - 40.0, middle + 40.0) == Names{Room, Table, Cup});
            CHECK(editor.drag(middle + 40.0, editor.pixelOf(beam)) ==
                  Names{Room, Table, Cup, Beam});
            CHECK(editor.drag(editor.pixelOf(beam) - 20.0, editor.pixelOf(beam) - 60.0) ==
                  Names{Room});

            // Framing works in either projection, and the next switch keeps the cup's new size.
            Editor closer = editor;
            closer.frameSelection();
            CHECK(within(1e-4, closer.filled(), 0.9));
            const glm::dvec3 side = cup + glm::dvec3(0.1, 0, 0);
            const glm::dvec2 framedSide = closer.pixelOf(side);
            closer.switchProjection();
            CHECK(within(1e-2, closer.pixelOf(cup), middle));
            CHECK(within(1e-2, closer.pixelOf(side), framedSide));

            editor.switchProjection();
        }

        // If the selection is empty, or is a ground plane with no bounds, framing changes nothing.
        const float huge = frusta::infiniteFar;
        for (const Box& box : {emptyBox, Box{{-huge, 0, -huge}, {huge, 0, huge}}}) {
            Editor after = editor;
            after.low = box.low;
            after.high = box.high;
            after.frameSelection();
            CHECK((after.view == editor.view && after.orbitDistance == editor.orbitDistance));
        }
    }
}

TEST_CASE("a drag of one pixel takes a small object, kilometers from the origin") {
    for (const docs::Context& context : docs::everyApi()) {
        // Floats are a millimeter apart here, and a pixel is about a third of that.
        const glm::vec3 place(9000, 100, -7000), half(0.1f);
        Editor editor{context};
        editor.objects = {{-half, half, glm::translate(glm::mat4(1), place)}};
        editor.view = glm::lookAtRH(place + glm::vec3(3, 2, 5), place, {0, 1, 0});
        editor.low = place - half;
        editor.high = place + half;
        editor.frameSelection();
        for (const bool isOrthographic : {false, true}) {
            CAPTURE(context.api, isOrthographic);
            int misses = 0;
            for (int i = 0; i < 400; ++i) {
                const glm::vec2 pixel = editor.imageSize / 2.0f + glm::vec2(i % 20, i / 20);
                misses += editor.drag(pixel, pixel) == Names{0} ? 0 : 1;
            }
            CHECK(misses == 0);
            CHECK(editor.drag({5, 5}, {5, 5}).empty());
            editor.switchProjection();
        }
    }
}

TEST_CASE("a slow pan follows the cursor, far from the origin") {
    for (const docs::Context& context : docs::everyApi()) {
        CAPTURE(context.api);
        // Floats are 0.008 apart here, and a pixel is 0.006.
        const glm::vec3 place(1e5f, 0, 0);
        Editor editor{context};
        editor.view = editor.viewAtDragStart = glm::translate(editor.view, -place);
        const glm::dvec2 before = editor.pixelOf(place);
        for (int step = 1; step <= 200; ++step) {
            editor.pan(editor.dragStart + float(step) * glm::vec2(0.5, -0.25));
        }
        CHECK(within(1, editor.pixelOf(place) - before, glm::dvec2(100, -50)));
    }
}

TEST_CASE("the shadow range serves an empty scene, and one that reaches beyond the far plane") {
    for (const docs::Context& context : docs::everyApi()) {
        CAPTURE(context.api);
        Editor editor{context};
        CHECK(within(0.01, editor.fitShadows({{-5000, 0, -5000}, {5000, 0, 5000}}),
                     glm::dvec2(0.1, 100)));
        for (const bool isOrthographic : {false, true}) {
            CAPTURE(isOrthographic);
            CHECK_NOTHROW(editor.fitShadows(emptyBox));
            // This scene is one point: in view, far behind the camera, or far ahead of it.
            for (const float z : {0.0f, 1e5f, -1e5f}) {
                CHECK_NOTHROW(editor.fitShadows({{0, 0, z}, {0, 0, z}}));
            }
            editor.switchProjection();
        }
    }
}

TEST_CASE("switching to orthographic and back clips no part of a scene, and keeps the far plane") {
    for (const docs::Context& context : docs::everyApi()) {
        for (const float size : {1e-3f, 1.0f, 1e4f}) {
            for (const float farPlane : {500 * size, frusta::infiniteFar}) {
                CAPTURE(context.api, size, farPlane);
                Editor editor{context};
                editor.cameraLens = {frusta::Degrees{60}, 1.5f, size / 2, farPlane, yes,
                                     context.convention};
                editor.projection = frusta::perspective(editor.cameraLens);
                editor.sceneLow = -(editor.sceneHigh = size * glm::vec3(1, 1, 20));
                editor.orbitDistance = 5 * size;
                editor.view = glm::translate(glm::mat4(1), {0, 0, -5 * size});
                const auto draws = [&](float z) {
                    return isDrawn({editor.projection, editor.view}, context.convention,
                                   {0, 0, z * size});
                };

                editor.switchProjection();
                CHECK((draws(-20) && draws(20)));
                // A step of a 24-bit buffer is under a ten-thousandth of the scene's depth.
                CHECK(frusta::depthResolution(0, editor.projection, context.convention,
                                              frusta::DepthFormat::Unorm24) < 4e-3f * size);

                editor.switchProjection();
                CHECK((draws(4.4f) && !draws(4.6f) && draws(-490)));
                CHECK(draws(-500) == (farPlane == frusta::infiniteFar));
            }
        }
    }
}

TEST_CASE("the shadow range and a pan are right in every eye space") {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        Editor editor{
            {.convention = c.convention, .projection = c.projection(), .view = viewFrom<float>()}};
        // A cube reaches along the view direction by its half size times that direction's 1-norm.
        const glm::dvec3 center = toWorld(editor.view, c.pointAt(0.3, 0.6, 6));
        const glm::dvec3 axis = glm::abs(glm::transpose(editor.view)[2]);
        const double half = 1 / (axis.x + axis.y + axis.z);
        CHECK(within(0.03, editor.fitShadows({center - half, center + half}), glm::dvec2(5, 7)));

        editor.orbitDistance = 6;
        const glm::dvec2 before = editor.pixelOf(center);
        editor.pan(editor.dragStart + glm::vec2(70, -40));
        CHECK(within(0.01, editor.pixelOf(center) - before, glm::dvec2(70, -40)));
    }
}
