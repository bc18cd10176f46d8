// What explain() finds in particular matrices: sound cameras are not accused, real faults are
// found, and the advised call draws the same scene. explain_mistakes.cpp measures it over many
// cameras.

#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/adjust.hpp>
#include <frusta/inspect.hpp>

#include <glm/ext/matrix_clip_space.hpp>

using namespace frusta;
using namespace test;
using detail::Diagnosis;

namespace {

template <class T>
Diagnosis diagnosisOf(const Mat<T>& m, Convention convention) {
    return detail::diagnose(glm::dmat4(m), convention);
}

// Checks that the verdict has exactly these faults, each given by words from its sentence.
template <class T>
void checkFaults(const Mat<T>& m, Convention convention, std::initializer_list<const char*> words) {
    const detail::Reading best = diagnosisOf(m, convention).best.value();
    const std::string faults = detail::textOf(best.findings, detail::Role::Fault);
    CAPTURE(faults);
    CHECK(best.count(detail::Role::Fault) == int(words.size()));
    for (const char* word : words) {
        CHECK(contains(faults, word));
    }
}

glm::dmat4 translated(double x, double y, double z) {
    return glm::translate(glm::dmat4(1), glm::dvec3(x, y, z));
}

// Rounds every entry to a multiple of `lastPlace`, as printing a fixed count of decimals does.
glm::dmat4 printedTo(double lastPlace, glm::dmat4 m) {
    for (int column = 0; column < 4; ++column) {
        m[column] = glm::round(m[column] / lastPlace) * lastPlace;
    }
    return m;
}

// Makes the call that an explanation prints, by reading it as a compiler would. The convention is
// `asked`, with the handedness that the call names.
glm::mat4 matrixOfCallIn(const std::string& text, Convention asked) {
    const std::size_t start = text.find("({\n");
    REQUIRE(start != std::string::npos);
    const std::string call = text.substr(start, text.find("})\n", start) - start);
    const auto number = [&](const std::string& after) {
        REQUIRE(contains(call, after));
        return std::stof(call.substr(call.find(after) + after.size()));
    };
    const float nearPlane = number(".nearPlane = ");
    const float farPlane = contains(call, "infiniteFar") ? infiniteFar : number(".farPlane = ");
    const auto correction = contains(call, "ApplyPostViewCorrection::No") ? no : yes;
    CHECK(contains(call, "reversedZ()") == (asked.depthOrder == DepthOrder::Reversed));
    asked.handedness = contains(call, "leftHanded()") ? Handedness::Left : Handedness::Right;
    if (contains(call, "Degrees{")) {
        return perspective({Degrees{number("Degrees{")}, number(".aspectRatio = "), nearPlane,
                            farPlane, correction, asked});
    }
    const float left = number(".left = "), right = number(".right = ");
    const float bottom = number(".bottom = "), top = number(".top = ");
    return contains(text, "frusta::orthographic({")
               ? orthographic({left, right, bottom, top, nearPlane, farPlane, correction, asked})
               : perspective(AsymmetricPerspectiveOptions{left, right, bottom, top, nearPlane,
                                                          farPlane, correction, asked});
}

// Checks that the call advised for `m` puts the points of `meant`'s eye space where they belong.
template <class T>
void checkAdviceDraws(const Camera& meant, const Mat<T>& m, Convention asked, double limit = 1e-4) {
    const std::string text = explain(m, asked);
    CAPTURE(text);
    const glm::mat4 advised = matrixOfCallIn(text, asked);
    for (const double u : {0.0, 0.3, 1.0}) {
        const double distance = glm::mix(meant.nearPlane, meant.farPlane, u);
        const glm::dvec3 point = meant.pointAt(u, 1 - u, distance);
        CHECK((glm::dmat4(advised) * glm::dvec4(point, 1)).w > 0);
        CHECK(within(limit, ndcOf(advised, point), meant.ndcAt(u, 1 - u, distance)));
    }
}

} // namespace

