// Particular matrices for which explain() must hold back a fix, because it would not lead to an
// ordinary camera. explain_wrong_fixes.cpp measures that over many cameras.

#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/adjust.hpp>
#include <frusta/inspect.hpp>

#include <glm/ext/matrix_clip_space.hpp>

using namespace frusta;
using namespace test;

TEMPLATE_TEST_CASE("a projection behind a transposed depth correction is not called transposed", "",
                   float, double) {
    const glm::dmat4 correction = rows({1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 0.5, 0}, {0, 0, 0.5, 1});
    for (const double degrees : {45, 60, 90}) {
        for (const double nearPlane : {0.01, 0.1, 0.3, 0.5, 1.0}) {
            for (const glm::mat4& view : {glm::mat4(1), lookingFrom({0, 1, 2})}) {
                const glm::dmat4 p =
                    glm::perspectiveRH_NO(glm::radians(degrees), 1.5, nearPlane, 1000.0);
                const std::string text =
                    explain(Mat<TestType>(correction * p * glm::dmat4(view)), webGPU);
                CAPTURE(degrees, nearPlane, text);
                // Far away, OpenGL's z and w are equal, so depth tends to 0.5 / (0.5 + 1).
                CHECK(text.starts_with("It never uses 66.6"));
                CHECK_FALSE((contains(text, "transposed") || contains(text, "inverse")));
            }
        }
    }
}

TEMPLATE_TEST_CASE("a plain projection with broken depth is not taken for a product", "", float,
                   double) {
    const auto textFor = [](const glm::dmat4& m) { return explain(Mat<TestType>(m), openGL); };
    glm::dmat4 infinite = perspective<double>({Degrees{60}, 1.5, 0.1, infiniteFar, yes, openGL});
    infinite[3][2] *= -1;
    for (const glm::dmat4& m : {glm::perspectiveRH_NO(1.0, 1.5, -0.1, 1000.0),
                                glm::perspectiveRH_NO(1.0, 1.5, 0.1, -1000.0),
                                glm::frustumRH_NO(-1.0, 3.0, -2.0, 1.0, 2.0, -10.0), infinite}) {
        CAPTURE(textFor(m));
        CHECK_FALSE((contains(textFor(m), "wrong order") || contains(textFor(m), "negated")));
    }
}

TEST_CASE("a flip or a depth order does not come first for a camera that nobody builds") {
    // With a negative near plane, depth falls with distance, but nothing nearby is drawn.
    CHECK(explain(glm::perspectiveRH_NO(1.f, 1.5f, -0.1f, 1000.f), openGL)
              .starts_with("This is no ordinary camera"));

    // Each pair lies on either side of one limit.
    const auto comesFirst = [](const PerspectiveOptions& options) {
        const std::string text = explain(perspective(options), direct3D);
        CAPTURE(text);
        CHECK(contains(text, "The image is upside down."));
        return text.starts_with("The image is upside down.");
    };
    CHECK((comesFirst({Degrees{1.1}}) && !comesFirst({Degrees{0.9}})));
    CHECK((comesFirst({Degrees{169}}) && !comesFirst({Degrees{171}})));
    CHECK((comesFirst({Degrees{60}, 7.9f}) && !comesFirst({Degrees{60}, 8.1f})));
    CHECK((comesFirst({Degrees{60}, 0.13f}) && !comesFirst({Degrees{60}, 0.12f})));
    CHECK((comesFirst({Degrees{60}, 2, 10, 16}) && !comesFirst({Degrees{60}, 2, 10, 14})));

    // A planar reflection has an oblique near plane, and is ordinary.
    const glm::mat4 mirror = glm::scale(viewFrom<float>(), {1, -1, 1});
    CHECK(explain(obliqueProjection<float>(Camera{}) * mirror, vulkan)
              .starts_with("The image is mirrored"));
}

TEST_CASE("an oblique camera under a scaled view is not the transpose of a 178 degree lens") {
    const glm::mat4 m(rows({2.75182748, -0.000247393735, 0.00123281451, 0},
                           {-0.00017011656, -1.89025879, 0.000400074292, 0},
                           {0.0142308762, 0.00818816386, 0.608222067, -147.204147},
                           {-0.000206272336, 9.74731447e-05, 0.460450441, 0}));
    CHECK(explain(m, vulkan.leftHanded()).starts_with("No problems found"));
}

TEST_CASE("a flip comes first beside another depth range, or under a steep oblique near plane") {
    const Camera reversed{vulkan.reversedZ(), yes, Kind::Infinite};
    CHECK(
        explain(reversed.projection(), openGL.reversedZ()).starts_with("The image is upside down"));
    // Straight ahead, this frustum reaches from 9.137 to under 10.
    const glm::mat4 oblique =
        withObliqueNearPlane(Camera{}.projection(), {0.01f, 0, -1, -9.137f}, vulkan);
    CHECK(explain(oblique, direct3D).starts_with("The image is upside down"));
}

