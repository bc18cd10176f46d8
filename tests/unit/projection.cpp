// Tests projection.hpp: the perspective and orthographic builders, in every convention. The first
// five tests can be checked with a pencil, against the formulas in docs/derivation.md.
#include "support/checks.hpp"
#include "support/world.hpp"

#include <glm/ext/matrix_clip_space.hpp>

#include <array>
#include <cstring>
#include <type_traits>

using namespace frusta;
using namespace test;

// ---- The near plane, the far plane and the edges, with a pencil ---------------------------------
//
// Each test shows a whole matrix, and then follows two opposite corners of the frustum through it.
// In the comments, l, r, b and t are the edges, and n and f the planes. All the numbers are
// exact in binary, so they are compared with ==.

namespace {

using Row = std::array<float, 4>;

// Returns one row of a matrix, as it is written on paper. glm indexes by column first.
Row rowOf(const glm::mat4& matrix, int row) {
    return {matrix[0][row], matrix[1][row], matrix[2][row], matrix[3][row]};
}

// Returns an eye-space point's normalized device coordinates (NDC), as the GPU finds them: it
// multiplies by the matrix, and divides by w. Fast math may approximate a float division, so this
// one is in double, and so is its result: rounding that would let a compiler divide in float again.
glm::dvec3 toNdc(const glm::mat4& projection, glm::vec3 point) {
    const glm::dvec4 clip = projection * glm::vec4(point, 1);
    return clip / clip.w;
}

} // namespace

TEST_CASE("a symmetric perspective for Vulkan has y down, and depth from 0 to 1") {
    const glm::mat4 p = perspective({
        .verticalFieldOfView = Degrees{90},
        .aspectRatio = 2,
        .nearPlane = 1,
        .farPlane = 5,
        .convention = vulkan,
    });
    CHECK(rowOf(p, 0) == Row{0.5, 0, 0, 0});       // 1 / (aspect * tan 45) = 1/2
    CHECK(rowOf(p, 1) == Row{0, -1, 0, 0});        // -1 / tan 45
    CHECK(rowOf(p, 2) == Row{0, 0, -1.25, -1.25}); // -f / (f - n) = -5/4; -nf / (f - n) = -5/4
    CHECK(rowOf(p, 3) == Row{0, 0, -1, 0});        // w = -z

    // At 90 degrees, the top edge is as far up as it is ahead, and a side is twice as far out.
    const glm::dvec3 nearTopLeft = toNdc(p, {-2, 1, -1});
    CHECK(nearTopLeft.z == 0);  // near: (5/4 - 5/4) / 1
    CHECK(nearTopLeft.y == -1); // top:  -1 / 1
    CHECK(nearTopLeft.x == -1); // left: (-2/2) / 1

    const glm::dvec3 farBottomRight = toNdc(p, {10, -5, -5});
    CHECK(farBottomRight.z == 1); // far:    (25/4 - 5/4) / 5
    CHECK(farBottomRight.y == 1); // bottom: 5 / 5
    CHECK(farBottomRight.x == 1); // right:  (10/2) / 5
}

TEST_CASE("with the post-view correction, an asymmetric Vulkan perspective looks along -z") {
    // The correction is the rotation about x from glm::lookAt's axes to Vulkan's.
    const glm::mat4 p = perspective({
        .left = -1,
        .right = 3,
        .bottom = -6,
        .top = 2,
        .nearPlane = 2,
        .farPlane = 10,
        .applyPostViewCorrection = ApplyPostViewCorrection::Yes,
        .convention = vulkan,
    });
    CHECK(rowOf(p, 0) == Row{1, 0, 0.5, 0});      // 2n / (r - l) = 4/4; (r + l) / (r - l) = 2/4
    CHECK(rowOf(p, 1) == Row{0, -0.5, 0.5, 0});   // -2n / (t - b) = -4/8; -(t + b) / (t - b) = 4/8
    CHECK(rowOf(p, 2) == Row{0, 0, -1.25, -2.5}); // -f / (f - n) = -10/8; -nf / (f - n) = -20/8
    CHECK(rowOf(p, 3) == Row{0, 0, -1, 0});       // w = -z

    const glm::dvec3 nearTopLeft = toNdc(p, {-1, 2, -2});
    CHECK(nearTopLeft.z == 0);  // near: (5/2 - 5/2) / 2
    CHECK(nearTopLeft.y == -1); // top:  (-1 - 1) / 2
    CHECK(nearTopLeft.x == -1); // left: (-1 - 1) / 2

    // The far plane is 5 times as far away, so its edges are 5 times as far out.
    const glm::dvec3 farBottomRight = toNdc(p, {15, -30, -10});
    CHECK(farBottomRight.z == 1); // far:    (25/2 - 5/2) / 10
    CHECK(farBottomRight.y == 1); // bottom: (15 - 5) / 10
    CHECK(farBottomRight.x == 1); // right:  (15 - 5) / 10
}

