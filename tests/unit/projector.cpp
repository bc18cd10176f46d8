// Tests projector.hpp: projecting and unprojecting single points, and pick rays.
#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/projector.hpp>

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_projection.hpp>

using namespace frusta;
using namespace test;

namespace {

const std::array viewports{
    Viewport{.width = 64, .height = 48},
    Viewport{10, -7, 50, 30, 0.25f, 0.75f, PixelOrigin::BottomLeft},
    Viewport{3, 5, 20, 40, 1, 0},
};

glm::dvec3 pixelAt(const Viewport& v, double across, double down, double depth) {
    return {v.x + across * v.width,
            v.y + (v.origin == PixelOrigin::TopLeft ? down : 1 - down) * v.height,
            glm::mix(double(v.minDepth), double(v.maxDepth), depth)};
}

} // namespace

TEMPLATE_TEST_CASE("project, unproject and ray agree with geometry", "", float, double) {
    using Vec = Vec3<TestType>;
    const auto view = viewFrom<TestType>();
    const double limit = 20 * tolerance<TestType>;
    Random random;
    for (const Camera& c : withMirrors()) {
        for (const Viewport& viewport : viewports) {
            const double u = random.between(-0.2, 1.2), v = random.between(-0.2, 1.2);
            const double d = random.between(1.5, 11);
            CAPTURE(c, viewport.x, u, v, d);
            const auto p = c.projection<TestType>();
            const Projector projector(p, view, viewport, c.convention);
            const Vec world = toWorld(view, c.pointAt(u, v, d));
            const Vec pixel(pixelAt(viewport, u, v, c.depthAt(d)));

            CHECK(within(limit, projector.project(world).value(), pixel));
            CHECK(within(limit, projector.unproject(pixel).value(), world));
            CHECK(within(limit, ndcOf(eyeFromFragment(p, viewport, c.convention), pixel),
                         c.pointAt(u, v, d)));

            const auto ray = projector.ray(pixel);
            const Vec onNear = toWorld(view, c.pointAt(u, v, c.nearPlane));
            const Vec onFar = toWorld(view, c.pointAt(u, v, c.farPlane));
            CHECK(within(limit, ray.origin, onNear));
            CHECK(within(tolerance<TestType>, ray.direction, glm::normalize(onFar - onNear)));
        }
    }
}

TEMPLATE_TEST_CASE("a fragment's row counts from the bottom if the convention or the viewport says "
                   "so, and a Projector's only if the viewport does",
                   "", float, double) {
    const double limit = 20 * tolerance<TestType>;
    for (Camera c : allCameras()) {
        c.convention.firstRow = PixelOrigin::BottomLeft;
        const auto p = c.projection<TestType>();
        const glm::dvec3 point = c.pointAt(0.2, 0.3, 5);
        for (const Viewport& viewport : viewports) {
            CAPTURE(c, viewport.x);
            Viewport fromBottom = viewport;
            fromBottom.origin = PixelOrigin::BottomLeft;
            const glm::dvec3 fragment = pixelAt(fromBottom, 0.2, 0.3, c.depthAt(5));
            CHECK(
                within(limit, ndcOf(eyeFromFragment(p, viewport, c.convention), fragment), point));
            CHECK(within(limit, Projector(p, viewport, c.convention).project(point).value(),
                         pixelAt(viewport, 0.2, 0.3, c.depthAt(5))));
        }
    }
}

TEMPLATE_TEST_CASE("under a y-up convention, a flipped viewport gives the results of its rectangle",
                   "", float, double) {
    using T = TestType;
    const double limit = 20 * tolerance<T>;
    const Viewport rectangle{10, 20, 64, 48}, flipped{10, 68, 64, -48};
    const auto view = viewFrom<T>();
    for (const Camera& c : allCameras()) {
        if (c.convention.clipY == ClipY::Down) {
            continue;
        }
        CAPTURE(c);
        const auto p = c.projection<T>();
        const Projector projector(p, view, flipped, c.convention);
        // This is the center of the top left pixel in an image of 2 by 2.
        const glm::dvec3 inEye = c.pointAt(0.25, 0.25, 5);
        const Vec3<T> world = toWorld(view, inEye);
        const Vec3<T> pixel(pixelAt(rectangle, 0.25, 0.25, c.depthAt(5)));

        CHECK(within(limit, projector.project(world).value(), pixel));
        CHECK(within(limit, projector.unproject(pixel).value(), world));
        CHECK(within(limit, projector.pointAt(pixel, 5).value(), world));
        CHECK(within(limit, ndcOf(eyeFromFragment(p, flipped, c.convention), pixel), inEye));

        const auto bounds = projector.boundsOfSphere(world, 100).value();
        CHECK(within(0, glm::dvec4(bounds.low, bounds.high), glm::dvec4(10, 20, 74, 68)));

        const std::array<T, 4> depths{pixel.z, pixel.z, pixel.z, pixel.z};
        std::array<Vec3<T>, 4> points{};
        projector.unprojectImage(depths.data(), 2, 2, points.data());
        CHECK(within(limit, points[0], world));
    }
}

