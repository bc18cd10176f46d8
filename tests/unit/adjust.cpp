// Tests adjust.hpp: jitter, cropping, pre-rotation, conversion and the oblique near plane.
#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/frusta.hpp>

#include <glm/ext/matrix_clip_space.hpp>

using namespace frusta;
using namespace test;

TEMPLATE_TEST_CASE("jitter shifts the image by the given pixels at every distance", "", float,
                   double) {
    for (const Camera& c : withMirrors()) {
        const auto p = jittered(c.projection<TestType>(), {0.5, -0.25}, {64, 48}, c.convention);
        for (const double d : {2.0, 9.0}) {
            CAPTURE(c, d);
            CHECK(within(tolerance<TestType>, ndcOf(p, c.pointAt(0.3, 0.8, d)),
                         c.ndcAt(0.3 + 0.5 / 64, 0.8 - 0.25 / 48, d)));
        }
    }
}

TEMPLATE_TEST_CASE("a crop's corners land on the corners of the viewport", "", float, double) {
    for (const Camera& c : withMirrors()) {
        CAPTURE(c);
        // The crop spans 1/8 to 3/8 of the image's width, and 1/2 to 5/4 of its height.
        const auto p = cropped(c.projection<TestType>(), {8, 24}, {16, 36}, {64, 48}, c.convention);
        CHECK(within(tolerance<TestType>, ndcOf(p, c.pointAt(0.125, 0.5, 3)), c.ndcAt(0, 0, 3)));
        CHECK(within(tolerance<TestType>, ndcOf(p, c.pointAt(0.375, 1.25, 8)), c.ndcAt(1, 1, 8)));
    }
}

TEMPLATE_TEST_CASE("pre-rotation rotates the image clockwise", "", float, double) {
    for (const Camera& c : withMirrors()) {
        // A point near the top left corner moves to the top right, bottom right and bottom left.
        const std::array<glm::dvec2, 4> positions{{{0.1, 0.3}, {0.7, 0.1}, {0.9, 0.7}, {0.3, 0.9}}};
        for (std::size_t quarterTurns = 0; quarterTurns < 4; ++quarterTurns) {
            CAPTURE(c, quarterTurns);
            const auto p =
                preRotated(c.projection<TestType>(), SurfaceRotation(quarterTurns), c.convention);
            CHECK(within(tolerance<TestType>, ndcOf(p, c.pointAt(0.1, 0.3, 5)),
                         c.ndcAt(positions[quarterTurns].x, positions[quarterTurns].y, 5)));
        }
    }
    CHECK(preRotated(glm::mat4(1), SurfaceRotation::Rotate90, vulkan) * glm::vec4(1, 2, 3, 4) ==
          glm::vec4(-2, 1, 3, 4));
}

TEMPLATE_TEST_CASE("a converted matrix gives the same image in the target convention", "", float,
                   double) {
    for (const Camera& from : allCameras()) {
        for (const Convention convention : allConventions()) {
            const Camera to{convention, from.correction, from.kind};
            CAPTURE(from, to);
            const auto p = converted(from.projection<TestType>(), from.convention, convention);
            CHECK(within(tolerance<TestType>, ndcOf(p, to.pointAt(0.2, 0.9, 3)),
                         to.ndcAt(0.2, 0.9, 3)));
            CHECK(within(tolerance<TestType>, ndcOf(p, to.pointAt(0.7, 0.4, 10)),
                         to.ndcAt(0.7, 0.4, 10)));
        }
    }
    CHECK(within(
        1e-6, converted(glm::perspectiveRH_NO(1.f, 2.f, 1.f, 9.f), openGL, direct3D.leftHanded()),
        glm::perspectiveLH_ZO(1.f, 2.f, 1.f, 9.f)));
}

