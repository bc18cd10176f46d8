// Tests calls that mix float and double, or use glm's other qualifiers.

#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/frusta.hpp>

using namespace frusta;
using namespace test;

namespace {

// Aligned types exist only where glm uses intrinsics, as in one of tests/toolchains/run's builds.
#if GLM_CONFIG_ALIGNED_GENTYPES == GLM_ENABLE && !defined(GLM_FORCE_DEFAULT_ALIGNED_GENTYPES)
using OtherMatrix = glm::mat<4, 4, float, glm::aligned_highp>;
#else
using OtherMatrix = glm::mat<4, 4, float, glm::packed_mediump>;
#endif

} // namespace

TEST_CASE("a double view matrix at the Earth's radius is not rounded to float") {
    const Viewport viewport{.width = 1920, .height = 1080};
    const glm::dmat4 view = viewFrom<double>({6378137.3, 0, 0});
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const glm::mat4 p = c.projection();
        // The point is exact in float, so that both projectors are given the same one.
        const glm::vec3 world = rounded<float>(toWorld(view, c.pointAt(0.4, 0.6, 5)));
        const glm::dvec2 pixel = imagePositionOf(c, toEye(view, world)) * glm::dvec2(1920, 1080);

        const Projector doubleProjector(p, view, viewport, c.convention);
        const Projector<> floatProjector(p, view, viewport, c.convention);
        STATIC_REQUIRE(std::is_same_v<decltype(doubleProjector), const Projector<double>>);
        glm::vec3 batch(0);
        floatProjector.project(&world, 1, &batch);
        CHECK(within(0.01, glm::dvec2(doubleProjector.project(world).value()), pixel));
        CHECK(within(0.01, glm::dvec2(floatProjector.project(world).value()), pixel));
        CHECK(within(0.01, glm::dvec2(batch), pixel));

        const Frustum frustum(p, view, c.convention);
        STATIC_REQUIRE(std::is_same_v<decltype(frustum), const Frustum<double>>);
        CHECK(frustum.intersectsSphere(toWorld(view, c.pointAt(0.9999, 0.5, 5)), 0));
        CHECK_FALSE(frustum.intersectsSphere(toWorld(view, c.pointAt(1.0001, 0.5, 5)), 0));
        const glm::vec3 back = rounded<float>(toWorld(view, {0, 0, c.forward()}));
        const auto gap = float(c.nearPlane - c.forward() * toEye(view, back).z);
        const Frustum<> inFloat(p, view, c.convention);
        CHECK(inFloat.intersectsSphere(back, gap + 1e-3f));
        CHECK_FALSE(inFloat.intersectsSphere(back, gap - 1e-3f));

        CHECK(within(1e-5, frustumCorners(p, view, c.convention, 3, 7)[7],
                     toWorld(view, c.pointAt(1, 0, 7))));
    }
    STATIC_REQUIRE(std::is_same_v<decltype(frustumCorners(glm::dmat4(1), glm::mat4(1), vulkan)),
                                  std::array<glm::dvec3, 8>>);
}

TEST_CASE("every function accepts a matrix with another glm qualifier") {
    const glm::mat4 p = Camera{}.projection(), view = viewFrom<float>();
    const OtherMatrix q(p), otherView(view);
    const auto same = [](const OtherMatrix& a, const glm::mat4& b) { return glm::mat4(a) == b; };
    const Viewport viewport{.width = 64, .height = 48};
    CHECK(same(jittered(q, {1, 2}, {64, 48}, vulkan), jittered(p, {1, 2}, {64, 48}, vulkan)));
    CHECK(same(cropped(q, {1, 2}, {3, 4}, {64, 48}, vulkan),
               cropped(p, {1, 2}, {3, 4}, {64, 48}, vulkan)));
    CHECK(same(withObliqueNearPlane(q, {0, 1, -2, -9}, vulkan),
               withObliqueNearPlane(p, {0, 1, -2, -9}, vulkan)));
    CHECK(same(preRotated(q, SurfaceRotation::Rotate90, vulkan),
               preRotated(p, SurfaceRotation::Rotate90, vulkan)));
    CHECK(same(converted(q, vulkan, openGL), converted(p, vulkan, openGL)));
    CHECK(same(inverseProjection(q), inverseProjection(p)));
    CHECK(same(eyeFromFragment(q, viewport, vulkan), eyeFromFragment(p, viewport, vulkan)));
    CHECK(distanceFromDepth(0.5, q, vulkan) == distanceFromDepth(0.5, p, vulkan));
    CHECK(depthFromDistance(3, q, vulkan) == depthFromDistance(3, p, vulkan));
    CHECK(depthCoefficients(q, vulkan) == depthCoefficients(p, vulkan));
    CHECK(depthResolution(3, q, vulkan, DepthFormat::Unorm16) ==
          depthResolution(3, p, vulkan, DepthFormat::Unorm16));
    float linearized = 1;
    distancesFromDepths(&linearized, 1, &linearized, q, vulkan);
    CHECK(within(1e-6, linearized, 10));
    CHECK(decompose(q, vulkan)->left == -1);
    CHECK(intrinsicsOf(q, {64, 48}, vulkan)->fx == 32);
    CHECK(splitViewProjection(q, vulkan)->view == glm::mat4(1));
    CHECK(cascadeCamera(q, otherView, vulkan, {{0, -1, 0}, 1, 2, 2048, 0}).view ==
          cascadeCamera(p, view, vulkan, {{0, -1, 0}, 1, 2, 2048, 0}).view);
    CHECK(explain(q, vulkan) == explain(p, vulkan));
    CHECK(explain(q, vulkan, glm::mat4(0)) == explain(p, vulkan, OtherMatrix(0)));
    CHECK(frustumCorners(q, view, vulkan) == frustumCorners(p, view, vulkan));
    CHECK(frustumCorners(q, otherView, vulkan, 3, 7) == frustumCorners(p, view, vulkan, 3, 7));
    CHECK(Frustum(p, otherView, vulkan).planes() == Frustum(p, view, vulkan).planes());
    CHECK(Projector(q, otherView, {.width = 64, .height = 48}, vulkan).ray({1, 2}).origin ==
          Projector(p, view, viewport, vulkan).ray({1, 2}).origin);
}

