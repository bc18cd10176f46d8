// Tests depth.hpp: conversion between depth and distance, and depth resolution.
#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/depth.hpp>

#include <glm/ext/matrix_clip_space.hpp>

using namespace frusta;
using namespace test;

TEMPLATE_TEST_CASE("conversions between depth and distance agree with geometry", "", float,
                   double) {
    Random random;
    for (const Camera& base : allCameras()) {
        const Camera c = reshaped(base, random);
        const auto p = c.projection<TestType>();
        const glm::dvec4 k(depthCoefficients(p, c.convention));
        for (const double distance : {c.nearPlane, 1.3 * c.nearPlane, c.farPlane}) {
            CAPTURE(c, distance);
            const auto depth = TestType(c.depthAt(distance));
            CHECK(within(tolerance<TestType>,
                         depthFromDistance(TestType(distance), p, c.convention), depth));
            // A depth error is magnified by d * d / n in a perspective projection, and by f in an
            // orthographic one.
            const double limit =
                tolerance<TestType> *
                (c.isPerspective() ? distance * distance / c.nearPlane : c.farPlane);
            CHECK(within(limit, distanceFromDepth(depth, p, c.convention), distance));
            CHECK(within(limit, (k.x * depth + k.y) / (k.z * depth + k.w), distance));
        }
    }
}

TEMPLATE_TEST_CASE("the depth of an infinite far plane converts to a distance of +infinity", "",
                   float, double) {
    for (const Camera& c : allCameras({Kind::Infinite})) {
        CAPTURE(c);
        const auto p = c.projection<TestType>();
        const TestType clear = c.convention.clearDepth();
        CHECK(isPositiveInfinity(distanceFromDepth(clear, p, c.convention)));
        if (runsNonFinite()) {
            CHECK(depthFromDistance(infinity, p, c.convention) == clear);
            CHECK(depthResolution(infinity, p, c.convention, DepthFormat::Float32) == infinity);
            const auto k = depthCoefficients(p, c.convention);
            CHECK((k.x * clear + k.y) / (k.z * clear + k.w) == infinity);
        }
    }
    const glm::mat4 tweaked = glm::tweakedInfinitePerspective(1.0f, 1.5f, 0.1f);
    CHECK(isPositiveInfinity(distanceFromDepth(1, tweaked, openGL)));
}

TEST_CASE("reversed depth keeps float precision out to any distance") {
    const glm::mat4 p =
        perspective({.aspectRatio = 1, .farPlane = infiniteFar, .convention = vulkan.reversedZ()});
    for (const float distance : {1.0f, 1e5f, 1e13f, 1e30f}) {
        CHECK(within(2e-7 * distance, distanceFromDepth(0.1f / distance, p, vulkan.reversedZ()),
                     distance));
    }
}

TEST_CASE("glm's matrices give back the distances that they were built with") {
    CHECK(
        within(1e-6, distanceFromDepth(0, glm::perspectiveRH_ZO(1.f, 2.f, 1.f, 9.f), direct3D), 1));
    CHECK(within(1e-5, distanceFromDepth(1, glm::perspectiveLH_NO(1.f, 2.f, 1.f, 9.f), openGL), 9));
    // Orthographic depth is linear: 1 lies 0.95 / 99.95 of the way from 0.05 to 100.
    const glm::mat4 ortho = glm::orthoRH_NO(-1.f, 3.f, -1.f, 2.f, 0.05f, 100.f);
    CHECK(within(1e-5, distanceFromDepth(0.95f / 99.95f, ortho, openGL), 1));
    // An orthographic projection may extend behind the camera.
    const glm::dmat4 overlay = glm::orthoLH_ZO(0., 8., 0., 6., -10., 30.);
    CHECK(within(1e-14, distanceFromDepth(0.125f, overlay, direct3D.leftHanded()), -5));
    CHECK(within(1e-14, depthFromDistance(-5, overlay, direct3D.leftHanded()), 0.125));
}

