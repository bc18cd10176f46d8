// Pastes the blocks of six pages into one function, as a reader who writes a viewer would, and
// draws a letterboxed frame. What comes out is compared with ray casting.
#include "docs_editor.hpp"
#include "docs_importing.hpp"
#include "docs_temporal.hpp"

#include "docs/scenes.hpp"
#include "landscape.hpp"
#include "manual.hpp"

using namespace test;

namespace {

const glm::ivec2 imagePixels(144, 96); // The importing page's camera has an aspect ratio of 1.5.
constexpr int barPixels = 16;

// A landscape, and the distances between which it gets shadows.
struct Setting {
    Landscape landscape;
    glm::dvec2 shadowRange;
};

// Returns an asymmetric camera's view of a landscape. A finite perspective sees it from nearby, and
// an infinite one from 1,000 away. For an orthographic camera, most of it is behind the eye.
Setting settingFor(frusta::Convention convention, Kind kind) {
    if (kind == Kind::Finite) {
        return {{{convention, yes, kind, -1, 2, -1.25, 0.75, 2, 100}, 10, 30}, {13, 25}};
    }
    if (kind == Kind::Infinite) {
        return {{{convention, yes, kind, -2, 4, -2.5, 1.5, 200}, 990, 1020}, {996, 1015}};
    }
    return {{{convention, yes, kind, -10, 20, -12.5, 7.5, -100, 100}, -20, 10}, {-14, 5}};
}

// One pixel of the viewport.
struct Sample {
    glm::ivec2 texel;  // From the start of the target's first row, as gl_FragCoord counts.
    std::size_t index; // In a gpu::Image of the target, whose first row is the top one.
    Landscape::Hit hit;
};

using Samples = std::vector<Sample>;

struct Viewer : docs::Context {
    Landscape landscape;
    glm::dvec2 trueShadowRange;
    glm::ivec2 bars; // Where the image should start, from the target's first column and row.
    gpu::Mesh mesh = landscape.mesh();
    Camera previousCamera = landscape.camera;
    std::array<gpu::Uniforms, 4> shadowPasses{};

    Viewer(const Setting& setting, bool hasSideBars)
        : docs::Context(readerOf(setting.landscape.camera, setting.landscape.view)),
          landscape(setting.landscape), trueShadowRange(setting.shadowRange),
          bars(hasSideBars ? barPixels : 0, hasSideBars ? 0 : barPixels) {
        targetSize = windowSize = imagePixels + 2 * bars;
        objects.clear();
        for (const Quad& quad : landscape.quads) {
            const glm::dvec3 half = glm::abs(quad.a) + glm::abs(quad.b);
            objects.push_back({quad.center - half, quad.center + half, glm::mat4(1)});
        }

        // This cube spans exactly the range that should get shadows.
        const glm::dvec3 axis = glm::abs(glm::dvec3(landscape.worldFromEye[2]));
        const double half = (trueShadowRange.y - trueShadowRange.x) / 2;
        const glm::dvec3 center = landscape.worldAt({0.5, 0.5}, trueShadowRange.x + half);
        sceneLow = center - half / (axis.x + axis.y + axis.z);
        sceneHigh = center + half / (axis.x + axis.y + axis.z);

        // Since the last frame, the camera has orbited and zoomed. The model has slid, too.
        const glm::mat4 orbit = glm::rotate(glm::mat4(1), 0.08f, {2, -3, 4});
        previousView =
            glm::translate(glm::translate(view, glm::vec3(center)) * orbit, -glm::vec3(center));
        previousCamera.right *= 1.125;
        previousProjection = previousCamera.projection();
        previousModel = glm::translate(model, {-0.4f, 0.1f, 0.3f});

        drawShadowLayer = [this](int layer, const glm::mat4& sunProjection,
                                 const glm::mat4& sunView) {
            shadowPasses.at(std::size_t(layer)) = {sunProjection, sunView};
        };
        drawObjectIds = [this](const glm::mat4& onePixel, const glm::mat4& fromWorld) {
            const float id =
                draw(onePixel, {1, 1, convention, glm::vec4(-1)}, mesh, fromWorld).color[0].w;
            return id < -0.5f ? std::nullopt : std::optional(std::size_t(std::lround(id)));
        };
    }

