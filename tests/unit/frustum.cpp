// Tests frustum.hpp: the planes, the corners, and the point, sphere and AABB tests.
#include "support/checks.hpp"
#include "support/culling.hpp"

#include <frusta/frustum.hpp>

#include <glm/ext/matrix_clip_space.hpp>

using namespace frusta;
using namespace test;

TEMPLATE_TEST_CASE("each frustum plane passes through its four corners and faces inward", "", float,
                   double) {
    const auto view = viewFrom<TestType>();
    for (const Camera& c : withMirrors()) {
        const auto planes = Frustum(c.projection<TestType>(), view, c.convention).planes();
        for (std::size_t i = 0; i < 6; ++i) {
            CAPTURE(c, i);
            const glm::dvec4 plane(planes[i]);
            if (i == 5 && c.kind == Kind::Infinite) {
                CHECK(plane == glm::dvec4(0, 0, 0, 1));
                continue;
            }
            CHECK(within(tolerance<TestType>, glm::length(glm::dvec3(plane)), 1));
            for (std::size_t k = 0; k < 8; ++k) {
                const glm::dvec3 corner(toWorld(view, cornerOf(c, k, c.nearPlane, c.farPlane)));
                const double signedDistance = glm::dot(plane, glm::dvec4(corner, 1));
                const bool isOnIt = (k >> (i / 2) & 1) == i % 2;
                CHECK((isOnIt ? std::abs(signedDistance) < 10 * tolerance<TestType>
                              : signedDistance > 1));
            }
        }
    }
}

TEST_CASE("the near and far planes are extracted correctly at any far / near ratio") {
    for (Camera c : allCameras({Kind::Finite})) {
        for (const double farPlane : {1.5, 1e3, 1e7, 1e9, 1e20, 1e37}) {
            c.nearPlane = 1;
            c.farPlane = farPlane;
            CAPTURE(c);
            const Frustum frustum(c.projection(), glm::mat4(1), c.convention);
            CHECK(within(1e-6, frustum.planes()[4], glm::dvec4(0, 0, c.forward(), -1)));
            CHECK(frustum.contains(c.pointAt(0.5, 0.5, 1.2)));
            CHECK(frustum.intersectsSphere(c.pointAt(0.5, 0.5, 0.99 * farPlane), 0));
            // Only reversed 0..1 depth preserves a distant far plane. In the other conventions it
            // rounds to infinity.
            const glm::vec4 extractedFar = frustum.planes()[5];
            if (farPlane < 1e4 ||
                (c.isReversed() && c.convention.depthRange == DepthRange::ZeroToOne)) {
                CHECK(within(1e-4, extractedFar.w / farPlane, 1));
                CHECK_FALSE(frustum.intersectsSphere(c.pointAt(0.5, 0.5, 1.01 * farPlane), 0));
            } else if (farPlane > 1e8) {
                CHECK(extractedFar == glm::vec4(0, 0, 0, 1));
            }
        }
    }
}

TEST_CASE("glm's matrices give back the near plane that they were built with") {
    const glm::mat4 identity(1);
    const glm::vec4 expected(0, 0, -1, -1);
    CHECK(within(
        1e-6, Frustum(glm::perspectiveRH_ZO(1.f, 2.f, 1.f, 99.f), identity, direct3D).planes()[4],
        expected));
    CHECK(within(1e-6,
                 Frustum(glm::perspectiveRH_NO(1.f, 2.f, 1.f, 99.f), identity, openGL).planes()[4],
                 expected));
    CHECK(within(1e-6,
                 Frustum(glm::infinitePerspectiveRH(1.f, 2.f, 1.f), identity, openGL).planes()[4],
                 expected));
}

TEMPLATE_TEST_CASE("a point is contained exactly when it is inside the view frustum", "", float,
                   double) {
    const auto view = viewFrom<TestType>();
    Random random;
    for (const Camera& c : withMirrors()) {
        CAPTURE(c);
        const Frustum frustum(c.projection<TestType>(), view, c.convention);
        for (int round = 0; round < 100; ++round) {
            const double u = random.between(-0.2, 1.2), v = random.between(-0.2, 1.2);
            const double d = random.between(-3, 13);
            if (std::min({std::abs(u), std::abs(u - 1), std::abs(v), std::abs(v - 1), std::abs(d),
                          std::abs(d - c.nearPlane), std::abs(d - c.farPlane)}) < 1e-3) {
                continue; // The point may be within the rounding margin of a plane.
            }
            const bool visible = u > 0 && u < 1 && v > 0 && v < 1 && d > c.nearPlane &&
                                 (d < c.farPlane || c.kind == Kind::Infinite);
            const auto point = toWorld(view, c.pointAt(u, v, d));
            CHECK(frustum.contains(point) == visible);
            CHECK(frustum.intersectsSphere(point, 0) == visible);
            CHECK(frustum.intersectsBox(point, point) == visible);
        }
    }
}

