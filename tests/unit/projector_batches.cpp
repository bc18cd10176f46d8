// Tests Projector's batch calls against its single-point calls, which projector.cpp checks against
// geometry. tests/toolchains/run builds this file for each SIMD instruction set, and with glm's
// 16-byte vec3.

#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/projector.hpp>

using namespace frusta;
using namespace test;

#if defined(EXPECTED_LANES)
static_assert(std::is_same_v<frusta::detail::SimdFloat, frusta::detail::EXPECTED_LANES>);
static_assert(sizeof(glm::vec3) == EXPECTED_POINT_SIZE);
#endif

namespace {

template <class T>
using Points = std::vector<Vec3<T>>;

template <class T>
void checkAgrees(const Vec3<T>& batch, const std::optional<Vec3<T>>& single, double limit) {
    if (single) {
        CHECK(within(limit, batch, *single));
    } else {
        CHECK((isNaN(batch.x) && isNaN(batch.y) && isNaN(batch.z)));
    }
}

template <class T>
bool isSame(const Vec3<T>& a, const Vec3<T>& b) {
    return bitsOf(a.x) == bitsOf(b.x) && bitsOf(a.y) == bitsOf(b.y) && bitsOf(a.z) == bitsOf(b.z);
}

// Calls `check` with a projector for each camera, with and without an oblique near plane.
template <class T, class Check>
void forEachProjector(const Viewport& viewport, Check check) {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        check(c, Projector(c.projection<T>(), viewFrom<T>(), viewport, c.convention));
        check(c, Projector(obliqueProjection<T>(c), viewFrom<T>(), viewport, c.convention));
    }
}

} // namespace

TEMPLATE_TEST_CASE("a batch of any length matches the single-point calls", "", float, double) {
    using Vec = Vec3<TestType>;
    const Vec guard(-77);
    const double limit = 50 * tolerance<TestType>;
    Random random;
    std::size_t round = 0;
    forEachProjector<TestType>(
        {10, -7, 50, 30, 0.25f, 0.75f}, [&](const Camera& c, const auto& projector) {
            // Stepping by 7 modulo 19 pairs every batch length with every kind of camera.
            const std::size_t count = (round += 7) % 19;
            CAPTURE(count);
            Points<TestType> world(count), pixels(count);
            for (std::size_t i = 0; i < count; ++i) {
                const double side = random.bits() % 4 == 0 ? -1 : 1;
                const double distance = side * random.between(2, 10);
                world[i] = toWorld(viewFrom<TestType>(), anyPointAt(c, distance, random));
                pixels[i] = Vec(random.inBox({10, -7, 0.4}, {60, 23, 0.6}));
            }
            Points<TestType> projected(count + 1, guard), unprojected(count + 1, guard);
            projector.project(world.data(), count, projected.data());
            projector.unproject(pixels.data(), count, unprojected.data());
            for (std::size_t i = 0; i < count; ++i) {
                checkAgrees(projected[i], projector.project(world[i]), limit);
                checkAgrees(unprojected[i], projector.unproject(pixels[i]), limit);
            }
            CHECK((projected[count] == guard && unprojected[count] == guard));

            projector.project(world.data(), count, world.data());
            projector.unproject(pixels.data(), count, pixels.data());
            for (std::size_t i = 0; i < count; ++i) {
                CHECK((isSame(world[i], projected[i]) && isSame(pixels[i], unprojected[i])));
            }
        });
}

TEMPLATE_TEST_CASE("an invalid point in a batch gives NaN and does not affect its neighbors", "",
                   float, double) {
    using Limits = std::numeric_limits<TestType>;
    const Convention convention = vulkan.reversedZ();
    const Projector projector(Camera{convention, yes, Kind::Infinite}.projection<TestType>(),
                              Mat<TestType>(1), {.width = 64, .height = 48}, convention);
    const Points<TestType> badPoints{{0, 0, 0},           {1, 1, 3},
                                     {notANumber, 0, -3}, {0, infinity, -3},
                                     {0, 0, -infinity},   {Limits::max(), 0, -0.01}};
    const Points<TestType> badPixels{
        {9, 9, 0},          {9, 9, -0.5},     {9, notANumber, 0.5},
        {infinity, 9, 0.5}, {9, 9, infinity}, {9, 9, 64 * Limits::denorm_min()}};
    // The first two of each are finite, and do not overflow.
    for (std::size_t kind = 0; kind < badPoints.size() && (kind < 2 || runsNonFinite()); ++kind) {
        for (std::size_t bad = 0; bad < 11; ++bad) {
            CAPTURE(kind, bad);
            Points<TestType> world(11, {0, -1, -4}), pixels(11, {16, 16, 0.5});
            world[bad] = badPoints[kind];
            pixels[bad] = badPixels[kind];
            CHECK_FALSE(projector.project(world[bad]));
            CHECK_FALSE(projector.unproject(pixels[bad]));
            projector.project(world.data(), 11, world.data());
            projector.unproject(pixels.data(), 11, pixels.data());
            // (0, -1, -4) is (0, -0.5) on the near plane: 1/4 across, 1/3 down, at depth 2 / 4.
            const auto unlessBad = [&](std::size_t i, Vec3<TestType> value) {
                return i == bad ? std::nullopt : std::optional(value);
            };
            for (std::size_t i = 0; i < 11; ++i) {
                checkAgrees(world[i], unlessBad(i, {16, 16, 0.5}), 1e-5);
                checkAgrees(pixels[i], unlessBad(i, {0, -1, -4}), 1e-5);
            }
        }
    }
}