    // ---- The reader's frame ----

    void drawFrame() {
        // The cursor is over this point. As on a high-DPI display, its units are two pixels.
        const Quad& beam = landscape.quads[Landscape::LowerBeam];
        const glm::dvec3 target = beam.center - 0.3 * beam.a;
        const glm::dvec2 inImage = imagePositionOf(landscape.camera, toEye(view, target));
        cursorInWindow = (inImage * glm::dvec2(imagePixels) + glm::dvec2(bars)) / 2.0;
        windowSize = targetSize / 2.0f;
        dragStart = {-5, -5};

        uniforms.view = view = viewOfNode(glm::scale(glm::inverse(view), glm::vec3(0.01f)));
#include "manual/importing/letterboxing.inc"
        CHECK(viewport.origin == fragmentOrigin());
        if (!isOpenGL && convention.clipY == frusta::ClipY::Up) {
            // The reader keeps the flipped viewport that Vulkan gets.
            viewport.y += viewport.height;
            viewport.height = -viewport.height;
        }
        // The target is larger still, as on a split screen, so the image is not in its middle.
        targetSize += glm::vec2(7, 11);

        // As in Vulkan, every buffer is filled before the first draw runs.
#include "manual/temporal/jitter.inc"
        std::memcpy(mappedUniformBuffer, &uniforms, sizeof uniforms);

#include "manual/shadows/choose_the_range.inc"

#include "manual/shadows/fit_the_cascades.inc"

#include "manual/depth/in_a_shader.inc"
        viewport.origin = {}; // The next block must not depend on the letterbox's.
#include "manual/picking/position_from_depth_in_a_shader.inc"

#include "manual/temporal/from_eye_space_to_a_texture.inc"

#include "manual/temporal/motion_vectors_from_depth.inc"

#include "manual/temporal/an_object_that_moves.inc"

        const Samples samples = castRays(jitter);
        drawShadowMaps();
        const gpu::Image sunlight = drawScene("ground.vert", "shadows.sample_the_cascades.frag");
        checkJitter(sunlight, samples);
        checkShadows(sunlight, samples, sun.cascadeEnds, sun.texelSizes);
        checkLookups(textureFromEye, sunlight, samples);

        renderer().makeDepthMap({.kind = gpu::DepthMap::Plain,
                                 .size = targetSize,
                                 .layers = 1,
                                 .convention = convention,
                                 .viewport = area()});
        renderer().drawDepthLayer(0, mesh, /*hasClockwiseFronts=*/false);
        checkFog(overDepth(FogPass::shader), samples);
        checkPositions(overDepth("picking.position_from_depth_in_a_shader.frag"), samples);
        checkMotion(overDepth("temporal.motion_vectors_from_depth.frag"), samples, previousView);
        checkMotion(drawScene("moving.vert", "temporal.an_object_that_moves.frag"), samples,
                    previousView * previousModel);

#include "manual/picking/picking_and_unprojection.inc"

#include "manual/editor/selecting_with_a_click.inc"

#include "manual/editor/selecting_with_a_rectangle.inc"
        CHECK(clicked == Landscape::LowerBeam);
        CHECK(std::ranges::count(selected, Landscape::LowerBeam) == 1);
        CHECK(within(1e-3, landscape.onPlaneOf(Landscape::LowerBeam, ray.origin, ray.direction),
                     target));

        // Zooming leaves the target under the cursor, and moves its neighbor 1.2 times as far away.
        orbitDistance = float(landscape.distanceOf(target));
        const glm::dvec3 neighbor = landscape.worldAt((cursor + 10.0f) / imageSize, orbitDistance);
#include "manual/editor/zoom_to_the_cursor.inc"
        CHECK(within(0.01, cursorOver(target), cursor));
        CHECK(within(0.01, cursorOver(neighbor), cursor + 12.0f));

        viewAtDragStart = view;
        dragStart = cursor;
        cursor += glm::vec2(7, -4);
#include "manual/editor/panning.inc"
        CHECK(within(0.01, cursorOver(target), cursor));
    }

