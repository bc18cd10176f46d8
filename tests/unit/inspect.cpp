// decompose, intrinsicsOf and splitViewProjection. The explain_*.cpp files have the rest of
// inspect.hpp.

#include "support/checks.hpp"
#include "support/real_cameras.hpp"
#include "support/world.hpp"

#include <frusta/adjust.hpp>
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

TEMPLATE_TEST_CASE("decompose gives back the options", "", float, double) {
    Random random;
    for (const Camera& base : allCameras()) {
        for (int round = 0; round < 5; ++round) {
            const Camera c = reshaped(base, random);
            CAPTURE(c);
            const auto v = decompose(c.projection<TestType>(), c.convention).value();
            const double limit =
                tolerance<TestType> * (c.isPerspective() ? c.nearPlane : c.farPlane);
            CHECK((v.isPerspective == c.isPerspective() && v.convention == c.convention &&
                   v.applyPostViewCorrection == c.correction));
            CHECK(within(limit, glm::dvec4(v.left, v.right, v.bottom, v.top),
                         glm::dvec4(c.left, c.right, c.up() * c.bottom, c.up() * c.top)));
            CHECK(within(limit, v.nearPlane, c.nearPlane));
            CHECK(within(tolerance<TestType> * c.farPlane * c.farPlane / c.nearPlane, v.farPlane,
                         c.kind == Kind::Infinite ? infiniteFar : c.farPlane));
            CHECK(within(tolerance<TestType>, v.aspectRatio,
                         std::abs((c.right - c.left) / (c.top - c.bottom))));
            CHECK(within(limit + 10 * tolerance<TestType> / c.nearPlane, v.matrix(),
                         c.projection<TestType>()));
        }
    }
}

TEST_CASE("decompose gives back glm's arguments") {
    // The two cameras of the Khronos glTF sample "Cameras".
    const ViewVolume lens =
        decompose(glm::perspectiveRH_NO(0.7f, 1.f, 0.01f, 100.f), openGL).value();
    CHECK(within(1e-6,
                 glm::dvec3(lens.verticalFieldOfView.radians(), lens.aspectRatio, lens.nearPlane),
                 glm::dvec3(0.7, 1, 0.01)));
    CHECK(within(0.1, lens.farPlane, 100));
    const ViewVolume ortho =
        decompose(glm::orthoRH_NO(-1.f, 1.f, -1.f, 1.f, 0.01f, 100.f), openGL).value();
    CHECK(within(1e-5, glm::dvec4(ortho.left, ortho.top, ortho.nearPlane, ortho.farPlane),
                 glm::dvec4(-1, 1, 0.01, 100)));
    CHECK((!ortho.isPerspective && ortho.verticalFieldOfView.degrees() == 0));

    // tan 60 degrees = 3 tan 30 degrees.
    const ViewVolume left =
        decompose(glm::perspectiveLH_ZO(glm::radians(60.f), 3.f, 1.f, 9.f), direct3D.leftHanded())
            .value();
    CHECK(within(1e-4, glm::dvec2(left.horizontalFieldOfView.degrees(), left.nearPlane),
                 glm::dvec2(120, 1)));
    CHECK(left.applyPostViewCorrection == yes);

    CHECK(decompose(glm::infinitePerspective(1.f, 2.f, 0.1f), openGL)->farPlane == infiniteFar);
    CHECK(decompose(glm::tweakedInfinitePerspective(1.f, 2.f, 0.1f), openGL)->farPlane ==
          infiniteFar);
    CHECK(decompose(glm::ortho(0.f, 800.f, 600.f, 0.f), openGL)->nearPlane == -1);
}

TEST_CASE("decompose takes view frusta at the limit of what a float holds") {
    Random random;
    for (Camera c : allCameras()) {
        for (int round = 0; round < 50; ++round) {
            const auto next = [&](double x) { return std::nextafter(float(x), 1e30f); };
            c.nearPlane = float(random.logBetween(1e-6, 1e6));
            c.farPlane = round % 2 == 0 ? next(c.nearPlane) : c.nearPlane * 1e12;
            c.left = float(random.between(-1000, 1000));
            c.right = next(c.left);
            CAPTURE(c);
            CHECK(decompose(c.projection(), c.convention).has_value());
        }
    }
}

TEST_CASE("decompose has no value for a matrix that no builder makes") {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const glm::mat4 p = c.projection();
        for (int i = 0; i < 16; ++i) {
            glm::mat4 m = p;
            float& entry = m[i / 4][i % 4];
            const bool isFree = i == 0 || i == 5 || i == 10 || i == 14 ||
                                (c.isPerspective() ? i / 2 == 4 : i / 2 == 6);
            // Any positive w is a factor on the rest.
            const bool isFactor = i == (c.isPerspective() ? 11 : 15);
            entry = isFree ? notANumber : isFactor ? 0 : entry + 0.5f;
            CHECK_FALSE(decompose(m, c.convention));
        }
        CHECK_FALSE(decompose(glm::transpose(p), c.convention));
    }
    CHECK_FALSE(decompose(glm::mat4(0), vulkan));
    CHECK_FALSE(decompose(Camera{}.projection(), vulkan.reversedZ()));
    CHECK_FALSE(decompose(Camera{vulkan.reversedZ(), yes, Kind::Infinite}.projection(),
                          openGL.reversedZ()));
}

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
