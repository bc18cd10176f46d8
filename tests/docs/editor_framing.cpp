// Runs the functions of docs/editor.md that frame a scene, in every convention and from millimeters
// to kilometers.
#include "docs_editor.hpp"

#include "docs/scenes.hpp"

using namespace test;
using frusta::CameraMatrices;

namespace {

// Returns the distances at which depth reaches its two ends. An infinite far plane gives
// infiniteFar.
glm::dvec2 planesOf(const glm::mat4& projection, const Camera& c) {
    const glm::dmat4 byRows = glm::transpose(projection);
    glm::dvec2 distances;
    for (int i = 0; i < 2; ++i) {
        const glm::dvec4 plane = byRows[2] - std::round(i == 0 ? c.nearZ() : c.farZ()) * byRows[3];
        distances[i] = plane.z == 0 ? frusta::infiniteFar : -c.forward() * plane.w / plane.z;
    }
    return distances;
}

// Returns a symmetric camera with a field of view in degrees, at 16:9.
Camera withFieldOfView(Camera c, double degrees) {
    c.top = rounded<float>(c.nearPlane * std::tan(glm::radians(degrees / 2)));
    c.right = rounded<float>(c.top * 16 / 9);
    c.bottom = -c.top;
    c.left = -c.right;
    return c;
}

} // namespace

// ---- zoomedToFit --------------------------------------------------------------------------------

TEST_CASE("zooming to fit centers the box, and its outermost corner reaches `fill`") {
    Random random;
    for (const Scene& scene : allScenes(random, 1000)) {
        const Camera& c = scene.camera;
        for (const double viewScale : {1.0, 0.01}) {
            // The box may be far too large or too small for the camera's planes.
            const double size = c.nearPlane * random.logBetween(1e-3, 1e5);
            const Box box = boxAround(random, random.inCube(size * 10), size);
            const glm::mat4 view = glm::scale(scene.view, glm::vec3(float(viewScale)));
            const auto fill = rounded<float>(random.between(0.3, 0.99));
            const CameraMatrices fit =
                zoomedToFit(box.low, box.high, c.projection(), view, c.convention, fill);
            CAPTURE(scene, size, viewScale);
            CHECK(within(1e-3, filledBy(box, fit, c.convention), fill));
            const glm::dvec3 center = (glm::dvec3(box.low) + glm::dvec3(box.high)) / 2.0;
            CHECK(within(1e-4, drawnAt(fit, c.convention, center), glm::dvec2(0.5)));
            CHECK(c.forward() * toEye(fit.view, center).z > 0);

            // The rotation stays, and the x and y scales change by one positive factor, which is 1
            // for a perspective.
            CHECK(glm::mat3(fit.view) == glm::mat3(view));
            const double zoom = fit.projection[0][0] / c.projection()[0][0];
            CHECK(within(1e-6 * zoom, fit.projection[1][1] / c.projection()[1][1], zoom));
            CHECK((c.isPerspective() ? std::abs(zoom - 1) < 1e-6 : zoom > 0));
        }
    }
}

TEST_CASE("zooming to fit moves a plane only if it would clip the box") {
    Random random;
    std::array<int, 4> counts{}; // The near plane stayed or moved, and the far one did.
    for (const Scene& scene : allScenes(random, 1)) {
        const Camera& c = scene.camera;
        for (int round = 0; round < 5; ++round) {
            const double size = c.nearPlane * random.logBetween(0.03, 100);
            const Box box = boxAround(random, random.inCube(size), size);
            const CameraMatrices fit =
                zoomedToFit(box.low, box.high, c.projection(), scene.view, c.convention);
            CAPTURE(scene, round);
            (void)filledBy(box, fit, c.convention);
            double nearest = frusta::infiniteFar, farthest = 0;
            for (const glm::vec3& corner : box.corners()) {
                nearest = std::min(nearest, c.forward() * toEye(fit.view, corner).z);
                farthest = std::max(farthest, c.forward() * toEye(fit.view, corner).z);
            }
            const glm::dvec2 was = planesOf(c.projection(), c), now = planesOf(fit.projection, c);
            const double margin = 0.015 * farthest;
            if (nearest - margin > was.x) {
                ++counts[0];
                CHECK(within(1e-6 * (was.x + (c.isPerspective() ? 0 : now.y)), now.x, was.x));
            } else if (nearest < was.x) {
                ++counts[1];
                CHECK(now.x > 0.49 * nearest); // It costs little depth precision.
            }
            // A float matrix holds the far plane to about far / near times its epsilon.
            const double rounding = 1e-6 * (1 + std::min(now.y, 1e4 * now.x) / now.x);
            if (farthest + margin < was.y) {
                ++counts[2];
                CHECK(within(rounding, now.y / was.y, 1));
            } else if (farthest > was.y) {
                ++counts[3];
                CHECK(within(2 * rounding, now.y / farthest, 2));
            }
        }
    }
    CHECK(std::ranges::min(counts) > 100);
}

