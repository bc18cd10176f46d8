// Measures the rounding margin, and compares it with its derivation, whose steps docs/internals.md
// lists. u is the unit roundoff. In each camera the terms under test outweigh all the others,
// and the margin must match them to 1%, so one that is too wide fails as well.

#include "support/checks.hpp"
#include "support/culling.hpp"

#include <frusta/frustum.hpp>

using namespace frusta;
using namespace test;

namespace {

constexpr double u = 0x1p-24;

// The far plane's rows differ by 1 / 1024, so one rounding of z or w moves it by 1024 u of its
// distance.
constexpr Camera deepCamera{vulkan, yes, Kind::Finite, -0.5, 0.5, -0.5, 0.5, 1, 1025};
constexpr double farPlaneGain = 1024;

// The x and y rows only halve their coordinate, so one rounding of w moves a side by 2 u.
constexpr Camera orthographicCamera{vulkan, yes, Kind::Orthographic, -2, 2, -2, 2, 0, 8};

// A point on a face of the frustum and the face's outward unit normal, both in eye space.
struct FacePoint {
    glm::dvec3 position, outward;
};
const FacePoint deepFarCenter{{0, 0, -1025}, {0, 0, -1}};
const FacePoint rightCenter{{2, 0, -4}, {1, 0, 0}};

glm::dmat4 unrotatedViewFrom(const glm::dvec3& eye) {
    return glm::translate(glm::dmat4(1), -eye);
}

// Returns, by bisection, how far a shape that stands `gap` outside a face may fall short of it and
// still be kept. `isKeptWithReach` tests the shape when it reaches a given way toward the face.
template <class Test>
double largestShortfall(double gap, Test isKeptWithReach) {
    double culled = 0, kept = gap;
    for (int step = 0; step < 20; ++step) {
        const double middle = (culled + kept) / 2;
        (isKeptWithReach(middle) ? kept : culled) = middle;
    }
    return gap - kept;
}

// Compares the margin at a point with the expected one. It varies a sphere's radius, which
// has far finer steps than its position.
template <class T>
Comparison hasMargin(const Frustum<T>& frustum, const glm::dmat4& view, const FacePoint& at,
                     double expected) {
    const glm::dvec3 outside = at.position + 4 * expected * at.outward;
    const Vec3<T> center = rounded<T>(toWorld(view, outside));
    const double gap = glm::dot(toEye(view, center) - at.position, at.outward);
    const double margin = largestShortfall(
        gap, [&](double radius) { return frustum.intersectsSphere(center, T(radius)); });
    return within(0.01 * expected, margin, expected);
}

// Returns the sum of the terms' magnitudes in one eye-space coordinate of a world-space point.
double termSizes(const glm::dmat4& view, int axis, const glm::dvec3& point) {
    return glm::dot(glm::abs(glm::transpose(view)[axis]), glm::dvec4(glm::abs(point), 1));
}

// Returns the largest termSizes() among the four corners of the frustum at a distance.
double termSizesAtWorstCorner(const Camera& c, const glm::dmat4& view, int axis, double distance) {
    double worst = 0;
    for (std::size_t i = 0; i < 4; ++i) {
        const glm::dvec3 corner = toWorld(view, cornerOf(c, i, distance, distance));
        worst = std::max(worst, termSizes(view, axis, corner));
    }
    return worst;
}

// Returns the margin of an oriented box that is a line segment along x, outside a face at
// x = `faceX`. Its middle is `modelX` from its model's origin.
template <class T>
double orientedBoxMargin(const Frustum<T>& frustum, double faceX, double modelX) {
    const double gap = 1;
    return largestShortfall(gap, [&](double reach) {
        // The segment lies along the model's y axis, which the matrix scales and lays along x.
        const Mat<T> worldFromModel(
            rows({1, reach, 0, faceX + gap - modelX}, {0, 0, 0, 0}, {0, 0, 1, -4}, {0, 0, 0, 1}));
        return frustum.intersectsOrientedBox(Vec3<T>(modelX, -1, 0), Vec3<T>(modelX, 1, 0),
                                             worldFromModel);
    });
}

} // namespace

TEST_CASE("the far plane's margin has a rounding for each term of its four dot products") {
    const glm::mat4 projection = deepCamera.projection();
    const auto hasRoundings = [&](const glm::mat4& view, int roundings) {
        const double size = termSizesAtWorstCorner(deepCamera, view, 2, deepCamera.farPlane);
        return hasMargin(Frustum(projection, view, vulkan), view, deepFarCenter,
                         roundings * u * farPlaneGain * size);
    };
    // Step 1: the roundings of the two dot products for z, and then for w.
    CHECK(hasRoundings(glm::mat4(1), (2 + 2) + (0 + 1)));
    CHECK(hasRoundings(viewFrom<float>({0, 0, 0}), (2 + 4) + (0 + 3)));
    CHECK(hasRoundings(viewFrom<float>({0.3, -0.2, 0.5}), (2 + 4) + (0 + 4)));
}

TEST_CASE("far from the origin, a side's margin is in proportion to the camera's coordinates") {
    const glm::dvec3 eye(3e4, -2e4, 5e4);
    const glm::mat4 projection = orthographicCamera.projection(), view = viewFrom<float>(eye);
    const double size = termSizes(view, 0, eye);
    // Step 1: the x row has one term. A product's has four, of which two count. Halving is exact,
    // so the product's side is in the same place.
    CHECK(hasMargin(Frustum(projection, view, vulkan), view, rightCenter, (1 + 4) * u * size));
    CHECK(hasMargin(Frustum(projection * view, vulkan), view, rightCenter, (2 + 4) * u * size));
}

