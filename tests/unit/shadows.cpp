// Tests shadows.hpp: texture matrices, cascade splits, stable cascades and cube map cameras.
#include "support/rules.hpp"
#include "support/world.hpp"

#include <frusta/frusta.hpp>

using namespace frusta;
using namespace test;

namespace {

std::array<glm::dvec3, 8> sliceOf(const Camera& c, const glm::dmat4& view, double from, double to) {
    std::array<glm::dvec3, 8> corners{};
    for (std::size_t i = 0; i < 8; ++i) {
        corners[i] = toWorld(view, c.pointAt(double(i & 1), double(i >> 1 & 1), i < 4 ? from : to));
    }
    return corners;
}

template <class T>
glm::dvec3 ndcThrough(const T& camera, glm::dvec3 world) {
    return ndcOf(glm::dmat4(camera.projection), toEye(camera.view, world));
}

template <class T>
void checkRigid(const Mat<T>& view) {
    const glm::dmat3 rotation(view);
    CHECK(within(tolerance<T>, glm::dmat4(rotation * glm::transpose(rotation)), glm::dmat4(1)));
    CHECK(glm::determinant(rotation) > 0);
}

// Returns the unit vector that is `tilt` degrees from straight down, towards the given azimuth.
glm::dvec3 lightAt(double tilt, double azimuth) {
    const double horizontal = std::sin(glm::radians(tilt));
    return {horizontal * std::cos(glm::radians(azimuth)), -std::cos(glm::radians(tilt)),
            horizontal * std::sin(glm::radians(azimuth))};
}

// Returns the angle, in degrees, of the rotation that takes one view's axes to another's.
double degreesBetween(const glm::dmat3& a, const glm::dmat3& b) {
    const glm::dmat3 rotation = a * glm::transpose(b);
    const double trace = rotation[0][0] + rotation[1][1] + rotation[2][2];
    return glm::degrees(std::acos(std::clamp((trace - 1) / 2, -1.0, 1.0)));
}

// Returns the vector between the two corners that are farthest apart.
glm::dvec3 longestDiagonalOf(const std::array<glm::dvec3, 8>& corners) {
    glm::dvec3 longest(0);
    for (const glm::dvec3& from : corners) {
        for (const glm::dvec3& to : corners) {
            if (glm::distance(from, to) > glm::length(longest)) {
                longest = to - from;
            }
        }
    }
    return longest;
}

// The cascade whose figures docs/reference.md gives: the first 10 units of a 60-degree, 16:9
// camera, in 2048 texels.
template <class T>
struct TypicalCascade {
    static constexpr int resolution = 2048;
    Mat<T> projection = perspective(BasicPerspectiveOptions<T>{
        .verticalFieldOfView = Degrees{60}, .aspectRatio = T(16) / 9, .nearPlane = T(0.1)});
    BasicCascadeOptions<T> options{Vec3<T>(lightAt(30, 60)), T(0.1), 10, resolution, 0};

    [[nodiscard]] BasicCascadeCamera<T> fit(const Mat<T>& view) const {
        return cascadeCamera(projection, view, vulkan, options);
    }

    // Returns a point's position in texels, in exact arithmetic on the cascade's matrices.
    static glm::dvec2 texelOf(const BasicCascadeCamera<T>& sun, glm::dvec3 point) {
        return (glm::dvec2(ndcThrough(sun, point)) + 1.0) * (resolution / 2.0);
    }
};

// Returns how far a point has moved within its texel, given two of its positions in texels.
double slipBetween(glm::dvec2 a, glm::dvec2 b) {
    const glm::dvec2 slip = glm::abs(a - b - glm::round(a - b));
    return std::max(slip.x, slip.y);
}

// Returns a randomly rotated view whose eye is within 5 units of `point` on each axis.
template <class T>
Mat<T> anyViewNear(Random& random, glm::dvec3 point) {
    return Mat<T>(glm::translate(anyView<double>(random, 5), -point));
}

} // namespace