TEST_CASE("zooming to fit keeps the planes around a cup, and fills the image with a beam") {
    for (Camera c : allCameras({Kind::Infinite})) {
        c.nearPlane = 0.1f;
        c = withFieldOfView(c, 45);
        CAPTURE(c);
        const CameraMatrices cup = zoomedToFit(glm::vec3(0), glm::vec3(0.2f), c.projection(),
                                               viewFrom<float>(), c.convention);
        CHECK(within(1e-6, cup.projection, c.projection()));

        // The beam is seen side on, and then end on.
        for (const Box& beam : {Box{{0, 0, 0}, {20, 1, 1}}, Box{{0, 0, 0}, {1, 1, 20}}}) {
            const CameraMatrices fit =
                zoomedToFit(beam.low, beam.high, c.projection(), glm::mat4(1), c.convention);
            CHECK(within(1e-5, filledBy(beam, fit, c.convention), 0.9));
        }
    }
}

TEST_CASE("zooming to fit draws the whole box through a lens of any width") {
    Random random;
    for (const Scene& scene : allScenes(random, 1, {Kind::Finite, Kind::Infinite})) {
        for (const double degrees : {0.5, 120.0, 150.0, 170.0, 179.0}) {
            const Camera c = withFieldOfView(scene.camera, degrees);
            const double size = c.nearPlane * random.logBetween(1e-2, 1e3);
            const Box box = boxAround(random, random.inCube(size * 10), size);
            CAPTURE(c, degrees);
            const CameraMatrices fit =
                zoomedToFit(box.low, box.high, c.projection(), scene.view, c.convention);
            CHECK(filledBy(box, fit, c.convention) < 0.91);
        }
    }
}

TEST_CASE("zooming to fit frames a point as a unit cube, and a line seen end on as a rod") {
    Random random;
    for (const Scene& scene : allScenes(random, 1)) {
        Camera c = scene.camera;
        CAPTURE(scene);
        const glm::vec3 point = rounded<float>(random.inCube(10));
        const CameraMatrices onPoint =
            zoomedToFit(point, point, c.projection(), scene.view, c.convention);
        CHECK(within(1e-4, filledBy({point - 0.5f, point + 0.5f}, onPoint, c.convention), 0.9));

        c = withFieldOfView(c, 45);
        const glm::vec3 end(0, 0, c.farPlane), radius(c.farPlane / 500, c.farPlane / 500, 0);
        const CameraMatrices onLine =
            zoomedToFit(-end, end, c.projection(), glm::mat4(1), c.convention);
        CHECK(within(1e-3, filledBy({-end - radius, end + radius}, onLine, c.convention), 0.9));
    }
}

TEST_CASE("zooming to fit draws a box that is only a few floats wide") {
    Random random;
    for (const Scene& scene : allScenes(random, 1)) {
        const Camera& c = scene.camera;
        const Box box = boxAround(random, random.inCube(1e4 * scene.unit), 2e-3 * scene.unit);
        const CameraMatrices fit =
            zoomedToFit(box.low, box.high, c.projection(), scene.view, c.convention);
        CAPTURE(scene);
        for (const glm::vec3& corner : box.corners()) {
            CHECK(isDrawn(fit, c.convention, corner));
        }
    }
}