TEMPLATE_TEST_CASE("rays start on the near plane when it is oblique", "", float, double) {
    const auto view = viewFrom<TestType>();
    const double limit = 20 * tolerance<TestType>;
    for (const Camera& c : withMirrors()) {
        CAPTURE(c);
        const Projector projector(obliqueProjection<TestType>(c), view, {.width = 64, .height = 48},
                                  c.convention);
        const auto world = toWorld(view, c.pointAt(0.25, 0.75, 7));
        const auto pixel = projector.project(world).value();
        CHECK(within(limit, glm::dvec2(pixel), glm::dvec2(16, 36)));
        CHECK(within(limit, projector.unproject(pixel).value(), world));

        const auto ray = projector.ray({16, 36});
        CHECK(within(limit, glm::dot(tiltedPlane(c), glm::dvec4(toEye(view, ray.origin), 1)), 0));
        CHECK(within(limit, ray.direction, glm::normalize(world - ray.origin)));
        if (c.isPerspective()) {
            // Far outside the viewport, a ray never meets the plane, and starts at the eye.
            const auto missing = projector.ray({c.left < c.right ? -640 : 640, 36});
            CHECK(within(limit, missing.origin, glm::dvec3(3, -2, 5)));
            CHECK(c.forward() * toEye(view, missing.direction, 0).z > 0);
        }
    }
}

TEST_CASE("Projector agrees with glm::project on glm's matrices") {
    const glm::dmat4 view = glm::lookAt(glm::dvec3(4, 3, 9), glm::dvec3(0), glm::dvec3(0, 1, 0));
    const glm::dvec3 world(1, -2, 0.5);
    const glm::dvec4 area(10, 20, 640, 480);
    const Viewport viewport{10, 20, 640, 480, 0, 1, PixelOrigin::BottomLeft};
    for (const glm::dmat4& p :
         {glm::frustumRH_NO(-1., 3., -2., 1., 2., 50.), glm::infinitePerspectiveRH(1., 1.5, 0.1),
          glm::orthoRH_NO(-4., 5., -3., 6., -2., 50.)}) {
        const glm::dvec3 expected = glm::projectNO(world, view, p, area);
        // A caller who has only the view-projection matrix can still use it.
        for (const auto& projector : {Projector(p, view, viewport, openGL),
                                      Projector(p * view, glm::dmat4(1), viewport, openGL)}) {
            CHECK(within(1e-10, projector.project(world).value(), expected));
            CHECK(within(1e-10, projector.unproject(expected).value(), world));
            const auto ray = projector.ray(expected);
            CHECK(within(1e-10, ray.direction, glm::normalize(world - ray.origin)));
        }
    }
}

TEMPLATE_TEST_CASE("project has no value behind the eye, and unproject has none at infinity", "",
                   float, double) {
    for (const Camera& c : allCameras()) {
        for (const Viewport& viewport : viewports) {
            CAPTURE(c, viewport.x);
            const Projector projector(c.projection<TestType>(), Mat<TestType>(1), viewport,
                                      c.convention);
            CHECK(projector.project(c.pointAt(0.4, 0.4, -5)).has_value() == !c.isPerspective());
            CHECK(projector.project({1, 1, 0}).has_value() == !c.isPerspective());
            CHECK(projector.unproject(pixelAt(viewport, 0.3, 0.7, c.convention.clearDepth()))
                      .has_value() == (c.kind != Kind::Infinite));

            if (runsNonFinite()) {
                CHECK_FALSE(projector.project({notANumber, 0, 5}));
                CHECK_FALSE(projector.project({0, 0, c.forward() * infinity}));
                CHECK_FALSE(projector.unproject({1, notANumber, 0.5}));
                CHECK(isNaN(projector.ray({notANumber, 1}).origin.x));
            }
        }
    }
}

