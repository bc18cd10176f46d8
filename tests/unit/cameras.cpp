// Tests cameras.hpp: projections from headset angles, intrinsics, lenses and physical screens.
#include "support/checks.hpp"
#include "support/real_cameras.hpp"
#include "support/world.hpp"

#include <frusta/cameras.hpp>

using namespace frusta;
using namespace test;

namespace {

// Checks that the matrix has the same view frustum as `c`.
template <class T>
void checkSameFrustum(const Mat<T>& matrix, const Camera& c) {
    CAPTURE(c);
    for (const glm::dvec3 at : {glm::dvec3(0, 0, c.nearPlane), {1, 1, c.farPlane}, {1, 0, 3}}) {
        CHECK(within(tolerance<T>, ndcOf(matrix, c.pointAt(at.x, at.y, at.z)),
                     c.ndcAt(at.x, at.y, at.z)));
    }
}

} // namespace

TEMPLATE_TEST_CASE("a headset's frustum edges lie at its four angles", "", float, double) {
    for (Camera c : allPerspectives()) {
        const auto edge = [&](double degrees) {
            return c.nearPlane * std::tan(glm::radians(degrees));
        };
        c.left = edge(-52);
        c.right = edge(45);
        c.top = edge(48);
        c.bottom = edge(-50);
        auto options = c.complete(quest2<TestType>);
        checkSameFrustum(perspectiveFromAngles(options), c);

        // Swapping a pair of angles flips the image.
        std::swap(options.angleUp, options.angleDown);
        std::swap(c.top, c.bottom);
        checkSameFrustum(perspectiveFromAngles(options), c);

        // Both angles may lie on the same side of the axis, and may be given in radians.
        options.angleLeft = Radians{glm::radians(70.0)};
        c.left = edge(70);
        checkSameFrustum(perspectiveFromAngles(options), c);
    }
}

TEMPLATE_TEST_CASE("a point lands where the pinhole model puts it", "", float, double) {
    Random random;
    for (const Camera& c : allPerspectives()) {
        for (const PixelCenter center : {PixelCenter::Integer, PixelCenter::Half}) {
            auto k = c.complete(freiburg1<TestType>);
            k.pixelCenter = center;
            k.skew = TestType(random.bits() % 2 == 0 ? 0 : 7.5);
            const double u = random.between(0, 640), v = random.between(0, 480);
            CAPTURE(c, int(center), k.skew, u, v);
            const glm::dvec3 point = seenAt(k, u, v, 3) * glm::dvec3(1, -c.up(), c.forward());
            // The image's corner is half a pixel before the first pixel's center.
            const double corner = center == PixelCenter::Integer ? -0.5 : 0;
            CHECK(within(tolerance<TestType>, ndcOf(perspectiveFromIntrinsics(k), point),
                         c.ndcAt((u - corner) / 640, (v - corner) / 480, 3)));
        }
    }
}

TEST_CASE("a principal point at the image's center gives a symmetric frustum") {
    // 240 pixels over a focal length of 240 is tan 45 degrees.
    const glm::mat4 symmetric = perspective({Degrees{90}, 640.0f / 480});
    CHECK(perspectiveFromIntrinsics({240, 240, 319.5f, 239.5f, 640, 480})[2] == symmetric[2]);
    CHECK(within(1e-7,
                 perspectiveFromIntrinsics({240, 240, 320, 240, 640, 480, 0, PixelCenter::Half}),
                 symmetric));
}

TEMPLATE_TEST_CASE("a lens's frustum spans its sensor, offset by the lens shift", "", float,
                   double) {
    for (Camera c : allPerspectives()) {
        // The sensor is 36 by 24 at 40. Moved 9 right and 3 down, it spans -9..27 and -15..9.
        c.left = -9 * c.nearPlane / 40;
        c.right = 27 * c.nearPlane / 40;
        c.bottom = -15 * c.nearPlane / 40;
        c.top = 9 * c.nearPlane / 40;
        checkSameFrustum(
            perspectiveFromLens(c.complete(BasicLensOptions<TestType>{40, 24, 1.5, 0.25, -0.125})),
            c);
    }
    // The default is a 50 mm lens on a sensor whose half-extents are 18 by 12 mm.
    const Mat<TestType> standardLens = perspectiveFromLens<TestType>({});
    CHECK(within(tolerance<TestType>, glm::dvec2(standardLens[0][0], standardLens[1][1]),
                 glm::dvec2(50.0 / 18, -50.0 / 12)));
}