TEST_CASE("zooming to fit returns a camera that it cannot serve unchanged") {
    const Camera c;
    const glm::mat4 view = viewFrom<float>();
    const auto isUnchanged = [&](const Box& box, const glm::mat4& projection) {
        const CameraMatrices fit = zoomedToFit(box.low, box.high, projection, view, c.convention);
        return fit.projection == projection && fit.view == view;
    };
    const Box cube{glm::vec3(1), glm::vec3(2)};
    CHECK(isUnchanged(emptyBox, c.projection()));
    CHECK(isUnchanged({emptyBox.high, emptyBox.low}, c.projection()));
    CHECK(isUnchanged(cube, glm::mat4(0)));
    CHECK(isUnchanged(cube, obliqueProjection<float>(c)));
    CHECK_FALSE(isUnchanged(cube, c.projection()));
}

TEST_CASE("a NaN in a box does not reach the camera or its planes", "[nonfinite]") {
    const Camera c;
    const glm::mat4 view = viewFrom<float>(), badView(notANumber);
    const glm::vec3 low(1), high(2), badCorner(notANumber);
    const CameraMatrices fit = zoomedToFit(low, badCorner, c.projection(), view, c.convention);
    CHECK((fit.projection == c.projection() && fit.view == view));
    CHECK(zoomedToFit(low, high, c.projection(), badView, c.convention).projection ==
          c.projection());
    for (const glm::vec2& planes : {planesAround(low, badCorner, view, 1, c.convention),
                                    planesAround(low, high, badView, 1, c.convention)}) {
        CHECK((planes.x == 1 && planes.y > 1));
    }
}

// ---- planesAround -------------------------------------------------------------------------------

TEST_CASE("the planes around a box clip none of it beyond leastNear, and are tight") {
    Random random;
    int held = 0, crossing = 0, behind = 0;
    for (const Scene& scene : allScenes(random, 1000, {Kind::Finite, Kind::Orthographic})) {
        Camera c = scene.camera;
        c.correction = yes;
        for (int round = 0; round < 10; ++round) {
            const double size = c.nearPlane * random.logBetween(0.01, 100);
            const glm::dvec3 center(0, 0, c.forward() * size * random.between(-2, 4));
            const Box box = boxAround(random, toWorld(scene.view, center), size);
            // An orthographic camera's near plane may be behind it.
            const auto leastNear = float(size * (c.isPerspective() ? 0.001 : -1));
            const glm::vec2 planes =
                planesAround(box.low, box.high, scene.view, leastNear, c.convention);
            CAPTURE(scene, round, planes.x, planes.y);
            REQUIRE((leastNear <= planes.x && planes.x < planes.y));

            // This image is wide enough for only the two planes to clip.
            const double edge = c.isPerspective() ? 1e4 * planes.x : 10 * size;
            const Camera fitted{c.convention, yes,  c.kind,   -edge,   edge,
                                -edge,        edge, planes.x, planes.y};
            const double rounding = 5e-6 * (glm::length(glm::dvec3(scene.view[3])) + 10 * size);
            double nearest = frusta::infiniteFar, farthest = -nearest;
            for (const glm::vec3& corner : box.corners()) {
                const double distance = c.forward() * toEye(scene.view, corner).z;
                nearest = std::min(nearest, distance);
                farthest = std::max(farthest, distance);
                if (distance > leastNear + rounding) {
                    CHECK(isDrawn({fitted.projection(), scene.view}, c.convention, corner));
                }
            }
            if (farthest < leastNear) {
                ++behind;
                continue;
            }
            ++(nearest < leastNear ? crossing : held);
            CHECK(planes.x >= nearest - rounding);
            CHECK(planes.y <= farthest + 0.01 * (farthest - nearest) + 1.1 * rounding);
        }
    }
    CHECK(std::min({held, crossing, behind}) > 200);
}

TEST_CASE("the far plane around a box clips none of it, up to a far / near of 10,000") {
    Random random;
    for (const Scene& scene : allScenes(random, 0, {Kind::Finite})) {
        Camera c = scene.camera;
        c.correction = yes;
        const glm::vec3 farthest = c.pointAt(0.5, 0.5, c.nearPlane * random.between(5e3, 9.9e3));
        const glm::vec3 eye(0);
        const glm::vec2 planes = planesAround(glm::min(eye, farthest), glm::max(eye, farthest),
                                              glm::mat4(1), float(c.nearPlane), c.convention);
        c.farPlane = planes.y;
        CAPTURE(c);
        CHECK(isDrawn({c.projection(), glm::mat4(1)}, c.convention, farthest));
    }
}

