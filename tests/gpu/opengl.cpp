// Runs the driver tests on OpenGL. Its clip space has y up, with -1..1 depth by default and 0..1
// depth through glClipControl.

#include "manual.hpp"
#include "reconstruction.hpp"
#include "shadow_scenes.hpp"

#include <epoxy/gl.h>

using namespace test;

std::unique_ptr<gpu::Renderer> test::makeRenderer() {
    return gpu::makeOpenGLRenderer();
}

bool test::driverSupports(frusta::Convention convention) {
    return convention.clipY == frusta::ClipY::Up;
}

frusta::PixelOrigin test::fragmentOrigin() {
    return frusta::PixelOrigin::BottomLeft;
}

TEST_CASE("the matrices match the driver's own glFrustum and glOrtho") {
    renderer();
    glMatrixMode(GL_PROJECTION);
    Random random;
    for (int round = 0; round < 200; ++round) {
        const Camera c = reshaped(
            {frusta::openGL, yes, round % 2 == 0 ? Kind::Finite : Kind::Orthographic}, random);
        CAPTURE(c);
        glLoadIdentity();
        (c.isPerspective() ? glFrustum : glOrtho)(c.left, c.right, c.bottom, c.top, c.nearPlane,
                                                  c.farPlane);
        glm::mat4 drivers(0);
        glGetFloatv(GL_PROJECTION_MATRIX, &drivers[0].x);
        const glm::mat4 ours = c.projection();
        for (int i = 0; i < 16; ++i) {
            // The driver works in float, and rounds a few times.
            const double expected = drivers[i / 4][i % 4];
            CHECK(within(3e-7 * std::abs(expected), ours[i / 4][i % 4], expected));
        }
    }
}

TEST_CASE("the manual's reverse-Z for OpenGL has the convention that its state needs") {
    // Start from the default state.
    drawTestCard(Camera{frusta::openGL}, glm::mat4(1));
#include "manual/depth/reverse_z_in_opengl.inc"

    // The renderer sets its state from a convention, so make that from what the block has set.
    GLint origin = 0, depthMode = 0, depthTest = 0;
    GLfloat clearDepth = 1;
    glGetIntegerv(GL_CLIP_ORIGIN, &origin);
    glGetIntegerv(GL_CLIP_DEPTH_MODE, &depthMode);
    glGetIntegerv(GL_DEPTH_FUNC, &depthTest);
    glGetFloatv(GL_DEPTH_CLEAR_VALUE, &clearDepth);
    REQUIRE((origin == GL_LOWER_LEFT && depthMode == GL_ZERO_TO_ONE));
    REQUIRE((depthTest == GL_GEQUAL && clearDepth == 0));
    const Camera drawn{frusta::openGL.zeroToOne().reversedZ(), yes, Kind::Infinite};

    const glm::mat4 projection = Camera{convention, yes, Kind::Infinite}.projection();
    checkSame(drawTestCard(drawn, projection), expectedImage(drawn, testCard(drawn)));
}

TEST_CASE("under clip control, reverse-Z without zeroToOne() clips beyond twice the near plane") {
    const Camera drawn{frusta::openGL.zeroToOne().reversedZ(), yes, Kind::Infinite};
    const glm::mat4 projection =
        Camera{frusta::openGL.reversedZ(), yes, Kind::Infinite}.projection();
    const gpu::Mesh mesh =
        meshOf(drawn, {dotAt(0, 1.99 * drawn.nearPlane), dotAt(1, 2.01 * drawn.nearPlane)});
    CHECK(panelsIn(draw(projection, {width, height, drawn.convention}, mesh)) == std::set{0, 1});
}

TEST_CASE("the test card detects a matrix built for the wrong clip space") {
    const Camera camera{frusta::openGL};
    const gpu::Image expected = expectedImage(camera, testCard(camera));
    for (const frusta::Convention wrong : {frusta::vulkan, frusta::direct3D}) {
        CHECK_FALSE(
            difference(drawTestCard(camera, Camera{wrong}.projection()), expected).isNone());
    }
}

TEST_CASE("OpenGL's preset reconstructs positions, with and without clip control") {
    for (const frusta::Convention preset :
         {frusta::openGL, frusta::openGL.zeroToOne(), frusta::openGL.zeroToOne().reversedZ()}) {
        checkReconstruction(Camera{preset});
    }
}

TEST_CASE("with GL_UPPER_LEFT, positions are reconstructed once firstRow is TopLeft") {
    for (Camera c : onDriver()) {
        c.convention.firstRow = frusta::PixelOrigin::TopLeft;
        checkReconstruction(c, /*hasUpperLeftOrigin=*/true);
    }
}

TEST_CASE("with GL_UPPER_LEFT, a shadow map's first row is the top one") {
    for (const Camera& c : onDriver(allCameras({Kind::Finite}))) {
        CAPTURE(c);
        Stage stage(c);
        stage.state.hasUpperLeftOrigin = true;
        const auto countWith = [&](frusta::PixelOrigin firstRow) {
            stage.textureFromClip = frusta::textureFromClip(c.convention, firstRow);
            return stage.count(stage.fit(stage.view));
        };
        const ShadowCounts counts = countWith(frusta::PixelOrigin::TopLeft);
        CAPTURE(counts);
        CHECK(counts.matchesRayCasting());
        CHECK(countWith(frusta::PixelOrigin::BottomLeft).wrong > 100);
    }
}

TEST_CASE("with GL_UPPER_LEFT, a cube face's first row is the top one") {
    for (Camera c : onDriver(allCameras({Kind::Finite}))) {
        c.nearPlane = 0.5;
        c.farPlane = 20;
        CAPTURE(c);
        const auto wrongWith = [&](frusta::PixelOrigin firstRow) {
            const DrawState state{.convention = c.convention, .hasUpperLeftOrigin = true};
            return wrongDirections(c, state, [&](frusta::CubeFace face) {
                return frusta::cubeFaceCamera(face, firstRow,
                                              c.complete(frusta::CubeOptions{probe}));
            });
        };
        CHECK(wrongWith(frusta::PixelOrigin::TopLeft) == 0);
        CHECK(wrongWith(frusta::PixelOrigin::BottomLeft) > 2000);
    }
}