// ---- Sound cameras ------------------------------------------------------------------------------

TEST_CASE("a camera that looks at the origin has no problems, wherever its eye is") {
    const glm::mat4 projection = perspective({Degrees{60}, 1.5f, 0.1f, 1000});
    for (const float x : {-7.f, -1.f, 0.f, 0.3f, 1.f, 2.f, 5.f}) {
        for (const float y : {-3.f, 0.f, 1.f, 1.7f, 2.f, 10.f}) {
            for (const float z : {-5.f, -1.f, 0.5f, 1.f, 2.f, 3.f, 40.f}) {
                const std::string text = explain(projection * lookingFrom({x, y, z}), vulkan);
                CAPTURE(x, y, z, text);
                CHECK(text.starts_with("No problems found.\n"));
            }
        }
    }
}

TEST_CASE("a perspective one unit from the origin is not a transposed orthographic projection") {
    for (const Convention convention : allConventions()) {
        const double back = convention.handedness == Handedness::Right ? 1 : -1;
        const glm::mat4 m(perspective<double>({Degrees{60}, 1.5, 1, 100, yes, convention}) *
                          translated(0, 0, -back));
        const std::string text = explain(m, convention);
        CAPTURE(text);
        CHECK(text.starts_with("No problems found.\n"));
        CHECK(contains(text, back > 0 ? "at (0, 0, 1)," : "at (0, 0, -1),"));
        CHECK(contains(text, "A perspective with a field of view of 60 degrees"));
        CHECK(diagnosisOf(m, convention).alternatives.empty());
    }
}

TEMPLATE_TEST_CASE("a lens tilted about two axes is a sound camera at the origin", "", float,
                   double) {
    const glm::dvec4 w(0.2, -0.1, -0.97, 0);
    const Mat<TestType> m(
        rows({1.7, 0, 0, 0}, {0, 2.2, 0, 0}, 1.002 * w - glm::dvec4(0, 0, 0, 2.002), w));
    const Diagnosis diagnosis = diagnosisOf(m, openGL);
    REQUIRE((diagnosis.isSound() && diagnosis.alternatives.empty()));
    CHECK(within(1e-6, diagnosis.best->camera.view.value(),
                 splitViewProjection(m, openGL).value().view));
    // The view direction is the w row over its length of 0.99544.
    CHECK(contains(explain(m, openGL),
                   "at (0, 0, 0), and it looks along (0.200916, -0.100458, -0.97444)"));
}

TEST_CASE("a slightly rotated orthographic camera has a view, and no skew or oblique near plane") {
    const glm::dmat4 view = glm::rotate(glm::dmat4(1), 1e-4, glm::dvec3(1, 2, 3));
    const Diagnosis diagnosis =
        diagnosisOf(orthographic<double>({-8, 8, -16, 16, 1, 3}) * view, vulkan);
    REQUIRE((diagnosis.isSound() && diagnosis.findings.empty()));
    CHECK((diagnosis.best->camera.view && diagnosis.best->camera.projection.hasBuilderShape()));
}

TEST_CASE("a uniformly scaled view raises no doubt about the depth range") {
    Random random;
    const glm::mat4 projection = perspective({Degrees{60}, 1.5f, 0.1f, 100});
    for (int round = 0; round < 1000; ++round) {
        const glm::vec3 scale(float(random.logBetween(0.01, 100)));
        const Diagnosis diagnosis =
            diagnosisOf(projection * glm::scale(anyView<float>(random, 10), scale), vulkan);
        CHECK((diagnosis.isSound() && diagnosis.alternatives.empty()));
    }
}