TEST_CASE("depth resolution is one step of the format divided by the slope of the depth curve") {
    const auto resolution = [](Convention convention, DepthFormat format, double distance) {
        const glm::dmat4 p = perspective<double>({.aspectRatio = 1,
                                                  .nearPlane = 0.5,
                                                  .farPlane = infiniteFar,
                                                  .convention = convention});
        return depthResolution(distance, p, convention, format);
    };
    // Depth is 1 - 0.5 / d, whose slope at d = 100 is 1 / 20000.
    for (const Convention convention : allConventions()) {
        CHECK(within(1e-12, resolution(convention, DepthFormat::Unorm16, 100), 20000.0 / 65535));
        CHECK(within(1e-12, resolution(convention, DepthFormat::Unorm24, 100), 20000.0 / 16777215));
    }
    // Floats lie 2^-24 apart at 0.995, and 2^-31 apart at 0.005. A range of -1..1 passes through
    // -0.99, where they are 2^-24 apart, and then halves it.
    CHECK(within(1e-12, resolution(vulkan, DepthFormat::Float32, 100), 20000 * 0x1p-24));
    CHECK(
        within(1e-12, resolution(vulkan.reversedZ(), DepthFormat::Float32, 100), 20000 * 0x1p-31));
    CHECK(
        within(1e-12, resolution(openGL.reversedZ(), DepthFormat::Float32, 100), 20000 * 0x1p-25));

    const glm::mat4 ortho = orthographic({.nearPlane = -2, .farPlane = 6});
    CHECK(within(1e-10, depthResolution(-1, ortho, vulkan, DepthFormat::Unorm16), 8.0 / 65535));
    CHECK(within(1e-12, depthResolution(6, ortho, vulkan, DepthFormat::Float32), 8 * 0x1p-24));
}

TEST_CASE("the depth functions return NaN for NaN, or for a distance behind a perspective camera") {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const glm::mat4 p = c.projection();
        if (runsNonFinite()) {
            CHECK(isNaN(distanceFromDepth(notANumber, p, c.convention)));
            CHECK(isNaN(depthFromDistance(notANumber, p, c.convention)));
            CHECK(isNaN(depthResolution(notANumber, p, c.convention, DepthFormat::Unorm16)));
        }
        CHECK(isNaN(depthFromDistance(-3, p, c.convention)) == c.isPerspective());
        CHECK(isNaN(depthResolution(-3, p, c.convention, DepthFormat::Unorm16)) ==
              c.isPerspective());
    }
}

TEST_CASE("each depth function rejects an oblique, singular or non-finite matrix") {
    const auto checkRejected = [](Error error, const glm::mat4& p) {
        checkThrows(error, "distanceFromDepth", [&] { (void)distanceFromDepth(0.5, p, vulkan); });
        checkThrows(error, "depthFromDistance", [&] { (void)depthFromDistance(3, p, vulkan); });
        checkThrows(error, "depthCoefficients", [&] { (void)depthCoefficients(p, vulkan); });
        checkThrows(error, "depthResolution",
                    [&] { (void)depthResolution(3, p, vulkan, DepthFormat::Unorm16); });
    };
    for (const Kind kind : {Kind::Finite, Kind::Orthographic}) {
        const Camera c{vulkan, yes, kind};
        checkRejected(Error::DepthGivesNoDistance, obliqueProjection<float>(c));
        checkRejected(Error::DepthGivesNoDistance, c.projection() * viewFrom<float>());
        glm::mat4 p = c.projection();
        p[0][0] = 0;
        checkRejected(Error::MatrixSingular, p);
        p[0][0] = notANumber;
        checkRejected(Error::MatrixNotFinite, p);
    }
    // With a near plane of 0, every depth is the same.
    checkRejected(Error::MatrixSingular, glm::perspectiveRH_ZO(1.f, 1.f, 0.f, 10.f));
}