TEMPLATE_TEST_CASE("an oblique projection clips at its near plane and loses nothing beyond it", "",
                   float, double) {
    const double limit = 4 * tolerance<TestType>;
    Random random;
    for (const Camera& c : withMirrors()) {
        for (int round = 0; round < 10; ++round) {
            // The plane passes through a visible point, with a random tilt. The point is at
            // most 1.1 times as far to the side as it is ahead, and 0.2 times as far up, so the eye
            // stays behind the plane.
            const glm::dvec3 normal{random.between(-0.7, 0.7), random.between(-0.9, 0.9),
                                    c.forward()};
            const glm::dvec2 seen{random.between(0.2, 0.4), random.between(0.1, 0.3)};
            const glm::dvec3 onPlane = c.pointAt(seen.x, seen.y, 5);
            const glm::dvec4 plane =
                glm::dvec4(normal, -glm::dot(normal, onPlane)) * random.logBetween(1e-9, 1e9);
            CAPTURE(c, round);
            const auto p = withObliqueNearPlane(c.projection<TestType>(), plane, c.convention);

            // Returns NDC z, rescaled to 0 at the near plane and 1 at the far plane.
            const auto depthFraction = [&](glm::dvec3 point) {
                return (ndcOf(p, point).z - c.nearZ()) / (c.farZ() - c.nearZ());
            };
            CHECK(within(limit, depthFraction(onPlane), 0));
            CHECK(within(limit, depthFraction(onPlane + glm::cross(normal, {1, 1, 0}) / 4.0), 0));
            CHECK(depthFraction(onPlane - 0.01 * normal) < 0);

            // The old far corner with the greatest depth lies on the new far plane, so no depth
            // range is wasted.
            double deepest = -1;
            for (const glm::dvec2 corner : {glm::dvec2(0, 0), {1, 0}, {0, 1}, {1, 1}}) {
                const glm::dvec3 point =
                    c.pointAt(corner.x, corner.y, c.kind == Kind::Infinite ? 1e20 : 10);
                CHECK(within(limit, glm::dvec2(ndcOf(p, point)),
                             glm::dvec2(c.ndcAt(corner.x, corner.y, 5))));
                deepest = std::max(deepest, depthFraction(point));
            }
            CHECK(within(limit, deepest, 1));
        }
    }
}

TEST_CASE("an oblique near plane beyond the whole frustum still gives a valid matrix") {
    for (const Camera& c : allCameras({Kind::Finite, Kind::Orthographic})) {
        CAPTURE(c);
        const glm::mat4 p =
            withObliqueNearPlane(c.projection(), {0, 0, c.forward(), -50}, c.convention);
        const Frustum frustum(p, glm::mat4(1), c.convention);
        CHECK(within(1e-4, frustum.planes()[4], glm::dvec4(0, 0, c.forward(), -50)));
        CHECK(frustum.contains(c.pointAt(0.5, 0.5, 50.1)));
    }
}

TEMPLATE_TEST_CASE("projection, unprojection and culling stay correct after a chain of adjustments",
                   "", float, double) {
    const double limit = 100 * tolerance<TestType>;
    const auto view = viewFrom<TestType>();
    for (const Camera& c : withMirrors()) {
        CAPTURE(c);
        const Convention target = c.convention.yUp().zeroToOne().reversedZ();
        auto p =
            withObliqueNearPlane(c.projection<TestType>(), {0, 0.3, c.forward(), -3}, c.convention);
        p = jittered(p, {2, -1}, {64, 48}, c.convention);           // (24, 12) to (26, 11)
        p = cropped(p, {16, 8}, {32, 24}, {64, 48}, c.convention);  // to (10, 3) of 32 by 24
        p = preRotated(p, SurfaceRotation::Rotate90, c.convention); // to (21, 10) of 24 by 32
        p = withObliqueNearPlane(p, tiltedPlane(c), c.convention);
        p = converted(p, c.convention, target);

        const glm::dvec3 inEye = c.pointAt(24.0 / 64, 12.0 / 48, 7);
        const auto world = toWorld(view, inEye);
        const Projector projector(p, view, {.width = 24, .height = 32}, target);
        const auto pixel = projector.project(world).value();
        CHECK(within(limit, glm::dvec2(pixel), glm::dvec2(21, 10)));
        CHECK(within(limit, projector.unproject(pixel).value(), world));
        CHECK(within(limit, ndcOf(inverseProjection(p), ndcOf(p, inEye)), inEye));
        const auto ray = projector.ray({21, 10});
        CHECK(within(limit, ray.direction, glm::normalize(world - ray.origin)));

        const Frustum frustum(p, view, target);
        CHECK(frustum.contains(world));
        CHECK_FALSE(frustum.contains(toWorld(view, c.pointAt(24.0 / 64, 8.9 / 48, 7))));
        CHECK_FALSE(frustum.contains(toWorld(view, c.pointAt(24.0 / 64, 12.0 / 48, 3.2))));
    }
}

TEST_CASE("withObliqueNearPlane rejects a plane that is invalid or faces the camera") {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const auto checkRejected = [&](Error error, glm::vec4 plane) {
            checkThrows(error, "eyeSpacePlane = ", [&] {
                (void)withObliqueNearPlane(c.projection(), plane, c.convention);
            });
        };
        checkRejected(Error::PlaneFacesCamera, -tiltedPlane(c));
        checkRejected(Error::PlaneFacesCamera, {0, 1, 0, 0}); // Seen edge on.
        checkRejected(Error::PlaneOutOfRange, {0, 0, 0, -1});
        checkRejected(Error::PlaneOutOfRange, {0, 0, 1, notANumber});
        // An orthographic projection's near plane may lie behind the camera.
        const glm::vec4 behind(0, 0, c.forward(), 1);
        if (c.isPerspective()) {
            checkRejected(Error::PlaneFacesCamera, behind);
        } else {
            const glm::mat4 p = withObliqueNearPlane(c.projection(), behind, c.convention);
            CHECK(Frustum(p, glm::mat4(1), c.convention).contains(c.pointAt(0.5, 0.5, -0.9)));
        }
    }
}