TEMPLATE_TEST_CASE(
    "textureFromClip puts the top or the bottom of the image in the first row, as asked", "", float,
    double) {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const auto lookup = [&](PixelOrigin firstRow) {
            return ndcOf(textureFromClip<TestType>(c.convention, firstRow) *
                             c.projection<TestType>(),
                         c.pointAt(0.2, 0.9, 3));
        };
        CHECK(within(tolerance<TestType>, lookup(PixelOrigin::TopLeft),
                     glm::dvec3(0.2, 0.9, c.depthAt(3))));
        CHECK(within(tolerance<TestType>, lookup(PixelOrigin::BottomLeft),
                     glm::dvec3(0.2, 0.1, c.depthAt(3))));
    }
}

TEST_CASE("cascade splits mix uniform and logarithmic spacing, and hit both ends exactly") {
    // Four cascades from 1 to 81 split uniformly at 21, 41, 61, and logarithmically at 3, 9, 27.
    CHECK(cascadeSplit(1, 4, 1, 81, 0) == 21);
    CHECK(cascadeSplit(3, 4, 1, 81, 1) == 27);
    CHECK(cascadeSplit(2, 4, 1, 81) == 25);
    CHECK(within(1e-13, cascadeSplit(1, 4, 1.0, 81.0, 0.25), 16.5));
    CHECK(cascadeSplit(1, 4, -8, 8, 0) == -4);
    STATIC_REQUIRE(std::is_same_v<decltype(cascadeSplit(1, 4, 0.1f, 100)), float>);
    STATIC_REQUIRE(std::is_same_v<decltype(cascadeSplit<double>(1, 4, 1, 100)), double>);
    Random random;
    for (int round = 0; round < 1000; ++round) {
        const double from = random.logBetween(1e-9, 1e9), to = from * random.logBetween(1.001, 1e9);
        const double logarithmicShare = random.between(0, 1);
        CHECK((cascadeSplit(0, 7, from, to, logarithmicShare) == from &&
               cascadeSplit(7, 7, from, to, logarithmicShare) == to));
        for (int i = 0; i < 7; ++i) {
            CHECK(cascadeSplit(i, 7, from, to, logarithmicShare) <
                  cascadeSplit(i + 1, 7, from, to, logarithmicShare));
        }
    }
}

TEST_CASE("logarithmic splits are accurate however far the far plane is") {
    // From 1 to 10^n in n cascades, the first split is at 10. The compiler must not know the share.
    const volatile double logarithmicShare = 1;
    for (int count = 2; count <= 38; ++count) {
        const double split = cascadeSplit(1, count, 1.0, std::pow(10.0, count), logarithmicShare);
        CHECK(within(1e-12, split, 10));
    }
}