TEST_CASE("a near plane at 1 under a scaled view is not called transposed") {
    // With reverse-Z and no far plane, [3][2] is the near distance. So the transpose has a w row of
    // length 1, and only the round size tells which of the two was built.
    const glm::dmat4 roll = rows({0, -1, 0, 0}, {1, 0, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1});
    const double tan30 = 1 / std::sqrt(3.0);
    for (const glm::dvec2 half :
         {glm::dvec2(0.5, 1.0 / 3), {1.0 / 3, 0.5}, {tan30, tan30}, {0.5, 0.5}}) {
        const Camera c{vulkan.reversedZ().leftHanded(),
                       yes,
                       Kind::Infinite,
                       -half.x,
                       half.x,
                       -half.y,
                       half.y,
                       1};
        for (const glm::dmat4& view : {glm::dmat4(1), roll}) {
            for (const double scale : {0.01, 0.5, 2.0, 10.0}) {
                const glm::dmat4 m = c.projection<double>() * glm::scale(view, glm::dvec3(scale));
                CAPTURE(c, scale, explain(m, c.convention));
                CHECK(diagnosisOf(m, c.convention).isSound());
            }
        }
    }
}

TEST_CASE("an orthographic camera that looks along +z is sound first, and faulty second") {
    const glm::mat4 m = orthographic({-10, 10, -10, 10, 0.1f, 100}) * lookingFrom({0, 0, -60});
    const Diagnosis diagnosis = diagnosisOf(m, vulkan);
    CHECK(diagnosis.isSound());
    REQUIRE(diagnosis.alternatives.size() == 1);
    const detail::Reading& other = diagnosis.alternatives[0];
    CHECK(contains(detail::textOf(other.findings, detail::Role::Fault), "The image is mirrored"));
    CHECK((other.parameters.isMirrored() && other.hasOtherDepthOrder()));
    const std::string text = explain(m, vulkan);
    CHECK(text.starts_with("No problems found.\n"));
    CHECK(contains(text, "at (0, 0, -59.9), and it looks along (0, 0, 1)"));
    CHECK(contains(text, "Another reading also fits:\nThe image is mirrored."));
}

TEST_CASE("glm's left-handed perspective is upright and left-handed, and the call keeps that") {
    const glm::mat4 m = glm::perspectiveLH_ZO(1.f, 1.5f, 0.1f, 100.f);
    const Diagnosis diagnosis = diagnosisOf(m, direct3D);
    CHECK((diagnosis.isSound() && diagnosis.best->convention == direct3D.leftHanded()));
    CHECK_FALSE(contains(explain(m, direct3D), "upside down"));
    CHECK(within(1e-4, matrixOfCallIn(explain(m, direct3D), direct3D), m));
}

// ---- Real faults --------------------------------------------------------------------------------

TEMPLATE_TEST_CASE("a transposed camera is found, alone or times a view", "", float, double) {
    Random random;
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const Mat<TestType> p = c.projection<TestType>();
        const glm::vec<3, TestType> scale(TestType(random.logBetween(0.1, 10)));
        for (const Mat<TestType>& m :
             {p, p * viewFrom<TestType>(), glm::scale(p * viewFrom<TestType>(), scale)}) {
            checkFaults(glm::transpose(m), c.convention, {"transposed"});
        }
    }
    // These are the hard ones: each is also a sound perspective times a factor.
    for (const Convention convention : allConventions()) {
        for (const double nearPlane : {0.01, 0.1, 0.5, 1.0, 2.0}) {
            CAPTURE(Camera{convention}, nearPlane);
            const auto p = perspective<TestType>(
                {Degrees{60}, TestType(1.5), TestType(nearPlane), 100, yes, convention});
            checkFaults(glm::transpose(p), convention, {"transposed"});
        }
    }
}

