// Runs the functions of docs/recipes.md, in every convention and from millimeters to kilometers.
#include "docs_recipes.hpp"

#include "docs/context.hpp"
#include "docs/scenes.hpp"

using namespace test;
using frusta::CameraMatrices, frusta::Convention;

// ---- cameraFromMatrix ---------------------------------------------------------------------------

TEST_CASE("a 3 x 4 matrix of any scale and sign keeps its pixels, distances and planes") {
    Random random;
    for (const Scene& scene : allScenes(random, 1000, {Kind::Finite, Kind::Infinite})) {
        const Camera& c = scene.camera;
        const glm::dvec2 size{random.between(100, 4000), random.between(100, 4000)};
        const double focal = size.x * random.logBetween(0.3, 10);
        const double skew = random.bits() % 2 == 0 ? 0 : focal * random.between(0.02, 0.05);
        const glm::dvec2 center{size.x * random.between(0, 1), size.y * random.between(0, 1)};
        const glm::dmat3 k(focal, 0, 0, skew, focal * random.between(0.8, 1.2), 0, center.x,
                           center.y, 1);
        // OpenCV's camera frame is right-handed, so a left-handed world needs a reflection.
        const bool isLeftHanded = c.convention.handedness == frusta::Handedness::Left;
        const glm::dmat4 pose =
            glm::scale(anyView<double>(random, 1000 * c.nearPlane), {isLeftHanded ? -1 : 1, 1, 1});
        const double factor = random.withEitherSign(random.logBetween(1e-9, 1e9));
        CAPTURE(scene, focal, skew, factor);

        const double farPlane = c.kind == Kind::Infinite ? frusta::infiniteFar : c.farPlane;
        const auto camera = cameraFromMatrix(factor * k * glm::dmat4x3(pose), size, c.nearPlane,
                                             farPlane, c.convention);
        for (const double distance : {c.nearPlane, 1.5 * c.nearPlane, c.farPlane}) {
            const glm::dvec2 pixel{size.x * random.between(0, 1), size.y * random.between(0, 1)};
            const glm::dvec3 inCamera = glm::inverse(k) * glm::dvec3(pixel, 1) * distance;
            const glm::dvec3 world = toWorld(pose, inCamera);
            // OpenCV counts from the first pixel's center.
            CHECK(within(1e-5, drawnAt(camera, c.convention, world) * size, pixel + 0.5));

            const glm::dvec3 inEye = toEye(camera.view, world);
            CHECK(within(1e-8 * distance, inEye,
                         inCamera * glm::dvec3(1, -1, isLeftHanded ? 1 : -1)));
            CHECK(within(1e-8, ndcOf(camera.projection, inEye).z, c.ndcAt(0, 0, distance).z));
        }
    }
}

TEST_CASE("the page's camera from OpenCV draws a point where its rows put it") {
    for (const docs::Context& context : docs::everyApi()) {
        CAPTURE(context.api);
        const Convention convention = context.convention;
#include "manual/recipes/a_3_4_camera_matrix.inc"
        // The rows give (4400, 2000, 8) for this point, and OpenCV counts from a pixel's center.
        const glm::dvec3 point(3, -1, 3);
        CHECK(isDrawn({calibrated.projection, calibrated.view}, convention, point));
        CHECK(within(1e-9, drawnAt(calibrated, convention, point) * glm::dvec2(800, 600),
                     glm::dvec2(550.5, 250.5)));
    }
}

TEST_CASE("a left-handed simulator's camera looks backward only under a right-handed convention") {
    const glm::dmat4x3 matrix =
        glm::transpose(glm::dmat3x4(400, 400, 0, 0, 300, 0, -400, 0, 1, 0, 0, 0));
    const glm::dvec3 point(10, 2, 1); // The rows give (4800, 2600, 10).
    const auto pixelUnder = [&](Convention convention) {
        const auto camera = cameraFromMatrix(matrix, {800, 600}, 0.1, 100, convention);
        return frusta::Projector(camera.projection, camera.view, {0, 0, 800, 600}, convention)
            .project(point);
    };
    CHECK(within(1e-9, glm::dvec2(pixelUnder(frusta::vulkan.leftHanded()).value()),
                 glm::dvec2(480.5, 260.5)));
    CHECK_FALSE(pixelUnder(frusta::vulkan));
}

