// Runs the driver tests on Vulkan, which supports every clip space: y up (as in Direct3D, Metal and
// WebGPU) through a negative viewport height, and -1..1 depth through VK_EXT_depth_clip_control.

#include "manual.hpp"
#include "shadow_scenes.hpp"

#include "support/world.hpp"

#include <frusta/frustum.hpp>

#include <glm/ext/matrix_clip_space.hpp>

using namespace test;

namespace {

// Returns perspective cameras whose matrices have y up, in each depth convention and handedness.
std::vector<Camera> yUpCameras() {
    std::vector<Camera> cameras = onDriver(allCameras({Kind::Finite}));
    std::erase_if(cameras, [](const Camera& c) { return c.convention.clipY != frusta::ClipY::Up; });
    return cameras;
}

// Returns the convention of a viewport of positive height, with the camera's depth and handedness.
frusta::Convention positiveViewport(const Camera& c) {
    frusta::Convention convention = c.convention;
    convention.clipY = frusta::ClipY::Down;
    return convention;
}

// Returns the number of the nearest panel of the room that a world-space ray hits, or 0 for none.
int panelHitBy(const frusta::Ray& ray, const Camera& c, const glm::mat4& view) {
    const glm::dvec3 origin = toEye(view, ray.origin), direction = toEye(view, ray.direction, 0);
    int number = 0, hit = 0;
    double nearest = c.farPlane;
    for (const Panel& panel : roomPanels) {
        ++number;
        const glm::dvec3 point =
            origin + (c.forward() * panel.distance - origin.z) / direction.z * direction;
        const glm::dvec2 at = imagePositionOf(c, point) * glm::dvec2(width, height);
        if (at == glm::clamp(at, panel.topLeft, panel.bottomRight) && panel.distance < nearest) {
            nearest = panel.distance;
            hit = number;
        }
    }
    return hit;
}

// Returns the indices that the compute shader of docs/culling.md keeps, in order.
std::vector<std::uint32_t> keptByShader(std::array<glm::vec4, 6> planes,
                                        std::vector<glm::vec4> spheres) {
    const std::size_t groups = (spheres.size() + 63) / 64;
    std::vector<std::uint32_t> countAndIndices(1 + spheres.size());
    renderer().compute("culling.culling_in_a_compute_shader.comp", std::uint32_t(groups),
                       {std::as_writable_bytes(std::span(planes)),
                        std::as_writable_bytes(std::span(spheres)),
                        std::as_writable_bytes(std::span(countAndIndices))});
    const auto first = countAndIndices.begin() + 1;
    std::vector<std::uint32_t> kept(first, first + countAndIndices[0]);
    std::ranges::sort(kept);
    return kept;
}

// The README's first call, and its call for reverse-Z.
struct Readme : docs::Context {
    void pasteFirstCall() {
#include "manual/README/frusta.inc"
    }
    void pasteReverseZ() {
#include "manual/README/reverse_z.inc"
    }
};

// Returns the README's camera, as its text describes it.
Camera readmeCamera(frusta::Convention convention, Kind kind) {
    const double top = 0.1 * std::tan(glm::radians(30.0)), right = top * 16 / 9;
    return {convention, yes, kind, -right, right, -top, top, 0.1, 100};
}

} // namespace

std::unique_ptr<gpu::Renderer> test::makeRenderer() {
    return gpu::makeVulkanRenderer(gpu::Purpose::Test);
}

bool test::driverSupports(frusta::Convention convention) {
    return convention.depthRange == frusta::DepthRange::ZeroToOne ||
           deviceHas(renderer().capabilities().hasDepthClipControl, "VK_EXT_depth_clip_control");
}

frusta::PixelOrigin test::fragmentOrigin() {
    return frusta::PixelOrigin::TopLeft;
}

TEST_CASE("the README's first call draws rightly in a pipeline that clears depth to 1") {
    const Camera c = readmeCamera(frusta::vulkan, Kind::Finite);
    Readme readme{readerOf(c)};
    readme.pasteFirstCall();
    checkDrawsRoom(c, readme.view, {width, height, frusta::vulkan});
}