TEMPLATE_TEST_CASE("a model-view-projection matrix is sound, and its transpose is found", "", float,
                   double) {
    for (const Convention convention : {vulkan, openGL, direct3D}) {
        const glm::dmat4 p = perspective<double>({Degrees{45}, 4.0 / 3, 0.1, 100, yes, convention});
        const glm::dmat4 o = orthographic<double>({-8, 8, -6, 6, 0.1, 100, yes, convention});
        const glm::dmat4 pixels = orthographic<double>({0, 800, 0, 600, -1, 1, yes, convention});
        const glm::dmat4 view(lookingFrom({4, 3, 3}));
        const glm::dmat4 tilted = glm::rotate(translated(1, 0, -2), 0.7, {1, 2, 3});
        const glm::dmat4 sprite = glm::rotate(translated(200, 200, 0), 0.7, {0, 0, 1});
        // The last is a floor, so thin that the product's field of view is nearly 180 degrees.
        for (const glm::dmat4& m :
             {glm::scale(p * translated(0, 0, -3), glm::dvec3(0.5)),
              glm::scale(o * view, {2, 1, 1}), glm::scale(p * view * tilted, {2, 1, 0.5}),
              glm::scale(pixels * sprite, {300, 400, 1}),
              glm::scale(p * translated(0, -2, -5), {100, 0.01, 100})}) {
            CAPTURE(Camera{convention}, m);
            CHECK(explain(Mat<TestType>(m), convention).starts_with("No problems found.\n"));
            checkFaults(Mat<TestType>(glm::transpose(m)), convention, {"transposed"});
        }
    }
}

TEMPLATE_TEST_CASE("a flip and the other depth order are found in a view-projection matrix", "",
                   float, double) {
    Random random;
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const Mat<TestType> m = c.projection<TestType>() * anyView<TestType>(random, 10);
        Convention asked = c.convention;
        asked.clipY = opposite(asked.clipY);
        checkFaults(m, asked, {"mirrored or upside down"});
        asked = c.convention;
        asked.depthOrder = opposite(asked.depthOrder);
        // For an orthographic camera the two faults are the same matrix, and the text names both.
        checkFaults(m, asked, {"depth order"});
    }
}

TEST_CASE("OpenGL's depth range is a fault beside a flip or with round planes, and else another "
          "reading") {
    glm::mat4 p = glm::perspectiveRH_NO(glm::radians(45.f), 1.5f, 0.1f, 100.f);
    for (const glm::mat4& view : {glm::mat4(1), lookingFrom({2, 2, 2})}) {
        checkFaults(p * view, vulkan, {"upside down", "made for a depth range of -1..1"});
    }
    p[1][1] *= -1;
    checkFaults(p, vulkan, {"made for a depth range of -1..1"});
    CHECK(explain(p, vulkan).starts_with("It looks made for a depth range of -1..1"));

    // With a far plane that is not round, there is less to go by.
    p = glm::perspectiveRH_NO(glm::radians(45.f), 1.5f, 0.1f, 123.f);
    p[1][1] *= -1;
    const Diagnosis diagnosis = diagnosisOf(p, vulkan);
    REQUIRE((diagnosis.isSound() && diagnosis.alternatives.size() == 1));
    CHECK(diagnosis.alternatives[0].isForOtherDepthRange);
    CHECK(contains(explain(p, vulkan), "the near plane was meant to be at 0.1."));
}

TEST_CASE("a plane at a power of two is round, and one beside it is not") {
    const auto isFound = [](float nearPlane, float farPlane) {
        glm::mat4 p = glm::perspectiveRH_NO(glm::radians(45.f), 4.f / 3, nearPlane, farPlane);
        p[1][1] *= -1;
        return explain(p, vulkan).starts_with("It looks made for a depth range of -1..1");
    };
    CHECK((isFound(0.1f, 256) && isFound(0.1f, 1024) && isFound(0.125f, 100)));
    CHECK_FALSE((isFound(0.1f, 255) || isFound(0.1f, 257) || isFound(0.126f, 100)));
}