TEST_CASE("the other order of a product is likelier only if it gives a sound camera") {
    Random random;
    int askedFirst = 0;
    for (const Camera& c : allCameras()) {
        Camera mirrored = c;
        std::swap(mirrored.left, mirrored.right);
        const glm::dmat4 view = anyView<double>(random, 10);
        askedFirst +=
            int(explain(view * c.projection<double>(), c.convention).starts_with("Is the product"));
        const std::string text = explain(view * mirrored.projection<double>(), c.convention);
        CAPTURE(c, text);
        CHECK_FALSE(text.starts_with("Is the product"));
    }
    CHECK(askedFirst > 20);
    const auto isAsked = [](double degrees) {
        return contains(explain(viewFrom<float>() * perspective({Degrees{degrees}}), vulkan),
                        "wrong order");
    };
    CHECK((isAsked(60) && !isAsked(175)));
}

TEST_CASE("a wrong sign is hinted at only where the other sign gives a sound, ordinary camera") {
    const auto textFor = [](float degrees) {
        // Negating both planes negates only [3][2].
        return explain(glm::perspectiveRH_NO(glm::radians(degrees), 1.f, -0.1f, -100.f), openGL);
    };
    CHECK(contains(textFor(60), "Does [3][2] have"));
    CHECK_FALSE((contains(textFor(60), "Does [2][2]") || contains(textFor(60), "Does [2][3]")));
    CHECK_FALSE(contains(textFor(175), "wrong sign"));
}

TEST_CASE("a negated matrix is hinted at only if its negative is an ordinary camera") {
    const auto isHinted = [](double degrees) {
        return contains(explain(-perspective({Degrees{degrees}}), vulkan), "negated?");
    };
    CHECK((isHinted(60) && !isHinted(175)));
}

TEST_CASE("a sound camera stands where its transpose is a product only by chance") {
    // A symmetric frustum with an oblique near plane transposes to an asymmetric one.
    const glm::dmat4 oblique =
        rows({15.2659, 0, 0, 0}, {0, -18.10243, 0, 0}, {-1.372698, 0, -0.4275925, 15.06592},
             {0, 0, 0.8065137, -28.3353});
    // Under reverse-Z with no far plane, the transpose is always a camera of the same kind.
    const glm::dmat4 infinite =
        rows({0.4719935, 0, 0, 0}, {0, -0.08390997, 0, 0}, {0, 0, 0, 0.1}, {0, 0, 0.5, 50});
    for (const glm::dmat4& m : {oblique, infinite}) {
        CHECK(explain(glm::mat4(m), vulkan.reversedZ().leftHanded())
                  .starts_with("No problems found"));
    }
}

TEST_CASE("an orthographic camera is not the transpose of a perspective with rounder numbers") {
    // Seen along z from these distances, a scaled model gives the transpose round planes.
    for (const Convention convention : allConventions()) {
        const glm::mat4 box = orthographic({.left = -1,
                                            .right = 1,
                                            .bottom = -1,
                                            .top = 1,
                                            .nearPlane = 1,
                                            .farPlane = 1000,
                                            .convention = convention});
        for (const float distance : {-1000.f, -1.f, 1.f, 1000.f}) {
            for (const float scale : {1.f, 1000.f}) {
                const glm::mat4 view = lookingFrom({0, 0, distance});
                const std::string text =
                    explain(glm::scale(box * view, glm::vec3(scale)), convention);
                CAPTURE(distance, scale, text);
                CHECK(text.starts_with("No problems found"));
            }
        }
    }
}

TEST_CASE("a small model that three decimals leave skewed and oblique is not asked about first") {
    // This is an asymmetric perspective times a view and a scale of 0.01.
    const glm::dmat4 m = rows({0.006, 0.001, 0.002, -1.732}, {0, 0.009, -0.001, -0.577},
                              {0, 0, 0.001, 0.534}, {-0.002, -0.002, -0.01, 5.196});
    CHECK(explain(m, direct3D.reversedZ(), glm::dmat4(0) + 5e-4).starts_with("No problems found"));
}

TEST_CASE("a stretched model is not accused because its transpose has rounder numbers") {
    // This is 75 degrees with a near plane at 1, times a model that is 5 ahead and 0.1 as deep. Its
    // transpose is the same lens with a near plane at 0.1, times a view from 5 away.
    const Convention convention = vulkan.reversedZ().leftHanded();
    const glm::dmat4 p =
        perspective<double>({Degrees{75}, 16.0 / 9, 1, infiniteFar, yes, convention});
    const glm::dmat4 m = glm::scale(glm::translate(p, {0, 0, 5}), {1, 1, 0.1});
    const std::string text = explain(m, convention);
    CAPTURE(text);
    CHECK(text.starts_with("No problems found"));
    CHECK(contains(text, "also fits:\nThe matrix is transposed"));
}
