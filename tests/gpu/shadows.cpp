// Tests shadows.hpp with real cube maps and shadow maps, read through the driver's own samplers.

#include "shadow_scenes.hpp"

#include <frusta/frustum.hpp>
#include <frusta/shadows.hpp>

using namespace frusta;
using namespace test;

TEST_CASE("a cube map shows what lies in each direction") {
    for (Camera c : onDriver(allPerspectives())) {
        c.nearPlane = 0.5;
        c.farPlane = 20;
        CAPTURE(c);
        const auto right = [&](CubeFace face) {
            return cubeFaceCamera(face, fragmentOrigin(), c.complete(CubeOptions{probe}));
        };
        CHECK(wrongDirections(c, {c.convention}, right) == 0);
    }
}

TEST_CASE("a cube map is wrong with the opposite first row, or with isMirrored inverted") {
    const Camera c =
        onDriver({{vulkan, yes, Kind::Infinite}, {openGL, yes, Kind::Infinite}}).front();
    const CubeOptions options = c.complete(CubeOptions{probe});
    const auto otherRow = opposite(fragmentOrigin());
    CHECK(wrongDirections(c, {c.convention}, [&](CubeFace face) {
              return cubeFaceCamera(face, otherRow, options);
          }) > 2000);
    CHECK(wrongDirections(c, {c.convention}, [&](CubeFace face) {
              CubeFaceCamera camera = cubeFaceCamera(face, fragmentOrigin(), options);
              camera.isMirrored = !camera.isMirrored;
              return camera;
          }) == width * height);
}

TEST_CASE("a caster outside the view frustum casts its shadow where ray casting predicts",
          "[comparison_samplers]") {
    if (!deviceHasComparisonSamplers()) {
        return;
    }
    for (const Camera& c : onDriver()) {
        CAPTURE(c);
        const Stage stage(c);
        REQUIRE_FALSE(
            Frustum(c.projection(), stage.view, c.convention)
                .intersectsSphere(stage.board.center, float(1.2 * glm::length(stage.board.a))));
        const ShadowCounts counts = stage.count(stage.fit(stage.view));
        CAPTURE(counts);
        CHECK(counts.matchesRayCasting());
    }
    const Stage stage(onDriver().front());
    CHECK(std::ranges::all_of(stage.shade(stage.fit(stage.view, 0)).color,
                              [](glm::vec4 pixel) { return pixel.w == 1; }));
}

TEST_CASE("a caster in front of a cascade needs both withoutNearPlane and depth clamping",
          "[depth_clamp]") {
    if (!deviceHas(renderer().capabilities().hasDepthClamp, "depth clamping") ||
        !deviceHasComparisonSamplers()) {
        return;
    }
    for (const Camera& c : onDriver()) {
        CAPTURE(c);
        Stage stage(c);
        const CascadeCamera sun = stage.fit(stage.view, /*reach=*/0);
        const auto countWith = [&](const Frustum<float>& frustum, bool clampsDepth) {
            const float radius = float(glm::length(stage.board.a + stage.board.b));
            stage.drawsBoard = frustum.intersectsSphere(stage.board.center, radius);
            stage.state.clampsDepth = clampsDepth;
            return stage.count(sun);
        };
        const Frustum plain(sun.projection, sun.view, c.convention);
        const ShadowCounts counts = countWith(plain.withoutNearPlane(), /*clampsDepth=*/true);
        CAPTURE(counts);
        CHECK(counts.matchesRayCasting());
        // The plain frustum culls the board. Without depth clamping, the near plane clips it.
        CHECK(countWith(plain, /*clampsDepth=*/true).shaded == 0);
        CHECK(countWith(plain.withoutNearPlane(), /*clampsDepth=*/false).shaded == 0);
    }
}

TEST_CASE("a shadow's edge does not shimmer as the camera moves and rotates",
          "[comparison_samplers]") {
    if (!deviceHasComparisonSamplers()) {
        return;
    }
    // The filter's weights are multiples of this. A lookup has four, and each may be off by one.
    const float weightStep = std::ldexp(1.0f, -std::min(renderer().capabilities().subtexelBits, 8));
    Random random;
    for (const Camera& c : onDriver()) {
        if (c.correction == no) {
            continue; // The correction only changes signs before the fit, and the test is slow.
        }
        CAPTURE(c);
        const Stage stage(c);
        const gpu::Image first = stage.shade(stage.fit(stage.view));
        // Only the camera that the cascade is fitted to moves, so a pixel always shows the same
        // point. The points near the shadow stay inside the slice.
        const auto change = [&](const CascadeCamera& sun) {
            const gpu::Image image = stage.shade(sun);
            float largest = 0;
            for (std::size_t i = 0; i < image.color.size(); ++i) {
                if (stage.board.clearance(image.color[i]) < 2 * sun.texelSize) {
                    largest = std::max(largest, std::abs(image.color[i].w - first.color[i].w));
                }
            }
            return largest;
        };
        float snapped = 0, unsnapped = 0;
        for (int step = 0; step < 3; ++step) {
            const glm::vec3 axis = random.inCube(1), shift = random.inCube(0.3);
            const glm::mat4 pose =
                glm::translate(glm::rotate(glm::mat4(1), 0.05f, axis), shift) * stage.view;
            CascadeCamera sun = stage.fit(pose);
            snapped = std::max(snapped, change(sun));

            // For comparison, undo the texel snapping: center a map of the same size on the slice.
            glm::vec3 center(0);
            for (const glm::vec3& corner :
                 frustumCorners(c.projection(), pose, c.convention, 3, 9)) {
                center += corner / 8.0f;
            }
            const glm::vec3 ndcOffset = ndcOf(sun.projection * sun.view, center);
            sun.projection =
                glm::translate(glm::mat4(1), {-ndcOffset.x, -ndcOffset.y, 0}) * sun.projection;
            unsnapped = std::max(unsnapped, change(sun));
        }
        CHECK(snapped < 5 * weightStep);
        CHECK(unsnapped > 0.5f);
    }
}