TEMPLATE_TEST_CASE("a view matrix and an inverse projection are asked about", "", float, double) {
    Random random;
    int askedFirst = 0;
    for (const Camera& c : allPerspectives()) {
        CAPTURE(c);
        const Mat<TestType> view = anyView<TestType>(random, 10), p = c.projection<TestType>();
        CHECK(explain(view, c.convention).starts_with("Is this a view matrix"));
        CHECK(explain(glm::transpose(view), c.convention)
                  .starts_with("Is this a view matrix, or a model matrix? Its transpose"));
        const auto symmetric =
            perspective(c.complete(BasicPerspectiveOptions<TestType>{Degrees{60}}));
        for (const Mat<TestType>& m : {p, symmetric, p * view}) {
            const std::string text = explain(glm::inverse(m), c.convention);
            CAPTURE(text);
            CHECK(contains(text, "Is this an inverse"));
        }
        askedFirst +=
            int(explain(glm::inverse(p * view), c.convention).starts_with("Is this an inverse"));
        CHECK(explain(glm::inverse(p * viewFrom<TestType>()), c.convention)
                  .starts_with("Is this an inverse"));
    }
    // Rarely, an inverted product is a plausible camera too, and the question then comes last.
    CHECK(askedFirst >= 60);
    // This orthographic projection is also a rotation, so the verdict comes before the question.
    const std::string text = explain(orthographic({-1, 1, -1, 1, 0, 1}), vulkan);
    CHECK((text.starts_with("No problems found.\n") && contains(text, "Is this a view matrix")));
}

TEST_CASE("the inverse of a product with a model is not called transposed") {
    // From here, the inverse's transpose is a camera too, and only its lens is odder.
    for (const Convention convention : {vulkan, openGL, direct3D}) {
        const glm::mat4 p = perspective({Degrees{45}, 4.f / 3, 0.1f, 100, yes, convention});
        const glm::mat4 m = glm::scale(p * lookingFrom({10, 4, -3}), {2, 1, 0.5f});
        const std::string text = explain(glm::inverse(m), convention);
        CAPTURE(text);
        CHECK((text.starts_with("Is this an inverse") && !contains(text, "transposed")));
    }
}

TEST_CASE("a transpose is found where only its depth is odd") {
    // With reverse-Z, no far plane and the near plane at 1, the transpose has a w row of length 1.
    for (const Convention convention : {vulkan.reversedZ(), direct3D.reversedZ()}) {
        const glm::mat4 p = perspective({Degrees{60}, 1.5f, 1, infiniteFar, yes, convention});
        checkFaults(glm::transpose(p), convention, {"transposed"});
    }
}

TEST_CASE("a view matrix is asked about when it was printed to three or four decimals") {
    Random random;
    for (int round = 0; round < 100; ++round) {
        const double lastPlace = round % 2 == 0 ? 1e-3 : 1e-4;
        const glm::dmat4 view = printedTo(lastPlace, anyView<double>(random, 10));
        CHECK(explain(view, vulkan).starts_with("Is this a view matrix"));
    }
}

TEST_CASE("a field of view of 180 degrees is a fault, on either side of pi") {
    // tan(pi / 2) is huge and of either sign, so the scales are about 1e-8.
    for (const float angle : {3.1415925f, 3.1415927f, 3.14159f}) {
        checkFaults(glm::perspectiveRH_NO(angle, 1.5f, 0.1f, 100.f), openGL, {"is 180 degrees"});
    }
    // In a product, a thin model gives the same matrix, so it is only a hint.
    const glm::mat4 flat = glm::perspectiveRH_NO(3.14159f, 1.5f, 0.1f, 100.f);
    const std::string text = explain(glm::scale(flat * lookingFrom({4, 3, 3}), {20, 1, 5}), openGL);
    CHECK((text.starts_with("No problems found.\n") && contains(text, "is 180 degrees")));
    CHECK(diagnosisOf(perspective({Degrees{179}}), vulkan).isSound());
    CHECK(diagnosisOf(perspective({Degrees{179}, 2.4f}), vulkan).isSound());
}

