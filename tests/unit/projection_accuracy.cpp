// Tests the builders' accuracy, in units in the last place (ulps), against 256-bit arithmetic.
#include "support/checks.hpp"
#include "support/oracle.hpp"

using namespace frusta;
using namespace test;

namespace {

template <class T>
constexpr double allowedUlps = std::is_same_v<T, float> ? 0.501 : 8;

template <class T>
void pickPlanes(Camera& camera, Random& random) {
    camera.nearPlane = T(random.logBetween(1e-4, 1e3));
    camera.farPlane = T(camera.nearPlane * (1 + random.logBetween(1e-4, 1e9)));
}

} // namespace

TEST_CASE("worstUlps detects an error of one ulp, and a nonzero entry where 0 is exact") {
    const Camera camera;
    glm::mat4 p = camera.projection();
    p[2][2] = std::nextafter(-1.25f, 0.0f);
    CHECK(worstUlps(p, trueMatrix(camera)) == 1);
    p[0][1] = 1e-30f;
    CHECK(worstUlps(p, trueMatrix(camera)) == std::numeric_limits<double>::max());
}

TEMPLATE_TEST_CASE("symmetric perspective projections are accurate in degrees and in radians", "",
                   float, double) {
    using T = TestType;
    const std::array specialAngles{0.01, 45.0, 60.0, 89.99999, 90.0, 90.00001, 120.0, 179.0};
    Random random;
    for (Camera camera : allPerspectives()) {
        for (std::size_t round = 0; round < 200; ++round) {
            pickPlanes<T>(camera, random);
            const double degrees = round < specialAngles.size() ? specialAngles.at(round)
                                   : round % 2 == 0             ? random.logBetween(0.01, 179)
                                                                : random.between(0.01, 179);
            const double radians = glm::radians(degrees);
            const T aspect = T(random.logBetween(0.1, 10));
            CAPTURE(camera, degrees, aspect);
            const auto built = [&](Angle angle) {
                return perspective(camera.complete(BasicPerspectiveOptions<T>{angle, aspect}));
            };
            REQUIRE(worstUlps(built(Degrees{degrees}),
                              trueMatrix(camera, degrees * Real::pi() / 180, aspect)) <=
                    allowedUlps<T>);
            REQUIRE(worstUlps(built(Radians{radians}), trueMatrix(camera, radians, aspect)) <=
                    allowedUlps<T>);
        }
    }
}

TEMPLATE_TEST_CASE("asymmetric perspective and orthographic projections are accurate", "", float,
                   double) {
    using T = TestType;
    Random random;
    for (Camera camera : allCameras()) {
        for (int round = 0; round < 200; ++round) {
            pickPlanes<T>(camera, random);
            for (double* edge : {&camera.left, &camera.right, &camera.bottom, &camera.top}) {
                const double size = random.logBetween(1e-3, 1e3);
                *edge = T(size * random.between(-1, 1));
            }
            // Make sums nearly cancel: the frustum is almost centered in x and, if it is
            // orthographic, in depth too.
            if (round % 4 == 0) {
                camera.left = T(-camera.right * random.between(0.9999, 1));
                if (!camera.isPerspective()) {
                    camera.nearPlane = T(-camera.farPlane * random.between(0.9999, 1));
                }
            }
            CAPTURE(camera);
            REQUIRE(worstUlps(camera.projection<T>(), trueMatrix(camera)) <= allowedUlps<T>);
        }
    }
}
