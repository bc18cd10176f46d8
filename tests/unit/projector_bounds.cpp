// Tests boundsOfSphere and boundsOfBox against the projections of many points on each shape.

#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/adjust.hpp>
#include <frusta/projector.hpp>

using namespace frusta;
using namespace test;

namespace {

const glm::dvec2 corner(10, -7), size(64, 48);
const Viewport viewport{10, -7, 64, 48};

// Returns the screen rectangle around the points beyond the near plane, clamped to the viewport.
std::optional<glm::dvec4> rectangleOf(const Camera& c, const std::vector<glm::dvec3>& inEye,
                                      bool isRotated) {
    glm::dvec2 low(std::numeric_limits<double>::max()), high(-std::numeric_limits<double>::max());
    for (const glm::dvec3& point : inEye) {
        if (c.forward() * point.z >= c.nearPlane) {
            const glm::dvec2 uv = imagePositionOf(c, point);
            const glm::dvec2 pixel = corner + size * (isRotated ? glm::dvec2(1 - uv.y, uv.x) : uv);
            low = glm::min(low, pixel);
            high = glm::max(high, pixel);
        }
    }
    low = glm::max(low, corner);
    high = glm::min(high, corner + size);
    return low.x <= high.x && low.y <= high.y ? std::optional(glm::dvec4(low, high)) : std::nullopt;
}

// Checks shapes all around each camera. `shape` generates sample points on one shape, and returns
// the screen bounds under test.
template <class T, class Shape>
void checkShapes(double limit, Shape shape) {
    Random random;
    int exact = 0, crossing = 0, none = 0;
    for (const Camera& c : withMirrors()) {
        for (int round = 0; round < 12; ++round) {
            CAPTURE(c, round);
            const bool isRotated = round % 3 == 0;
            const auto view = anyView<T>(random, 10);
            const auto p = preRotated(c.projection<T>(), SurfaceRotation(isRotated), c.convention);
            const glm::dvec3 onAxis = c.pointAt(0.5, 0.5, random.between(-2, 12));
            const glm::dvec3 eyeCenter = onAxis + random.inCube(3);
            std::vector<glm::dvec3> points;
            const auto bounds = shape(Projector(p, view, viewport, c.convention),
                                      toWorld(view, eyeCenter), random, points);
            double nearest = std::numeric_limits<double>::max(),
                   farthest = -std::numeric_limits<double>::max();
            for (glm::dvec3& point : points) {
                point = toEye(view, point);
                nearest = std::min(nearest, c.forward() * point.z);
                farthest = std::max(farthest, c.forward() * point.z);
            }
            const auto expected = rectangleOf(c, points, isRotated);
            if (expected) {
                REQUIRE(bounds);
                const glm::dvec4 actual(bounds->low, bounds->high);
                if (nearest >= c.nearPlane) {
                    ++exact;
                    CHECK(within(limit, actual, *expected));
                } else {
                    ++crossing;
                    const glm::dvec4 slack = (actual - *expected) * glm::dvec4(-1, -1, 1, 1);
                    CHECK(std::min({slack.x, slack.y, slack.z, slack.w}) > -1e-3);
                }
            } else if (nearest >= c.nearPlane || farthest < c.nearPlane - 0.01) {
                ++none;
                CHECK((!bounds || std::min(bounds->high.x - bounds->low.x,
                                           bounds->high.y - bounds->low.y) < limit));
            }
        }
    }
    CHECK((exact > 300 && crossing > 300 && none > 300));
}

} // namespace

TEMPLATE_TEST_CASE("a sphere's screen bounds are those of its silhouette", "", float, double) {
    // Sample the sphere with a Fibonacci spiral, whose gaps are a fraction of a pixel. A negative
    // radius reaches the same points.
    std::vector<glm::dvec3> spiral(4000);
    for (std::size_t i = 0; i < spiral.size(); ++i) {
        const double z = (double(i) + 0.5) / 2000 - 1, angle = 2.39996 * double(i);
        spiral[i] = {std::sqrt(1 - z * z) * glm::dvec2(std::cos(angle), std::sin(angle)), z};
    }
    checkShapes<TestType>(0.1,
                          [&](const auto& projector, auto center, Random& random, auto& points) {
                              const auto radius = TestType(random.between(-3, 3));
                              for (const glm::dvec3& direction : spiral) {
                                  points.push_back(glm::dvec3(center) + double(radius) * direction);
                              }
                              return projector.boundsOfSphere(center, radius);
                          });
}