    // Returns what a click takes, and how many objects have their bounding boxes there. `position`
    // is in the target's pixels. After the letterbox, the cursor counts in units of
    // `pixelsPerUnit`.
    std::pair<std::optional<std::size_t>, std::size_t> click(glm::vec2 position,
                                                             float pixelsPerUnit = 1) {
        cursorInWindow = position * (windowSize / targetSize);
#include "manual/importing/letterboxing.inc"

        imageSize /= pixelsPerUnit;
        cursor /= pixelsPerUnit;
        dragStart = cursor;
#include "manual/editor/selecting_with_a_click.inc"

#include "manual/editor/selecting_with_a_rectangle.inc"
        return {clicked, selected.size()};
    }

    // ---- The reader's own passes ----

    [[nodiscard]] gpu::Rectangle area() const {
        return {bars.x, bars.y, imagePixels.x, imagePixels.y};
    }

    // The shadow passes borrow the camera's binding, and give its bytes back as they found them.
    void drawShadowMaps() const {
        const gpu::Uniforms filled = *static_cast<const gpu::Uniforms*>(mappedUniformBuffer);
        DrawState{convention}.makeDepthMap(gpu::DepthMap::Shadows, 2048, 4);
        for (int layer = 0; layer < 4; ++layer) {
            drawLayer(layer, shadowPasses.at(std::size_t(layer)), mesh);
        }
        std::memcpy(mappedUniformBuffer, &filled, sizeof filled);
    }

    [[nodiscard]] gpu::Image drawScene(const char* vertexShader, const char* fragmentShader) const {
        return renderer().draw({.width = int(targetSize.x),
                                .height = int(targetSize.y),
                                .convention = convention,
                                .background = glm::vec4(-1),
                                .fragmentShader = fragmentShader,
                                .vertexShader = vertexShader,
                                .viewport = area()},
                               mesh);
    }

    [[nodiscard]] gpu::Image overDepth(const char* shader) const {
        return fullScreenPass(landscape.camera, shader, targetSize);
    }

    // ---- The comparison with geometry ----

    [[nodiscard]] glm::dvec2 cursorOver(glm::dvec3 point) const {
        return drawnAt(frusta::CameraMatrices{projection, view}, convention, point) *
               glm::dvec2(imageSize);
    }

    // Returns the pixels of an image that was drawn with `jitter`, but for those on an edge.
    [[nodiscard]] Samples castRays(glm::dvec2 jitter) const {
        const glm::ivec2 size = targetSize;
        Samples all;
        for (int i = 0; i < imagePixels.x * imagePixels.y; ++i) {
            const glm::ivec2 pixel(i % imagePixels.x, i / imagePixels.x);
            const glm::ivec2 texel =
                bars + glm::ivec2(pixel.x, isOpenGL ? imagePixels.y - 1 - pixel.y : pixel.y);
            const glm::dvec2 shown = glm::dvec2(pixel) + 0.5 - jitter;
            const Landscape::Hit hit = landscape.cast(shown, imagePixels);
            if (!hit.isTie) {
                const int row = isOpenGL ? size.y - 1 - texel.y : texel.y;
                all.push_back(
                    {texel, std::size_t(row) * std::size_t(size.x) + std::size_t(texel.x), hit});
            }
        }
        REQUIRE(double(all.size()) > 0.95 * imagePixels.x * imagePixels.y);
        return all;
    }

    // The scene's outline is that of the jittered image, and not that of the plain one.
    void checkJitter(const gpu::Image& image, const Samples& samples) const {
        const auto wrongPixels = [&](const Samples& assumed) {
            return std::ranges::count_if(assumed, [&](const Sample& s) {
                return s.hit.object.has_value() != (image.color[s.index].x != -1);
            });
        };
        CHECK(wrongPixels(samples) == 0);
        CHECK(wrongPixels(castRays({0, 0})) > 5);
    }

