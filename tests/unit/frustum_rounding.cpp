// Tests the rounding margin: culling must keep whatever float clipping would draw, and little more.

#include "support/checks.hpp"
#include "support/culling.hpp"

#include <frusta/frustum.hpp>

using namespace frusta;
using namespace test;

TEMPLATE_TEST_CASE("a point that float arithmetic draws is kept, on every frustum plane", "", float,
                   double) {
    Random random;
    int drawn = 0, outside = 0, culled = 0;
    for (const Camera& base : allCameras()) {
        for (const double offset : {0.0, 10.0, 1e4, 1e6}) {
            const Camera c = reshaped(base, random);
            const glm::mat4 view = offset == 0 ? glm::mat4(1) : anyView<float>(random, offset);
            const glm::mat4 p = c.projection();
            const Frustum<TestType> frustum(p, view, c.convention);
            // A float product whose rounding is as large as the near distance may be singular, or
            // have its far plane capped. The default frustum stands in for it.
            const glm::mat4 clipFromWorld = p * view;
            const bool isLargeEnough = c.nearPlane > 2e-7 * offset;
            const auto product = isLargeEnough ? Frustum<TestType>(clipFromWorld, c.convention)
                                               : Frustum<TestType>();
            for (int round = 0; round < 600; ++round) {
                const glm::vec3 point = toWorld(view, onFace(c, round % 6, random));
                if (isDrawn(p, view, point, c.convention)) {
                    ++drawn;
                    outside += int(!frustum.contains(point));
                    culled += int(isCulled(frustum, point));
                }
                if (isDrawn(clipFromWorld, glm::mat4(1), point, c.convention)) {
                    culled += int(!product.intersectsBox(point, point));
                }
            }
        }
    }
    CHECK(culled == 0);
    CHECK((drawn > 100000 && outside > drawn / 10));
}

TEST_CASE("a point drawn through an oblique or interpolated projection is kept") {
    Random random;
    int drawn = 0, culled = 0;
    for (const Camera& c : allCameras()) {
        Camera ortho = c;
        ortho.kind = Kind::Orthographic;
        const auto fraction = float(random.logBetween(1e-6, 1));
        const glm::mat4 view = anyView<float>(random, random.logBetween(1, 1e4));
        for (const glm::mat4& p :
             {obliqueProjection<float>(c),
              ortho.projection() * (1 - fraction) + c.projection() * fraction}) {
            const Frustum frustum(p, view, c.convention);
            const glm::dmat4 worldFromClip = glm::inverse(glm::dmat4(p) * glm::dmat4(view));
            for (int round = 0; round < 300; ++round) {
                glm::dvec3 fractions{random.between(0, 1), random.between(0, 1),
                                     random.between(0, 1)};
                fractions[round % 3] = round % 2;
                const glm::dvec4 world =
                    worldFromClip * glm::dvec4(2 * fractions.x - 1, 2 * fractions.y - 1,
                                               glm::mix(c.nearZ(), c.farZ(), fractions.z), 1);
                const glm::vec3 point(world / world.w);
                if (world.w > 1e-9 && isDrawn(p, view, point, c.convention)) {
                    ++drawn;
                    culled += int(isCulled(frustum, point));
                }
            }
        }
    }
    CHECK((culled == 0 && drawn > 10000));
}

TEST_CASE("a point drawn by camera-relative rendering with a double view is kept") {
    Random random;
    int drawn = 0, culled = 0;
    for (const Camera& base : allCameras()) {
        const Camera c = reshaped(base, random);
        const glm::dmat4 view = anyView<double>(random, 6e6);
        const glm::dvec3 eye = toWorld(view, {0, 0, 0});
        const Frustum frustum(c.projection<double>(), view, c.convention);
        for (int round = 0; round < 600; ++round) {
            const glm::dvec3 point = toWorld(view, onFace(c, round % 6, random));
            if (isDrawn(glm::mat4(c.projection<double>()), glm::mat3(view), point - eye,
                        c.convention)) {
                ++drawn;
                culled += int(isCulled(frustum, point));
            }
        }
    }
    CHECK((culled == 0 && drawn > 20000));
}

TEMPLATE_TEST_CASE("the rounding margin is a few millionths of the coordinates' magnitude", "",
                   float, double) {
    Random random;
    for (const Camera& c : withMirrors(allCameras({Kind::Finite, Kind::Orthographic}))) {
        for (const double offset : {0.0, 1e4}) {
            const auto view = anyView<TestType>(random, offset);
            const Frustum frustum(c.projection<TestType>(), view, c.convention);
            for (int face = 0; face < 6; ++face) {
                CAPTURE(c, offset, face);
                // The frustum extends 20 from the eye. The far plane's margin is larger by a factor
                // of far / near = 5.
                const double size = 20 + (sizeof(TestType) == 4 ? offset : 0);
                const double beyond = (face == 5 ? 25e-6 : 6e-6) * size;
                const auto point = toWorld(view, onFace(c, face, random, beyond));
                CHECK_FALSE(frustum.intersectsSphere(point, 0));
                CHECK_FALSE(frustum.intersectsBox(point, point));
            }
        }
    }
}

