// Tests that batch culling agrees with the single-shape tests. tests/toolchains/run builds this
// file for each SIMD instruction set, and with glm's 16-byte vec3.

#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/frustum.hpp>

using namespace frusta;
using namespace test;

namespace {

// Checks both batch calls on `count` shapes, starting at `first`. Returns how many AABBs are kept.
template <class T>
std::size_t checkAgree(const Frustum<T>& frustum, const std::vector<glm::vec<4, T>>& spheres,
                       const std::vector<Vec3<T>>& lows, const std::vector<Vec3<T>>& highs,
                       std::size_t first, std::size_t count) {
    std::vector<std::uint32_t> keptSpheres, keptBoxes;
    for (std::uint32_t i = 0; i < count; ++i) {
        if (frustum.intersectsSphere(Vec3<T>(spheres[first + i]), spheres[first + i].w)) {
            keptSpheres.push_back(i);
        }
        if (frustum.intersectsBox(lows[first + i], highs[first + i])) {
            keptBoxes.push_back(i);
        }
    }
    // The shapes end their allocation, so that a sanitizer sees a read past them.
    const auto cutOff = [&](const auto& all) {
        return std::vector(all.data(), all.data() + first + count);
    };
    std::vector<std::uint32_t> buffer(count + 2, 77);
    std::uint32_t* const indices = buffer.data() + 1;
    CHECK(std::vector(indices, indices + frustum.visibleSpheres(cutOff(spheres).data() + first,
                                                                count, indices)) == keptSpheres);
    CHECK(std::vector(indices, indices + frustum.visibleBoxes(cutOff(lows).data() + first,
                                                              cutOff(highs).data() + first, count,
                                                              indices)) == keptBoxes);
    CHECK((buffer.front() == 77 && buffer.back() == 77));
    return keptBoxes.size();
}

} // namespace

TEMPLATE_TEST_CASE(
    "a batch of any length and alignment keeps the same shapes as the single-shape tests", "",
    float, double) {
    using Limits = std::numeric_limits<TestType>;
    const auto special =
        passable<TestType>({notANumber, infinity, -infinity, Limits::max(), -Limits::max(), 0});
    Random random;
    std::size_t round = 0, kept = 0, all = 0;
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const auto view = anyView<TestType>(random, 100);
        const Frustum frustum(c.projection<TestType>(), view, c.convention);
        std::vector<glm::vec<4, TestType>> spheres;
        std::vector<Vec3<TestType>> lows, highs;
        for (int i = 0; i < 203; ++i) {
            const auto center = toWorld(view, random.inCube(15));
            const Vec3<TestType> halfExtent(random.inCube(random.logBetween(0.1, 30)));
            spheres.emplace_back(center, halfExtent.x);
            lows.push_back(center - halfExtent);
            highs.push_back(center + halfExtent);
            if (i % 5 == 0) {
                spheres.back()[int(random.bits() % 4)] = special.at(random.bits() % special.size());
                (i % 2 == 0 ? lows : highs).back()[int(random.bits() % 3)] =
                    special.at(random.bits() % special.size());
            }
        }
        kept += checkAgree(frustum, spheres, lows, highs, ++round % 4, 200);
        all += 200;
        checkAgree(frustum, spheres, lows, highs, round % 7, round % 43);
    }
    CHECK((kept > all / 10 && kept < all * 9 / 10));
    CHECK(Frustum(Mat<TestType>(1), Mat<TestType>(1), vulkan).visibleSpheres(nullptr, 0, nullptr) ==
          0);
}

TEMPLATE_TEST_CASE("a negative radius counts as its magnitude, alone and in a batch", "", float,
                   double) {
    using T = TestType;
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const Frustum frustum(c.projection<T>(), c.convention);
        // Spheres of radius 0.25 that clear the near plane, cross it and fall short of it.
        const std::array<std::pair<double, FrustumContainment>, 4> cases{
            {{0.3, FrustumContainment::Inside},
             {0.2, FrustumContainment::Intersecting},
             {-0.2, FrustumContainment::Intersecting},
             {-0.3, FrustumContainment::Outside}}};
        std::vector<glm::vec<4, T>> spheres;
        std::vector<std::uint32_t> expected;
        for (std::uint32_t i = 0; i < 19; ++i) {
            const auto [pastNear, containment] = cases.at(i % 4);
            const Vec3<T> center(c.pointAt(0.5, 0.5, c.nearPlane + pastNear));
            const bool isVisible = containment != FrustumContainment::Outside;
            CHECK(frustum.intersectsSphere(center, T(-0.25)) == isVisible);
            CHECK(frustum.classifySphere(center, T(-0.25)) == containment);
            spheres.emplace_back(center, T(-0.25));
            if (isVisible) {
                expected.push_back(i);
            }
        }
        std::vector<std::uint32_t> kept(spheres.size());
        kept.resize(frustum.visibleSpheres(spheres.data(), spheres.size(), kept.data()));
        CHECK(kept == expected);
    }
}

TEST_CASE("batch and single-shape culling agree on the floats either side of the boundary") {
    Random random;
    for (const Camera& c : allCameras({Kind::Finite, Kind::Orthographic})) {
        CAPTURE(c);
        const glm::mat4 view = anyView<float>(random, 10);
        const Frustum frustum(c.projection(), view, c.convention);
        const glm::vec3 inside = toWorld(view, c.pointAt(0.5, 0.5, 5));
        std::vector<glm::vec4> spheres;
        std::vector<glm::vec3> lows, highs;
        for (int round = 0; round < 32; ++round) {
            // Bisect along a random direction for the point at which a shape starts to be culled.
            const glm::vec3 direction(glm::normalize(random.inCube(1))),
                halfExtent(random.inCube(3));
            const auto boundary = [&](auto isKept) {
                glm::vec3 in = inside, out = inside + 99.0f * direction;
                for (int step = 0; step < 40; ++step) {
                    const glm::vec3 middle = (in + out) / 2.0f;
                    (isKept(middle) ? in : out) = middle;
                }
                // Fast math may add the terms in another order in each test, which moves the
                // boundary.
                const glm::vec3 rounding = (isFastMath ? 1e-3f : 0) * direction;
                return std::array{in - rounding, out + rounding};
            };
            for (const glm::vec3& p :
                 boundary([&](glm::vec3 q) { return frustum.intersectsSphere(q, 0.7f); })) {
                spheres.emplace_back(p, 0.7f);
            }
            for (const glm::vec3& p : boundary([&](glm::vec3 q) {
                     return frustum.intersectsBox(q - halfExtent, q + halfExtent);
                 })) {
                lows.push_back(p - halfExtent);
                highs.push_back(p + halfExtent);
            }
        }
        CHECK(checkAgree(frustum, spheres, lows, highs, 0, 64) == 32);
    }
}