    void checkShadows(const gpu::Image& image, const Samples& samples, glm::vec4 cascadeEnds,
                      glm::vec4 texelSizes) const {
        // planesAround leaves 1% of the range to spare.
        const double spare = 0.015 * (trueShadowRange.y - trueShadowRange.x) + 0.01;
        std::array<int, 4> shadedInCascade{};
        int wrong = 0, beforeRange = 0, beyondRange = 0;
        for (const Sample& s : samples) {
            const double distance = landscape.distanceOf(s.hit.point);
            const double outsideRange =
                std::max(trueShadowRange.x - distance, distance - trueShadowRange.y);
            if (!s.hit.object || std::abs(outsideRange) < spare + s.hit.tolerance) {
                continue;
            }
            const float sunlight = image.color[s.index].x;
            const double clearance = landscape.clearanceOfShadows(s.hit);
            if (outsideRange > 0) {
                (distance < trueShadowRange.x ? beforeRange : beyondRange) += clearance < 0 ? 1 : 0;
                wrong += sunlight == 1 ? 0 : 1;
                continue;
            }
            int cascade = 0;
            while (cascade < 3 && distance >= cascadeEnds[cascade]) {
                ++cascade;
            }
            // The filter and the bias move a shadow's edge by under 3 texels. Elsewhere, anything
            // short of full sunlight is shadow acne.
            if (std::abs(clearance) > 3 * texelSizes[cascade] + s.hit.tolerance) {
                wrong += within(0.01, sunlight, clearance > 0 ? 1 : 0) ? 0 : 1;
                shadedInCascade[std::size_t(cascade)] += clearance < 0 ? 1 : 0;
            }
        }
        CHECK(wrong == 0);
        // Each part of the range, and each side of it, has ground under a beam.
        CHECK(std::min({std::ranges::min(shadedInCascade), beforeRange, beyondRange}) > 10);
    }

    void checkFog(const gpu::Image& image, const Samples& samples) const {
        int wrong = 0;
        for (const Sample& s : samples) {
            const float fog = image.color[s.index].x;
            const double clear = std::exp(-landscape.distanceOf(s.hit.point) / 100);
            const double tolerance = clear * s.hit.tolerance / 100 + 1e-6;
            wrong += (s.hit.object ? bool(within(tolerance, fog, 1 - clear)) : fog == 1) ? 0 : 1;
        }
        CHECK(wrong == 0);
    }

    void checkPositions(const gpu::Image& image, const Samples& samples) const {
        int wrong = 0;
        for (const Sample& s : samples) {
            const glm::vec3 found(image.color[s.index]);
            const glm::dvec3 expected = toEye(landscape.view, s.hit.point);
            wrong += !s.hit.object || within(s.hit.tolerance, found, expected) ? 0 : 1;
        }
        CHECK(wrong == 0);
    }

    // Each point is looked up at the center of the texel that drew it, and has that texel's depth.
    void checkLookups(const glm::mat4& textureFromEye, const gpu::Image& image,
                      const Samples& samples) const {
        const Camera& c = landscape.camera;
        int wrong = 0;
        for (const Sample& s : samples) {
            const glm::dvec3 found = ndcOf(textureFromEye, toEye(landscape.view, s.hit.point));
            const double distance = landscape.distanceOf(s.hit.point);
            const double snapping =
                std::abs(c.depthAt(distance + s.hit.tolerance) - c.depthAt(distance));
            const bool isRight = within(1e-3, glm::dvec2(found) * glm::dvec2(targetSize),
                                        glm::dvec2(s.texel) + 0.5) &&
                                 within(depthTolerance + snapping, found.z, image.depth[s.index]);
            wrong += !s.hit.object || isRight ? 0 : 1;
        }
        CHECK(wrong == 0);
    }

    // The vectors are in fractions of the viewport, so the upscalers' scale gives pixels.
    void checkMotion(const gpu::Image& image, const Samples& samples,
                     const glm::mat4& previousEyeFromWorld) const {
        const auto pixelsMovedBy = [&](glm::dvec3 point) {
            const glm::dvec2 was =
                imagePositionOf(previousCamera, toEye(previousEyeFromWorld, point));
            const glm::dvec2 is = imagePositionOf(landscape.camera, toEye(landscape.view, point));
            return (was - is) *
                   glm::dvec2(imagePixels.x, isOpenGL ? -imagePixels.y : imagePixels.y);
        };
        int wrong = 0;
        for (const Sample& s : samples) {
            const glm::dvec2 expected = pixelsMovedBy(s.hit.point);
            // Allow for `float` arithmetic, and for snapping to move the point along each axis.
            double tolerance = 0.002;
            for (int axis = 0; axis < 3; ++axis) {
                const glm::dvec3 moved = s.hit.point + s.hit.tolerance * glm::dmat3(1)[axis];
                tolerance += glm::distance(pixelsMovedBy(moved), expected);
            }
            const glm::vec2 found = glm::vec2(image.color[s.index]) * glm::vec2(imagePixels);
            wrong += !s.hit.object || within(tolerance, found, expected) ? 0 : 1;
        }
        CHECK(wrong == 0);
    }
};

} // namespace

