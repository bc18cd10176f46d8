// Tests what becomes of a matrix that is passed with the wrong depth order. A perspective shows its
// own order, so Frustum, Projector and the functions that share their set-up go by the matrix.

#include "support/culling.hpp"
#include "support/products.hpp"

#include <frusta/frusta.hpp>

using namespace frusta;
using namespace test;

namespace {

constexpr Viewport viewport{.width = 64, .height = 48};

Convention withOtherOrder(Convention c) {
    c.depthOrder = opposite(c.depthOrder);
    return c;
}

// Returns random perspectives, with far / near from just over 1 to 1e5.
std::vector<Camera> perspectivesOfAnyDepth(Random& random) {
    std::vector<Camera> cameras = randomCameras(random, {Kind::Finite, Kind::Infinite});
    for (Camera& c : cameras) {
        c.farPlane = rounded<float>(c.nearPlane * (1 + random.logBetween(0.1, 1e5)));
    }
    return cameras;
}

} // namespace

TEMPLATE_TEST_CASE("a pick ray starts on a perspective's near plane under the wrong depth order",
                   "", float, double) {
    Random random;
    for (const Camera& c : perspectivesOfAnyDepth(random)) {
        CAPTURE(c);
        const auto view = anyView<TestType>(random, c.nearPlane);
        const Projector projector(c.projection<TestType>(), view, viewport,
                                  withOtherOrder(c.convention));
        const double limit = 4 * tolerance<TestType> * coordinateSize(c, view, c.nearPlane);
        CHECK(within(limit, projector.ray({16, 36}).origin,
                     toWorld(view, c.pointAt(0.25, 0.75, c.nearPlane))));
        CHECK(projector.boundsOfSphere(toWorld(view, c.pointAt(0.5, 0.5, 1.05 * c.nearPlane)), 0));
        CHECK_FALSE(
            projector.boundsOfSphere(toWorld(view, c.pointAt(0.5, 0.5, 0.95 * c.nearPlane)), 0));
    }
}

TEMPLATE_TEST_CASE("project and unproject have the drawn depth under the wrong depth order", "",
                   float, double) {
    using T = TestType;
    const Mat<T> view = viewFrom<T>();
    const BasicViewport<T> area{0, 0, 64, 48, 0.25, 0.75};
    for (const Camera& c : allPerspectives()) {
        CAPTURE(c);
        const Projector projector(c.projection<T>(), view, area, withOtherOrder(c.convention));
        const Vec3<T> world = toWorld(view, c.pointAt(0.25, 0.75, 3));
        const Vec3<T> pixel(16, 36, 0.25 + 0.5 * c.depthAt(3));
        CHECK(within(64 * tolerance<T>, projector.project(world).value(), pixel));
        CHECK(within(8 * tolerance<T>, projector.unproject(pixel).value(), world));

        Vec3<T> inBatch;
        projector.project(&world, 1, &inBatch);
        CHECK(within(64 * tolerance<T>, inBatch, pixel));
        projector.unproject(&pixel, 1, &inBatch);
        CHECK(within(8 * tolerance<T>, inBatch, world));
    }
}

TEMPLATE_TEST_CASE(
    "a perspective's near and far faces keep their places under the wrong depth order", "", float,
    double) {
    const Mat<TestType> identity(1);
    for (const Camera& c : withMirrors(allPerspectives())) {
        CAPTURE(c);
        const auto p = c.projection<TestType>();
        const Convention wrong = withOtherOrder(c.convention);
        const Frustum frustum(p, identity, wrong);
        CHECK(within(tolerance<TestType>, frustum.planes()[4], planeOfFace(c, nearFace)));
        CHECK(frustum.withoutNearPlane().contains(c.pointAt(0.5, 0.5, 1)));
        if (c.kind == Kind::Finite) {
            CHECK_FALSE(frustum.withoutNearPlane().contains(c.pointAt(0.5, 0.5, 11)));
            const auto corners = frustumCorners(p, identity, wrong);
            for (std::size_t k = 0; k < corners.size(); ++k) {
                CHECK(within(10 * tolerance<TestType>, corners[k],
                             cornerOf(c, k, c.nearPlane, c.farPlane)));
            }
        }
    }
}