TEST_CASE("a pick ray is accurate to 0.01 pixel, up to 1e6 from the origin") {
    Random random;
    for (Camera c : allPerspectives()) {
        c = {c.convention, c.correction, c.kind, -0.09375, 0.125, -0.0625, 0.046875, 0.1f, 1e4};
        for (const double offset : {0.0, 1e3, 1e4, 1e6}) {
            CAPTURE(c, offset);
            const glm::mat4 view = viewFrom<float>(offset * glm::dvec3(0.61, -0.37, 0.7));
            const Projector projector(c.projection(), view, {.width = 1920, .height = 1080},
                                      c.convention);
            const glm::vec2 pixel{random.between(0, 1920), random.between(0, 1080)};
            const glm::dvec3 direction = toEye(view, projector.ray(pixel).direction, 0);
            CHECK(within(0.01, imagePositionOf(c, direction) * glm::dvec2(1920, 1080), pixel));
            CHECK(c.forward() * direction.z > 0);
        }
    }
}

TEST_CASE("project and unproject make a round trip at scales of 1e-9 and 1e13") {
    for (const double size : {1e-9, 1e13}) {
        for (Camera c : allCameras()) {
            c = {c.convention, c.correction, c.kind,   -size,    3 * size,
                 -size,        size,         2 * size, 10 * size};
            CAPTURE(c);
            const glm::mat4 view = viewFrom<float>(size * glm::dvec3(1, 2, 3));
            const Projector projector(c.projection(), view, {.width = 64, .height = 48},
                                      c.convention);
            const glm::vec3 world = toWorld(view, c.pointAt(0.25, 0.5, 4 * size));
            const glm::vec3 pixel = projector.project(world).value();
            CHECK(within(1e-4, pixel, glm::dvec3(16, 24, c.depthAt(4 * size))));
            CHECK(within(1e-5 * size, projector.unproject(pixel).value(), world));
        }
    }
}

TEST_CASE("Projector rejects an invalid viewport, matrix or image size") {
    const glm::mat4 p = Camera{}.projection();
    const glm::mat4 identity(1);
    const Viewport good = viewports[0];
    const auto checkRejected = [&](Error error, const std::string& given,
                                   const Viewport& viewport) {
        checkThrows(error, given, [&] { Projector(p, identity, viewport, vulkan); });
        checkThrows(error, given, [&] { (void)eyeFromFragment(p, viewport, vulkan); });
    };
    checkRejected(Error::ViewportOutOfRange, "width = 0, height = 0", {});
    checkRejected(Error::ViewportOutOfRange, "height = -48", {0, 48, 64, -48});
    checkRejected(Error::ViewportOutOfRange, "width = inf", {0, 0, infinity, 48});
    checkRejected(Error::ViewportOutOfRange, "y = nan", {0, notANumber, 64, 48});
    checkRejected(Error::ViewportDepthsOutOfRange, "minDepth = 1, maxDepth = 1",
                  {0, 0, 64, 48, 1, 1});
    checkRejected(Error::ViewportDepthsOutOfRange, "maxDepth = nan", {0, 0, 64, 48, 0, notANumber});

    checkThrows(Error::MatrixSingular, "frusta::Projector",
                [&] { Projector(glm::mat4(0), identity, good, vulkan); });
    checkThrows(Error::MatrixSingular, "a view", [&] { Projector(p, glm::mat4(0), good, vulkan); });
    // glm::lookAt returns NaNs when asked to look along its up vector.
    const glm::mat4 upward = glm::lookAt(glm::vec3(0), glm::vec3(0, 1, 0), glm::vec3(0, 1, 0));
    checkThrows(Error::MatrixNotFinite, "view[0][0]", [&] { Projector(p, upward, good, vulkan); });

    const float depth = 0.5f;
    glm::vec3 point(0);
    const Projector projector(p, identity, good, vulkan);
    checkThrows(Error::ImageSizeOutOfRange, "width = 0, height = 1",
                [&] { projector.unprojectImage(&depth, 0, 1, &point); });
    checkThrows(Error::ImageSizeOutOfRange, "width = 1, height = 0",
                [&] { projector.unprojectImage(&depth, 1, 0, &point); });
}
