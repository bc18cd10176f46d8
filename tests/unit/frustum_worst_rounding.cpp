// Tests that the rounding margin's terms are needed. Each case is a camera and a point that a
// shader draws, and that is culled if one term is taken out. Random points almost never round so
// badly, so these were searched for. The steps are those of docs/internals.md, and u is 2^-24.
//
// No case needs a step's full number of roundings. A search proves no bound, though, so the counts
// stay as they were derived.

#include "support/checks.hpp"
#include "support/culling.hpp"
#include "support/shader.hpp"

#include <frusta/frustum.hpp>

using namespace frusta;
using namespace test;

namespace {

// Returns a Vulkan perspective. Its entries are given, so that no builder's rounding changes them.
glm::dmat4 perspectiveWith(double xScale, double yScale, double zScale, double zOffset) {
    return rows({xScale, 0, 0, 0}, {0, -yScale, 0, 0}, {0, 0, -zScale, -zOffset}, {0, 0, -1, 0});
}

// Returns by how much a point's exact clip coordinate exceeds its w, in units of u w.
double roundingsOutside(const glm::dmat4& projection, const glm::dmat4& view,
                        const glm::dvec3& point, int axis) {
    return (ndcOf(projection * view, point)[axis] - 1) / 0x1p-24;
}

} // namespace

// Step 1 allows (2 + 4) + (0 + 3) = 9 roundings here. With n1 taken as 0 it would allow 7. The
// camera looks almost along x, so the largest term comes first and every sum rounds it. z and w are
// just above a power of two, where rounding is coarsest. This is the farthest drawn point in a
// random search of such cameras.
TEST_CASE("a point that is drawn 7.5 roundings beyond the far plane is kept") {
    const glm::dmat4 projection = perspectiveWith(8, 8, 0x1.0127d6p+0, 0x1.2939p-1);
    const glm::dmat4 view = rows({-0x1.ec4fc6p-6, 0, 0x1.ffc4dp-1, 0},
                                 {-0x1.d32a62p-6, 0x1.ffcaa8p-1, -0x1.c16778p-11, 0},
                                 {-0x1.ff8f8p-1, -0x1.d3606ap-6, -0x1.ec1c7cp-6, 0}, {0, 0, 0, 1});
    const glm::vec3 point(0x1.00e812p+7f, 0x1.a89dfap+2f, 0x1.570c9ap+1f);
    REQUIRE(roundingsOutside(projection, view, point, 2) > 7.5);
    REQUIRE(isDrawn(shadedVertex(projection, view, point), vulkan));

    CHECK_FALSE(isCulled(Frustum(uploaded(projection), uploaded(view), vulkan), point));
}

// Step 1 allows 3 roundings here. Step 2's first term adds 2 and its second 4, so without either
// there would be at most 7. A random search of the floats just above 1 found five whose three
// products round by 2.99 u in all. Each double is almost u from one of them, on the side that takes
// the point outward.
TEST_CASE("a point that is drawn 7.9 roundings outside, once its doubles are floats, is kept") {
    const double almostU = 0.999 * 0x1p-24;
    const glm::dmat4 projection = perspectiveWith(0x1.007b62p+0 + almostU, 1, 1.125, 0.5);
    const glm::dvec3 viewScale(0x1.000a5ep+0 + almostU, 1, 0x1.00364ep+0 - almostU);
    const glm::dmat4 view = glm::scale(glm::dmat4(1), viewScale);
    const glm::dvec3 point(0x1.002fd8p+0 + almostU, 0, -(0x1.007f4ap+0 - almostU));
    REQUIRE(roundingsOutside(projection, view, point, 0) > 7.9);
    REQUIRE(isDrawn(shadedVertex(projection, view, point), vulkan));

    CHECK_FALSE(isCulled(Frustum(projection, view, vulkan), point));
}

// Step 3. Doubles are 2^-12 apart here, so the view's translation, which is the rotated eye rounded
// to double, misplaces the frustum by far more than float's margin. Of half a million random
// cameras, this one needed the most of the step's 32 roundings: nearly 3.
TEST_CASE("a point that is drawn relative to a camera 1e12 from the origin is kept") {
    const glm::dmat4 projection = perspectiveWith(2, 2, 1.125, 1.125);
    const glm::dvec3 eye(0x1.0be2f5f89b45cp+40, 0x1.7ea4059c6fd11p+36, 0x1.e0dea959d42b9p+33);
    const glm::dmat4 view =
        rows({0x1.cb162cp-1, 0x1.c2a75ep-3, -0x1.8965cap-2, -0x1.e80a8779141ffp+39},
             {-0x1.8d620cp-2, 0x1.9ddad8p-1, -0x1.c562f4p-2, 0x1.592a21b33df7dp+38},
             {0x1.b4716ep-3, 0x1.17991ep-1, 0x1.9ece4p-1, -0x1.24c4807f4f678p+38}, {0, 0, 0, 1});
    const glm::dvec3 fromEye(0x1.cfcp-1, -0x1.c09dp+0, -0x1.10fbap+1); // Adding it to eye is exact.
    REQUIRE(within(0x1p-11, toEye(view, eye), glm::dvec3(0)));
    REQUIRE(isDrawn(shadedVertex(projection, glm::dmat4(glm::dmat3(view)), fromEye), vulkan));

    CHECK_FALSE(isCulled(Frustum(projection, view, vulkan), eye + fromEye));
}

// Step 4. What the shader leaves unused of step 1 nearly always covers the culling test's error
// too. It leaves little for a 90 degree lens, whose x row is exact, under a rotation about one
// axis. This point came from a search of half a million random 90 degree cameras.
TEST_CASE("a drawn point is kept when the culling test's own rounding goes against it too") {
    const glm::dmat4 projection = perspectiveWith(1, 64, 0x1.004p+0, 0x1.004p+0);
    const glm::dmat4 view = rows({0x1.01fb5ap-7, 0, -0x1.fffbfp-1, 0}, {0, 1, 0, 0},
                                 {0x1.fffbfp-1, 0, 0x1.01fb5ap-7, 0}, {0, 0, 0, 1});
    const glm::vec3 point(-0x1.007346p+1f, 0x1.34e76ap-7f, -0x1.048544p+1f);
    REQUIRE(isDrawn(shadedVertex(projection, view, point), vulkan));

    CHECK_FALSE(isCulled(Frustum(uploaded(projection), uploaded(view), vulkan), point));
}

// The second-order slack on the center. Floats are 2 apart at this camera's height, so the shader
// draws points that far from a frustum 1/32 across. The x row does not involve the height, so its
// first-order margin is only that of the frustum's own small x and z. Of 200,000 random cameras
// that look downward from such a height, this one needed the most slack.
TEST_CASE("a drawn point is kept by a frustum that is smaller than a float step at its camera") {
    const glm::dmat4 projection = glm::scale(glm::dmat4(1), glm::dvec3(64, 64, -32));
    const glm::dmat4 view =
        rows({-0x1.709ea4p-1, 0, 0x1.6355f6p-1, 0},
             {0x1.021a48p-1, 0x1.5fe74ep-1, 0x1.0bc068p-1, -0x1.02c21p+24},
             {-0x1.e873ecp-2, 0x1.73e5dp-1, -0x1.fab694p-2, -0x1.1175cp+24}, {0, 0, 0, 1});
    const glm::vec3 point(-0x1.d53dacp+0f, 0x1.787a82p+24f, -0x1.e104fcp+0f);
    REQUIRE(isDrawn(shadedVertex(projection, view, point), vulkan));

    CHECK_FALSE(isCulled(Frustum(uploaded(projection), uploaded(view), vulkan), point));
}
