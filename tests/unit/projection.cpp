// Tests projection.hpp: the perspective and orthographic builders, in every convention.
#include "support/checks.hpp"
#include "support/world.hpp"

#include <glm/ext/matrix_clip_space.hpp>

#include <cstring>
#include <type_traits>

using namespace frusta;
using namespace test;

// Every matrix has left -1, right 3 and near 2, so 2n / (r - l) = 1 and (r + l) / (r - l) = 1/2.
// Bottom and top are 8 apart, which gives 2n / 8 = 1/2 and an offset of 4/8. With far 10, 0..1
// depth has f / (f - n) = 5/4 and nf / (f - n) = 5/2, and -1..1 depth has (f + n) / (f - n) = 3/2
// and 2nf / (f - n) = 5. As f grows, the last two tend to 1 and 2n = 4.
TEMPLATE_TEST_CASE("asymmetric perspective matrices match their derivation", "", float, double) {
    using T = TestType;
    CHECK(within(0, perspective<T>({-1, 3, 6, -2, 2, 10, no, vulkan}),
                 rows({1, 0, -0.5, 0}, {0, 0.5, -0.5, 0}, {0, 0, 1.25, -2.5}, {0, 0, 1, 0})));
    CHECK(within(0, perspective<T>({-1, 3, -6, 2, 2, 10, yes, vulkan}),
                 rows({1, 0, 0.5, 0}, {0, -0.5, 0.5, 0}, {0, 0, -1.25, -2.5}, {0, 0, -1, 0})));
    CHECK(within(0, perspective<T>({-1, 3, -6, 2, 2, 10, yes, openGL.leftHanded()}),
                 rows({1, 0, -0.5, 0}, {0, 0.5, 0.5, 0}, {0, 0, 1.5, -5}, {0, 0, 1, 0})));
    CHECK(within(0, perspective<T>({-1, 3, -6, 2, 2, infiniteFar, yes, openGL.leftHanded()}),
                 rows({1, 0, -0.5, 0}, {0, 0.5, 0.5, 0}, {0, 0, 1, -4}, {0, 0, 1, 0})));
    // Reversed: A + B / 2 = 1 and A + B / 10 = 0, so B = 5/2 and A = -1/4, times d = -z.
    CHECK(within(0, perspective<T>({-1, 3, -6, 2, 2, 10, yes, direct3D.reversedZ()}),
                 rows({1, 0, 0.5, 0}, {0, 0.5, -0.5, 0}, {0, 0, 0.25, 2.5}, {0, 0, -1, 0})));
}

// x: -1 -> -1 and 3 -> 1 is x / 2 - 1/2. y: 2 -> -1 and -6 -> 1 is -y / 4 - 1/2.
// z: -2 -> 0 and -10 -> 1 is -z / 8 - 1/4.
TEMPLATE_TEST_CASE("an asymmetric orthographic matrix for Vulkan matches its derivation", "", float,
                   double) {
    CHECK(
        within(0, orthographic<TestType>({-1, 3, -6, 2, 2, 10}),
               rows({0.5, 0, 0, -0.5}, {0, -0.25, 0, -0.5}, {0, 0, -0.125, -0.25}, {0, 0, 0, 1})));
}

// For this matrix, w = -z and clip = (x + z / 2, -y / 2 + z / 2, -5z / 4 - 5/2).
TEST_CASE("in Vulkan each side of the frustum lands on its side of the clip volume") {
    const glm::mat4 p = perspective({-1, 3, -6, 2, 2, 10});
    CHECK(ndcOf(p, {0, 0, -2}).z == 0);    // (5/2 - 5/2) / 2
    CHECK(ndcOf(p, {0, 0, -10}).z == 1);   // (25/2 - 5/2) / 10
    CHECK(ndcOf(p, {-1, 0, -2}).x == -1);  // (-1 - 1) / 2
    CHECK(ndcOf(p, {15, 0, -10}).x == 1);  // the right edge, 5 times as far out: (15 - 5) / 10
    CHECK(ndcOf(p, {0, 2, -2}).y == -1);   // the top: (-1 - 1) / 2
    CHECK(ndcOf(p, {0, -30, -10}).y == 1); // the bottom: (15 - 5) / 10
}