TEMPLATE_TEST_CASE(
    "a physical screen's corners land on the viewport's corners from any eye position", "", float,
    double) {
    using Vec = Vec3<TestType>;
    Random random;
    for (const Camera& c : allPerspectives()) {
        // The screen is a 3 by 2 wall, rotated in the world. The second one is slightly skewed.
        for (const double skew : {0.0, 0.0015}) {
            CAPTURE(c, skew);
            const double toEye = c.convention.handedness == Handedness::Right ? 1 : -1;
            const auto at = [](double x, double y, double z) {
                return toWorld(viewFrom<TestType>(), {x, y, z});
            };
            const double distance = random.between(2, 5);
            const double eyeX = random.between(-2, 5), eyeY = random.between(-1, 3);
            const Vec eye = at(eyeX, eyeY, toEye * distance);
            const auto camera = screenCamera(c.complete(
                BasicScreenOptions<TestType>{at(0, 0, 0), at(3, 0, 0), at(skew, 2, 0), eye}));

            const glm::dmat4 view(camera.view);
            const glm::dmat4 clipFromWorld = glm::dmat4(camera.projection) * view;
            for (const glm::dvec2 uv : {glm::dvec2(0, 0), {1, 0}, {0, 1}, {1, 1}}) {
                const Vec corner = at(3 * uv.x + skew * uv.y, 2 * uv.y, 0);
                CHECK(within(4 * tolerance<TestType>, ndcOf(clipFromWorld, corner),
                             c.ndcAt(uv.x, 1 - uv.y, distance)));
            }
            CHECK(within(tolerance<TestType>, ndcOf(view, eye), glm::dvec3(0)));
            CHECK(within(tolerance<TestType>, glm::determinant(view), 1));
        }
    }
}

TEST_CASE("a screen's view matrix is that of glm::lookAt along its normal") {
    const glm::vec3 eye(1, 2, 5);
    const ScreenCamera camera = screenCamera({{3, 0, 2}, {3, 0, 6}, {3, 3, 2}, eye});
    CHECK(within(1e-6, camera.view, glm::lookAt(eye, glm::vec3(3, 2, 5), glm::vec3(0, 1, 0))));
}

TEST_CASE("fields of view convert through their tangents") {
    // tan 45 degrees * 1080 / 960 = 1.125, whose arctangent is 48.3665 degrees.
    CHECK(within(1e-4, verticalFieldOfView(Degrees{90}, 960.0 / 1080).degrees(), 96.7329));
    // tan 60 degrees = 3 tan 30 degrees.
    CHECK(within(1e-13, horizontalFieldOfView(Degrees{60}, 3).degrees(), 120));
    CHECK(within(1e-13, verticalFieldOfView(Radians{glm::radians(120.0)}, 3).degrees(), 60));
}

TEST_CASE(
    "the camera builders are constexpr, and validate picks the right overload for a braced list") {
    constexpr glm::mat4 headset = perspectiveFromAngles({});
    constexpr glm::mat4 pinhole = perspectiveFromIntrinsics({4, 4, 1.5f, 1.5f, 4, 4, 1});
    constexpr glm::mat4 lens = perspectiveFromLens({.focalLength = 12});
    STATIC_REQUIRE((headset[0].x == 1 && pinhole[1].x == -0.5f && lens[1].y == -1));
    STATIC_REQUIRE(validate({.aspectRatio = 0}) == Error::AspectRatioOutOfRange);
    STATIC_REQUIRE(validate<double>({Degrees{100}}) == Error::Ok);
    STATIC_REQUIRE(validate<double>({.angleUp = Degrees{100}}) == Error::AngleOutOfRange);
    STATIC_REQUIRE(validate({.focalLength = 0}) == Error::FocalLengthOutOfRange);
}