TEMPLATE_TEST_CASE("a perspective product shows its depth order in every spelling", "", float,
                   double) {
    using T = TestType;
    Random random;
    for (const Camera& c : perspectivesOfAnyDepth(random)) {
        // A view along z, one that is nearly so, any rigid one, and scaled ones.
        const auto shift = glm::translate(Mat<T>(1), Vec3<T>(random.inCube(20 * c.nearPlane)));
        const auto slight = glm::rotate(shift, T(random.logBetween(1e-7, 1e-3)), Vec3<T>(1, 2, 3));
        const auto any = anyView<T>(random, 100 * c.nearPlane);
        // A scaled view along z that has the origin in front of it is left out: its product can be
        // an interpolated projection too.
        const auto ahead =
            glm::translate(Mat<T>(1), Vec3<T>(1, 2, -5 * c.forward()) * T(c.nearPlane));
        for (const Mat<T>& view : {shift, slight, any, glm::scale(any, Vec3<T>(T(0.01))),
                                   glm::scale(ahead, Vec3<T>(3))}) {
            const Mat<T> matrix = c.projection<T>() * view;
            // This point is short of the near plane, and the next is just past it.
            const auto before = toWorld(view, c.pointAt(0.5, 0.5, 0.95 * c.nearPlane));
            const auto after = toWorld(view, c.pointAt(0.5, 0.5, 1.05 * c.nearPlane));
            for (const Spelling spelling : allSpellings) {
                CAPTURE(c, spelling, view[0][0], view[3][2]);
                const Product<T> wrong{matrix, spelling, withOtherOrder(c.convention)};
                const auto nearPlane = wrong.frustum().planes()[4];
                CHECK(glm::dot(nearPlane, glm::vec<4, T>(before, 1)) < 0);
                CHECK(glm::dot(nearPlane, glm::vec<4, T>(after, 1)) > 0);
                const auto origin = wrong.projector(viewport).ray({32, 24}).origin;
                CHECK(within(0.01 * c.nearPlane, c.forward() * toEye(view, origin).z, c.nearPlane));
            }
        }
    }
}

TEMPLATE_TEST_CASE("withObliqueNearPlane keeps a perspective's own depth order", "", float,
                   double) {
    for (const Camera& c : allPerspectives()) {
        CAPTURE(c);
        const glm::dvec4 plane = tiltedPlane(c);
        const auto p =
            withObliqueNearPlane(c.projection<TestType>(), plane, withOtherOrder(c.convention));
        // The line of sight meets the plane at this distance. Depth is the near plane's there, and
        // moves toward the far plane's beyond it.
        const double distance = -plane.w / glm::dot(glm::dvec3(plane), c.pointAt(0.3, 0.6, 1));
        const auto farnessAt = [&](double d) {
            return (ndcOf(p, c.pointAt(0.3, 0.6, d)).z - c.nearZ()) / (c.farZ() - c.nearZ());
        };
        CHECK(within(tolerance<TestType>, farnessAt(distance), 0));
        CHECK((farnessAt(9) > 0.1 && farnessAt(9) < 1));
    }
}

TEST_CASE("a cascade holds the camera's slice, in the depth order that the convention asks for") {
    const glm::mat4 view = viewFrom<float>();
    const glm::vec3 light(1, -2, 0.5f);
    for (const Camera& c : allPerspectives()) {
        CAPTURE(c);
        const Convention ofLight = withOtherOrder(c.convention);
        const CascadeCamera cascade =
            cascadeCamera(c.projection(), view, ofLight, {light, 3, 7, 2048, 0});
        const Frustum lit(cascade.projection, cascade.view, ofLight);
        for (std::size_t k = 0; k < 8; ++k) {
            CHECK(lit.contains(toWorld(view, cornerOf(c, k, 3, 7))));
        }
        const float depthAlongLight = (cascade.projection * cascade.view * glm::vec4(light, 0)).z;
        CHECK((depthAlongLight > 0) == (ofLight.depthOrder == DepthOrder::Standard));
    }
}