TEMPLATE_TEST_CASE(
    "frustum corners land on clip volume corners, and a perspective w is the distance", "", float,
    double) {
    Random random;
    for (const Camera& base : allCameras()) {
        for (int round = 0; round < 10; ++round) {
            const Camera camera = round == 0 ? base : reshaped(base, random);
            CAPTURE(camera);
            const glm::dmat4 p(camera.projection<TestType>());
            for (int i = 0; i < 8; ++i) {
                const double u = i & 1, v = i >> 1 & 1;
                const double distance = i < 4 ? camera.nearPlane : camera.farPlane;
                const glm::dvec3 corner = camera.pointAt(u, v, distance);
                CHECK(within(tolerance<TestType>, ndcOf(p, corner), camera.ndcAt(u, v, distance)));
                CHECK((p * glm::dvec4(corner, 1)).w == (camera.isPerspective() ? distance : 1));
            }
        }
    }
}

TEST_CASE("depth is monotonic in distance") {
    Random random;
    for (const Camera& base : allCameras()) {
        const Camera camera = reshaped(base, random);
        CAPTURE(camera);
        const auto depth = [&](int step) {
            const double distance = glm::mix(camera.nearPlane, camera.farPlane, step / 20.0);
            return ndcOf(camera.projection(), camera.pointAt(0.3, 0.8, distance)).z;
        };
        for (int step = 0; step < 20; ++step) {
            CHECK((depth(step + 1) - depth(step)) * (camera.isReversed() ? -1 : 1) > 0);
        }
    }
}

TEMPLATE_TEST_CASE("applying the post-view correction equals multiplying by postViewCorrection()",
                   "", float, double) {
    const Mat<TestType> correction = postViewCorrection<TestType>();
    CHECK(within(0, correction, rows({1, 0, 0, 0}, {0, -1, 0, 0}, {0, 0, -1, 0}, {0, 0, 0, 1})));
    Random random;
    for (const Camera& base : allCameras()) {
        Camera corrected = reshaped(base, random);
        Camera uncorrected = corrected;
        corrected.correction = yes;
        uncorrected.correction = no;
        CAPTURE(corrected);
        CHECK(within(0, corrected.projection<TestType>(),
                     uncorrected.projection<TestType>() * correction));
    }
}

TEMPLATE_TEST_CASE("a symmetric perspective equals its asymmetric form", "", float, double) {
    Random random;
    for (Camera camera : allPerspectives()) {
        const double radians = random.between(0.6, 2.8);
        const auto aspect = TestType(random.between(0.7, 2.5));
        camera.top = camera.nearPlane * std::tan(radians / 2);
        camera.right = camera.top * double(aspect);
        camera.bottom = -camera.top;
        camera.left = -camera.right;
        CAPTURE(camera);
        const BasicPerspectiveOptions<TestType> options{Radians{radians}, aspect};
        CHECK(within(tolerance<TestType>, perspective(camera.complete(options)),
                     camera.projection<TestType>()));
    }
}

TEST_CASE("right-handed y-up matrices agree with glm") {
    CHECK(within(1e-15, perspective<double>({-1, 3, -6, 2, 2, 10, yes, openGL}),
                 glm::frustumRH_NO(-1.0, 3.0, -6.0, 2.0, 2.0, 10.0)));
    CHECK(within(1e-15, orthographic<double>({-1, 3, -6, 2, -2, 10, yes, metal}),
                 glm::orthoRH_ZO(-1.0, 3.0, -6.0, 2.0, -2.0, 10.0)));
    // The two cameras of the Khronos glTF sample "Cameras".
    CHECK(within(1e-14, perspective<double>({Radians{0.7}, 1, 0.01, 100, yes, webGPU}),
                 glm::perspectiveRH_ZO(0.7, 1.0, 0.01, 100.0)));
    CHECK(within(1e-15, orthographic<double>({-1, 1, -1, 1, 0.01, 100, yes, openGL}),
                 glm::orthoRH_NO(-1.0, 1.0, -1.0, 1.0, 0.01, 100.0)));
}