TEST_CASE("the README's reverse-Z draws rightly with the state that it names, and only with that") {
    const Camera c = readmeCamera(frusta::vulkan.reversedZ(), Kind::Infinite);
    Readme readme{readerOf(c)};
    readme.pasteReverseZ();
    std::memcpy(renderer().uniformBuffer(), &readme.uniforms, sizeof readme.uniforms);
    checkDrawsRoom(c, readme.view, {width, height, c.convention});

    // With the usual state, far covers near wherever two panels overlap.
    const gpu::Image withUsualState = drawRoom(c, readme.view, {width, height, frusta::vulkan});
    CHECK(difference(withUsualState, expectedImage(c, roomPanels)).pixels == 8 * 6 + 7 * 7);
}

TEST_CASE("with depth clip control, Vulkan draws a matrix for -1..1, and not one for 0..1",
          "[depth_clip_control]") {
    const Camera c{{frusta::ClipY::Down, frusta::DepthRange::MinusOneToOne}};
    if (!driverSupports(c.convention)) {
        return;
    }
    const gpu::Image expected = expectedImage(c, testCard(c));
    checkSame(drawTestCard(c, c.projection()), expected);
    CHECK_FALSE(
        difference(drawTestCard(c, Camera{frusta::vulkan}.projection()), expected).isNone());
}

TEST_CASE("the test card detects the common recipe of negating [1][1] in glm's OpenGL matrix") {
    Camera camera;
    const auto recipeError = [&] {
        glm::mat4 recipe(glm::frustumRH_NO(camera.left, camera.right, camera.bottom, camera.top,
                                           camera.nearPlane, camera.farPlane));
        recipe[1][1] *= -1;
        return difference(drawTestCard(camera, recipe), expectedImage(camera, testCard(camera)));
    };
    // With an asymmetric frustum, the image shifts.
    CHECK(recipeError().pixels > 500);

    // With a symmetric one it is upright, but the near plane has moved out to 2nf / (f + n) = 3.3.
    // That clips the 6 x 8 panel at 2.0002 and the 12 x 10 one at 2.8, and every depth is wrong.
    camera.bottom = -camera.top;
    const Difference symmetric = recipeError();
    CHECK(symmetric.pixels == 6 * 8 + 12 * 10);
    CHECK(symmetric.depth > 0.1);
}

TEST_CASE("a flipped viewport, passed as it is, picks the surface that is drawn at each pixel") {
    // Under a y-up convention, the renderer gives Vulkan this rectangle with a negative height.
    const gpu::Rectangle area{7, 5, width, height};
    const frusta::Viewport flipped{7, 5 + height, width, -height};
    const glm::mat4 view = viewFrom<float>();
    for (const Camera& c : yUpCameras()) {
        CAPTURE(c);
        const gpu::Uniforms uniforms{c.projection(), view};
        std::memcpy(renderer().uniformBuffer(), &uniforms, sizeof uniforms);
        const gpu::Image image = drawRoom(
            c, view, {.width = 80, .height = 70, .convention = c.convention, .viewport = area});

        const frusta::Projector picker(c.projection(), view, flipped, c.convention);
        int wrong = 0;
        for (int i = 0; i < image.width * image.height; ++i) {
            const int x = i % image.width, y = i / image.width;
            const frusta::Ray ray = picker.ray({x + 0.5, y + 0.5});
            wrong += panelHitBy(ray, c, view) == panelAt(image, x, y) ? 0 : 1;
        }
        CHECK(wrong == 0);
        CHECK(panelsIn(image) == std::set{0, 1, 2, 3});
    }
}

TEST_CASE("with a y-up matrix and a positive viewport, only textureFromClip takes y down",
          "[comparison_samplers]") {
    if (!deviceHasComparisonSamplers()) {
        return;
    }
    constexpr auto firstRow = frusta::PixelOrigin::TopLeft;
    for (const Camera& c : yUpCameras()) {
        CAPTURE(c);
        // The image is upside down, so counterclockwise fronts are drawn clockwise.
        Stage stage(c);
        stage.state = {.convention = positiveViewport(c), .hasClockwiseFronts = true};
        stage.textureFromClip = frusta::textureFromClip(positiveViewport(c), firstRow);
        const frusta::CascadeCamera sun = stage.fit(stage.view);
        const ShadowCounts counts = stage.count(sun);
        CAPTURE(counts);
        CHECK(counts.matchesRayCasting());

        // A y-down cascade has the opposite winding to the scene, so the casters are culled.
        const frusta::CascadeCamera yDownSun =
            frusta::cascadeCamera(c.projection(), stage.view, positiveViewport(c),
                                  {stage.light, 3, 9, Stage::resolution, 30});
        CHECK(stage.count(yDownSun).shaded == 0);

        // A y-up lookup reads the map upside down.
        stage.textureFromClip = frusta::textureFromClip(c.convention, firstRow);
        CHECK(stage.count(sun).wrong > 100);
    }
}

