// Runs the functions of docs/temporal.md. ../gpu/manual_temporal.cpp draws with them.
#include "docs_temporal.hpp"

#include "docs/context.hpp"
#include "support/checks.hpp"
#include "support/world.hpp"

#include <glm/ext/matrix_transform.hpp>

using namespace test;

namespace {

// Returns the largest error, in pixels at 1080p, of a matrix from this frame's clip space to the
// last frame's. `build` makes it from views of type T. The camera is `offset` from the origin, and
// moves by up to a meter and 2 degrees between frames.
template <class T = float, class Build>
double worstReprojectionError(double offset, Build build, float nearPlane = 0.125f) {
    using Matrix = glm::mat<4, 4, T>;
    Random random;
    double worst = 0;
    for (Camera c : allCameras()) {
        // About 60 degrees at 16:9, off center. If orthographic, it is 12 m tall.
        const double size = c.isPerspective() ? nearPlane / 2 : 6;
        c = {c.convention, c.correction, c.kind,    -1.5 * size, 2 * size,
             -1.25 * size, 0.75 * size,  nearPlane, 1000};
        for (int round = 0; round < 10; ++round) {
            const glm::dvec3 eye = offset * glm::normalize(random.inCube(1));
            const glm::dmat4 pose = glm::translate(anyView<double>(random, 0), -eye);
            const glm::dmat4 rotation = glm::rotate(glm::dmat4(1), 0.035, random.inCube(1));
            const Matrix now(pose), before(glm::translate(rotation, random.inCube(0.57)) * pose);
            const Matrix projection(c.projection());
            const glm::mat4 matrix = build({projection, now}, {projection, before});
            const glm::dmat4 previousEyeFromEye =
                glm::dmat4(before) * glm::inverse(glm::dmat4(now));

            for (const double distance : {2.0, 30.0, 1000.0}) {
                const double u = random.between(0, 1), v = random.between(0, 1);
                const glm::dvec2 was =
                    imagePositionOf(c, toEye(previousEyeFromEye, c.pointAt(u, v, distance)));
                const glm::dvec2 error(ndcOf(matrix, c.ndcAt(u, v, distance)) -
                                       c.ndcAt(was.x, was.y, distance));
                REQUIRE(isFinite(error.x + error.y));
                worst = std::max(worst, glm::length(error * glm::dvec2(1920, 1080) / 2.0));
            }
        }
    }
    return worst;
}

struct MovingObject : docs::Context {
    // Returns the motion vector of a model-space point, as the page's shader computes it.
    [[nodiscard]] glm::vec2 motionOf(glm::vec3 point) {
#include "manual/temporal/jitter.inc"

#include "manual/temporal/an_object_that_moves.inc"
        return glm::vec2(ndcOf(object[2], point) - ndcOf(object[1], point));
    }
};

} // namespace

TEST_CASE("the jitter is Halton's sequence, about the pixel's center") {
    // The digits of 1 to 6 in bases 2 and 3, mirrored about the radix point.
    const glm::dvec2 halton[] = {{1 / 2.0, 1 / 3.0}, {1 / 4.0, 2 / 3.0}, {3 / 4.0, 1 / 9.0},
                                 {1 / 8.0, 4 / 9.0}, {5 / 8.0, 7 / 9.0}, {3 / 8.0, 2 / 9.0}};
    for (std::uint32_t frame = 0; frame < 18; ++frame) {
        CHECK(within(1e-7, jitterOf(frame, 6), halton[frame % 6] - 0.5));
    }
}

TEST_CASE("the jitter stays within half a pixel, and is not 0, for any frame and cycle") {
    for (const std::uint32_t phases : {0u, 1u, 8u, 18u, 72u, 1000u, UINT32_MAX}) {
        for (std::uint32_t step = 0; step < 2000; ++step) {
            const glm::vec2 jitter = jitterOf(step - 1000, phases); // The frame number wraps.
            CAPTURE(phases, step);
            CHECK(within(0.5, jitter, glm::vec2(0)));
            CHECK(jitter != glm::vec2(0)); // FSR's guide asks for this.
        }
    }
}

TEST_CASE("previousClipFromClip is right to 0.02 pixel, 100 km from the origin") {
    for (const double offset : {0.0, 1e3, 1e5}) {
        CAPTURE(offset);
        CHECK(worstReprojectionError(offset, previousClipFromClip) < 0.002);
        // Under standard depth, the error grows as the near plane comes closer.
        CHECK(worstReprojectionError(offset, previousClipFromClip, 0.01f) < 0.02);
    }
}

TEST_CASE("a product of float matrices is off by over 0.02 pixel, 1 km from the origin") {
    const auto inFloat =
        +[](const frusta::CameraMatrices& now, const frusta::CameraMatrices& before) {
            return before.projection * before.view * glm::inverse(now.projection * now.view);
        };
    CHECK(worstReprojectionError(1e3, inFloat) > 0.02);
}

TEST_CASE("views that are relative to this frame's eye keep a double camera's accuracy") {
    const auto relative = +[](const frusta::BasicCameraMatrices<double>& now,
                              const frusta::BasicCameraMatrices<double>& before) {
        const glm::dvec3 eye(glm::inverse(now.view)[3]);
        return previousClipFromClip(
            {glm::mat4(now.projection), glm::mat4(glm::translate(now.view, eye))},
            {glm::mat4(before.projection), glm::mat4(glm::translate(before.view, eye))});
    };
    // What remains is the rounding of the two rotations to float.
    CHECK(worstReprojectionError<double>(1e7, relative) < 0.02);
}

TEST_CASE("a moving object's vectors are right to 0.002 pixel, 100 km from the origin") {
    Random random;
    for (const docs::Context& context : docs::everyApi()) {
        CAPTURE(context.api);
        const glm::vec3 place(1e5 * glm::normalize(random.inCube(1)));
        MovingObject frame{{context}};
        frame.view = glm::translate(frame.view, -place);
        frame.previousView = glm::rotate(glm::mat4(1), 0.02f, {1, 2, 3}) * frame.view;
        frame.model = glm::translate(glm::mat4(1), place);
        frame.previousModel = glm::translate(frame.model, {0.3f, -0.1f, 0.2f});

        // Similar triangles give the motion in pixels, right and up.
        const glm::vec3 point(random.inCube(1));
        const auto pixelOf = [&](const glm::mat4& view, const glm::mat4& model) {
            const glm::dvec3 inEye = toEye(view, toEye(model, point));
            const double focalLength = frame.height / 2 / std::tan(glm::radians(45.0 / 2));
            return focalLength * glm::dvec2(inEye) / -inEye.z;
        };
        const glm::dvec2 expected =
            pixelOf(frame.previousView, frame.previousModel) - pixelOf(frame.view, frame.model);
        const glm::vec2 pixels(frame.width, frame.isOpenGL ? frame.height : -frame.height);
        CHECK(within(0.002, frame.motionOf(point) * pixels, expected));
    }
}