TEMPLATE_TEST_CASE("a window's size in pixels, passed for the edges, is 180 degrees too", "", float,
                   double) {
    for (const Convention convention : allConventions()) {
        for (const double nearPlane : {0.01, 0.1, 1.0}) {
            const Camera c{convention, yes, Kind::Finite, -400, 400, -300, 300, nearPlane, 1000};
            CAPTURE(c);
            checkFaults(c.projection<TestType>(), convention, {"is 180 degrees"});
        }
    }
}

TEMPLATE_TEST_CASE("a view matrix with a reflection in it is asked about", "", float, double) {
    // Unity's world is left-handed, and its eye space right-handed.
    const glm::dmat4 unity = rows({1, 0, 0, 0}, {0, 1, 0, -1}, {0, 0, -1, -10}, {0, 0, 0, 1});
    CHECK(explain(Mat<TestType>(unity), openGL).starts_with("Is this a view matrix"));
    Random random;
    for (const Convention convention : allConventions()) {
        const Mat<TestType> rotated(unity * anyView<double>(random, 10));
        CHECK(explain(rotated, convention).starts_with("Is this a view matrix"));
    }
}

// ---- Hints --------------------------------------------------------------------------------------

TEST_CASE("degrees passed as radians get a hint after the verdict") {
    // 45 - 14 pi, 70 - 22 pi and 90 - 28 pi radians are these angles.
    for (const auto& [passed, hint] : {std::pair(45.f, "58.31 degrees is what 45 gives"),
                                       {70.f, "50.705 degrees is what 70 gives"},
                                       {90.f, "116.62 degrees is what 90 gives"}}) {
        const std::string text = explain(glm::perspectiveRH_NO(passed, 1.5f, 0.1f, 100.f), openGL);
        CAPTURE(text);
        CHECK((text.starts_with("No problems found.\n") && contains(text, hint)));
    }
}

TEMPLATE_TEST_CASE("radians passed as degrees get a hint after the verdict", "", float, double) {
    for (const Convention convention : allConventions()) {
        for (const int meant : {30, 45, 60, 75, 90, 110}) {
            const Degrees mistaken{double(glm::radians(TestType(meant)))};
            const std::string text =
                explain(perspective<TestType>({mistaken, 2, 1, 1000, yes, convention}), convention);
            CAPTURE(text);
            CHECK(text.starts_with("No problems found.\n"));
            CHECK(contains(text, "Were radians passed as degrees?"));
            CHECK(contains(text, "is what " + std::to_string(meant) + " gives"));
        }
    }
    for (const double telephoto : {0.5, 1.0, 1.5, 2.0, 2.5, 3.0}) {
        CHECK_FALSE(contains(explain(perspective({Degrees{telephoto}}), vulkan), "radians"));
    }
}

TEST_CASE("a rotation by 180 degrees is put down to radians only if there is a field of view") {
    const auto mentionsRadians = [](const glm::mat4& m) {
        return contains(explain(preRotated(m, SurfaceRotation::Rotate180, vulkan), vulkan),
                        "radians");
    };
    CHECK(mentionsRadians(perspective({Degrees{60}})));
    CHECK_FALSE(mentionsRadians(Camera{}.projection()));
    CHECK_FALSE(mentionsRadians(orthographic({-4, 4, -3, 3, 1, 9})));
}

TEST_CASE(
    "a field of view that is a whole number, or known only roughly, is not put down to radians") {
    const auto hasHint = [](double degrees, double lastPlace) {
        const glm::dmat4 m = printedTo(lastPlace, perspective<double>({Degrees{degrees}}));
        return contains(explain(m, vulkan, glm::dmat4(0) + lastPlace / 2), "as radians");
    };
    // Radians passed as degrees land 0.017 degrees apart, and these are known to about 0.01.
    glm::dmat4 uncertainty(0);
    uncertainty[1][1] = 0.25;
    for (const double degrees : {1.5, 2.0, 2.5, 3.0}) {
        CHECK_FALSE(contains(explain(perspective<double>({Degrees{degrees}}), vulkan, uncertainty),
                             "radians"));
    }
    for (int degrees = 20; degrees < 100; ++degrees) {
        CAPTURE(degrees);
        CHECK_FALSE(hasHint(degrees, 1e-3));
        CHECK_FALSE(hasHint(degrees + 40.5, 1e-2));
    }
}

