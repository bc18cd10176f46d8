// intrinsicsOf and splitViewProjection.

#include "support/checks.hpp"
#include "support/real_cameras.hpp"
#include "support/world.hpp"

#include <frusta/inspect.hpp>

#include <glm/ext/matrix_clip_space.hpp>

using namespace frusta;
using namespace test;

namespace {

// Checks that the factors give the same image and depths, and that the view is rigid.
template <class T>
void checkSplits(const Camera& c, const Mat<T>& clipFromWorld, const glm::dmat4& view,
                 double limit) {
    const auto split = splitViewProjection(clipFromWorld, c.convention).value();
    const glm::dmat3 rotation(split.view);
    CHECK(within(tolerance<T>, glm::dmat4(rotation * glm::transpose(rotation)), glm::dmat4(1)));
    CHECK((glm::determinant(rotation) > 0 &&
           glm::transpose(split.view)[3] == glm::vec<4, T>(0, 0, 0, 1)));
    for (const double fraction : {0.0, 0.4, 1.0}) {
        const glm::dvec3 point = toWorld(
            view, c.pointAt(fraction, 0.9 - fraction, glm::mix(c.nearPlane, c.farPlane, fraction)));
        CHECK(within(limit, ndcOf(split.projection, toEye(split.view, point)),
                     ndcOf(clipFromWorld, point)));
    }
    // Upright, and looking the convention's way.
    const Camera upright{c.convention};
    CHECK((split.projection[0][1] == 0 && split.projection[1][1] * upright.ndcAt(0, 0, 2).y > 0));
    CHECK(double(split.projection[2][3]) == (c.isPerspective() ? upright.forward() : 0));
}

// The matrix as it reads back after printing to five decimals, or to five significant digits.
glm::dmat4 printed(bool toDecimals, glm::dmat4 m) {
    for (int i = 0; i < 16; ++i) {
        std::ostringstream text;
        text.precision(5);
        text << (toDecimals ? std::fixed : std::defaultfloat) << m[i / 4][i % 4];
        m[i / 4][i % 4] = std::stod(text.str());
    }
    return m;
}

} // namespace

TEMPLATE_TEST_CASE("intrinsics put each point at the pixel where it is seen", "", float, double) {
    Random random;
    for (const Camera& c : allPerspectives()) {
        for (const PixelCenter center : {PixelCenter::Integer, PixelCenter::Half}) {
            CAPTURE(c);
            const auto k = intrinsicsOf(c.projection<TestType>() * TestType(3.5), {640, 480},
                                        c.convention, center)
                               .value();
            const double u = random.between(0, 1), v = random.between(0, 1),
                         half = center == PixelCenter::Half ? 0 : 0.5;
            const glm::dvec3 point = seenAt(k, 640 * u - half, 480 * v - half, 5);
            CHECK(within(10 * tolerance<TestType>, point * glm::dvec3(1, -c.up(), c.forward()),
                         c.pointAt(u, v, 5)));
            CHECK(within(tolerance<TestType>, perspectiveFromIntrinsics(k),
                         c.projection<TestType>()));
            CHECK((k.pixelCenter == center && k.applyPostViewCorrection == c.correction &&
                   k.skew == 0));
        }
    }
}

TEMPLATE_TEST_CASE("a calibration comes back, skew and all", "", float, double) {
    Random random;
    for (const Camera& c : allPerspectives()) {
        CAPTURE(c);
        auto k = c.complete(freiburg1<TestType>);
        k.cx += TestType(random.between(-400, 400));
        k.fy *= TestType(random.between(0.5, 2));
        k.skew = TestType(random.withEitherSign(random.logBetween(1e-3, 50)));
        const auto back =
            intrinsicsOf(perspectiveFromIntrinsics(k), {640, 480}, c.convention).value();
        CHECK(within(200 * tolerance<TestType>, glm::dvec4(back.fx, back.fy, back.cx, back.cy),
                     glm::dvec4(k.fx, k.fy, k.cx, k.cy)));
        CHECK(within(tolerance<TestType>,
                     glm::dvec3(back.skew / k.skew, back.nearPlane, k.farPlane / back.farPlane),
                     glm::dvec3(1, 2, 1)));
    }
}

TEST_CASE("there are no intrinsics for what no pinhole makes") {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const glm::mat4 p = c.projection();
        Camera mirror = c;
        std::swap(mirror.left, mirror.right);
        for (const glm::mat4& m :
             {mirror.projection(), obliqueProjection<float>(c), p * viewFrom<float>(), glm::mat4(0),
              -p, preRotated(p, SurfaceRotation::Rotate90, c.convention),
              preRotated(p, SurfaceRotation::Rotate180, c.convention)}) {
            CHECK_FALSE(intrinsicsOf(m, {640, 480}, c.convention));
        }
        CHECK_FALSE(intrinsicsOf(glm::mat4(notANumber), {640, 480}, c.convention));
        CHECK(intrinsicsOf(p, {640, 480}, c.convention).has_value() == c.isPerspective());
    }
    checkThrows(Error::ImageSizeOutOfRange, "imageSize = 640, 0",
                [] { (void)intrinsicsOf(glm::mat4(1), {640, 0}, vulkan); });
}