TEMPLATE_TEST_CASE("an AABB's screen bounds are those of its projected corners", "", float,
                   double) {
    checkShapes<TestType>(1e-3, [](const auto& projector, auto center, Random& random,
                                   auto& points) {
        const Vec3<TestType> halfExtent(random.inCube(2.5)), a = center - halfExtent,
                                                             b = center + halfExtent;
        for (int i = 0; i < 1000; ++i) {
            points.push_back(glm::mix(glm::dvec3(a), glm::dvec3(b),
                                      glm::dvec3(glm::ivec3(i % 10, i / 10 % 10, i / 100)) / 9.0));
        }
        return projector.boundsOfBox(a, b);
    });
}

TEST_CASE(
    "a sphere's screen bounds lie at its angle from the axis, plus or minus its angular radius") {
    const Projector projector(perspective({Degrees{90}, 1}), glm::mat4(1), {0, 0, 1000, 1000},
                              vulkan);
    const auto pixelAt = [](double angle) { return 500 + 500 * std::tan(angle); };
    const PixelBounds whole = projector.boundsOfSphere({1.5, 0, -2}, 0.25).value();
    CHECK(within(1e-3, glm::dvec2(whole.low.x, whole.high.x),
                 glm::dvec2(pixelAt(std::atan(0.75) - std::asin(0.1)),
                            pixelAt(std::atan(0.75) + std::asin(0.1)))));
    // A sphere that touches the eye's plane, and two that cross it, keep their inner edge.
    for (const glm::vec3 s : {glm::vec3(2, 1, 1), {2, 1, 2}, {2, -0.2, 1.9}}) {
        const double edge = pixelAt(std::atan2(s.x, s.y) - std::asin(s.z / std::hypot(s.x, s.y)));
        const PixelBounds right = projector.boundsOfSphere({s.x, 0, -s.y}, s.z).value();
        const PixelBounds left = projector.boundsOfSphere({-s.x, 0, -s.y}, s.z).value();
        CHECK(within(1e-3, glm::dvec4(right.low.x, right.high.x, left.low.x, left.high.x),
                     glm::dvec4(edge, 1000, 0, 1000 - edge)));
    }
    CHECK(projector.boundsOfSphere({0, 0, -2}, 0).value().low == glm::vec2(500));
    CHECK_FALSE(projector.boundsOfSphere({30, 0, -1}, 1));
    CHECK_FALSE(projector.boundsOfBox({30, -1, -5}, {40, 1, 5}));
}

TEST_CASE(
    "screen bounds fill the viewport around the eye, exist on the near plane, and reject NaN") {
    for (Camera c : allCameras()) {
        c.nearPlane = 0.3f;
        CAPTURE(c);
        const Projector projector(c.projection(), glm::mat4(1), viewport, c.convention);
        for (const float extent : passable({50.0f, -50.0f, infiniteFar, infinity, -infinity})) {
            for (const auto& bounds :
                 {projector.boundsOfSphere(glm::vec3(0), extent),
                  projector.boundsOfBox(glm::vec3(-extent), glm::vec3(extent))}) {
                CHECK(within(0, glm::vec4(bounds.value().low, bounds->high),
                             glm::dvec4(corner, corner + size)));
            }
        }
        const glm::vec3 onNear = c.pointAt(0.5, 0.5, c.nearPlane),
                        withNan(notANumber, onNear.y, onNear.z);
        CHECK((projector.boundsOfSphere(onNear, 0) && projector.boundsOfBox(onNear, onNear)));
        if (runsNonFinite()) {
            CHECK_FALSE((projector.boundsOfSphere(withNan, 1) ||
                         projector.boundsOfSphere(onNear, notANumber) ||
                         projector.boundsOfBox(withNan, onNear) ||
                         projector.boundsOfBox(onNear, withNan)));
        }
    }
}