TEMPLATE_TEST_CASE("a large AABB is culled unless it overlaps the frustum's own AABB", "", float,
                   double) {
    Random random;
    int keptByPlanesAlone = 0;
    for (const Camera& c : withMirrors(allCameras({Kind::Finite, Kind::Orthographic}))) {
        const auto view = anyView<TestType>(random, 100);
        const Frustum frustum(c.projection<TestType>(), view, c.convention);
        glm::dvec3 low(infiniteFar), high(-infiniteFar);
        for (int i = 0; i < 8; ++i) {
            const glm::dvec3 corner =
                toWorld(view, c.pointAt(i & 1, i >> 1 & 1, i < 4 ? c.nearPlane : c.farPlane));
            low = glm::min(low, corner);
            high = glm::max(high, corner);
        }
        for (int side = 0; side < 6; ++side) {
            CAPTURE(c, side);
            // Builds a slab 1,000 across, whose face is `gap` away from the frustum's outermost
            // corner.
            const auto slab = [&](double gap) {
                glm::dvec3 a = low - 500.0, b = high + 500.0;
                (side % 2 == 0 ? b : a)[side / 2] =
                    side % 2 == 0 ? low[side / 2] - gap : high[side / 2] + gap;
                return std::array{Vec3<TestType>(a), Vec3<TestType>(b)};
            };
            CHECK(frustum.intersectsBox(slab(0)[0], slab(0)[1]));
            auto [a, b] = slab(0.05);
            CHECK_FALSE(frustum.intersectsBox(a, b));
            keptByPlanesAlone +=
                int(std::ranges::all_of(frustum.planes(), [&, lo = a, hi = b](const auto& plane) {
                    const Vec3<TestType> n(plane);
                    return glm::dot(n, lo + hi) + glm::dot(glm::abs(n), hi - lo) + 2 * plane.w > 0;
                }));
            if (runsNonFinite()) {
                a[(side / 2 + 1) % 3] = notANumber;
                CHECK(frustum.intersectsBox(a, b));
            }
        }
    }
    CHECK(keptByPlanesAlone > 600);
}

TEST_CASE("the frustum's own AABB does not cull a point that float arithmetic draws at a corner") {
    Random random;
    int drawn = 0, culled = 0;
    for (const Camera& base : allCameras()) {
        for (int round = 0; round < 30; ++round) {
            const Camera c = reshaped(base, random);
            const glm::mat4 view = anyView<float>(random, round % 2 == 0 ? 1 : 1e4);
            const glm::mat4 p = c.projection();
            const Frustum frustum(p, view, c.convention);
            for (int i = 0; i < 80; ++i) {
                // With an infinite far plane, use a very distant point instead of a corner.
                const double farDistance = c.kind == Kind::Infinite ? 1e9 : c.farPlane;
                const glm::dvec3 corner =
                    c.pointAt(i & 1, i >> 1 & 1, (i & 4) != 0 ? farDistance : c.nearPlane);
                const glm::vec3 point = toWorld(view, corner * (1.0 + random.inCube(1e-6)));
                if (isDrawn(p, view, point, c.convention)) {
                    ++drawn;
                    culled += int(!frustum.intersectsBox(point, point));
                }
            }
        }
    }
    CHECK((culled == 0 && drawn > 10000));
}

// Rounding lets points well short of the near plane be drawn, so the side planes need their margin
// there too.
TEST_CASE("a drawn point is kept by an orthographic frustum 1e10 times as long as it is wide") {
    Random random;
    int drawn = 0, culled = 0;
    for (Camera c : allCameras({Kind::Orthographic})) {
        c = inUnit(c, 1e-5);
        c.farPlane = 4e5;
        const glm::mat4 p = c.projection(), view = anyView<float>(random, 0);
        const Frustum frustum(p, view, c.convention);
        for (int round = 0; round < 2000; ++round) {
            const glm::vec3 point =
                toWorld(view, c.pointAt(round & 1, round >> 1 & 1, random.between(-0.02, 0)));
            if (isDrawn(p, view, point, c.convention)) {
                ++drawn;
                culled += int(isCulled(frustum, point));
            }
        }
    }
    CHECK((culled == 0 && drawn > 2000));
}

TEST_CASE("a huge shape is kept even if it only touches a drawn point") {
    Random random;
    int drawn = 0, culled = 0;
    for (const Camera& c : allCameras()) {
        const glm::mat4 p = c.projection(), view = anyView<float>(random, 10);
        const Frustum frustum(p, view, c.convention);
        for (std::size_t round = 0; round < 300; ++round) {
            const glm::vec3 point = toWorld(view, onFace(c, int(round % 6), random));
            const glm::vec3 outward = -glm::vec3(frustum.planes().at(round % 6));
            const glm::vec3 farPoint = point + outward * float(random.logBetween(1, 1e12));
            const auto radius = float(glm::distance(glm::dvec3(farPoint), glm::dvec3(point)));
            if (isDrawn(p, view, point, c.convention)) {
                ++drawn;
                culled +=
                    int(!frustum.intersectsBox(point, farPoint) ||
                        !frustum.intersectsSphere(farPoint, std::nextafter(radius, infiniteFar)));
            }
        }
    }
    CHECK((culled == 0 && drawn > 5000));
}

TEMPLATE_TEST_CASE("an infinite wall is culled as soon as it is closer than the near plane", "",
                   float, double) {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const Frustum frustum(c.projection<TestType>(), Mat<TestType>(1), c.convention);
        const double huge = runsNonFinite() ? infinity : infiniteFar;
        const auto isKeptAt = [&](double distance) {
            const glm::dvec3 corner(huge, huge, c.forward() * distance);
            return frustum.intersectsBox(Vec3<TestType>(corner),
                                         Vec3<TestType>(corner * glm::dvec3(-1, -1, 1)));
        };
        CHECK(isKeptAt(c.nearPlane));
        CHECK_FALSE(isKeptAt(c.nearPlane - 1e-4));
    }
}