// 1 / tan 20 degrees = 2.7474774. As f grows, f / (f - n) -> 1 and nf / (f - n) -> n.
TEMPLATE_TEST_CASE("every way to ask for an infinite far plane gives the limit matrix", "", float,
                   double) {
    using T = TestType;
    for (const T farPlane : {T(infiniteFar), T(infinity), std::numeric_limits<T>::max()}) {
        for (const T n : {T(0.1), T(2)}) {
            CHECK(within(
                2e-7, perspective<T>({Degrees{40}, 1, n, farPlane}),
                rows({2.7474774, 0, 0, 0}, {0, -2.7474774, 0, 0}, {0, 0, -1, -n}, {0, 0, -1, 0})));
        }
    }
}

TEST_CASE("a direction lands exactly on an infinite far plane") {
    for (const Camera& camera : allCameras({Kind::Infinite})) {
        CAPTURE(camera);
        const glm::vec4 clip = camera.projection() * glm::vec4(camera.pointAt(0.3, 0.6, 7), 0);
        CHECK(clip.z == float(std::round(camera.farZ())) * clip.w);
    }
}

TEST_CASE("the top edge of an orthographic projection lands at y = -1 in Vulkan") {
    const glm::mat4 p = orthographic({.bottom = 0, .top = 1});
    CHECK(ndcOf(p, {0, 1, -1}).y == -1);
    CHECK(ndcOf(p, {0, 0, -1}).y == 1);
}

TEST_CASE("an orthographic pixel overlay has its origin at the top left") {
    const glm::dmat4 p = orthographic<double>({0, 1366, 768, 0, -1, 1});
    CHECK(within(0, ndcOf(p, {0, 0, 0}), glm::dvec3(-1, -1, 0.5)));
    CHECK(within(1e-15, ndcOf(p, {1366, 768, 1}), glm::dvec3(1, 1, 0)));
}

TEMPLATE_TEST_CASE("projections are correct at scales from 1e-30 to 1e30", "", float, double) {
    for (Camera camera : allCameras()) {
        for (const double unit : {1e-30, 1e-9, 1e13, 1e30}) {
            const Camera scaled = inUnit(camera, unit);
            CAPTURE(scaled);
            CHECK(within(tolerance<TestType>,
                         ndcOf(scaled.projection<TestType>(), scaled.pointAt(1, 0, 5 * unit)),
                         camera.ndcAt(1, 0, 5)));
        }
    }
}

TEST_CASE("no entry of a projection is a negative zero", "[nonfinite]") {
    for (Camera camera : allCameras()) {
        camera.left = -camera.right;
        camera.bottom = -camera.top;
        camera.nearPlane = camera.isPerspective() ? 1 : 0;
        const glm::mat4 p = camera.projection();
        for (int i = 0; i < 16; ++i) {
            CHECK_FALSE((p[i / 4][i % 4] == 0 && std::signbit(p[i / 4][i % 4])));
        }
    }
}

