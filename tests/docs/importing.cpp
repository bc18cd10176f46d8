// Runs the functions of docs/importing.md.
#include "docs_importing.hpp"

#include "docs/scenes.hpp"

using namespace test;

TEST_CASE("a glTF camera draws the frustum that its properties describe") {
    Random random;
    for (const Scene& scene : allScenes(random, 0)) {
        Camera c = scene.camera;
        if (c.correction == no || c.convention.handedness == frusta::Handedness::Left) {
            continue; // A glTF camera has y up, and looks along -z.
        }
        CAPTURE(scene);
        const auto yfov = rounded<float>(random.between(0.1, 2.5));
        const auto aspect = rounded<float>(random.logBetween(0.3, 3));
        const auto znear = float(c.nearPlane);
        const float zfar = c.kind == Kind::Infinite ? 0 : float(c.farPlane);
        c.top = rounded<float>(c.nearPlane * std::tan(yfov / 2.0));
        c.right = rounded<float>(c.top * aspect);
        c.bottom = -c.top;
        c.left = -c.right;

        const auto checkCorners = [&](const glm::mat4& projection) {
            for (std::size_t i = 0; i < 8; ++i) {
                const double u = double(i & 1), v = double(i >> 1 & 1);
                const double distance = i < 4 ? c.nearPlane : c.farPlane;
                CHECK(within(2e-6, ndcOf(projection, c.pointAt(u, v, distance)),
                             c.ndcAt(u, v, distance)));
            }
        };
        if (c.isPerspective()) {
            checkCorners(gltfPerspective(yfov, aspect, znear, zfar, 7, c.convention));
            checkCorners(gltfPerspective(yfov, 0, znear, zfar, aspect, c.convention));
        } else {
            // xmag and ymag are half the width and height, and znear may be 0.
            c.nearPlane = 0;
            checkCorners(gltfOrthographic(float(c.right), float(c.top), 0, zfar, c.convention));
        }
    }
}

TEST_CASE("a letterbox is centered, as large as it can be, and stretches nothing") {
    Random random;
    for (int round = 0; round < 500; ++round) {
        const glm::vec2 window{int(random.between(200, 4000)), int(random.between(200, 4000))};
        const auto aspect = rounded<float>(random.logBetween(0.3, 3));
        CAPTURE(window.x, window.y, aspect);
        const frusta::Viewport viewport = letterboxed(aspect, window);
        const glm::vec2 corner(viewport.x, viewport.y), size(viewport.width, viewport.height);
        CHECK(corner == glm::round(corner));
        CHECK(2.0f * corner + size == window);
        CHECK(std::min(corner.x, corner.y) == 0);

        // A square that faces the camera is drawn as a square, to within the bars' rounding.
        const double rounding = 1.01 / std::min(size.x, size.y);
        for (const glm::mat4& projection :
             {gltfPerspective(0.7f, aspect, 0.1f, 0, window.x / window.y, frusta::vulkan),
              gltfOrthographic(3 * aspect, 3, 0, 10, frusta::vulkan)}) {
            const glm::dvec2 sides = glm::dvec2(ndcOf(projection, {1, -1, -5})) * glm::dvec2(size);
            CHECK(within(rounding, sides.x / sides.y, 1));
        }
    }
}

TEST_CASE("a negative xmag or ymag gets the same letterbox") {
    const frusta::Viewport viewport = letterboxed(-1.5f, {1600, 800});
    CHECK(glm::vec4(viewport.x, viewport.y, viewport.width, viewport.height) ==
          glm::vec4(200, 0, 1200, 800));
}

TEST_CASE("the letterbox of a minimized window is empty, and not negative") {
    for (const glm::vec2 window : {glm::vec2(0, 0), {1921, 0}, {1920, 0}, {0, 1081}}) {
        const frusta::Viewport viewport = letterboxed(1.5f, window);
        CHECK(std::min(viewport.width, viewport.height) == 0);
    }
}

TEST_CASE("a glTF camera with no aspect ratio of its own fills the window") {
    const frusta::Viewport viewport = letterboxed(0, {1279, 720});
    CHECK(glm::vec4(viewport.x, viewport.y, viewport.width, viewport.height) ==
          glm::vec4(0, 0, 1279, 720));
}

TEST_CASE("Blender's default camera has its scales at 16:9") {
    const glm::mat4 projection = blenderProjection({}, 16 / 9.0f, frusta::openGL);
    CHECK(within(1e-6, glm::vec2(projection[0][0], projection[1][1]),
                 glm::dvec2(50 / 18.0, 50 / 18.0 * 16 / 9)));
}

TEST_CASE("Blender's aspect ratio includes that of its pixels") {
    // At 1440 x 1080 with 2:1 pixels, the sensor's 36 mm span an image 2880 wide and 1080 tall.
    const glm::mat4 projection = blenderProjection({}, 1440 * 2 / 1080.0f, frusta::openGL);
    CHECK(within(1e-4, projection[1][1], 7.4074));
}