TEST_CASE("a singular 3 x 4 matrix gives zero matrices") {
    const glm::dvec4 x(700, 0, 600, 45), y(0, 700, 170, 0);
    // The last is an affine camera, whose eye is at infinity.
    for (const glm::dmat3x4& rows :
         {glm::dmat3x4(0), glm::dmat3x4(x, y, x + y), glm::dmat3x4(x, y, glm::dvec4(0, 0, 0, 1))}) {
        const auto camera =
            cameraFromMatrix(glm::transpose(rows), {800, 600}, 0.1, 100, frusta::vulkan);
        CHECK(within(0, camera.projection, glm::dmat4(0)));
        CHECK(within(0, camera.view, glm::dmat4(0)));
    }
}

// ---- A draw distance, and stereo ----------------------------------------------------------------

TEST_CASE("a draw distance culls just beyond itself, and leaves the sides where they were") {
    Random random;
    for (const Scene& scene : allScenes(random, 100, {Kind::Infinite})) {
        const Camera& c = scene.camera;
        const auto distance = rounded<float>(c.nearPlane * random.logBetween(100, 1e7));
        CAPTURE(scene, distance);
        const auto frustum = frustumUpTo(distance, c.projection(), scene.view, c.convention);
        const auto keeps = [&](double u, double v, double fraction) {
            return frustum.intersectsSphere(scene.worldAt(u, v, fraction * distance), 0);
        };
        for (const double edge : {0, 1}) {
            const double outside = edge == 0 ? -0.001 : 1.001;
            CHECK((keeps(edge, 0, 1) && keeps(edge, 1, 1)));
            CHECK_FALSE(keeps(edge, 0.5, 1.0001));
            CHECK_FALSE(keeps(outside, 0.5, 0.9));
            CHECK_FALSE(keeps(0.5, outside, 0.9));
        }
    }
}

TEST_CASE("a stereo eye has the parallax of similar triangles, and none vertically") {
    Random random;
    for (const Scene& scene : allScenes(random, 10, {Kind::Finite, Kind::Infinite})) {
        const Camera& c = scene.camera;
        const auto offset = rounded<float>(c.nearPlane * random.between(-1, 1));
        const auto convergence = rounded<float>(c.nearPlane * random.logBetween(1, 100));
        CAPTURE(scene, offset, convergence);
        const CameraMatrices eye =
            stereoEye(offset, convergence, c.projection(), scene.view, c.convention);
        for (const double distance : {double(convergence), c.nearPlane, c.farPlane}) {
            const double u = random.between(0, 1), v = random.between(0, 1);
            const double parallax =
                offset * c.nearPlane * (1.0 / convergence - 1 / distance) / (c.right - c.left);
            CHECK(within(1e-5, drawnAt(eye, c.convention, scene.worldAt(u, v, distance)),
                         glm::dvec2(u + parallax, v)));
        }
    }
}

namespace {

// Two eyes that mirror each other. Each is rotated outward by `cant` radians.
struct Headset {
    std::array<Scene, 2> eyes;

    Headset(const Scene& head, double separation, double cant) : eyes{head, head} {
        eyes[1].camera.left = -head.camera.right;
        eyes[1].camera.right = -head.camera.left;
        for (std::size_t i = 0; i < eyes.size(); ++i) {
            const double side = i == 0 ? -1 : 1;
            const glm::dmat4 rotation =
                glm::rotate(glm::dmat4(1), -side * head.camera.forward() * cant, {0, 1, 0});
            eyes[i].view =
                glm::translate(rotation, {-side * separation / 2, 0, 0}) * glm::dmat4(head.view);
        }
    }

