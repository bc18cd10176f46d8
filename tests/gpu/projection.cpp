// Tests the core builders on a driver, by comparing the test card with its reference image.
#include "driver.hpp"

using namespace frusta;
using namespace test;

TEST_CASE("the driver draws exactly the pixels and depths that geometry predicts") {
    for (const Camera& camera : onDriver()) {
        CAPTURE(camera);
        const gpu::Image image = drawTestCard(camera, camera.projection());
        checkSame(image, expectedImage(camera, testCard(camera)));

        // Panel 5 faces away and panel 7 is too near, so neither is ever drawn. Panels 9, 10 and
        // the sky (11) are drawn only with an infinite far plane.
        CHECK(panelsIn(image) == (camera.kind == Kind::Infinite
                                      ? std::set{0, 1, 2, 3, 4, 6, 8, 9, 10, 11}
                                      : std::set{0, 1, 2, 3, 4, 6, 8}));
    }
}

TEST_CASE("a symmetric perspective gives an upright image with or without post-view correction") {
    for (Camera camera : onDriver(allPerspectives())) {
        // tan 45 degrees = 1, so the top edge's height equals the near plane's distance.
        camera.top = camera.nearPlane;
        camera.right = camera.top * 1.5;
        camera.bottom = -camera.top;
        camera.left = -camera.right;
        CAPTURE(camera);
        const glm::mat4 p = perspective(camera.complete(PerspectiveOptions{Degrees{90}, 1.5f}));
        checkSame(drawTestCard(camera, p), expectedImage(camera, testCard(camera)));
    }
}

TEST_CASE("an orthographic projection with the default planes draws a sprite at z = 0") {
    const std::vector<Panel> sprite{{{5.3, 4.3}, {17.3, 30.3}, 0}};
    for (const Camera& base : onDriver(allCameras({Kind::Orthographic}))) {
        // Eye space is in pixels, with y down. Camera measures its edges upward.
        const Camera camera{
            base.convention, base.correction, base.kind, 0, width, base.up() * height, 0, -1, 100};
        CAPTURE(camera);
        const glm::mat4 p = orthographic({.left = 0,
                                          .right = width,
                                          .bottom = height,
                                          .top = 0,
                                          .applyPostViewCorrection = camera.correction,
                                          .convention = camera.convention});
        const gpu::Image image =
            draw(p, {width, height, camera.convention}, meshOf(camera, sprite));
        checkSame(image, expectedImage(camera, sprite));
        CHECK(panelsIn(image) == std::set{0, 1});
    }
}

TEST_CASE("swapping two edges mirrors the image and reverses the winding") {
    for (const Camera& camera : onDriver()) {
        Camera mirror = camera;
        std::swap(mirror.left, mirror.right);
        CAPTURE(mirror);
        std::vector<Panel> panels = testCard(camera);
        for (Panel& p : panels) {
            p = {{width - p.bottomRight.x, p.topLeft.y},
                 {width - p.topLeft.x, p.bottomRight.y},
                 p.distance,
                 !p.showsItsBack};
        }
        checkSame(drawTestCard(camera, mirror.projection()), expectedImage(mirror, panels));
    }
}

TEST_CASE("the test card detects the wrong front face and the wrong multiplication order") {
    for (const Camera& camera : onDriver()) {
        CAPTURE(camera);
        CHECK(drawsTestCard(camera, {}));
        CHECK_FALSE(drawsTestCard(camera, {.hasClockwiseFronts = true}));
        CHECK_FALSE(drawsTestCard(camera, {.vertexShader = "backwards.vert"}));
    }
}