TEST_CASE("without the post-view correction, an asymmetric Vulkan perspective looks along +z") {
    // This is the same frustum, in an eye space whose y points down.
    const glm::mat4 p = perspective({
        .left = -1,
        .right = 3,
        .bottom = 6,
        .top = -2,
        .nearPlane = 2,
        .farPlane = 10,
        .applyPostViewCorrection = ApplyPostViewCorrection::No,
        .convention = vulkan,
    });
    CHECK(rowOf(p, 0) == Row{1, 0, -0.5, 0});    // 2n / (r - l) = 4/4; -(r + l) / (r - l) = -2/4
    CHECK(rowOf(p, 1) == Row{0, 0.5, -0.5, 0});  // 2n / (b - t) = 4/8; -(b + t) / (b - t) = -4/8
    CHECK(rowOf(p, 2) == Row{0, 0, 1.25, -2.5}); // f / (f - n) = 10/8; -nf / (f - n) = -20/8
    CHECK(rowOf(p, 3) == Row{0, 0, 1, 0});       // w = z

    const glm::dvec3 nearTopLeft = toNdc(p, {-1, -2, 2});
    CHECK(nearTopLeft.z == 0);  // near: (5/2 - 5/2) / 2
    CHECK(nearTopLeft.y == -1); // top:  (-1 - 1) / 2
    CHECK(nearTopLeft.x == -1); // left: (-1 - 1) / 2

    const glm::dvec3 farBottomRight = toNdc(p, {15, 30, 10});
    CHECK(farBottomRight.z == 1); // far:    (25/2 - 5/2) / 10
    CHECK(farBottomRight.y == 1); // bottom: (15 - 5) / 10
    CHECK(farBottomRight.x == 1); // right:  (15 - 5) / 10
}

TEST_CASE("a symmetric perspective for OpenGL has y up, and depth from -1 to 1") {
    const glm::mat4 p = perspective({
        .verticalFieldOfView = Degrees{90},
        .aspectRatio = 2,
        .nearPlane = 1,
        .farPlane = 5,
        .convention = openGL,
    });
    CHECK(rowOf(p, 0) == Row{0.5, 0, 0, 0});     // 1 / (aspect * tan 45) = 1/2
    CHECK(rowOf(p, 1) == Row{0, 1, 0, 0});       // 1 / tan 45
    CHECK(rowOf(p, 2) == Row{0, 0, -1.5, -2.5}); // -(f + n)/(f - n) = -6/4; -2nf/(f - n) = -10/4
    CHECK(rowOf(p, 3) == Row{0, 0, -1, 0});      // w = -z

    const glm::dvec3 nearTopLeft = toNdc(p, {-2, 1, -1});
    CHECK(nearTopLeft.z == -1); // near: (3/2 - 5/2) / 1
    CHECK(nearTopLeft.y == 1);  // top:  1 / 1
    CHECK(nearTopLeft.x == -1); // left: (-2/2) / 1

    const glm::dvec3 farBottomRight = toNdc(p, {10, -5, -5});
    CHECK(farBottomRight.z == 1);  // far:    (15/2 - 5/2) / 5
    CHECK(farBottomRight.y == -1); // bottom: -5 / 5
    CHECK(farBottomRight.x == 1);  // right:  (10/2) / 5
}

TEST_CASE("an asymmetric perspective for OpenGL has y up, and depth from -1 to 1") {
    const glm::mat4 p = perspective({
        .left = -1,
        .right = 3,
        .bottom = -6,
        .top = 2,
        .nearPlane = 2,
        .farPlane = 10,
        .convention = openGL,
    });
    CHECK(rowOf(p, 0) == Row{1, 0, 0.5, 0});    // 2n / (r - l) = 4/4; (r + l) / (r - l) = 2/4
    CHECK(rowOf(p, 1) == Row{0, 0.5, -0.5, 0}); // 2n / (t - b) = 4/8; (t + b) / (t - b) = -4/8
    CHECK(rowOf(p, 2) == Row{0, 0, -1.5, -5});  // -(f + n)/(f - n) = -12/8; -2nf/(f - n) = -40/8
    CHECK(rowOf(p, 3) == Row{0, 0, -1, 0});     // w = -z

    const glm::dvec3 nearTopLeft = toNdc(p, {-1, 2, -2});
    CHECK(nearTopLeft.z == -1); // near: (3 - 5) / 2
    CHECK(nearTopLeft.y == 1);  // top:  (1 + 1) / 2
    CHECK(nearTopLeft.x == -1); // left: (-1 - 1) / 2

    const glm::dvec3 farBottomRight = toNdc(p, {15, -30, -10});
    CHECK(farBottomRight.z == 1);  // far:    (15 - 5) / 10
    CHECK(farBottomRight.y == -1); // bottom: (-15 + 5) / 10
    CHECK(farBottomRight.x == 1);  // right:  (15 - 5) / 10
}