TEMPLATE_TEST_CASE("a sphere or AABB is kept as soon as it crosses a face of the frustum", "",
                   float, double) {
    using Vec = Vec3<TestType>;
    const auto view = viewFrom<TestType>();
    for (const Camera& c : allCameras({Kind::Finite, Kind::Orthographic})) {
        const Frustum frustum(c.projection<TestType>(), view, c.convention);
        const auto at = [&](std::size_t k) {
            return toWorld(view, cornerOf(c, k, c.nearPlane, c.farPlane));
        };
        const Vec inside = toWorld(view, c.pointAt(0.5, 0.5, 6));
        for (std::size_t face = 0; face < 6; ++face) {
            CAPTURE(c, face);
            const std::size_t first = face % 2 << face / 2;
            const Vec a = at(first), b = at(first | 1U << (face / 2 + 1) % 3),
                      d = at(first | 1U << (face / 2 + 2) % 3);
            const Vec onFace = (a + b + d) / TestType(3);
            Vec out = glm::normalize(glm::cross(b - a, d - a));
            out *= glm::dot(out, onFace - inside) > 0 ? 1 : -1;

            CHECK(frustum.intersectsSphere(onFace + out * TestType(2), TestType(2.001)));
            CHECK_FALSE(frustum.intersectsSphere(onFace + out * TestType(2), TestType(1.999)));
            // Each AABB has one corner next to the face, and extends away from it.
            const Vec crossing = onFace - out * TestType(0.001),
                      outside = onFace + out * TestType(0.001);
            const Vec away = onFace + glm::sign(out);
            CHECK(frustum.intersectsBox(glm::min(crossing, away), glm::max(crossing, away)));
            CHECK(frustum.intersectsBox(glm::max(crossing, away), glm::min(crossing, away)));
            CHECK_FALSE(frustum.intersectsBox(glm::min(outside, away), glm::max(outside, away)));
        }
        CHECK(frustum.intersectsBox(Vec(-1000), Vec(1000)));
        if (runsNonFinite()) {
            CHECK(frustum.intersectsBox(Vec(-infinity), Vec(infinity)));
            CHECK(frustum.intersectsSphere(Vec(1e6), infinity));
        }
    }
}

TEST_CASE("a shape with a NaN is neither contained nor culled", "[nonfinite]") {
    const Frustum frustum(perspective({.aspectRatio = 2}), glm::mat4(1), vulkan);
    const glm::vec3 withNan(notANumber, 0, 5);
    CHECK_FALSE(frustum.contains(withNan));
    CHECK(frustum.intersectsSphere(withNan, 1));
    CHECK(frustum.intersectsSphere({0, 0, 5}, notANumber));
    CHECK(frustum.intersectsBox(withNan, {1, 1, 6}));
    CHECK(frustum.intersectsBox({-1, -1, 4}, withNan));
}

TEMPLATE_TEST_CASE("bits 0, 1 and 2 of a corner's index select right, top and far", "", float,
                   double) {
    const auto view = viewFrom<TestType>();
    for (const Camera& c : withMirrors()) {
        CAPTURE(c);
        const auto check = [&](const std::array<Vec3<TestType>, 8>& corners, double from,
                               double to) {
            for (std::size_t k = 0; k < 8; ++k) {
                CHECK(within(20 * tolerance<TestType>, corners[k],
                             toWorld(view, cornerOf(c, k, from, to))));
            }
        };
        const auto p = c.projection<TestType>();
        if (c.kind == Kind::Infinite) {
            checkThrows(Error::CornerAtInfinity, "frusta::frustumCorners",
                        [&] { (void)frustumCorners(p, view, c.convention); });
        } else {
            check(frustumCorners(p, view, c.convention), c.nearPlane, c.farPlane);
        }
        check(frustumCorners(p, view, c.convention, 0, 25.0), 0, 25);
        check(frustumCorners(p * TestType(4), view, c.convention, 3, 7), 3, 7);
        check(frustumCorners(obliqueProjection<TestType>(c), view, c.convention, 3, 7), 3, 7);
    }
}

TEMPLATE_TEST_CASE("equal distances give the frustum's cross-section twice", "", float, double) {
    const auto view = viewFrom<TestType>();
    for (const Camera& c : withMirrors()) {
        for (const double distance : {0.0, c.nearPlane, 20.0}) {
            CAPTURE(c, distance);
            const auto corners = frustumCorners(c.projection<TestType>(), view, c.convention,
                                                TestType(distance), TestType(distance));
            for (std::size_t k = 0; k < 4; ++k) {
                CHECK(corners[k] == corners[k + 4]);
                CHECK(within(20 * tolerance<TestType>, corners[k],
                             toWorld(view, cornerOf(c, k, distance, distance))));
            }
        }
    }
    for (const float distance : {-1.0f, notANumber, infinity, infiniteFar}) {
        checkThrows(Error::DistancesOutOfRange, "fromDistance = ", [&] {
            (void)frustumCorners(Camera{}.projection(), glm::mat4(1), vulkan, distance, distance);
        });
    }
}