TEST_CASE("the presets, defaults and angles are as documented") {
    using enum ClipY;
    using enum DepthRange;
    constexpr auto standard = DepthOrder::Standard;
    STATIC_REQUIRE(vulkan == Convention{Down, ZeroToOne, standard, Handedness::Right});
    STATIC_REQUIRE(openGL == Convention{Up, MinusOneToOne, standard, Handedness::Right});
    STATIC_REQUIRE(direct3D == Convention{Up, ZeroToOne, standard, Handedness::Right});
    STATIC_REQUIRE((metal == direct3D && webGPU == direct3D && Convention{} == vulkan));
    STATIC_REQUIRE((vulkan.yUp() == direct3D && openGL.zeroToOne() == direct3D));
    STATIC_REQUIRE(openGL.reversedZ().leftHanded() ==
                   Convention{Up, MinusOneToOne, DepthOrder::Reversed, Handedness::Left});
    STATIC_REQUIRE((vulkan != vulkan.reversedZ() && vulkan != vulkan.leftHanded()));
    STATIC_REQUIRE((vulkan.clearDepth() == 1 && vulkan.reversedZ().clearDepth() == 0));

    CHECK(perspective(PerspectiveOptions{}) ==
          perspective({Degrees{45}, 1, 0.1f, 100, yes, vulkan}));
    CHECK(perspective(AsymmetricPerspectiveOptions{}) ==
          perspective({-1, 1, -1, 1, 0.1f, 100, yes, vulkan}));
    CHECK(orthographic({}) == orthographic({-1, 1, -1, 1, 0.1f, 100, yes, vulkan}));

    CHECK(within(1e-15, Angle(Degrees{60}).radians(), std::acos(0.5)));
    CHECK(within(1e-13, Angle(Radians{std::acos(0.5)}).degrees(), 60));
    STATIC_REQUIRE(!std::is_constructible_v<Angle, double>);
    STATIC_REQUIRE(!std::is_convertible_v<double, Degrees>);
}

TEST_CASE("builders and validate are constant expressions") {
    STATIC_REQUIRE(validate({.aspectRatio = 0}) == Error::AspectRatioOutOfRange);
    STATIC_REQUIRE(validate(OrthographicOptions{.left = 1}) == Error::LeftEqualsRight);
    constexpr auto constantInfinity = std::bit_cast<float>(0x7f80'0000U);
    STATIC_REQUIRE(validate({.aspectRatio = 2, .farPlane = constantInfinity}) == Error::Ok);
#if GLM_HAS_CONSTEXPR
    constexpr glm::mat4 symmetric = perspective({Degrees{90}, 2, 1, infiniteFar});
    constexpr glm::dmat4 asymmetric = perspective<double>({-1, 3, -6, 2, 2, 10});
    constexpr glm::mat4 ortho = orthographic({-1, 3, -6, 2, 2, 10});
    CHECK(within(0, symmetric, rows({0.5, 0, 0, 0}, {0, -1, 0, 0}, {0, 0, -1, -1}, {0, 0, -1, 0})));
    CHECK(asymmetric[2][2] == -1.25);
    CHECK(ortho[2][2] == -0.125f);
#endif
}

TEST_CASE("the default perspective is the matrix that the top of projection.hpp shows") {
    // With 90 degrees t is 1. Then a = 2, n = 1 and f = 5.
    PerspectiveOptions options;
    options.verticalFieldOfView = Degrees{90};
    options.aspectRatio = 2;
    options.nearPlane = 1;
    options.farPlane = 5;
    CHECK(within(1e-7, perspective(options),
                 rows({0.5, 0, 0, 0}, {0, -1, 0, 0}, {0, 0, -1.25, -1.25}, {0, 0, -1, 0})));

    // The field's comment warns that {} in its place means No, which looks along +z.
    CHECK(perspective({Degrees{90}, 2, 1, 5, {}, openGL})[2][3] == 1);
}

TEST_CASE("an angle can be constructed from an integer variable") {
    for (const int degrees : {30, 90}) {
        CHECK(Angle(Degrees{degrees}).degrees() == degrees);
        CHECK(Angle(Radians{std::size_t(degrees)}).radians() == degrees);
    }
}

#if __has_cpp_attribute(gnu::deprecated)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#endif
TEST_CASE("perspective still reads four bare numbers as edges") {
    CHECK(perspective({-1, 3, -6, 2}) == perspective({-1, 3, -6, 2, 0.1f, 100}));
    CHECK(perspective<double>({-1, 3, -6, 0.3}) == perspective<double>({-1, 3, -6, 0.3, 0.1, 100}));
}
#if __has_cpp_attribute(gnu::deprecated)
#pragma GCC diagnostic pop
#endif