TEMPLATE_TEST_CASE("a cascade tightly encloses its slice and its shadow casters", "", float,
                   double) {
    Random random;
    for (const Camera& base : allCameras()) {
        for (int round = 0; round < 12; ++round) {
            const double unit = std::array{1.0, 1e-12, 1e13}[std::size_t(round % 3)];
            const Camera c = inUnit(reshaped(base, random), unit);
            // The light points along each axis, then in random directions. Some views are scaled.
            glm::dvec3 light = round < 6 ? glm::dvec3(0) : random.inCube(1);
            light[round % 3] = round % 2 == 0 ? 1 : -1;
            const double scale = round < 9 ? 1 : random.logBetween(0.1, 10);
            const auto view =
                glm::scale(anyView<TestType>(random, 1e3 * unit), Vec3<TestType>(TestType(scale)));
            const BasicCascadeOptions<TestType> options{
                light * random.logBetween(1e-30, 1e30), TestType(round % 4 * c.nearPlane),
                TestType(c.nearPlane * random.between(4, 99)),
                std::array{8, 33, 2048, 16384}[std::size_t(round % 4)], TestType(round * unit)};
            CAPTURE(c, round);
            const auto sun = cascadeCamera(c.projection<TestType>(), view, c.convention, options);

            const Camera upright{c.convention, yes, Kind::Orthographic};
            const auto depthFraction = [&](glm::dvec3 point) {
                return (ndcThrough(sun, point).z - upright.nearZ()) /
                       (upright.farZ() - upright.nearZ());
            };
            const auto corners = sliceOf(c, view, options.fromDistance, options.toDistance);
            light = glm::normalize(light);
            double longest = 0, nearest = 1;
            for (const glm::dvec3& corner : corners) {
                const glm::dvec3 caster = corner - double(options.casterReach) * light;
                CHECK(within(1, glm::dvec2(ndcThrough(sun, corner)), glm::dvec2(0)));
                CHECK((depthFraction(caster) > 0 && depthFraction(corner) < 1 &&
                       depthFraction(caster) <= depthFraction(corner)));
                nearest = std::min(nearest, depthFraction(caster));
                for (const glm::dvec3& other : corners) {
                    longest = std::max(longest, glm::distance(corner, other));
                }
            }
            CHECK(nearest < 0.002 + 0.5 / options.resolution);
            const double width = double(sun.texelSize) * options.resolution;
            CHECK(width < (options.resolution < 2048 ? 1.15 : 1.01) * longest);

            // An unmirrored orthographic camera that looks along the light preserves the winding.
            checkRigid(sun.view);
            CHECK(within(tolerance<TestType>, toEye(sun.view, light, 0),
                         glm::dvec3(0, 0, upright.forward())));
            const auto ortho = decompose(sun.projection, c.convention).value();
            CHECK((!ortho.isPerspective && ortho.applyPostViewCorrection == yes));
            CHECK(within(1e-5 * width,
                         glm::dvec2(ortho.right - ortho.left, ortho.top - ortho.bottom),
                         glm::dvec2(width)));
        }
    }
}

TEMPLATE_TEST_CASE("texel snapping keeps a point's position within its texel as the camera moves",
                   "", float, double) {
    Random random;
    for (const Camera& c : allCameras()) {
        for (const double offset : {0.0, 1e4, 1e6}) {
            CAPTURE(c, offset);
            const glm::dvec3 point = random.inCube(offset);
            const BasicCascadeOptions<TestType> options{random.inCube(1), 2, 9, 1023, 0};
            const auto fit = [&] {
                const Mat<TestType> view(glm::translate(anyView<double>(random, 5), -point));
                return cascadeCamera(c.projection<TestType>(), view, c.convention, options);
            };
            const auto first = fit();
            for (int round = 0; round < 10; ++round) {
                const auto sun = fit();
                CHECK(sun.texelSize == first.texelSize);
                const glm::dvec2 moved =
                    (ndcThrough(sun, point) - ndcThrough(first, point)) * (1023 / 2.0);
                CHECK(within(1e-3, moved, glm::round(moved)));
            }
        }
    }
}

TEMPLATE_TEST_CASE("the texel grid follows the light without a jump, except near vertical", "",
                   float, double) {
    for (const Convention convention : allConventions()) {
        const Camera c{convention};
        CAPTURE(c);
        const Mat<TestType> projection = c.projection<TestType>();
        const auto axesFor = [&](glm::dvec3 light) {
            return glm::dmat3(cascadeCamera(projection, viewFrom<TestType>(), convention,
                                            BasicCascadeOptions<TestType>{light, 2, 9, 2048, 0})
                                  .view);
        };
        // Two lights 0.006 degrees apart, either side of 8.1 degrees from vertical. In float,
        // degreesBetween() resolves about 0.03 degrees.
        CHECK(degreesBetween(axesFor({0.1, -1, 0.1015}), axesFor({0.1, -1, 0.1016})) < 0.1);

        // A grid that is carried along with the light rotates by one step of the light's tilt or
        // azimuth at each step. Anything more is a jump.
        const auto largestRotation = [&](int stepCount, auto lightAtStep) {
            double largest = 0;
            glm::dmat3 previous = axesFor(lightAtStep(0));
            for (int step = 1; step <= stepCount; ++step) {
                const glm::dmat3 axes = axesFor(lightAtStep(step));
                largest = std::max(largest, degreesBetween(previous, axes));
                previous = axes;
            }
            return largest;
        };
        for (const double azimuth : {0, 45, 90, 160, 270, 305}) {
            CAPTURE(azimuth);
            CHECK(largestRotation(179, [&](int i) { return lightAt(0.5 + i, azimuth); }) < 1.1);
        }
        for (const double tilt : {0.5, 8.1, 90.0, 179.5}) {
            CAPTURE(tilt);
            CHECK(largestRotation(72, [&](int i) { return lightAt(tilt, 5 * i); }) < 5.1);
        }
    }
}

