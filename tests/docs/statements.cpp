// Tests statements of the manual that no block of code shows: how glm's calls differ from their
// replacements, and what keeps a function from throwing.
#define GLM_FORCE_DEPTH_ZERO_TO_ONE // To see which of glm's calls ignore it.

#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/frusta.hpp>

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_projection.hpp>

using namespace frusta;
using namespace test;

TEST_CASE("each replacement in the table of calls gives glm's matrix under openGL") {
    const float fovy = 1, w = 800, h = 600, l = -1, r = 3, b = -2, t = 5, n = 2, f = 10;
    const Convention convention = openGL;
    CHECK(within(1e-6, perspective({Radians{fovy}, w / h, n, f, {}, convention}),
                 glm::perspectiveFovRH_NO(fovy, w, h, n, f)));
    CHECK(within(1e-6, perspective({l, r, b, t, n, f, {}, convention}),
                 glm::frustumRH_NO(l, r, b, t, n, f)));
    CHECK(within(1e-6, orthographic({l, r, b, t, n, f, {}, convention}),
                 glm::orthoRH_NO(l, r, b, t, n, f)));
}

TEST_CASE("a sky is just short of the far plane in glm's tweaked perspective, and on it in ours") {
    const glm::vec4 sky(0, 0, -1, 0);
    const glm::vec4 tweaked = glm::tweakedInfinitePerspective(1.0f, 1.5f, 0.1f) * sky;
    const glm::vec4 ours = perspective({Radians{1}, 1.5f, 0.1f, infiniteFar, yes, openGL}) * sky;
    CHECK(tweaked.z < tweaked.w);
    CHECK(ours.z == ours.w);
}

TEST_CASE("glm's left-handed frustum is ours, but before 1.0 it is off-center the opposite way") {
    const glm::mat4 glms = glm::frustumLH_ZO(-1.0f, 3.0f, -1.0f, 2.0f, 2.0f, 10.0f);
    const Convention convention = direct3D.leftHanded();
    const glm::mat4 sameEdges = perspective({-1, 3, -1, 2, 2, 10, yes, convention});
    const glm::mat4 oppositeEdges = perspective({-3, 1, -2, 1, 2, 10, yes, convention});
    CHECK(within(1e-6, GLM_VERSION_MAJOR >= 1 ? sameEdges : oppositeEdges, glms));
}

TEST_CASE(
    "glm's infinite perspective follows its depth macro from 1.0 on, and the tweaked one never") {
    // This file defines GLM_FORCE_DEPTH_ZERO_TO_ONE.
    const auto oursFor = [](Convention convention) {
        return perspective({Radians{1}, 1.5f, 0.1f, infiniteFar, yes, convention});
    };
    CHECK(within(1e-6, oursFor(GLM_VERSION_MAJOR >= 1 ? direct3D : openGL),
                 glm::infinitePerspective(1.0f, 1.5f, 0.1f)));
    CHECK(within(1e-6, oursFor(openGL), glm::tweakedInfinitePerspective(1.0f, 1.5f, 0.1f)));
}

TEST_CASE("glm's four-argument ortho puts z = 0 at 0 in NDC, and ours halfway to the far plane") {
    const glm::mat4 glms = glm::ortho(-1.0f, 3.0f, -2.0f, 5.0f);
    CHECK(within(1e-7, orthographic({-1, 3, -2, 5, -1, 1, yes, openGL}), glms));
    CHECK(ndcOf(glms, {1, 1, 0}).z == 0);
    CHECK(ndcOf(orthographic({-1, 3, -2, 5, -1, 1, yes, direct3D}), {1, 1, 0}).z == 0.5);
}

TEST_CASE("pickMatrix takes a center with y up, where cropped takes a top left corner") {
    const glm::mat4 projection = Camera{openGL}.projection();
    const glm::vec2 center(200, 450), size(40, 10), topLeft(200 - 20, 600 - 450 - 5);
    CHECK(within(1e-4, cropped(projection, topLeft, size, {800, 600}, openGL),
                 glm::pickMatrix(center, size, glm::vec4(0, 0, 800, 600)) * projection));
}

TEST_CASE("an oblique near plane throws exactly when the reference says") {
    Random random;
    for (const Camera& c : randomCameras(random)) {
        for (int round = 0; round < 10; ++round) {
            glm::vec4 plane{random.inCube(1), c.farPlane * random.between(-2, 2)};
            if (round == 0) {
                (c.isPerspective() ? plane.w : plane.z) = 0;
            }
            CAPTURE(c, plane.x, plane.y, plane.z, plane.w);
            const auto call = [&] {
                return withObliqueNearPlane(c.projection(), plane, c.convention);
            };
            if (c.isPerspective() ? plane.w < 0 : plane.z * c.forward() > 0) {
                CHECK_NOTHROW(call());
            } else {
                checkThrows(Error::PlaneFacesCamera, "eyeSpacePlane", call);
            }
        }
    }
}

TEST_CASE("input that meets the reference's conditions does not throw, at any scale") {
    Random random;
    for (const Camera& base : randomCameras(random)) {
        const Camera c = inUnit(base, random.logBetween(1e-6, 1e6));
        CAPTURE(c);
        const glm::mat4 projection = c.projection();
        const glm::mat4 view = anyView<float>(random, 1e4 * c.farPlane);
        const glm::vec2 size{random.logBetween(0.01, 1e5), random.logBetween(0.01, 1e5)};
        const auto distance = float(c.nearPlane * random.logBetween(1e-3, 1e6));

        REQUIRE(validate(projection, view, c.convention) == Error::Ok);
        CHECK_NOTHROW(jittered(projection, -size, {640, 480}, c.convention));
        CHECK_NOTHROW(cropped(projection, -size, size, {640, 480}, c.convention));
        CHECK_NOTHROW(preRotated(projection, surfaceRotationFromVulkan(8), c.convention));
        CHECK_NOTHROW(converted(projection, c.convention, openGL));
        CHECK_NOTHROW(inverseProjection(projection));
        CHECK_NOTHROW(intrinsicsOf(projection, size, c.convention));
        CHECK_NOTHROW(eyeFromFragment(projection, {0, 0, size.x, size.y}, c.convention));
        CHECK_NOTHROW(depthResolution(-distance, projection, c.convention, DepthFormat::Float32));
        CHECK_NOTHROW(frustumCorners(projection, view, c.convention, 0, distance));
        CHECK_NOTHROW(
            cascadeCamera(projection, view, c.convention, {{0, -1, 0}, 0, distance, 2048, 0}));
        CHECK_NOTHROW(cascadeSplit(1, 2, -distance, distance, 0));
        if (c.kind != Kind::Infinite) {
            CHECK_NOTHROW(frustumCorners(projection, view, c.convention));
        }
    }
}