TEMPLATE_TEST_CASE("a product splits into the view and the frustum that made it", "", float,
                   double) {
    Random random;
    for (const Camera& base : allCameras()) {
        for (const double unit : {1e-12, 1.0, 1e13}) {
            const Camera c = inUnit(base, unit);
            CAPTURE(c);
            const glm::dmat4 view = anyView<double>(random, 5 * unit);
            const Mat<TestType> product(c.projection<double>() * view *
                                        random.logBetween(0.01, 100));
            checkSplits(c, product, view, 10 * tolerance<TestType>);

            const auto split = splitViewProjection(product, c.convention).value();
            const double limit = 20 * tolerance<TestType> * unit;
            const glm::dvec3 eye =
                c.isPerspective() ? glm::dvec3(0) : c.pointAt(0.5, 0.5, c.nearPlane);
            CHECK(within(limit, toWorld(split.view, {0, 0, 0}), toWorld(view, eye)));
            const auto v = decompose(split.projection, c.convention).value();
            const glm::dvec4 edges =
                c.isPerspective() ? glm::dvec4(-1, 3, -2.5, 0.5) : glm::dvec4(-2, 2, -1.5, 1.5);
            CHECK(within(limit, glm::dvec4(v.left, v.right, v.bottom, v.top), edges * unit));
            CHECK(
                within(limit, glm::dvec2(v.nearPlane, v.farPlane),
                       glm::dvec2(c.isPerspective() ? c.nearPlane : 0,
                                  c.kind == Kind::Infinite ? infiniteFar
                                                           : (c.isPerspective() ? 10 : 8) * unit)));
            for (int i = 0; i < 16; ++i) {
                CHECK((c.projection()[i / 4][i % 4] != 0 || split.projection[i / 4][i % 4] == 0));
            }
        }
    }
}

TEMPLATE_TEST_CASE("mirrored, pre-rotated, oblique and tilt-shift products split too", "", float,
                   double) {
    Random random;
    for (const Camera& c : withMirrors()) {
        CAPTURE(c);
        const glm::dmat4 p = c.projection<double>(), view = anyView<double>(random, 5);
        glm::dmat4 tilted = p;
        tilted[1][3] = c.isPerspective() ? 0.1 : 0;
        tilted[2][0] += 0.05;
        for (const glm::dmat4& m : {p, preRotated(p, SurfaceRotation::Rotate90, c.convention),
                                    preRotated(p, SurfaceRotation::Rotate180, c.convention),
                                    obliqueProjection<double>(c), tilted}) {
            checkSplits(c, Mat<TestType>(m * view), view, 20 * tolerance<TestType>);
        }
        const auto rotated = splitViewProjection(
            preRotated(p, SurfaceRotation::Rotate270, c.convention), c.convention);
        const auto v = decompose(rotated.value().projection, c.convention).value();
        CHECK((within(1e-12, v.aspectRatio, 0.75) && (v.left > v.right) == (c.left > c.right)));
    }
}

TEST_CASE("a product printed to five digits splits into one that the library reads") {
    Random random;
    for (const Camera& base : allCameras()) {
        for (int round = 0; round < 40; ++round) {
            const Camera c = reshaped(base, random);
            CAPTURE(c, round);
            // An orthographic projection's rows are small, so that five decimals are fewer digits.
            const bool toDecimals = c.isPerspective() && round % 2 == 0;
            const glm::dmat4 view = anyView<double>(random, c.nearPlane);
            const auto split = splitViewProjection(
                                   printed(toDecimals, c.projection<double>() * view), c.convention)
                                   .value();
            const auto v = decompose(split.projection, c.convention);
            REQUIRE(v);
            CHECK(within(1e-3, v->aspectRatio / std::abs((c.right - c.left) / (c.top - c.bottom)),
                         1));
            CHECK(within(5e-3 * c.nearPlane, v->nearPlane, c.isPerspective() ? c.nearPlane : 0));
        }
    }
}

TEST_CASE("glm's product gives back glm's view, and a matrix that is not a camera has no value") {
    const glm::dmat4 view = glm::lookAtRH(glm::dvec3(4, 3, 9), glm::dvec3(0), glm::dvec3(0, 1, 0));
    const glm::dmat4 p = glm::perspectiveRH_NO(1.0, 1.5, 0.1, 100.0);
    const auto split = splitViewProjection(p * view, openGL).value();
    CHECK((within(1e-13, split.view, view) && within(1e-13, split.projection, p)));
    for (const glm::dmat4& m : {glm::dmat4(0), glm::dmat4(-1), -p * view}) {
        CHECK_FALSE(splitViewProjection(m, openGL));
    }
    CHECK_FALSE(splitViewProjection(glm::dmat4(notANumber), openGL));
    CHECK_FALSE(splitViewProjection(p * double(infinity), openGL));
    STATIC_REQUIRE(std::is_same_v<ScreenCamera, CameraMatrices>);
}
