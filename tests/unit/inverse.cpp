// Tests inverse.hpp: the closed-form inverse of a projection, and the general fallback.
#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/inverse.hpp>

#include <glm/ext/matrix_clip_space.hpp>

using namespace frusta;
using namespace test;

TEMPLATE_TEST_CASE("the inverse projection takes NDC back to the eye-space point", "", float,
                   double) {
    Random random;
    for (const Camera& base : allCameras()) {
        const Camera c = reshaped(base, random);
        CAPTURE(c);
        const double distance = 1.5 * c.nearPlane;
        const glm::dvec3 back =
            ndcOf(inverseProjection(c.projection<TestType>()), c.ndcAt(0.2, 0.9, distance));
        // An orthographic depth is rounded in proportion to the far plane's distance.
        const double size = distance + (c.isPerspective() ? 0 : c.farPlane / 10);
        CHECK(within(tolerance<TestType> * size, back, c.pointAt(0.2, 0.9, distance)));
    }
}

TEST_CASE("the inverse of an asymmetric Vulkan projection matches its derivation") {
    // x' = x + z / 2, y' = (z - y) / 2, z' = -5z / 4 - 5w / 2 and w' = -z give
    // z = -w', x = x' + w' / 2, y = -2y' - w' and w = -2z' / 5 + w' / 2.
    CHECK(within(1e-15, inverseProjection(perspective<double>({-1, 3, -6, 2, 2, 10})),
                 rows({1, 0, 0, 0.5}, {0, -2, 0, -1}, {0, 0, 0, -1}, {0, 0, -0.4, 0.5})));
}

TEMPLATE_TEST_CASE("an infinite far plane unprojects to exactly w = 0", "", float, double) {
    for (Camera c : allCameras({Kind::Infinite})) {
        c.nearPlane = 0.37;
        CAPTURE(c);
        const glm::dmat4 inverse(inverseProjection(c.projection<TestType>()));
        CHECK((inverse * glm::dvec4(-0.4, 0.2, std::round(c.farZ()), 1)).w == 0);
    }
}

TEMPLATE_TEST_CASE("the inverse of a general matrix matches glm::inverse", "", float, double) {
    std::vector<Mat<TestType>> matrices;
    for (const Camera& c : allCameras()) {
        const Mat<TestType> p = c.projection<TestType>();
        matrices.insert(matrices.end(), {obliqueProjection<TestType>(c), p * viewFrom<TestType>(),
                                         p * TestType(3), -p, glm::transpose(p)});
        // Perturb each entry in turn: the choice of the closed form must not overlook any.
        for (int i = 0; i < 16; ++i) {
            matrices.push_back(p);
            matrices.back()[i / 4][i % 4] += TestType(0.0625);
        }
    }
    for (const Mat<TestType>& m : matrices) {
        CHECK(within(100 * tolerance<TestType>, inverseProjection(m), glm::inverse(glm::dmat4(m))));
    }
}

TEST_CASE("a matrix with a tiny determinant is still inverted") {
    // The determinant is 2e-9. The top right corner at depth 1 is (1366, 768, -1000).
    const glm::mat4 screen = glm::orthoRH_ZO(0.0f, 1366.0f, 0.0f, 768.0f, -1000.0f, 1000.0f);
    CHECK(within(1e-3, ndcOf(inverseProjection(screen), {1, 1, 1}), glm::dvec3(1366, 768, -1000)));

    for (const float size : {1e-30f, 1e-9f, 1e13f, 1e30f}) {
        CAPTURE(size);
        const glm::mat4 ortho = orthographic({0, size, 0, size, 0, size});
        const glm::mat4 rotation = viewFrom<float>({0, 0, 0});
        const glm::dvec3 corner(1, 0, -1);
        CHECK(within(1e-6, ndcOf(inverseProjection(ortho), {1, 1, 1}) / double(size), corner));
        CHECK(within(1e-6,
                     toEye(rotation, ndcOf(inverseProjection(ortho * rotation), {1, 1, 1})) /
                         double(size),
                     corner));
    }
}

TEST_CASE("a matrix is singular even if elimination rounds the entry that shows it to 0") {
    // 1.0 / 3 is (1 - 2^-54) / 3, so the third row is exactly the first less 3 times the second.
    // Clearing the first column leaves -2^-54 / 3 in the second row, which is computed as 0.
    const glm::dmat4 m = rows({3, 1, 0, 0}, {1, 1.0 / 3, 1, 0}, {0, 0x1p-54, -3, 0}, {0, 0, 0, 1});
    checkThrows(Error::MatrixSingular, "diagonal", [&] { (void)inverseProjection(m); });
}

TEMPLATE_TEST_CASE("inverseProjection rejects a singular or non-finite matrix", "", float, double) {
    const auto checkRejected = [](Error error, const std::string& given, const Mat<TestType>& m) {
        checkThrows(error, given, [&] { (void)inverseProjection(m); });
    };
    checkRejected(Error::MatrixSingular, "frusta::inverseProjection", Mat<TestType>(0));
    // The entries are integers and one column is a linear combination of the others, so elimination
    // leaves only rounding error.
    Random random;
    for (int round = 0; round < 1000; ++round) {
        Mat<TestType> m(0);
        for (int i = 0; i < 12; ++i) {
            m[i / 4][i % 4] = TestType(std::round(random.between(-99, 99)));
        }
        m[3] = m[0] * TestType(3) - m[1] + m[2] * TestType(round % 2);
        std::swap(m[3], m[round % 4]);
        checkRejected(Error::MatrixSingular, "diagonal", m);
    }

    for (const Kind kind : {Kind::Finite, Kind::Orthographic}) {
        const Mat<TestType> good = Camera{vulkan, yes, kind}.projection<TestType>();
        for (int i = 0; i < 16; ++i) {
            for (const float bad : {notANumber, infinity, -infinity}) {
                Mat<TestType> m = good;
                m[i / 4][i % 4] = bad;
                checkRejected(
                    Error::MatrixNotFinite,
                    "projection[" + std::to_string(i / 4) + "][" + std::to_string(i % 4) + "]", m);
            }
        }
        for (const int column : {0, 1, kind == Kind::Finite ? 3 : 2}) {
            Mat<TestType> m = good;
            m[column] *= 0;
            checkRejected(Error::MatrixSingular, "diagonal", m);
            if (runsNonFinite()) {
                m[column] = good[column] * (4 * std::numeric_limits<TestType>::denorm_min() * 16);
                checkRejected(Error::ResultOutOfRange, "diagonal", m);
            }
        }
    }
}