// ---- The other conventions, and random cameras --------------------------------------------------

// These have the asymmetric frustum from above. A left-handed one looks along +z, which negates the
// third column. As f grows, (f + n) / (f - n) tends to 1, and 2nf / (f - n) to 2n = 4.
TEMPLATE_TEST_CASE("left-handed, infinite and reversed perspectives match their derivation", "",
                   float, double) {
    using T = TestType;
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
    constexpr auto topLeft = PixelOrigin::TopLeft, bottomLeft = PixelOrigin::BottomLeft;
    STATIC_REQUIRE(vulkan == Convention{Down, ZeroToOne, standard, Handedness::Right, topLeft});
    STATIC_REQUIRE(openGL ==
                   Convention{Up, MinusOneToOne, standard, Handedness::Right, bottomLeft});
    STATIC_REQUIRE(direct3D == Convention{Up, ZeroToOne, standard, Handedness::Right, topLeft});
    STATIC_REQUIRE((metal == direct3D && webGPU == direct3D && Convention{} == vulkan));
    STATIC_REQUIRE((vulkan.yUp() == direct3D && openGL.zeroToOne() != direct3D));
    STATIC_REQUIRE(openGL.reversedZ().leftHanded().yUp().zeroToOne() ==
                   Convention{Up, ZeroToOne, DepthOrder::Reversed, Handedness::Left, bottomLeft});
    STATIC_REQUIRE((vulkan != vulkan.reversedZ() && vulkan != vulkan.leftHanded()));
    STATIC_REQUIRE((vulkan.clearDepth() == 1 && vulkan.reversedZ().clearDepth() == 0));

    CHECK(perspective(PerspectiveOptions{}) ==
          perspective({Degrees{45}, 1, 0.1f, 100, yes, vulkan}));
    CHECK(perspective(AsymmetricPerspectiveOptions{}) ==
          perspective({-1, 1, -1, 1, 0.1f, 100, yes, vulkan}));
    CHECK(orthographic({}) == orthographic({-1, 1, -1, 1, -1, 100, yes, vulkan}));

    CHECK(within(1e-15, Angle(Degrees{60}).radians(), std::acos(0.5)));
    CHECK(within(1e-13, Angle(Radians{std::acos(0.5)}).degrees(), 60));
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

TEMPLATE_TEST_CASE("empty braces in place of the post-view correction mean Yes", "", float,
                   double) {
    using T = TestType;
    for (const Convention c : allConventions()) {
        CHECK(perspective<T>({Degrees{60}, 2, 1, 5, {}, c}) ==
              perspective<T>({Degrees{60}, 2, 1, 5, yes, c}));
        CHECK(perspective<T>({-1, 3, -6, 2, 2, 10, {}, c}) ==
              perspective<T>({-1, 3, -6, 2, 2, 10, yes, c}));
        CHECK(orthographic<T>({-1, 3, -6, 2, 2, 10, {}, c}) ==
              orthographic<T>({-1, 3, -6, 2, 2, 10, yes, c}));
    }
}

TEMPLATE_TEST_CASE("an orthographic projection with the default planes draws z = 0", "", float,
                   double) {
    for (const Camera& base : allCameras({Kind::Orthographic})) {
        const Camera c{base.convention, base.correction, base.kind, 0, 800, 600, 0, -1, 100};
        CAPTURE(c);
        const Mat<TestType> p = orthographic<TestType>({.left = 0,
                                                        .right = 800,
                                                        .bottom = 600,
                                                        .top = 0,
                                                        .applyPostViewCorrection = c.correction,
                                                        .convention = c.convention});
        CHECK(within(tolerance<TestType>, ndcOf(p, {200, 450, 0}), c.ndcAt(0.25, 0.75, 0)));
    }
}

TEST_CASE("a convention's first row has no effect on a projection") {
    for (const Camera& fromTop : allCameras()) {
        Camera fromBottom = fromTop;
        fromBottom.convention.firstRow = PixelOrigin::BottomLeft;
        CHECK(fromBottom.projection() == fromTop.projection());
    }
}

TEST_CASE("an angle can be constructed from an integer variable") {
    for (const int degrees : {30, 90}) {
        CHECK(Angle(Degrees{degrees}).degrees() == degrees);
        CHECK(Angle(Radians{std::size_t(degrees)}).radians() == degrees);
    }
}