TEMPLATE_TEST_CASE("a scaled view's slice stays inside the cascade with the light on its diagonal",
                   "", float, double) {
    // The view's scale is quantized to 128 steps per octave, so the fit is tightest half a step
    // from a power of 2^(1 / 128), as 0.223743245 is. Sweep a whole step, about three scales.
    std::vector<double> scales{0.223743245};
    for (const double step : {-276, 0, 425}) {
        for (const double fraction : {-0.499, -0.45, -0.25, 0.0, 0.25, 0.499}) {
            scales.push_back(std::exp2((step + fraction) / 128));
        }
    }
    for (const Camera& c : allCameras()) {
        const Mat<TestType> projection = c.projection<TestType>();
        const Camera upright{c.convention, yes, Kind::Orthographic};
        const double lowZ = std::min(upright.nearZ(), upright.farZ());
        for (const double scale : scales) {
            const Mat<TestType> view(glm::scale(viewFrom<double>(), glm::dvec3(scale)));
            const auto corners = sliceOf(c, view, 10, 40);
            const glm::dvec3 diagonal = longestDiagonalOf(corners);
            for (const int resolution : {4096, 16384}) {
                for (const glm::dvec3& light : {diagonal, -diagonal}) {
                    const auto sun =
                        cascadeCamera(projection, view, c.convention,
                                      BasicCascadeOptions<TestType>{light, 10, 40, resolution, 0});
                    CAPTURE(c, scale, resolution);
                    CHECK(std::all_of(corners.begin(), corners.end(), [&](glm::dvec3 corner) {
                        const glm::dvec3 ndc = ndcThrough(sun, corner);
                        return std::abs(ndc.x) < 1 && std::abs(ndc.y) < 1 && ndc.z > lowZ &&
                               ndc.z < 1;
                    }));
                }
            }
        }
    }
}

TEMPLATE_TEST_CASE("an orthographic view-projection matrix measures its slice from the origin", "",
                   float, double) {
    for (const Camera& c : allCameras({Kind::Orthographic})) {
        CAPTURE(c);
        const Mat<TestType> view = viewFrom<TestType>({30, -20, 50});
        const double originDistance = c.forward() * toEye(view, glm::dvec3(0)).z;
        const auto sun = cascadeCamera(
            c.projection<TestType>() * view, Mat<TestType>(1), c.convention,
            BasicCascadeOptions<TestType>{lightAt(30, 60), TestType(3 - originDistance),
                                          TestType(9 - originDistance), 2048, 0});
        for (const glm::dvec3& corner : sliceOf(c, view, 3, 9)) {
            CHECK(within(1, ndcThrough(sun, corner), glm::dvec3(0)));
        }
    }
}

// The [shimmer] tests find where a stable cascade stops being stable. Run them with -s to see the
// figures in docs/reference.md.

TEST_CASE("a moving sun rotates the texel grid about the world's origin", "[shimmer]") {
    TypicalCascade<double> cascade;
    // The point lies 100 units from the origin along the light, so it moves along an arc of that
    // radius. The step is small enough for the arc to be under half a texel.
    const glm::dvec3 point = 100.0 * lightAt(30, 60);
    const glm::dmat4 view = viewFrom<double>(point);
    const auto before = cascade.fit(view);
    cascade.options.lightDirection = lightAt(30.001, 60);
    const auto after = cascade.fit(view);
    const auto slipAt = [&](glm::dvec3 at) {
        return slipBetween(cascade.texelOf(before, at), cascade.texelOf(after, at));
    };
    CAPTURE(before.texelSize);
    CHECK(slipAt(glm::dvec3(0)) < 1e-6);
    CHECK(within(1e-3, slipAt(point), 100 * glm::radians(0.001) / before.texelSize));
}