    [[nodiscard]] frusta::Frustum<> frustum(float drawDistance) const {
        return frustumAroundBoth({eyes[0].camera.projection(), eyes[0].view},
                                 {eyes[1].camera.projection(), eyes[1].view}, drawDistance,
                                 eyes[0].camera.convention);
    }

    // Checks the corners of both eyes' frusta. Everything that they see lies between those.
    void checkKeptBy(const frusta::Frustum<>& both, double drawDistance) const {
        for (const Scene& eye : eyes) {
            for (std::size_t i = 0; i < 8; ++i) {
                const glm::dvec3 corner =
                    cornerOf(eye.camera, i, eye.camera.nearPlane, drawDistance);
                CHECK(both.intersectsSphere(toWorld(eye.view, corner), 0));
            }
        }
    }
};

// Returns the camera with other edges, which are given as tangents.
Camera withTangents(Camera c, double left, double right, double bottom, double top) {
    c.left = rounded<float>(left * c.nearPlane);
    c.right = rounded<float>(right * c.nearPlane);
    c.bottom = rounded<float>(bottom * c.nearPlane);
    c.top = rounded<float>(top * c.nearPlane);
    return c;
}

} // namespace

TEST_CASE("one frustum keeps all that either eye sees, and is no wider than the two") {
    Random random;
    for (Scene head : allScenes(random, 1e4, {Kind::Finite, Kind::Infinite})) {
        // The fields of view run from a monitor's to a headset's. A third of the pairs are
        // parallel.
        const double scale = random.logBetween(0.2, 1.5);
        const auto tangent = [&] { return scale * random.between(0.7, 1.3); };
        const double outer = tangent(), inner = tangent(), down = tangent(), up = tangent();
        const double cant = random.bits() % 3 == 0 ? 0 : random.between(0, 0.25);
        const Camera c = head.camera = withTangents(head.camera, -outer, inner, -down, up);
        const double separation = c.nearPlane * random.between(0, 2);
        const auto drawDistance = rounded<float>(c.nearPlane * random.logBetween(1e3, 1e6));
        CAPTURE(head, cant, separation, drawDistance);

        const Headset headset(head, separation, cant);
        const frusta::Frustum<> both = headset.frustum(drawDistance);
        headset.checkKeptBy(both, drawDistance);

        // In the head's axes, an eye's outer edge is its least advanced and its inner edge its
        // most.
        const double widest = std::tan(std::max(std::atan(outer) + cant, std::atan(inner) - cant));
        const double least = std::cos(cant) - outer * std::sin(cant);
        const double most = std::cos(cant) + inner * std::sin(cant);
        const auto keeps = [&](double x, double y, double distance) {
            const glm::dvec3 inHead = distance * glm::dvec3(x, c.up() * y, c.forward());
            return both.intersectsSphere(toWorld(head.view, inHead), 0);
        };
        const double halfway = drawDistance / 2.0;
        CHECK_FALSE(keeps(-1.05 * widest, 0, halfway));
        CHECK_FALSE(keeps(1.05 * widest, 0, halfway));
        CHECK_FALSE(keeps(0, -1.05 * down / least, halfway));
        CHECK_FALSE(keeps(0, 1.05 * up / least, halfway));
        CHECK_FALSE(keeps(0, 0, 1.001 * most * drawDistance));
        CHECK_FALSE(keeps(0, 0, 0.8 * least * c.nearPlane));
    }
}

TEST_CASE("one frustum serves displays that are canted by 5 degrees, but not a span of 180") {
    for (Camera c : allCameras({Kind::Infinite})) {
        c.nearPlane = 0.0625;
        const Scene head{withTangents(c, -1.28, 1.26, -1.41, 1.41), viewFrom<float>(), 1};
        CAPTURE(head);
        const glm::vec3 behind = head.worldAt(0.5, 0.5, -1);

        const Headset canted(head, 0.064, glm::radians(5.0));
        canted.checkKeptBy(canted.frustum(500), 500);
        CHECK_FALSE(canted.frustum(500).intersectsSphere(behind, 0));

        // The outer edges are 52 degrees from each eye's axis.
        CHECK(Headset(head, 0.064, glm::radians(39.0)).frustum(500).intersectsSphere(behind, 0));
    }
}