TEST_CASE("a perspective with [3][3] at 1 is a camera one unit back, and gets a hint") {
    glm::mat4 m = perspective({Degrees{60}, 1.5f, 0.1f, 1000});
    m[3][3] = 1;
    const std::string text = explain(m, vulkan);
    CAPTURE(text);
    CHECK((text.starts_with("No problems found.\n") && contains(text, "is at (0, 0, 1),")));
    CHECK(contains(text, "Was [3][3] left at 1"));
}

TEST_CASE("a translation on the wrong side of a perspective gets a hint about the order") {
    for (const Camera& c : allPerspectives()) {
        // Under reverse-Z the product still draws something, and is just another camera.
        if (c.correction == yes && !c.isReversed()) {
            const glm::dmat4 m = translated(0.5, 0, -3) * c.projection<double>();
            const std::string text = explain(m, c.convention);
            CAPTURE(c, text);
            CHECK(contains(text, "\nIs the product in the wrong order?"));
        }
    }
}

TEST_CASE("a pixel projection whose y scale was negated without its offset gets a hint") {
    glm::mat4 m = glm::orthoRH_ZO(0.f, 800.f, 0.f, 600.f, -1.f, 1.f);
    m[1][1] *= -1;
    const std::string text = explain(m, vulkan);
    CAPTURE(text);
    CHECK((text.starts_with("No problems found.\n") && contains(text, "offset at [3][1]")));
    m[3][1] *= -1;
    CHECK_FALSE(contains(explain(m, vulkan), "offset"));
}

// ---- The advised call ---------------------------------------------------------------------------

TEMPLATE_TEST_CASE("the advised call draws the same scene with the caller's view", "", float,
                   double) {
    for (Camera meant : allCameras()) {
        for (const bool isSymmetric : {false, true}) {
            meant.nearPlane = 0.3;
            meant.farPlane = 70;
            meant.left = isSymmetric ? -meant.right : meant.left;
            meant.bottom = isSymmetric ? -meant.top : meant.bottom;
            CAPTURE(meant);
            const auto checkMends = [&](auto mistake) {
                Camera built = meant;
                mistake(built);
                checkAdviceDraws(meant, built.projection<TestType>(), meant.convention);
            };
            checkMends([](Camera& c) { std::swap(c.left, c.right); });
            checkMends(
                [](Camera& c) { c.convention.depthOrder = opposite(c.convention.depthOrder); });
            if (meant.correction == no) {
                continue; // Flipped in y, this is a sound camera of the other handedness.
            }
            checkMends([](Camera& c) { c.convention.clipY = opposite(c.convention.clipY); });
            // Only a finite standard near plane moves to a number that is not round.
            if (!meant.isReversed() && meant.kind != Kind::Infinite) {
                checkMends(
                    [](Camera& c) { c.convention.depthRange = opposite(c.convention.depthRange); });
            }
            // The caller forgot to name the view's handedness.
            Convention asked = meant.convention;
            asked.handedness = opposite(asked.handedness);
            checkAdviceDraws(meant, meant.projection<TestType>(), asked);
        }
    }
}