TEST_CASE("a view that stretches the world unevenly changes the texel size as it rotates",
          "[shimmer]") {
    const TypicalCascade<float> cascade;
    const auto texelSizeRatio = [&](glm::vec3 scale) {
        Random random;
        float smallest = infiniteFar, largest = 0;
        for (int frame = 0; frame < 200; ++frame) {
            const float size = cascade.fit(glm::scale(anyView<float>(random, 5), scale)).texelSize;
            smallest = std::min(smallest, size);
            largest = std::max(largest, size);
        }
        return largest / smallest;
    };
    CHECK(texelSizeRatio({2, 2, 2}) == 1);
    // Halfway between two of the 128 steps per octave, rounding picks either step in each frame.
    CHECK(within(1e-5, texelSizeRatio(glm::vec3(std::exp2(0.5f / 128))), std::exp2(1.0 / 128)));
    // A stretch of 2 changes a length by at most that factor.
    const float stretched = texelSizeRatio({1, 2, 1});
    CHECK(stretched > 1.1f);
    CHECK(stretched < 2.02f);
}

TEST_CASE("far from the origin, a lookup in float moves a point within its texel", "[shimmer]") {
    const TypicalCascade<float> cascade;
    Random random;
    for (const double distance : {1e2, 1e3, 1e4, 1e5}) {
        double slip = 0;
        for (int place = 0; place < 20; ++place) {
            const glm::vec3 point = rounded<float>(distance * glm::normalize(random.inCube(1)));
            // Returns the error, in texels, of the manual's lookup in a new frame. That lookup is
            // one float matrix times a float position in world space.
            const auto lookupError = [&] {
                const CascadeCamera sun = cascade.fit(anyViewNear<float>(random, point));
                const glm::mat4 textureFromWorld =
                    textureFromClip(vulkan, PixelOrigin::TopLeft) * sun.projection * sun.view;
                const glm::dvec2 uv(textureFromWorld * glm::vec4(point, 1));
                return uv * double(cascade.resolution) - cascade.texelOf(sun, point);
            };
            const glm::dvec2 first = lookupError();
            for (int frame = 0; frame < 20; ++frame) {
                const glm::dvec2 change = glm::abs(lookupError() - first);
                slip = std::max({slip, change.x, change.y});
            }
        }
        // The terms of the lookup are as large as the distance, and each is rounded to float.
        const double rounding =
            std::numeric_limits<float>::epsilon() * distance / cascade.fit(glm::mat4(1)).texelSize;
        CAPTURE(distance, slip);
        CHECK((slip > rounding / 20 && slip < 4 * rounding));
    }
}

TEST_CASE("a view-projection matrix carries the pose's rounding into the texel size", "[shimmer]") {
    const TypicalCascade<float> cascade;
    Random random;
    for (const double distance : {1e2, 1e3, 1e4}) {
        const glm::dvec3 point = distance * glm::normalize(glm::dvec3(3, 1, -2));
        const CascadeCamera apart = cascade.fit(anyViewNear<float>(random, point));
        double sizeChange = 0, slip = 0;
        for (int frame = 0; frame < 200; ++frame) {
            const CascadeCamera sun =
                cascadeCamera(cascade.projection * anyViewNear<float>(random, point), glm::mat4(1),
                              vulkan, cascade.options);
            sizeChange =
                std::max(sizeChange, std::abs(double(sun.texelSize) / apart.texelSize - 1));
            slip = std::max(
                slip, slipBetween(cascade.texelOf(apart, point), cascade.texelOf(sun, point)));
        }
        CAPTURE(distance, sizeChange, slip);
        CHECK((sizeChange > 0 && sizeChange < 1e-3));
        // The grid is counted from the origin, so the change adds up over the texels in between.
        CHECK(slip < 1e-3 + sizeChange * distance / apart.texelSize);
    }
}