TEST_CASE("each sensor fit and shift draws what Blender does, in wide and tall images") {
    struct Case {
        bool isOrthographic;
        BlenderCamera::SensorFit fit;
        float aspectRatio;
        glm::dvec4 blenders; // The x and y scales, and then the x and y offsets.
    };
    // These are from Object.calc_matrix_camera in Blender 3.4.1, at 1920 x 1080 and 900 x 1200.
    const float wide = 1920 / 1080.0f, tall = 900 / 1200.0f;
    const Case cases[] = {
        {false, BlenderCamera::Auto, wide, {2.1875, 3.888889, 0.2, -0.888889}},
        {false, BlenderCamera::Auto, tall, {2.916667, 2.1875, 0.2666667, -0.5}},
        {false, BlenderCamera::Horizontal, wide, {2.1875, 3.888889, 0.2, -0.888889}},
        {false, BlenderCamera::Horizontal, tall, {2.1875, 1.640625, 0.2, -0.375}},
        {false, BlenderCamera::Vertical, wide, {2.128378, 3.783784, 0.1125, -0.5}},
        {false, BlenderCamera::Vertical, tall, {5.045045, 3.783784, 0.2666667, -0.5}},
        {true, BlenderCamera::Auto, wide, {0.2857143, 0.5079365, -0.2, 0.8888889}},
        {true, BlenderCamera::Auto, tall, {0.3809524, 0.2857143, -0.2666667, 0.5}},
        {true, BlenderCamera::Horizontal, wide, {0.2857143, 0.5079365, -0.2, 0.8888889}},
        {true, BlenderCamera::Horizontal, tall, {0.2857143, 0.2142857, -0.2, 0.375}},
        {true, BlenderCamera::Vertical, wide, {0.1607143, 0.2857143, -0.1125, 0.5}},
        {true, BlenderCamera::Vertical, tall, {0.3809524, 0.2857143, -0.2666667, 0.5}},
    };
    for (const Case& known : cases) {
        const BlenderCamera camera{
            known.fit, known.isOrthographic, 35, 32, 18.5f, 7, 0.1f, -0.25f, 2, 10};
        for (const Camera& c :
             allCameras({known.isOrthographic ? Kind::Orthographic : Kind::Finite})) {
            if (c.correction == no || c.convention.handedness == frusta::Handedness::Left) {
                continue;
            }
            CAPTURE(c, known.fit, known.aspectRatio);
            const glm::mat4 projection = blenderProjection(camera, known.aspectRatio, c.convention);
            for (const glm::dvec3& point : {glm::dvec3(0.5, -1, -2), glm::dvec3(-2, 1, -10)}) {
                // Blender's matrix is OpenGL's. A perspective's offsets multiply z, and w is -z.
                const glm::dvec2 scaled = glm::dvec2(known.blenders) * glm::dvec2(point);
                const glm::dvec2 offset(known.blenders.z, known.blenders.w);
                const glm::dvec2 ndc =
                    c.isPerspective() ? scaled / -point.z - offset : scaled + offset;
                CHECK(within(2e-6, ndcOf(projection, point),
                             c.ndcAt((1 + ndc.x) / 2, (1 - ndc.y) / 2, -point.z)));
            }
        }
    }
}

TEST_CASE("a node under any scale gives a rigid view, along its -z and with its +y upright") {
    Random random;
    for (int round = 0; round < 1000; ++round) {
        // A parent stretches and mirrors each axis, and the node is rotated within it.
        const double size = random.logBetween(1e-30, 1e30);
        const auto stretch = [&] {
            return random.withEitherSign(size * random.logBetween(0.2, 5));
        };
        const glm::dmat4 parent = anyView<double>(random, 1e4);
        const glm::dvec3 scale{stretch(), stretch(), stretch()};
        const glm::mat4 node(glm::scale(parent, scale) * anyView<double>(random, 0));
        CAPTURE(round);

        const glm::mat4 view = viewOfNode(node);
        const glm::dmat3 axes(view);
        CHECK(within(1e-5, glm::dmat4(axes * glm::transpose(axes)), glm::dmat4(1)));
        CHECK(within(1e-5, glm::determinant(axes), 1));
        CHECK(within(1e-2, toEye(view, glm::dvec3(node[3])), glm::dvec3(0)));
        CHECK(within(1e-5, axes * glm::normalize(glm::dvec3(node[2])), glm::dvec3(0, 0, 1)));
        const glm::dvec3 up = axes * glm::normalize(glm::dvec3(node[1]));
        CHECK((std::abs(up.x) < 1e-5 && up.y > 0));
    }
}

TEST_CASE("a node's own scale, or a mirror across its x, leaves its view as it was") {
    const glm::mat4 view = viewFrom<float>();
    for (const glm::vec3& scale : {glm::vec3(0.01f), glm::vec3(2, 1, 1), glm::vec3(-1, 1, 1)}) {
        CHECK(within(1e-5, viewOfNode(glm::scale(glm::inverse(view), scale)), view));
    }
}

TEST_CASE("a node that is mirrored along z looks backward, and along y is upside down") {
    const auto scaled = [](glm::vec3 scale) { return glm::scale(glm::mat4(1), scale); };
    CHECK(within(1e-7, viewOfNode(scaled({1, 1, -1})), scaled({-1, 1, -1})));
    CHECK(within(1e-7, viewOfNode(scaled({1, -1, 1})), scaled({-1, -1, 1})));
}