TEST_CASE("the advised call keeps the digits of a narrow tile, and compiles for a distant plane") {
    // Edges rounded to five digits would move this image by a twentieth of its width.
    const Camera meant{direct3D, yes, Kind::Finite, 1.00004, 1.00084, 2.00004, 2.00084};
    Camera built = meant;
    built.convention = vulkan;
    checkAdviceDraws(meant, built.projection<double>(), direct3D, 1e-3);
    // A float does not hold the integer 123457000, so braces would reject it.
    CHECK(contains(explain(orthographic<double>({0, 8, 1, 6, 1, 123457000}), direct3D),
                   ".farPlane = 123457000.0f,"));
}

// ---- Uncertainty --------------------------------------------------------------------------------

TEMPLATE_TEST_CASE("uncertainty limits the digits that are claimed", "", float, double) {
    // 60 degrees, to three decimals. The 0 hides any near / (far - near) under 0.0005, and so any
    // far plane beyond 0.123 / 0.0005 = 246. 2 atan(1 / 1.732) is 60.001 degrees.
    const Mat<TestType> m(
        rows({1.155, 0, 0, 0}, {0, -1.732, 0, 0}, {0, 0, 0, 0.123}, {0, 0, -1, 0}));
    const Mat<TestType> uncertainty = Mat<TestType>(0) + TestType(0.0005);
    const Convention convention = vulkan.reversedZ();
    const std::string text = explain(m, convention, uncertainty);
    CHECK((contains(text, " 60 degrees") && contains(text, "far plane at least 240 away")));
    CHECK(contains(explain(m, convention), " 60.001 degrees"));
    CHECK(explain(m, convention, Mat<TestType>(0)) == explain(m, convention));
    CHECK(explain(m, convention, -uncertainty) == text);
    CHECK(explain(glm::mat<4, 4, TestType, glm::mediump>(m), convention, uncertainty) == text);
    CHECK(explain(m, convention, glm::mat<4, 4, TestType, glm::mediump>(uncertainty)) == text);

    for (const float bad : {notANumber, infinity, -infinity}) {
        Mat<TestType> spoiled = uncertainty;
        spoiled[1][0] = bad;
        CHECK(explain(m, convention, spoiled) ==
              text + "An uncertainty that is not finite was ignored.\n");
    }
    CHECK(explain(m, convention, uncertainty * TestType(1e30))
              .starts_with("The entries are too uncertain"));
}

TEST_CASE("a distant camera that lost its digits is not taken for a transpose or an inverse") {
    // From 1000 away, three decimals move a depth by more than the near distance of 0.01.
    Random random;
    for (int round = 0; round < 320; ++round) {
        const Convention convention = allConventions()[std::size_t(round % 16)];
        const glm::dmat4 projection =
            perspective<double>({Degrees{60}, 1.5, 0.01, 500, yes, convention});
        const glm::dmat4 m = printedTo(1e-3, projection * anyView<double>(random, 1000));
        const std::string text = explain(m, convention, glm::dmat4(0) + 5e-4);
        CAPTURE(text);
        CHECK((contains(text, "too few digits") || text.starts_with("No problems found")));
        CHECK_FALSE((contains(text, "transposed") || contains(text, "inverse")));
    }
}

TEST_CASE("digits too few to place the planes are not taken for a fault of depth") {
    // From 1000 away with the near plane at 0.01, the z and w rows differ in the sixth digit. Here
    // rounding has reversed that difference, and with it the depth order.
    glm::dmat4 m = perspective<double>({Degrees{60}, 1, 0.01, infiniteFar, yes, openGL}) *
                   translated(0, 0, -1000);
    m[3][2] = 1000.02;
    glm::dmat4 uncertainty(0);
    uncertainty[3][2] = uncertainty[3][3] = 0.05;
    m[2][2] = -0.99999;
    CHECK(diagnosisOf(m, openGL).best.value().hasOtherDepthOrder());
    const Diagnosis diagnosis = detail::diagnose(m, openGL, uncertainty);
    CHECK((diagnosis.isSound() && !diagnosis.best->hasKnownPlanes));
    CHECK(contains(explain(m, openGL, uncertainty), "too few digits"));
}