TEST_CASE("the frustum around eyes that are not plain perspectives keeps everything") {
    const Camera c, orthographic{.kind = Kind::Orthographic};
    const CameraMatrices good{c.projection(), glm::mat4(1)};
    for (const glm::mat4& projection :
         {glm::mat4(0), orthographic.projection(), obliqueProjection<float>(c)}) {
        const CameraMatrices odd{projection, glm::mat4(1)};
        CHECK(frustumAroundBoth(good, odd, 50, c.convention).intersectsSphere({0, 0, 99}, 0));
        CHECK(frustumAroundBoth(odd, good, 50, c.convention).intersectsSphere({0, 0, 99}, 0));
    }
}

TEST_CASE("a NaN never passes through a recipe in silence", "[nonfinite]") {
    const Camera c;
    const glm::mat4 projection = c.projection(), view = viewFrom<float>(), badView(notANumber);

    CHECK(within(0, cameraFromMatrix(glm::dmat4x3(badView), {8, 6}, 1, 9, c.convention).view,
                 glm::dmat4(0)));
    const CameraMatrices good{projection, view}, bad{projection, badView};
    const glm::vec3 behind = toWorld(view, c.pointAt(0.5, 0.5, -1));
    CHECK(frustumAroundBoth(good, bad, 50, c.convention).intersectsSphere(behind, 0));
    CHECK(frustumAroundBoth(bad, good, 50, c.convention).intersectsSphere(behind, 0));
    CHECK_THROWS_AS(frustumAroundBoth(good, good, notANumber, c.convention),
                    frusta::InvalidArgument);
}

// ---- Recipes in pixels --------------------------------------------------------------------------

TEST_CASE("a fragment lies in its cluster, whose bounds are those of its corners") {
    constexpr int slices = 24;
    const glm::dvec2 grid(16, 9);
    Random random;
    for (const Scene& scene : allScenes(random, 0)) {
        const Camera& c = scene.camera;
        CAPTURE(scene);
        const auto first = float(c.nearPlane), last = float(c.farPlane);
        const frusta::Projector tiles(c.projection(), glm::mat4(1), {0, 0, 16, 9}, c.convention);
        for (int round = 0; round < 5; ++round) {
            const glm::dvec2 position{random.between(0, 1), random.between(0, 1)};
            const glm::dvec2 tile = glm::floor(position * grid);
            const auto distance = rounded<float>(random.logBetween(first, last));
            const int slice = sliceAt(distance, slices, first, last);
            const float from = frusta::cascadeSplit(slice, slices, first, last, 1.0);
            const float to = frusta::cascadeSplit(slice + 1, slices, first, last, 1.0);
            const auto [low, high] = clusterBounds(tiles, tile, from, to);

            const double rounding = 1e-6 * coordinateSize(c, glm::mat4(1), to);
            const glm::dvec3 point = c.pointAt(position.x, position.y, distance);
            CHECK(within(rounding, glm::clamp(point, glm::dvec3(low), glm::dvec3(high)), point));

            glm::dvec3 least = point, greatest = point;
            for (const glm::vec3& corner : Box{{tile, from}, {tile + 1.0, to}}.corners()) {
                const glm::dvec3 inEye = c.pointAt(corner.x / grid.x, corner.y / grid.y, corner.z);
                least = glm::min(least, inEye);
                greatest = glm::max(greatest, inEye);
            }
            CHECK(within(rounding, low, least));
            CHECK(within(rounding, high, greatest));
        }
        CHECK(sliceAt(-first, slices, first, last) == 0);
        CHECK(sliceAt(frusta::infiniteFar, slices, first, last) == slices - 1);
    }
}