TEST_CASE("an empty box or a point gets planes that a builder accepts") {
    for (const Box& box : {emptyBox, Box{glm::vec3(0), glm::vec3(0)}}) {
        for (const float leastNear : {-1e8f, -1.0f, 0.0f, 1e-3f, 1e8f}) {
            const glm::vec2 planes =
                planesAround(box.low, box.high, glm::mat4(1), leastNear, frusta::vulkan);
            CHECK(planes.x >= leastNear);
            CHECK(validate(frusta::OrthographicOptions{-1, 1, -1, 1, planes.x, planes.y}) ==
                  frusta::Error::Ok);
        }
    }
}

// ---- zoomedAt -----------------------------------------------------------------------------------

TEST_CASE("zooming magnifies what lies at the orbit distance, about the cursor") {
    Random random;
    for (const Scene& scene : allScenes(random, 1)) {
        const Camera& c = scene.camera;
        const glm::dvec2 size(1280, 720), atCursor = 0.5 + glm::dvec2(random.inCube(0.5));
        const auto factor = rounded<float>(random.logBetween(0.25, 4));
        const auto distance = rounded<float>(random.logBetween(c.nearPlane, c.farPlane));
        CAPTURE(scene, factor, distance);
        float orbitDistance = distance;
        const CameraMatrices zoomed = zoomedAt(atCursor * size, factor, orbitDistance, size,
                                               c.projection(), scene.view, c.convention);
        for (const glm::dvec2& offset : {glm::dvec2(0), glm::dvec2(0.2, -0.1)}) {
            const glm::vec3 point =
                scene.worldAt(atCursor.x + offset.x, atCursor.y + offset.y, distance);
            CHECK(within(2e-5, drawnAt(zoomed, c.convention, point),
                         atCursor + double(factor) * offset));
            CHECK(within(2e-5, c.forward() * toEye(zoomed.view, point).z / orbitDistance, 1));
        }
        CHECK(glm::mat3(zoomed.view) == glm::mat3(scene.view));
        CHECK(planesOf(zoomed.projection, c) == planesOf(c.projection(), c));
        CHECK(
            (c.isPerspective() ? zoomed.projection == c.projection() : orbitDistance == distance));
    }
}

TEST_CASE("zooming clips its target once a perspective's orbit distance is below its near one") {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        for (const float factor : {3.9f, 4.1f}) {
            float orbitDistance = 8; // The near plane is at 2.
            const CameraMatrices zoomed = zoomedAt({25, 75}, factor, orbitDistance, {100, 100},
                                                   c.projection(), glm::mat4(1), c.convention);
            CHECK(isDrawn(zoomed, c.convention, c.pointAt(0.25, 0.75, 8)) ==
                  (factor < 4 || !c.isPerspective()));
        }
    }
}

// ---- switchedProjection and pixelSizeAt ---------------------------------------------------------

TEST_CASE("what lies at the orbit distance keeps its place through a switch, either way") {
    Random random;
    for (const Scene& scene : allScenes(random, 1)) {
        const Camera& c = scene.camera;
        // The orbit distance may lie outside the usual planes.
        const auto distance = rounded<float>(c.nearPlane * random.logBetween(0.1, 300));
        const frusta::Radians fieldOfView{random.between(0.3, 2)};
        CAPTURE(scene, distance);
        float orbitDistance = distance;
        CameraMatrices camera{c.projection(), scene.view};
        for (const bool isPerspective : {!c.isPerspective(), c.isPerspective()}) {
            const float farPlane =
                isPerspective && c.kind == Kind::Infinite ? frusta::infiniteFar : float(c.farPlane);
            camera = switchedProjection(orbitDistance, fieldOfView, float(c.nearPlane), farPlane,
                                        camera.projection, camera.view, c.convention);
            CHECK((camera.projection[3][3] == 0) == isPerspective);
            if (isPerspective) {
                // It is centered, although the orthographic camera was not.
                CHECK(within(
                    1e-5, std::abs(camera.projection[1][1]) * std::tan(fieldOfView.value / 2), 1));
                CHECK(within(1e-6, glm::vec2(camera.projection[2]), glm::vec2(0)));
            }
            for (const glm::dvec2& position : {glm::dvec2(0.1, 0.8), glm::dvec2(0.7, 0.3)}) {
                const glm::vec3 point = scene.worldAt(position.x, position.y, distance);
                CHECK(isDrawn(camera, c.convention, point));
                CHECK(within(5e-4, drawnAt(camera, c.convention, point), position));
                CHECK(within(5e-4, c.forward() * toEye(camera.view, point).z / orbitDistance, 1));
            }
        }
    }
}