TEMPLATE_TEST_CASE("a rigid view's slice stays 0.14% of the map's width from its edges",
                   "[shimmer]", float, double) {
    // The worst case lays the slice's longest diagonal along a row of texels. A horizontal diagonal
    // does that under a horizontal light at right angles to it.
    Random random;
    for (const Camera& c : allCameras()) {
        const glm::dvec3 along = glm::normalize(longestDiagonalOf(sliceOf(c, glm::dmat4(1), 2, 9)));
        const glm::dvec3 across = glm::normalize(glm::cross(along, glm::dvec3(1, 2, 3)));
        const glm::dmat4 rotation(glm::dmat3(along, across, glm::cross(along, across)));
        for (const int resolution : {512, 2048}) {
            const Mat<TestType> view(glm::translate(rotation, random.inCube(5)));
            const auto sun =
                cascadeCamera(c.projection<TestType>(), view, c.convention,
                              BasicCascadeOptions<TestType>{{0, 0, 1}, 2, 9, resolution, 0});
            double border = 1;
            for (const glm::dvec3& corner : sliceOf(c, view, 2, 9)) {
                border = std::min(border, (1 - std::abs(ndcThrough(sun, corner).x)) / 2);
            }
            CAPTURE(c, resolution);
            CHECK(border > 0.0014);
            CHECK(border < 0.0015 + 0.5 / resolution);
        }
    }
}

TEST_CASE("cascadeCamera returns the wider of its two matrices' scalar types") {
    const Camera c;
    const glm::dmat4 view = viewFrom<double>({6378137.3, 0, 0});
    const auto sun = cascadeCamera(c.projection(), view, vulkan,
                                   CascadeOptions{{0, -1, 0}, 0.01f, 0.02f, 2048, 0});
    STATIC_REQUIRE(std::is_same_v<decltype(sun), const BasicCascadeCamera<double>>);
    for (const glm::dvec3& corner : sliceOf(c, view, 0.01, 0.02)) {
        CHECK(within(1, ndcThrough(sun, corner), glm::dvec3(0)));
    }
}

TEMPLATE_TEST_CASE("a direction is drawn at the texel where a cube map sampler looks it up", "",
                   float, double) {
    const Vec3<TestType> eye(3, -2, 5);
    for (const Camera& c : allPerspectives()) {
        for (const PixelOrigin firstRow : {PixelOrigin::TopLeft, PixelOrigin::BottomLeft}) {
            // These directions have (sc, tc) = (0.5, -0.25) in the Vulkan specification's table of
            // cube map faces.
            const std::array<glm::dvec3, 6> directions{{{1, 0.25, -0.5},
                                                        {-1, 0.25, 0.5},
                                                        {0.5, 1, -0.25},
                                                        {0.5, -1, 0.25},
                                                        {0.5, 0.25, 1},
                                                        {-0.5, 0.25, -1}}};
            for (std::size_t face = 0; face < 6; ++face) {
                CAPTURE(c, firstRow, face);
                const auto camera = cubeFaceCamera(CubeFace(face), firstRow,
                                                   c.complete(BasicCubeOptions<TestType>{eye}));
                const bool isTop = firstRow == PixelOrigin::TopLeft;
                CHECK(within(tolerance<TestType>,
                             ndcThrough(camera, glm::dvec3(eye) + 4.0 * directions[face]),
                             c.ndcAt(0.75, isTop ? 0.375 : 0.625, 4)));
                checkRigid(camera.view);
                CHECK(c.forward() * toEye(camera.view, directions[face], 0).z == 1);
                CHECK(camera.isMirrored == (camera.projection[0][0] < 0));
                CHECK(camera.isMirrored ==
                      (isTop == (c.convention.handedness == Handedness::Right)));
            }
        }
    }
}

TEMPLATE_TEST_CASE("casterReach must be set, and 0 counts as set", "", float, double) {
    BasicCascadeOptions<TestType> options{.lightDirection = {0, -1, 0}, .toDistance = 10};
    for (const char* part : {"casterReach must be set", "diagonal", "0 with depth clamping"}) {
        checkRule(options, Error::CasterReachOutOfRange, part);
    }
    options.casterReach = 0;
    CHECK(validate(options) == Error::Ok);
}