TEMPLATE_TEST_CASE("unprojectImage unprojects each depth at its pixel center", "", float, double) {
    Random random;
    std::size_t round = 0;
    for (const PixelOrigin origin : {PixelOrigin::TopLeft, PixelOrigin::BottomLeft}) {
        forEachProjector<TestType>(
            {10, -7, 50, 30, 0, 1, origin}, [&](const Camera& c, const auto& projector) {
                const std::size_t width = (round += 7) % 19 + 1, height = 3;
                std::vector<float> depths(width * height);
                for (float& depth : depths) {
                    depth = float(random.between(0.3, 0.7));
                }
                if (c.kind == Kind::Infinite) {
                    depths[1] = c.convention.clearDepth();
                }
                Points<TestType> out(depths.size() + 1, Vec3<TestType>(-77));
                projector.unprojectImage(depths.data(), width, height, out.data());
                for (std::size_t y = 0, i = 0; y < height; ++y) {
                    for (std::size_t x = 0; x < width; ++x, ++i) {
                        const Vec3<TestType> pixel(10 + 50 * (double(x) + 0.5) / double(width),
                                                   -7 + 10 * (double(y) + 0.5), depths[i]);
                        checkAgrees(out[i], projector.unproject(pixel), 50 * tolerance<TestType>);
                    }
                }
                CHECK(out.back() == Vec3<TestType>(-77));
            });
    }
}

TEST_CASE("batches keep their precision 1e6 from the origin") {
    Random random;
    for (Camera c : allCameras()) {
        const double size = c.isPerspective() ? 0.1 : 50;
        c = {c.convention, c.correction, c.kind, -size, 1.25 * size,
             -0.6 * size,  0.5 * size,   0.1f,   1e3};
        for (const double offset : {0.0, 1e4, 1e6}) {
            CAPTURE(c, offset);
            const glm::mat4 view = viewFrom<float>(offset * glm::dvec3(0.61, -0.37, 0.7));
            const Projector projector(c.projection(), view, {.width = 1920, .height = 1080},
                                      c.convention);
            Points<float> world(16), pixels(16), back(16);
            for (glm::vec3& point : world) {
                point = toWorld(view, anyPointAt(c, random.logBetween(0.2, 900), random));
            }
            projector.project(world.data(), world.size(), pixels.data());
            projector.unproject(pixels.data(), pixels.size(), back.data());
            for (std::size_t i = 0; i < world.size(); ++i) {
                const glm::dvec3 inEye = toEye(view, world[i]);
                const double distance = c.forward() * inEye.z;
                CHECK(within(0.002, glm::dvec2(pixels[i]),
                             imagePositionOf(c, inEye) * glm::dvec2(1920, 1080)));
                CHECK(within(0.002, pixels[i], projector.project(world[i]).value()));
                CHECK(within(3e-7, pixels[i].z, c.depthAt(distance)));
                // Allow one ulp of the world position, and a few ulps of the distance from the eye.
                const double range = c.isPerspective() ? glm::length(inEye) : c.farPlane;
                checkAgrees(back[i], projector.unproject(pixels[i]),
                            0x1p-23 * (offset + 4 * range));
            }
        }
    }
}

TEMPLATE_TEST_CASE("unprojectDistances and pointAt agree with geometry", "", float, double) {
    Random random;
    std::size_t round = 0;
    for (const PixelOrigin origin : {PixelOrigin::TopLeft, PixelOrigin::BottomLeft}) {
        forEachProjector<TestType>({10, -7, 50, 30, 0, 1, origin}, [&](const Camera& c,
                                                                       const auto& projector) {
            const std::size_t width = (round += 7) % 19 + 2, height = 3;
            std::vector<float> distances(width * height);
            for (float& distance : distances) {
                distance = float(random.between(-3, 30));
            }
            distances[0] = 0;
            if (runsNonFinite()) {
                distances[2] = notANumber;
                distances[5] = infinity;
            }
            Points<TestType> out(distances.size() + 1, Vec3<TestType>(-77));
            projector.unprojectDistances(distances.data(), width, height, out.data());
            for (std::size_t y = 0, i = 0; y < height; ++y) {
                for (std::size_t x = 0; x < width; ++x, ++i) {
                    const double u = (double(x) + 0.5) / double(width), v = (double(y) + 0.5) / 3,
                                 d = distances[i];
                    std::optional<Vec3<TestType>> expected;
                    if (isFinite(d) && (d > 0 || !c.isPerspective())) {
                        expected =
                            toWorld(viewFrom<TestType>(),
                                    c.pointAt(u, origin == PixelOrigin::TopLeft ? v : 1 - v, d));
                    }
                    checkAgrees(out[i], expected, 10 * tolerance<TestType>);
                    const auto single = projector.pointAt({10 + 50 * u, -7 + 30 * v}, distances[i]);
                    REQUIRE(single.has_value() == expected.has_value());
                    if (single) {
                        checkAgrees(*single, expected, 10 * tolerance<TestType>);
                    }
                }
            }
            CHECK(out.back() == Vec3<TestType>(-77));
            checkThrows(Error::ImageSizeOutOfRange, "unprojectDistances",
                        [&] { projector.unprojectDistances(distances.data(), 0, 1, out.data()); });
        });
    }
}