TEST_CASE("withObliqueNearPlane advises negating a plane only where that can help") {
    const auto textFor = [](const Camera& c, glm::vec4 plane) {
        try {
            (void)withObliqueNearPlane(c.projection(), plane, c.convention);
        } catch (const InvalidArgument& thrown) {
            return std::string(thrown.what());
        }
        return std::string();
    };
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        CHECK(contains(textFor(c, -tiltedPlane(c)), "negate it?"));
        const glm::vec4 edgeOn =
            c.isPerspective() ? glm::vec4(0, 0.6, -0.8, 0) : glm::vec4(0.6, 0.8, 0, 1);
        for (const glm::vec4& plane : {edgeOn, -edgeOn}) {
            CHECK(contains(textFor(c, plane), "the eye must be off the plane"));
            CHECK_FALSE(contains(textFor(c, plane), "negate"));
        }
    }
}

TEST_CASE("the adjustments reject invalid sizes, offsets and matrices") {
    const glm::mat4 p = Camera{}.projection();
    const glm::vec2 size(64, 48);
    checkThrows(Error::OffsetNotFinite, "pixels = nan, 0",
                [&] { (void)jittered(p, {notANumber, 0}, size, vulkan); });
    checkThrows(Error::ImageSizeOutOfRange, "imageSize = 64, 0",
                [&] { (void)jittered(p, {0, 0}, {64, 0}, vulkan); });
    checkThrows(Error::ImageSizeOutOfRange, "frusta::cropped",
                [&] { (void)cropped(p, {0, 0}, size, {-1, 1}, vulkan); });
    checkThrows(Error::CropOutOfRange, "size = 0, 8",
                [&] { (void)cropped(p, {0, 0}, {0, 8}, size, vulkan); });
    checkThrows(Error::CropOutOfRange, "topLeft = inf",
                [&] { (void)cropped(p, {infinity, 0}, size, size, vulkan); });
    if (runsNonFinite()) {
        checkThrows(Error::ResultOutOfRange, "frusta::cropped",
                    [&] { (void)cropped(p, {0, 0}, {1e-38, 1}, size, vulkan); });
    }
    checkThrows(Error::ResultOutOfRange, "frusta::cropped",
                [&] { (void)cropped(p, {0, 0}, {1e38, 1}, {1e-20, 1}, vulkan); });

    for (const Error error : {Error::MatrixSingular, Error::MatrixNotFinite}) {
        const glm::mat4 m(error == Error::MatrixSingular ? 0 : notANumber);
        checkThrows(error, "jittered", [&] { (void)jittered(m, {0, 0}, size, vulkan); });
        checkThrows(error, "cropped", [&] { (void)cropped(m, {0, 0}, size, size, vulkan); });
        checkThrows(error, "withOblique",
                    [&] { (void)withObliqueNearPlane(m, {0, 0, -1, -3}, vulkan); });
        checkThrows(error, "preRotated",
                    [&] { (void)preRotated(m, SurfaceRotation::Identity, vulkan); });
        checkThrows(error, "converted", [&] { (void)converted(m, vulkan, openGL); });
    }
}

TEST_CASE("surfaceRotationFromVulkan maps the four rotation bits, and other values are rejected") {
    STATIC_REQUIRE(surfaceRotationFromVulkan(1) == SurfaceRotation::Identity);
    STATIC_REQUIRE(surfaceRotationFromVulkan(2) == SurfaceRotation::Rotate90);
    STATIC_REQUIRE(surfaceRotationFromVulkan(4) == SurfaceRotation::Rotate180);
    STATIC_REQUIRE(surfaceRotationFromVulkan(8) == SurfaceRotation::Rotate270);
    // No bit, two bits, a mirror, "inherit", and a value whose low byte is a rotation.
    for (const std::uint32_t bits : {0U, 3U, 0x10U, 0x100U, 0x102U}) {
        checkThrows(Error::SurfaceRotationOutOfRange, "transformBit = " + std::to_string(bits),
                    [&] { (void)surfaceRotationFromVulkan(bits); });
    }
    for (const int bits : {4, 8, 255}) {
        checkThrows(Error::SurfaceRotationOutOfRange, "surfaceRotationFromVulkan",
                    [&] { (void)preRotated(glm::mat4(1), SurfaceRotation(bits), vulkan); });
    }
}