TEST_CASE("with a negative near plane, the orthographic view draws what is behind the eye") {
    for (const Camera& c : allPerspectives()) {
        CAPTURE(c);
        const glm::vec3 behind = c.pointAt(0.5, 0.5, 4) - glm::dvec3(0, 0, c.forward() * 50);
        for (const float nearPlane : {0.1f, -100.0f}) {
            float orbitDistance = 4;
            const CameraMatrices flat =
                switchedProjection(orbitDistance, frusta::Degrees{50}, nearPlane, 100,
                                   c.projection(), glm::mat4(1), c.convention);
            CHECK(isDrawn(flat, c.convention, behind) == (nearPlane < 0));
        }
    }
}

TEST_CASE("a switch keeps the size of an image a 10,000th as tall as the orbit distance") {
    for (const Camera& c : allCameras({Kind::Orthographic})) {
        CAPTURE(c);
        const auto distance = float(1e4 * (c.top - c.bottom));
        const glm::mat4 view = glm::translate(glm::mat4(1), {0, 0, float(c.forward()) * distance});
        float orbitDistance = distance;
        const CameraMatrices back = switchedProjection(orbitDistance, frusta::Degrees{50}, 0.1f,
                                                       100, c.projection(), view, c.convention);
        CHECK(within(1e-3, drawnAt(back, c.convention, c.pointAt(0, 0, 0)), glm::dvec2(0)));
        CHECK_THROWS(switchedProjection(orbitDistance, frusta::Degrees{50}, 0.1f, 100,
                                        obliqueProjection<float>(c), view, c.convention));
    }
}

TEST_CASE("switching twice gives the camera back") {
    for (const Camera& base : allPerspectives()) {
        const Camera c = withFieldOfView(base, 50);
        CAPTURE(c);
        const glm::mat4 view = viewFrom<float>();
        float orbitDistance = 4.5f;
        const CameraMatrices flat = switchedProjection(orbitDistance, frusta::Degrees{50}, 2, 10,
                                                       c.projection(), view, c.convention);
        const CameraMatrices back =
            switchedProjection(orbitDistance, frusta::Degrees{50}, 2,
                               c.kind == Kind::Infinite ? frusta::infiniteFar : 10, flat.projection,
                               flat.view, c.convention);
        CHECK(within(1e-5, back.projection, c.projection()));
        CHECK(within(1e-5, back.view, view));
        CHECK(within(1e-5, orbitDistance, 4.5));
    }
}

TEST_CASE("a pixel's size is the distance between the points that two adjacent rows see") {
    Random random;
    for (const Scene& scene : allScenes(random, 0)) {
        const Camera& c = scene.camera;
        CAPTURE(scene);
        const auto distance = rounded<float>(random.logBetween(c.nearPlane, c.farPlane));
        const double expected =
            glm::distance(c.pointAt(0, 0, distance), c.pointAt(0, 1.0 / 720, distance));
        CHECK(within(1e-6 * expected, pixelSizeAt(distance, c.projection(), 720), expected));
        CHECK((pixelSizeAt(-distance, c.projection(), 720) < 0) == c.isPerspective());

        // After a rotation by 90 degrees, the swapchain's 1280 rows are the image's columns.
        const glm::mat4 rotated =
            frusta::preRotated(c.projection(), frusta::SurfaceRotation::Rotate90, c.convention);
        const double across =
            glm::distance(c.pointAt(0, 0, distance), c.pointAt(1.0 / 1280, 0, distance));
        CHECK(within(1e-6 * across, pixelSizeAt(distance, rotated, 1280), across));
    }
}