TEST_CASE("a view-projection matrix of any precision or glm qualifier deduces its own type") {
    const glm::mat4 product = Camera{}.projection() * viewFrom<float>();
    const glm::dmat4 wide(product);
    const OtherMatrix other(product);
    const Viewport viewport{.width = 64, .height = 48};
    STATIC_REQUIRE(std::is_same_v<decltype(Frustum(product, vulkan)), Frustum<float>>);
    STATIC_REQUIRE(std::is_same_v<decltype(Frustum(other, vulkan)), Frustum<float>>);
    STATIC_REQUIRE(std::is_same_v<decltype(Frustum(wide, vulkan)), Frustum<double>>);
    STATIC_REQUIRE(std::is_same_v<decltype(Projector(other, viewport, vulkan)), Projector<float>>);
    STATIC_REQUIRE(std::is_same_v<decltype(Projector(wide, viewport, vulkan)), Projector<double>>);
    STATIC_REQUIRE(
        std::is_same_v<decltype(Projector(wide, {0, 0, 64, 48}, vulkan)), Projector<double>>);

    const auto planes = Frustum(product, glm::mat4(1), vulkan).planes();
    CHECK(Frustum(other, vulkan).planes() == planes);
    CHECK(Frustum(OtherMatrix(1), other, vulkan).planes() == planes);
    CHECK(Frustum<>(wide, vulkan).planes() == planes);
    CHECK(within(tolerance<float>, Frustum<double>(product, vulkan).planes()[4], planes[4]));

    const glm::vec3 point = toWorld(viewFrom<float>(), Camera{}.pointAt(0.25, 0.5, 5));
    const auto checkFinds = [&](const auto& projector) {
        CHECK(within(1e-5, projector.pointAt({16, 24}, 5).value(), point));
    };
    checkFinds(Projector(product, {.width = 64, .height = 48}, vulkan));
    checkFinds(Projector(other, {0, 0, 64, 48}, vulkan));
    checkFinds(Projector(wide, viewport, vulkan));
    checkFinds(Projector(glm::mat4(1), wide, viewport, vulkan));
    checkFinds(Projector(glm::dmat4(1), other, viewport, vulkan));
    checkFinds(Projector<>(wide, viewport, vulkan));
    checkFinds(Projector<double>(product, viewport, vulkan));
}

TEST_CASE("a double view-projection matrix at the Earth's radius is not rounded to float") {
    const Viewport viewport{.width = 1920, .height = 1080};
    const glm::dmat4 view = viewFrom<double>({6378137.3, 0, 0});
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const glm::dmat4 product = c.projection<double>() * view;
        const glm::vec3 world = rounded<float>(toWorld(view, c.pointAt(0.4, 0.6, 5)));
        const glm::dvec2 pixel = imagePositionOf(c, toEye(view, world)) * glm::dvec2(1920, 1080);
        for (const Projector<>& projector :
             {Projector<>(product, viewport, c.convention),
              Projector<>(product, glm::mat4(1), viewport, c.convention),
              Projector<>(glm::mat4(1), product, viewport, c.convention)}) {
            glm::vec3 batch(0);
            projector.project(&world, 1, &batch);
            CHECK(within(0.01, glm::dvec2(projector.project(world).value()), pixel));
            CHECK(within(0.01, glm::dvec2(batch), pixel));
        }
        const glm::vec3 back = rounded<float>(toWorld(view, {0, 0, c.forward()}));
        const auto gap = float(c.nearPlane - c.forward() * toEye(view, back).z);
        for (const Frustum<>& frustum :
             {Frustum<>(product, c.convention), Frustum<>(product, glm::mat4(1), c.convention),
              Frustum<>(glm::mat4(1), product, c.convention)}) {
            CHECK(frustum.intersectsSphere(back, gap + 1e-3f));
            CHECK_FALSE(frustum.intersectsSphere(back, gap - 1e-3f));
        }
    }
}
