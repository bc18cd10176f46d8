// What explain() says of the model-view-projection matrices that a frame capture holds: a model
// that is seen head-on, a 2D sprite, a thin ground, and a model that is flattened or mirrored.

#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/inspect.hpp>

using namespace frusta;
using namespace test;

namespace {

// A model matrix that scales, then spins about z, and then translates.
glm::dmat4 placedModel(const glm::dvec3& position, double degrees, const glm::dvec3& scale) {
    const glm::dmat4 moved = glm::translate(glm::dmat4(1), position);
    return glm::scale(glm::rotate(moved, glm::radians(degrees), {0, 0, 1}), scale);
}

glm::dmat4 widescreenLens(Convention convention) {
    return perspective<double>({Degrees{60}, 16.0 / 9, 0.1, 100, yes, convention});
}

// A window of 800 by 600 pixels, which are counted from its top left corner.
glm::dmat4 yDownPixels(Convention convention) {
    return orthographic<double>({0, 800, 600, 0, -1, 1, yes, convention});
}

// Explains a matrix as a GPU gets it, in float.
std::string capturedText(const glm::dmat4& m, Convention convention) {
    return explain(glm::mat4(m), convention);
}

} // namespace

TEST_CASE("a scaled model that is seen head-on is sound, and its transpose is named") {
    for (const Convention convention : allConventions()) {
        const Camera asymmetric{convention};
        for (const glm::dmat4& p : {widescreenLens(convention), asymmetric.projection<double>()}) {
            for (const double degrees : {0, 30, 200}) {
                for (const double scale : {0.5, 2.0}) {
                    const glm::dmat4 m = p * placedModel({0, 0, 4 * asymmetric.forward()}, degrees,
                                                         glm::dvec3(scale));
                    const std::string text = capturedText(m, convention);
                    const std::string transposed = capturedText(glm::transpose(m), convention);
                    CAPTURE(asymmetric, degrees, scale, text, transposed);
                    CHECK((text.starts_with("No problems found.\n") &&
                           !contains(text, "transposed")));
                    // A transpose that is a sound camera too may get only another reading.
                    CHECK((transposed.starts_with("The matrix is transposed") ||
                           (transposed.starts_with("No problems found") &&
                            contains(transposed, "also fits:\nThe matrix is transposed"))));
                }
            }
        }
    }
}

TEST_CASE("a transposed head-on model is the verdict under either depth order") {
    for (const Convention convention : {vulkan, vulkan.reversedZ()}) {
        const glm::dmat4 m = widescreenLens(convention) * placedModel({0, 0, -4}, 0, glm::dvec3(2));
        const std::string text = capturedText(glm::transpose(m), convention);
        CAPTURE(text);
        CHECK(text.starts_with("The matrix is transposed"));
        // In the model's units, the camera is 4 / 2 away.
        CHECK((contains(text, "No other problems found.") && contains(text, "at (0, 0, 2),")));
    }
}

TEST_CASE("a y-down sprite may be meant, wherever it lies in the image") {
    for (const Convention convention : allConventions()) {
        // The last three are at the image's center, at its corner, and partly outside it.
        for (const glm::dvec3 position :
             {glm::dvec3(350, 580, 0), {10, 20, 0.25}, {400, 300, 0}, {0, 0, 0}, {-5, 300, 0}}) {
            for (const double degrees : {0, 30, 90, 180, 200}) {
                if (position.x < 0 && degrees > 30) {
                    continue; // It has rotated out of the image.
                }
                const glm::dmat4 m =
                    yDownPixels(convention) * placedModel(position, degrees, {100, 20, 1});
                const std::string text = capturedText(m, convention);
                CAPTURE(Camera{convention}, position, degrees, text);
                CHECK(text.starts_with("No problems found, if"));
                CHECK_FALSE(contains(text, "Call this instead"));
                CHECK((degrees != 0 || contains(text, "may be meant")));
            }
        }
    }
}

TEST_CASE("a flipped orthographic matrix that places no sprite is a fault") {
    const auto isFault = [](const glm::dmat4& m) {
        return capturedText(m, openGL).starts_with("The image is");
    };
    const glm::dvec3 size(100, 20, 1);
    // The unit square lies below the image, then in front of the near plane, and then tilted.
    CHECK(isFault(yDownPixels(openGL) * placedModel({350, 601, 0}, 0, size)));
    CHECK(isFault(yDownPixels(openGL) * placedModel({350, 300, 2}, 0, size)));
    CHECK(isFault(yDownPixels(openGL) *
                  glm::rotate(placedModel({350, 300, 0}, 0, size), 0.5, {1, 0, 0})));
    // This is a 3D camera that looks at the origin from 5 away.
    CHECK(isFault(orthographic<double>({-8, 8, 6, -6, 0.1, 100, yes, openGL}) *
                  placedModel({0, 0, -5}, 0, glm::dvec3(1))));
}

TEST_CASE("a thin ground gets a hint about its field of view, and its transpose is named") {
    for (const Convention convention : allConventions()) {
        const Camera asymmetric{convention};
        const glm::dvec3 eye(0, 2, -8 * asymmetric.forward()), origin(0), up(0, 1, 0);
        const glm::dmat4 view =
            eye.z > 0 ? glm::lookAtRH(eye, origin, up) : glm::lookAtLH(eye, origin, up);
        for (const glm::dmat4& p : {widescreenLens(convention), asymmetric.projection<double>()}) {
            for (const double width : {1, 50}) {
                const glm::dmat4 m = glm::scale(p * view, {width, 0.001, width});
                const std::string text = capturedText(m, convention);
                const std::string transposed = capturedText(glm::transpose(m), convention);
                CAPTURE(asymmetric, width, text, transposed);
                CHECK(text.starts_with("No problems found.\n"));
                // In the model's space, the image spans 180 degrees if it has the horizon in it and
                // the ground is wide. The asymmetric frustum ends just above its axis.
                CHECK((width == 1 || p != widescreenLens(convention) ||
                       contains(text, "sound for a very thin model")));
                CHECK(contains(transposed, "The matrix is transposed"));
                // The hint hides no fault.
                CHECK(capturedText(glm::scale(m, {-1, 1, 1}), convention)
                          .starts_with("The image is mirrored"));
            }
        }
    }
}

TEST_CASE("a model's scale is named as a cause of a singular or a mirrored matrix") {
    for (const Camera& c : allCameras()) {
        const glm::dmat4 m = c.projection<double>() * viewFrom<double>();
        CAPTURE(c);
        for (int axis = 0; axis < 3; ++axis) {
            glm::dvec3 scale(1);
            scale[axis] = 0;
            CHECK(
                contains(capturedText(glm::scale(m, scale), c.convention), "a model's scale of 0"));
            scale[axis] = -1;
            CHECK(contains(capturedText(glm::scale(m, scale), c.convention),
                           "A model matrix with a negative scale"));
        }
    }
    // An orthographic projection hides a view that only translates.
    const glm::dmat4 m =
        orthographic<double>({-8, 6, -6, 5, 0.1, 100}) * placedModel({1, 2, 0}, 0, {-1, 1, 1});
    CHECK(contains(capturedText(m, vulkan), "A model matrix with a negative scale"));
}