TEST_CASE("sliceAt throws for planes that have no logarithmic slices") {
    CHECK_THROWS_AS(sliceAt(5, 24, 0.1f, frusta::infiniteFar), frusta::InvalidArgument);
    CHECK_THROWS_AS(sliceAt(5, 24, 0, 100), frusta::InvalidArgument);
    CHECK_THROWS_AS(sliceAt(5, 24, -1, 100), frusta::InvalidArgument);
    CHECK_THROWS_AS(sliceAt(5, 24, 100, 100), frusta::InvalidArgument);
    CHECK_THROWS_AS(sliceAt(5, 0, 0.1f, 100), frusta::InvalidArgument);
}

TEST_CASE("sliceAt gives an index within the slices, whatever the distance and their number") {
    // Each of these slices spans a factor of 10, although far / near does not fit in a float.
    CHECK(sliceAt(5, 40, 1e-20f, 1e20f) == 20);
    CHECK(sliceAt(50, 1, 0.1f, 100) == 0);
}

TEST_CASE("sliceAt gives the first slice for a NaN", "[nonfinite]") {
    CHECK(sliceAt(notANumber, 24, 0.1f, 100) == 0);
}

TEST_CASE("a pixel and a range give back the point that was seen") {
    Random random;
    for (const Scene& scene : allScenes(random, 1000)) {
        const Camera& c = scene.camera;
        CAPTURE(scene);
        const double u = random.between(0, 1), v = random.between(0, 1);
        const double distance = random.logBetween(c.nearPlane, c.farPlane);
        const frusta::Projector projector(c.projection(), scene.view, {0, 0, 640, 480},
                                          c.convention);
        const double range = c.isPerspective() ? glm::length(c.pointAt(u, v, distance)) : distance;
        const glm::vec3 point = pointAtRange(projector, toWorld(scene.view, glm::dvec3(0)),
                                             {640 * u, 480 * v}, float(range));
        CHECK(within(1e-6 * coordinateSize(c, scene.view, distance), point,
                     scene.worldAt(u, v, distance)));
    }
}

TEST_CASE("through a pre-rotated viewport, a point is drawn where the rotated screen shows it") {
    using frusta::SurfaceRotation;
    const glm::dvec2 screen(2400, 1080);
    const frusta::Viewport area{100, 250, 900, 600, 0.25f, 0.75f};
    const frusta::Viewport flippedArea{100, 850, 900, -600, 0.25f, 0.75f};
    Random random;
    for (const Scene& scene : allScenes(random, 0)) {
        const Camera& c = scene.camera;
        const double u = random.between(0, 1), v = random.between(0, 1);
        const glm::dvec2 seen(area.x + u * area.width, area.y + v * area.height);
        // Rotating clockwise by 90 degrees takes the top left corner to the top right.
        for (const auto& [rotation, expected] :
             {std::pair(SurfaceRotation::Identity, seen),
              {SurfaceRotation::Rotate90, {screen.y - seen.y, seen.x}},
              {SurfaceRotation::Rotate180, screen - seen},
              {SurfaceRotation::Rotate270, {seen.y, screen.x - seen.x}}}) {
            const int quarters = int(rotation);
            CAPTURE(scene, quarters);
            const frusta::Viewport rotated = preRotatedRectangle(area, screen, rotation);
            const CameraMatrices camera{frusta::preRotated(c.projection(), rotation, c.convention),
                                        glm::mat4(1)};
            const glm::dvec2 fraction = drawnAt(camera, c.convention, c.pointAt(u, v, c.farPlane));
            const glm::dvec2 pixel = glm::dvec2(rotated.x, rotated.y) +
                                     fraction * glm::dvec2(rotated.width, rotated.height);
            CHECK(within(1e-3, pixel, expected));
            CHECK((rotated.minDepth == area.minDepth && rotated.maxDepth == area.maxDepth));

            // Vulkan's flipped viewport covers the same pixels, and is still flipped afterwards.
            const frusta::Viewport flipped = preRotatedRectangle(flippedArea, screen, rotation);
            CHECK((flipped.x == rotated.x && flipped.width == rotated.width));
            CHECK((flipped.y == rotated.y + rotated.height && flipped.height == -rotated.height));
            CHECK((flipped.minDepth == area.minDepth && flipped.maxDepth == area.maxDepth));
        }
    }
}