TEST_CASE("any input in double adds a rounding to each of the far plane's two rows") {
    const glm::mat4 projection = deepCamera.projection(), view(1);
    // Step 2: its second term is lost here, because the two rows cancel in it.
    const double expected = ((2 + 2 + 1) + (0 + 1 + 1)) * u * farPlaneGain * deepCamera.farPlane;
    const Frustum<double> ofDoubleShapes(projection, view, vulkan);
    const Frustum<float> ofDoubleProjection(glm::dmat4(projection), view, vulkan);
    const Frustum<float> ofDoubleView(projection, glm::dmat4(view), vulkan);
    CHECK(hasMargin(ofDoubleShapes, view, deepFarCenter, expected));
    CHECK(hasMargin(ofDoubleProjection, view, deepFarCenter, expected));
    CHECK(hasMargin(ofDoubleView, view, deepFarCenter, expected));
}

TEST_CASE("shapes in double add three roundings to a side, and a double view removes the offset") {
    const glm::dvec3 eye(0x1p16, 0, 0);
    const glm::mat4 projection = orthographicCamera.projection();
    const glm::dmat4 view = unrotatedViewFrom(eye);
    // Step 2 adds 1 + 2 to step 1's roundings.
    CHECK(hasMargin(Frustum<double>(projection, glm::mat4(view), vulkan), view, rightCenter,
                    (1 + 2 + 1 + 2) * u * termSizes(view, 0, eye)));
    // Relative to the camera x has one term, and is no larger than w, which therefore counts too.
    CHECK(hasMargin(Frustum<double>(projection, view, vulkan), view, rightCenter,
                    ((1 + 1 + 1 + 2) + (0 + 1 + 1 + 2)) * u * orthographicCamera.right));
}

TEST_CASE("a camera in double has a margin of 32 double roundings of its position") {
    const glm::dvec3 eye(0x1p40, 0, 0);
    const glm::dmat4 view = unrotatedViewFrom(eye);
    // Step 3.
    CHECK(hasMargin(Frustum(orthographicCamera.projection<double>(), view, vulkan), view,
                    rightCenter, 32 * 0x1p-53 * termSizes(view, 0, eye)));
}

TEST_CASE("a culling test in float adds seven roundings of its own to the margin") {
    // The near plane passes through the anchor, so the test that measures it hardly rounds at all.
    const FacePoint nearCenter{{0, 0, 0}, {0, 0, 1}};
    const glm::mat4 view = viewFrom<float>({0, 0, 0});
    // Step 4 adds to step 1's roundings. The comparison is z >= 0, so w takes no part.
    CHECK(hasMargin(Frustum(orthographicCamera.projection(), view, vulkan), view, nearCenter,
                    (1 + 3 + 7) * u * termSizesAtWorstCorner(orthographicCamera, view, 2, 0)));
}

TEST_CASE("a side's margin runs linearly from the worst near corner's to the worst far corner's") {
    const Camera& c = orthographicCamera;
    Random random;
    for (int round = 0; round < 32; ++round) { // The rotation decides which corner is the worst.
        const glm::dmat4 view = anyView<double>(random, 0);
        const Frustum frustum(c.projection<double>(), view, vulkan);
        for (const double fraction : {0.0, 0.5, 1.0}) {
            CAPTURE(round, fraction);
            // Step 5, of what steps 1 and 2 count for x and for w.
            const double size = glm::mix(termSizesAtWorstCorner(c, view, 0, c.nearPlane),
                                         termSizesAtWorstCorner(c, view, 0, c.farPlane), fraction);
            const FacePoint onRight{{c.right, 0, -fraction * c.farPlane}, {1, 0, 0}};
            CHECK(hasMargin(frustum, view, onRight,
                            (1 + 3 + 1 + 2) * u * size + (0 + 1 + 1 + 2) * u * c.right));
        }
    }
}

TEST_CASE("a camera far along x has a margin as if its y were 256 roundings of that") {
    const glm::dvec3 eye(0x1p26, 0, 0);
    const glm::mat4 view(unrotatedViewFrom(eye));
    const FacePoint topCenter{{0, 2, -4}, {0, 1, 0}};
    // The second-order slack on the center takes the roundings of steps 1 and 4.
    const double centerSlack = 256 * u * eye.x;
    CHECK(hasMargin(Frustum(orthographicCamera.projection(), view, vulkan), view, topCenter,
                    (1 + 1 + 7) * u * centerSlack));
}

TEST_CASE("an oriented box has a margin of 44 roundings of its model-space coordinates") {
    const Frustum frustum(orthographicCamera.projection<double>(), glm::dmat4(1), vulkan);
    const double modelX = 0x1p16;
    // The box's own arithmetic takes 20. A model-view-projection matrix takes twice the roundings
    // of three products of four terms.
    const double expected = (20 + 2 * 3 * 4) * u * modelX;
    CHECK(within(0.01 * expected, orientedBoxMargin(frustum, 2, modelX), expected));
}

TEST_CASE("an oriented box in float adds 20 roundings of its position and of the camera's") {
    const glm::dvec3 eye(0x1p16, 0, 0);
    // With a double view, the planes' own margin does not grow with the camera's position.
    const Frustum<float> frustum(orthographicCamera.projection(), unrotatedViewFrom(eye), vulkan);
    const double expected = 20 * u * (eye.x + eye.x);
    CHECK(within(0.01 * expected, orientedBoxMargin(frustum, eye.x + 2, 0), expected));
}