TEST_CASE("the shadow functions throw on an invalid field and name it") {
    const glm::mat4 p = Camera{}.projection(), identity(1);
    const auto cascade = [&](Error error, const std::string& given, const CascadeOptions& options) {
        CHECK(validate(options) == error);
        checkThrows(error, given, [&] { (void)cascadeCamera(p, identity, vulkan, options); });
    };
    const glm::vec3 down(0, -1, 0);
    cascade(Error::LightDirectionOutOfRange, "lightDirection = 0, 0, 0", {});
    cascade(Error::LightDirectionOutOfRange, "lightDirection = 1, nan", {{1, notANumber, 0}, 1, 2});
    cascade(Error::DistancesOutOfRange, "fromDistance = 2, toDistance = 2", {down, 2, 2});
    cascade(Error::DistancesOutOfRange, "toDistance = 3.4", {down, 2, infiniteFar});
    cascade(Error::ResolutionTooSmall, "resolution = 7", {down, 1, 2, 7});
    for (const float reach : {-1.0f, notANumber, infinity}) {
        cascade(Error::CasterReachOutOfRange, "casterReach = ", {down, 1, 2, 64, reach});
    }
    CHECK(validate({.lightDirection = down, .toDistance = 1, .casterReach = 0}) == Error::Ok);
    checkThrows(Error::DistancesOutOfRange, "fromDistance = -1",
                [&] { (void)cascadeCamera(p, identity, vulkan, {down, -1, 2, 2048, 0}); });
    checkThrows(Error::MatrixSingular, "frusta::cascadeCamera",
                [&] { (void)cascadeCamera(p, glm::mat4(0), vulkan, {down, 1, 2, 2048, 0}); });
    checkThrows(Error::ResultOutOfRange, "a slice",
                [&] { (void)cascadeCamera(p, identity, vulkan, {down, 1, 3e38f, 2048, 0}); });

    for (const glm::ivec2 bad : {glm::ivec2(-1, 4), {5, 4}, {0, 0}}) {
        checkThrows(Error::CascadeIndexOutOfRange,
                    "index = ", [&] { (void)cascadeSplit(bad.x, bad.y, 1, 9); });
    }
    for (const float bad : {0.5f, infinity, infiniteFar, notANumber}) {
        checkThrows(Error::DistancesOutOfRange,
                    "farDistance = ", [&] { (void)cascadeSplit(1, 4, 1, bad); });
    }
    for (const float bad : {-0.1f, 1.1f, notANumber}) {
        checkThrows(Error::LogarithmicShareOutOfRange,
                    "logarithmicShare = ", [&] { (void)cascadeSplit(1, 4, 1, 9, bad); });
    }
    checkThrows(Error::LogarithmicShareOutOfRange, "nearDistance = 0",
                [] { (void)cascadeSplit(1, 4, 0, 9); });

    const auto cube = [&](Error error, const std::string& given, const CubeOptions& options) {
        CHECK(validate(options) == error);
        checkThrows(error, given, [&] {
            (void)cubeFaceCamera(CubeFace::PositiveX, PixelOrigin::TopLeft, options);
        });
    };
    cube(Error::EyeNotFinite, "eye = 0, inf, 0", {{0, infinity, 0}});
    cube(Error::NearPlaneNotPositive, "nearPlane = 0", {down, 0});
    cube(Error::FarPlaneNotBeyondNear, "farPlane = 1", {down, 2, 1});
    checkThrows(Error::CubeFaceOutOfRange, "face = 6",
                [] { (void)cubeFaceCamera(CubeFace(6), PixelOrigin::TopLeft, {}); });
}

TEMPLATE_TEST_CASE("a cube map's fields in braces are not validated as a screen's", "", float,
                   double) {
    const Vec3<TestType> eye(0, 3, 0);
    CHECK(validate(BasicCubeOptions<TestType>{.eye = eye}) == Error::Ok);
    STATIC_REQUIRE_FALSE(requires { validate<TestType>({.eye = eye}); });
}