TEST_CASE("with a y-up matrix and a positive viewport, cube faces take the usual Vulkan state") {
    for (Camera c : yUpCameras()) {
        c.nearPlane = 0.5;
        c.farPlane = 20;
        CAPTURE(c);
        const auto wrongWith = [&](frusta::Convention convention, bool hasClockwiseFronts) {
            frusta::CubeOptions options = c.complete(frusta::CubeOptions{probe});
            options.convention = convention;
            return wrongDirections(
                c, {positiveViewport(c), hasClockwiseFronts}, [&](frusta::CubeFace face) {
                    frusta::CubeFaceCamera camera =
                        frusta::cubeFaceCamera(face, frusta::PixelOrigin::TopLeft, options);
                    camera.isMirrored = false; // Draw with exactly the front face that was given.
                    return camera;
                });
        };
        // The scene's fronts are clockwise here. So in a right-handed world the faces keep the
        // scene's front face, although they are mirrored.
        const bool isRightHanded = c.convention.handedness == frusta::Handedness::Right;
        CHECK(wrongWith(positiveViewport(c), isRightHanded) == 0);
        CHECK(wrongWith(positiveViewport(c), !isRightHanded) == width * height);
        // With the matrix's own y-up convention, neither front face gives the right cube.
        CHECK(wrongWith(c.convention, true) > 2000);
        CHECK(wrongWith(c.convention, false) > 2000);
    }
}

TEST_CASE("the manual's compute shader keeps what visibleSpheres keeps, but for grazing spheres") {
    Random random;
    for (const Camera& base : randomCameras(random)) {
        const Camera c = inUnit(base, random.logBetween(1e-3, 1e3));
        CAPTURE(c);
        const glm::mat4 view = anyView<float>(random, c.farPlane);
        const frusta::Frustum frustum(c.projection(), view, c.convention);
        // The last workgroup is not full.
        std::vector<glm::vec4> spheres(1000);
        for (glm::vec4& sphere : spheres) {
            const double distance = random.logBetween(c.nearPlane / 2, 2 * c.farPlane);
            const double u = random.between(-0.5, 1.5), v = random.between(-0.5, 1.5);
            const glm::dvec3 center = c.pointAt(u, v, distance);
            const double sign = random.bits() % 2 == 0 ? 1 : -1;
            sphere = {toWorld(view, center), sign * c.nearPlane * random.between(0.1, 0.4)};
        }

        std::vector<std::uint32_t> onCpu(spheres.size());
        onCpu.resize(frustum.visibleSpheres(spheres.data(), spheres.size(), onCpu.data()));
        const std::vector<std::uint32_t> onGpu = keptByShader(frustum.planes(), spheres);
        CHECK((onCpu.size() > 50 && onCpu.size() < 600));
        CHECK(std::ranges::includes(onCpu, onGpu));

        // Whatever the shader alone culls is within the rounding margin, which is greatest at the
        // far plane.
        std::vector<std::uint32_t> onlyOnCpu;
        std::ranges::set_difference(onCpu, onGpu, std::back_inserter(onlyOnCpu));
        CHECK(onlyOnCpu.size() <= 3);
        for (const std::uint32_t index : onlyOnCpu) {
            const glm::vec4 sphere = spheres[index];
            const float smaller = std::max(std::abs(sphere.w) - float(1e-3 * c.farPlane), 0.0f);
            CHECK_FALSE(frustum.intersectsSphere(sphere, smaller));
        }
    }
}

// This test is hidden and run separately, because every other run must have no validation error.
TEST_CASE("a validation error fails the draw", "[.][provoke]") {
    const Camera camera;
    const gpu::Pass pass{.width = width, .height = height, .fragmentShader = "faulty.frag"};
    CHECK_THROWS_AS(draw(camera.projection(), pass, meshOf(camera, testCard(camera))),
                    std::runtime_error);
}
