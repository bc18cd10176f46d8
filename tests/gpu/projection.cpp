#include "driver.hpp"

using namespace frusta;
using namespace test;

TEST_CASE("the driver draws exactly the pixels and depths that geometry gives") {
    for (const Camera& camera : onDriver()) {
        CAPTURE(camera);
        const gpu::Image image = drawTestCard(camera, camera.projection());
        checkSame(image, expectedPicture(camera, testCard(camera)));

        // Never the one that faces away (5) or is too near (7); 9, 10 and the sky are too far.
        CHECK(panelsIn(image) == (camera.kind == Kind::Infinite
                                      ? std::set{0, 1, 2, 3, 4, 6, 8, 9, 10, 11}
                                      : std::set{0, 1, 2, 3, 4, 6, 8}));
    }
}

TEST_CASE("a field of view gives an upright picture with either correction") {
    for (Camera camera : onDriver(allPerspectives())) {
        // tan 45 degrees = 1, so the top edge is as high as the near plane is far.
        camera.top = camera.nearPlane;
        camera.right = camera.top * 1.5;
        camera.bottom = -camera.top;
        camera.left = -camera.right;
        CAPTURE(camera);
        const glm::mat4 p = perspective(camera.complete(PerspectiveOptions{Degrees{90}, 1.5f}));
        checkSame(drawTestCard(camera, p), expectedPicture(camera, testCard(camera)));
    }
}

TEST_CASE("swapped edges mirror the picture, and so turn the winding") {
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
        checkSame(drawTestCard(camera, mirror.projection()), expectedPicture(mirror, panels));
    }
}

TEST_CASE("the wrong front face, and the wrong order of multiplication, are caught") {
    for (const Camera& camera : onDriver()) {
        CAPTURE(camera);
        CHECK(drawsTestCard(camera, {}));
        CHECK_FALSE(drawsTestCard(camera, {.hasClockwiseFronts = true}));
        CHECK_FALSE(drawsTestCard(camera, {.vertexShader = "backwards.vert"}));
    }
}