TEST_CASE("orthographic and oblique matrices go by the convention's depth order") {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const Convention wrong = withOtherOrder(c.convention);
        const glm::mat4 flattened = glm::scale(viewFrom<float>(), {1e5f, 1, 1e-5f});
        for (const glm::mat4& view : {glm::mat4(1), viewFrom<float>(), flattened}) {
            // Read in the other order, the face that is really the near one comes last.
            const auto lastPlane = [&](const glm::mat4& p) {
                const glm::dvec4 inEye =
                    Frustum<double>(p * view, wrong).planes()[5] * glm::inverse(glm::dmat4(view));
                return inEye / glm::length(glm::dvec3(inEye));
            };
            CHECK(within(1e-4, lastPlane(obliqueProjection<float>(c)), tiltedPlane(c)));
            if (!c.isPerspective()) {
                CHECK(within(1e-4, lastPlane(c.projection()), planeOfFace(c, nearFace)));
            }
        }
    }
}

TEST_CASE(
    "a near plane that is tilted in x or y alone is oblique, even if that axis is flattened") {
    for (const Camera& c : allPerspectives()) {
        for (const int axis : {0, 1}) {
            CAPTURE(c, axis);
            glm::dvec4 plane(0, 0, 0.96 * c.forward(), -4);
            plane[axis] = 0.28;
            glm::dmat4 flattened(1);
            flattened[axis][axis] = 1e-5;
            const glm::dmat4 p = withObliqueNearPlane(c.projection<double>(), plane, c.convention);
            const glm::dvec4 last =
                Frustum(p * flattened, withOtherOrder(c.convention)).planes()[5];
            const glm::dvec4 inEye = last * glm::inverse(flattened);
            CHECK(within(1e-6, inEye / glm::length(glm::dvec3(inEye)), plane));
        }
    }
}

TEST_CASE("an oblique matrix goes by the convention even if its image is too narrow to show it") {
    for (const Camera& c : allPerspectives()) {
        CAPTURE(c);
        const glm::dmat4 onePixel =
            cropped(obliqueProjection<double>(c), {5e4, 5e4}, {1, 1}, {1e5, 1e5}, c.convention);
        CHECK(within(1e-9, Frustum(onePixel, withOtherOrder(c.convention)).planes()[5],
                     tiltedPlane(c)));
    }
}

TEST_CASE("an oblique near plane that was made under the wrong depth order needs the right one") {
    for (const Camera& c : allPerspectives()) {
        CAPTURE(c);
        const Convention wrong = withOtherOrder(c.convention);
        const glm::mat4 p = withObliqueNearPlane(c.projection(), tiltedPlane(c), wrong);
        CHECK(within(1e-5, Frustum(p, c.convention).planes()[4], tiltedPlane(c)));
        CHECK(within(1e-5, Frustum(p, wrong).planes()[5], tiltedPlane(c)));
    }
}

TEST_CASE("decompose and converted take the convention's depth order at its word") {
    for (const Camera& c : allPerspectives()) {
        CAPTURE(c);
        const Convention wrong = withOtherOrder(c.convention);
        CHECK_FALSE(decompose(c.projection(), wrong));
        // Converting from the wrong order to the true one reverses depth.
        const glm::mat4 flipped = converted(c.projection(), wrong, c.convention);
        CHECK(within(1e-5, ndcOf(flipped, c.pointAt(0.5, 0.5, c.nearPlane)).z, c.farZ()));
    }
}