TEMPLATE_TEST_CASE("a default frustum keeps everything until it is assigned", "", float, double) {
    using Vec = Vec3<TestType>;
    const TestType largest = std::numeric_limits<TestType>::max();
    Frustum<TestType> frustum;
    for (const auto& plane : frustum.planes()) {
        CHECK(plane == glm::vec<4, TestType>(0, 0, 0, 1));
    }
    const std::vector<Vec> points{Vec(0),       Vec(3, -2, 5), Vec(-1e30f),
                                  Vec(largest), Vec(-largest), Vec(largest, 0, -largest)};
    std::vector<Vec> lows, highs;
    std::vector<glm::vec<4, TestType>> spheres;
    for (const Vec& point : points) {
        CHECK(frustum.contains(point));
        CHECK(frustum.classifySphere(point, 1) == FrustumContainment::Inside);
        for (const Vec& other : points) {
            CHECK(frustum.classifyBox(point, other) == FrustumContainment::Inside);
            CHECK(frustum.intersectsOrientedBox(point, other, viewFrom<TestType>()));
            lows.push_back(point);
            highs.push_back(other);
            spheres.emplace_back(point, std::abs(other.x));
        }
    }
    std::vector<std::uint32_t> indices(lows.size());
    CHECK(frustum.visibleBoxes(lows.data(), highs.data(), lows.size(), indices.data()) ==
          lows.size());
    CHECK(frustum.visibleSpheres(spheres.data(), spheres.size(), indices.data()) == spheres.size());
    if (runsNonFinite()) {
        CHECK(frustum.intersectsBox(Vec(-infinity), Vec(infinity)));
        CHECK(frustum.intersectsSphere(Vec(0), infinity));
        CHECK(frustum.classifySphere(Vec(notANumber), 1) == FrustumContainment::Intersecting);
        CHECK(frustum.classifyBox(Vec(0), Vec(notANumber)) == FrustumContainment::Intersecting);
    }

    frustum = Frustum(Camera{}.projection<TestType>(), vulkan);
    CHECK_FALSE(frustum.intersectsSphere(Vec(0), 1));
    STATIC_REQUIRE(std::is_same_v<decltype(Frustum()), Frustum<float>>);
}

TEMPLATE_TEST_CASE("an AABB at infinity is culled only if it holds no finite point", "[nonfinite]",
                   float, double) {
    using Vec = Vec3<TestType>;
    const Frustum<TestType> frustum;
    for (int axis = 0; axis < 3; ++axis) {
        for (const float sign : {-1.0f, 1.0f}) {
            Vec remote(1);
            remote[axis] = TestType(sign * infinity);
            CHECK(frustum.intersectsBox(Vec(0), remote));
            CHECK_FALSE(frustum.intersectsBox(remote, remote));
        }
    }
}

TEMPLATE_TEST_CASE("an oblique near plane is the frustum's near plane", "", float, double) {
    const Mat<TestType> identity(1);
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const auto p = obliqueProjection<TestType>(c);
        CHECK(within(tolerance<TestType>, Frustum(p, identity, c.convention).planes()[4],
                     tiltedPlane(c)));
        const auto corners = frustumCorners(p, identity, c.convention);
        for (std::size_t k = 0; k < 4; ++k) {
            CHECK(within(tolerance<TestType>, glm::dot(tiltedPlane(c), glm::dvec4(corners[k], 1)),
                         0));
            CHECK(within(tolerance<TestType>, imagePositionOf(c, corners[k]),
                         glm::dvec2(k & 1, k < 2 ? 1 : 0)));
        }
    }
}

TEST_CASE("Frustum and frustumCorners reject invalid matrices and distances") {
    const glm::mat4 p = Camera{}.projection();
    const glm::mat4 identity(1), zero(0), withNan(notANumber);
    checkThrows(Error::MatrixSingular, "a projection", [&] { Frustum(zero, identity, vulkan); });
    checkThrows(Error::MatrixSingular, "a view", [&] { Frustum(p, zero, vulkan); });
    checkThrows(Error::MatrixNotFinite, "view[0][0]", [&] { Frustum(p, withNan, vulkan); });
    checkThrows(Error::MatrixNotFinite, "projection[0][0]",
                [&] { (void)frustumCorners(withNan, identity, vulkan); });
    checkThrows(Error::MatrixSingular, "a view", [&] { (void)frustumCorners(p, zero, vulkan); });
    for (const glm::vec2 d : std::initializer_list<glm::vec2>{
             {5, 2}, {-1, 2}, {notANumber, 2}, {1, notANumber}, {1, infinity}, {1, infiniteFar}}) {
        checkThrows(Error::DistancesOutOfRange, "fromDistance = ", [&] {
            (void)frustumCorners(p, identity, vulkan, d.x, d.y);
        });
    }
    checkThrows(Error::ResultOutOfRange, "a corner at",
                [&] { (void)frustumCorners(p, identity, vulkan, 1, 3e38f); });
    CHECK(frustumCorners(orthographic({}), identity, vulkan, -1, 2)[0].z == 1);
}