TEST_CASE("the pages draw one frame: letterbox, jitter, shadows, motion, positions and a click",
          "[comparison_samplers]") {
    if (!deviceHasComparisonSamplers()) {
        return;
    }
    // Every convention gets both projections, and both kinds of letterbox. The shadow maps are too
    // slow to draw for every combination, so the perspective and its bars take turns.
    std::uint32_t turn = 0;
    for (const Camera& c : onDriver(allCameras({Kind::Finite}))) {
        if (c.correction == no) {
            continue; // The importing page's views have y up.
        }
        ++turn;
        bool hasSideBars = turn % 2 == 0;
        for (const Kind kind :
             {turn % 3 == 0 ? Kind::Infinite : Kind::Finite, Kind::Orthographic}) {
            Viewer viewer(settingFor(c.convention, kind), hasSideBars);
            viewer.frame = 2 + turn % 4; // These have a jitter of over a quarter of a pixel.
            CAPTURE(viewer.landscape.camera, hasSideBars, viewer.frame);
            viewer.drawFrame();
            hasSideBars = !hasSideBars;
        }
    }
}

TEST_CASE("a click takes what is drawn where boxes overlap, and nothing in the sky or in a bar") {
    for (const Kind kind : {Kind::Finite, Kind::Orthographic}) {
        Viewer viewer(settingFor(onDriver().back().convention, kind), kind == Kind::Finite);
        CAPTURE(viewer.landscape.camera);
        // These count the clicks that are also inside the box of an object that they do not take.
        std::array<int, 3> onObject{};
        int inSky = 0;
        for (int i = 0; i < 13 * 9; ++i) {
            // The cursor's whole coordinates name the pixel below and to the right of them.
            const glm::ivec2 position = glm::ivec2(viewer.windowSize) *
                                        glm::ivec2(2 * (i % 13) + 1, 2 * (i / 13) + 1) /
                                        glm::ivec2(26, 18);
            const glm::ivec2 pixel = position - viewer.bars;
            CAPTURE(pixel.x, pixel.y);
            const auto [clicked, boxes] = viewer.click(position);
            const Landscape::Hit hit = viewer.landscape.cast(glm::dvec2(pixel) + 0.5, imagePixels);
            if (pixel != glm::clamp(pixel, glm::ivec2(0), imagePixels - 1)) {
                CHECK((!clicked && boxes == 0));
            } else if (!hit.isTie) {
                CHECK(clicked == hit.object);
                if (boxes > (hit.object ? 1u : 0u)) {
                    ++(hit.object ? onObject[*hit.object] : inSky);
                }
            }
        }
        CAPTURE(onObject, inSky);
        CHECK(std::min(std::ranges::min(onObject), inSky) > 2);
    }
}

TEST_CASE("beside an edge, a click takes the pixel under the cursor at any display scale") {
    Random random;
    for (const float scale : {1.5f, 2.0f}) {
        Viewer viewer(settingFor(onDriver().back().convention, Kind::Finite), scale == 2);
        viewer.windowSize = glm::round(viewer.targetSize / scale);
        const auto hitAt = [&](glm::ivec2 pixel) {
            return viewer.landscape.cast(glm::dvec2(pixel) + 0.5, imagePixels);
        };
        for (int clicks = 0; clicks < 60;) {
            const glm::ivec2 pixel{random.between(0, imagePixels.x),
                                   random.between(0, imagePixels.y)};
            const Landscape::Hit hit = hitAt(pixel);
            if (hit.isTie || hitAt(pixel - 1).object == hitAt(pixel + 1).object) {
                continue;
            }
            const glm::vec2 position =
                glm::dvec2(pixel + viewer.bars) + 0.5 + glm::dvec2(random.inCube(0.49));
            CAPTURE(scale, position.x, position.y);
            CHECK(viewer.click(position, ++clicks % 2 == 0 ? scale : 1).first == hit.object);
        }
    }
}
