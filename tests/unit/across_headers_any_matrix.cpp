// Tests the opt-in headers on matrices that an engine has scaled, multiplied or interpolated.

#include "support/checks.hpp"
#include "support/world.hpp"

#include <frusta/frusta.hpp>

#include <glm/ext/matrix_clip_space.hpp>

using namespace frusta;
using namespace test;

namespace {

// Returns variants of the camera's projection, scaled or rounded as an engine might leave them.
// They all give the same image.
template <class T>
std::vector<Mat<T>> perturbedProjections(const Camera& c, Random& random) {
    const Mat<T> p = c.projection<T>();
    const Mat<T> view = anyView<T>(random, c.nearPlane);
    const Mat<T> recovered = (p * view) * glm::inverse(view);
    std::vector<Mat<T>> all{p * T(3.5), p * T(random.logBetween(1e-9, 1e9)), recovered,
                            recovered * T(0.3)};
    // In very large or small units, glm's determinant overflows or underflows float.
    const T determinant = std::abs(glm::determinant(p));
    const T least = std::numeric_limits<T>::min();
    if (isFinite(determinant) && determinant > least && determinant < 1 / least) {
        all.push_back(glm::inverse(glm::inverse(p)));
    }
    // Put a rounding error in every zero entry, scaled to suit its row and column.
    const double length = c.isPerspective() ? 1 : 1 / c.nearPlane;
    all.push_back(p);
    for (int i = 0; i < 16; ++i) {
        T& entry = all.back()[i / 4][i % 4];
        const double unit = length * (i / 4 == 3 ? c.nearPlane : 1);
        entry = entry == 0 ? T(4e-17 * unit * random.between(-1, 1)) : entry;
    }
    return all;
}

// Calls `check` on every variant of every camera's projection, in units from 1e-12 to 1e13.
template <class T, class Check>
void forEachPerturbed(Check check) {
    Random random;
    for (const Camera& base : withMirrors()) {
        for (const double unit : {1e-12, 1.0, 1e13}) {
            const Camera c = inUnit(base, unit);
            int index = 0;
            for (const Mat<T>& p : perturbedProjections<T>(c, random)) {
                CAPTURE(c, index++);
                check(c, p, unit);
            }
        }
    }
}

// Interpolates glm's matrices from orthographic (t = 0) to perspective (t = 1), as an editor's
// animated transition does.
template <class T>
Mat<T> interpolatedProjection(double t, Convention c, double orthoNear = 0.1) {
    const auto ortho = glm::orthoRH_NO<T>(-10, 10, -10, 10, T(orthoNear), 100);
    const auto persp = glm::perspectiveRH_NO<T>(glm::radians(T(60)), 1, T(0.1), 100);
    return converted(ortho * T(1 - t) + persp * T(t), openGL, c);
}

const std::array interpolationSteps{0.0,  1e-30, 1e-17, -4e-8, 1e-8, 1e-6, 1e-5,     1e-4,
                                    1e-3, 0.01,  0.04,  0.1,   0.5,  0.9,  1 - 1e-7, 1.0};

} // namespace

TEMPLATE_TEST_CASE(
    "scaling and rounding a projection do not change the parameters recovered from it", "", float,
    double) {
    const double limit = 20 * tolerance<TestType>;
    forEachPerturbed<TestType>([&](const Camera& c, const Mat<TestType>& p, double unit) {
        const auto v = decompose(p, c.convention);
        REQUIRE(v);
        CHECK(
            (v->isPerspective == c.isPerspective() && v->applyPostViewCorrection == c.correction));
        CHECK(within(limit * unit, glm::dvec4(v->left, v->right, v->bottom, v->top),
                     glm::dvec4(c.left, c.right, c.up() * c.bottom, c.up() * c.top)));
        CHECK(within(limit * unit, v->nearPlane, c.nearPlane));
        CHECK(within(limit, unit / v->farPlane, c.kind == Kind::Infinite ? 0 : 0.1));

        const auto distance = TestType(5 * unit), depth = TestType(c.depthAt(5 * unit));
        CHECK(within(limit, depthFromDistance(distance, p, c.convention), depth));
        CHECK(within(limit * unit, distanceFromDepth(depth, p, c.convention), distance));

        CHECK(splitViewProjection(p, c.convention).has_value());
        if (c.isPerspective() && c.left < c.right) {
            // The frustum is 4 wide at a distance of 2, so fx = 64 * 2 / 4.
            CHECK(within(32 * limit, intrinsicsOf(p, {64, 48}, c.convention).value().fx, 32));
        }

        const std::string text = explain(p, c.convention);
        CAPTURE(text);
        CHECK(contains(text, c.isPerspective() ? "asymmetric perspective" : "orthographic"));
        for (const char* wrong : {"transposed", "skewed", "oblique", "multiplied", "rotated by"}) {
            CHECK_FALSE(contains(text, wrong));
        }
    });
}

TEMPLATE_TEST_CASE(
    "scaling and rounding a projection do not change how it projects, unprojects or culls", "",
    float, double) {
    using Vec = Vec3<TestType>;
    const double limit = 50 * tolerance<TestType>;
    forEachPerturbed<TestType>([&](const Camera& c, const Mat<TestType>& p, double unit) {
        const auto view = viewFrom<TestType>(unit * glm::dvec3(3, -2, 5));
        const auto at = [&](double u, double v, double distance) {
            return toWorld(view, c.pointAt(u, v, distance * unit));
        };
        const Vec world = at(0.25, 0.75, 5), pixel(16, 36, c.depthAt(5 * unit));
        const Projector projector(p, view, {.width = 64, .height = 48}, c.convention);
        Vec projected = world, unprojected = pixel;
        projector.project(&projected, 1, &projected);
        projector.unproject(&unprojected, 1, &unprojected);
        CHECK(within(limit, projected, pixel));
        CHECK(within(limit, projector.project(world).value(), pixel));
        CHECK(within(limit * unit, unprojected, world));
        CHECK(within(limit * unit, projector.unproject(pixel).value(), world));
        CHECK(within(limit * unit, projector.pointAt({16, 36}, TestType(5 * unit)).value(), world));
        CHECK(projector.pointAt({16, 36}, 0).has_value() == !c.isPerspective());
        CHECK(within(limit, projector.boundsOfSphere(world, 0).value().low, glm::dvec2(16, 36)));
        const auto ray = projector.ray({16, 36});
        CHECK(within(limit * unit, ray.origin, at(0.25, 0.75, 2)));
        CHECK(within(limit, ray.direction, glm::normalize(glm::dvec3(world - ray.origin))));

        const Frustum frustum(p, view, c.convention);
        CHECK((frustum.contains(world) && frustum.intersectsBox(world, world)));
        CHECK_FALSE(frustum.intersectsSphere(at(1.01, 0.5, 5), 0));
        CHECK_FALSE(frustum.intersectsSphere(at(0.5, 0.5, 1.99), 0));
        const auto slice = frustumCorners(p, view, c.convention, 0, TestType(7 * unit));
        CHECK(within(limit * unit, slice[0], at(0, 1, 0)));
        CHECK(within(limit * unit, slice[7], at(1, 0, 7)));

        const glm::dvec3 inEye = c.pointAt(0.25, 0.75, 5 * unit);
        CHECK(within(limit * unit, ndcOf(inverseProjection(p), c.ndcAt(0.25, 0.75, 5 * unit)),
                     inEye));
        CHECK(within(limit * unit,
                     ndcOf(eyeFromFragment(p, {.width = 64, .height = 48}, c.convention), pixel),
                     inEye));
        CHECK(within(limit, ndcOf(jittered(p, {16, 0}, {64, 48}, c.convention), inEye),
                     c.ndcAt(0.5, 0.75, 5 * unit)));
        const auto oblique = withObliqueNearPlane(p, {0, 0, c.forward(), -5 * unit}, c.convention);
        CHECK(within(limit, ndcOf(oblique, inEye).z, c.nearZ()));
    });
}

TEST_CASE("a projection recovered from a view-projection matrix still decomposes") {
    Random random;
    const glm::dmat4 p = glm::perspectiveRH_ZO(1.0, 1.5, 0.1, 1000.0);
    for (int round = 0; round < 1000; ++round) {
        const glm::dmat4 view = anyView<double>(random, 1e4);
        const glm::dmat4 recovered = (p * view) * glm::inverse(view);
        CHECK(within(1e-6, decompose(recovered, direct3D).value().farPlane, 1000));
        CHECK(within(1e-10, distanceFromDepth(0, recovered, direct3D), 0.1));
    }
}

TEMPLATE_TEST_CASE(
    "a slight rotation or a slightly oblique near plane is not mistaken for rounding", "", float,
    double) {
    for (const Camera& base : allCameras()) {
        for (const double unit : {1e-12, 1.0, 1e13}) {
            const Camera c = inUnit(base, unit);
            CAPTURE(c);
            const auto p = c.projection<TestType>();
            const auto rotated = [&](Vec3<TestType> axis) {
                return glm::rotate(p, TestType(1e-3), axis);
            };
            const auto oblique =
                withObliqueNearPlane(p, {0.01, 0, c.forward(), -c.nearPlane}, c.convention);
            for (const auto& m : {rotated({1, 0, 0}), rotated({0, 1, 0}), oblique}) {
                CHECK_FALSE(decompose(m, c.convention));
                checkThrows(Error::DepthGivesNoDistance, "the z row",
                            [&] { (void)distanceFromDepth(0.5, m, c.convention); });
            }
            CHECK_FALSE(decompose(rotated({0, 0, 1}), c.convention));
        }
    }
}

TEST_CASE("an entry counts as rounding error up to 1e-4 in NDC x and y, and 2e-6 in depth") {
    // The frustum extends to 4 in x and y, so an entry's effect is four times its value.
    const glm::dmat4 p = orthographic<double>({-4, 4, -4, 4, 0, 1});
    for (const auto& [row, limit] : {std::pair{0, 1e-4}, {2, 2e-6}, {3, 1e-4}}) {
        for (const double fraction : {0.99, 1.01}) {
            glm::dmat4 m = p;
            m[1][row] = fraction * limit / 4;
            CHECK(decompose(m, vulkan).has_value() == (fraction < 1));
        }
    }
}

TEMPLATE_TEST_CASE("points and rays are correct at every step from orthographic to perspective", "",
                   float, double) {
    using Vec = Vec3<TestType>;
    // In a perspective projection, a float depth step at distance 20 is magnified by 20 * 20 / 0.1.
    const double limit = 50 * tolerance<TestType>, depthLimit = 10 * limit;
    for (const Convention c : allConventions()) {
        const double forward = Camera{c}.forward();
        for (const double t : interpolationSteps) {
            for (const Mat<TestType>& view : {Mat<TestType>(1), viewFrom<TestType>()}) {
                CAPTURE(Camera{c}, t);
                const auto p = interpolatedProjection<TestType>(t, c);
                const glm::dvec3 inEye(5, 5, 20 * forward), ndc = ndcOf(p, inEye);
                const bool isZeroToOne = c.depthRange == DepthRange::ZeroToOne;
                const Vec world = toWorld(view, inEye);
                const Vec pixel(32 + 32 * ndc.x, 24 + (c.clipY == ClipY::Up ? -24 : 24) * ndc.y,
                                isZeroToOne ? ndc.z : (ndc.z + 1) / 2);

                const Projector projector(p, view, {.width = 64, .height = 48}, c);
                Vec projected = world, unprojected = pixel;
                projector.project(&projected, 1, &projected);
                projector.unproject(&unprojected, 1, &unprojected);
                CHECK(within(limit, projected, pixel));
                CHECK(within(limit, projector.project(world).value(), pixel));
                CHECK(within(t < 0.1 ? limit : depthLimit, unprojected, world));
                CHECK(within(t < 0.1 ? limit : depthLimit, projector.unproject(pixel).value(),
                             world));

                CHECK(within(limit + 2e-7, projector.pointAt(pixel, 20).value(), world));
                const auto ray = projector.ray(pixel);
                CHECK(within(limit, forward * toEye(view, ray.origin).z, 0.1));
                CHECK(within(limit, ray.direction, glm::normalize(world - ray.origin)));
                CHECK(Frustum(p, view, c).intersectsSphere(world, 0));
                const glm::dvec3 corner = toEye(view, frustumCorners(p, view, c, 1, 20)[7]);
                // At t = 1 - 1e-7, distances are measured from an eye that is 1e-7 from the origin.
                CHECK(within(limit + 2e-7, glm::dvec2(ndcOf(p, corner).x, corner.z),
                             glm::dvec2(1, 20 * forward)));
            }
        }
    }
}

TEST_CASE("an interpolated projection decomposes only when it is within rounding of either end") {
    for (const double t : {1e-17, -4e-8, 1e-8}) {
        CHECK_FALSE(
            decompose(interpolatedProjection<double>(t, vulkan), vulkan).value().isPerspective);
        CHECK(within(1e-3, distanceFromDepth(0.5, interpolatedProjection<float>(t, vulkan), vulkan),
                     50.05));
    }
    CHECK(
        decompose(interpolatedProjection<double>(1 - 1e-7, vulkan), vulkan).value().isPerspective);
    for (const double t : {1e-4, 0.5, 0.999}) {
        CHECK_FALSE(decompose(interpolatedProjection<double>(t, vulkan), vulkan));
    }
    // An editor's orthographic projection often extends behind the camera.
    CHECK(within(1e-9,
                 frustumCorners(interpolatedProjection<double>(1e-4, vulkan, -100), glm::dmat4(1),
                                vulkan, -5, 20)[0]
                     .z,
                 5));
}

TEST_CASE("a perspective view-projection matrix measures distance from the eye") {
    for (const Camera& c : allPerspectives()) {
        const glm::dmat4 translation = glm::translate(glm::dmat4(1), {0, 0, 5 * c.forward()});
        for (const glm::dmat4& view :
             {translation, glm::inverse(translation), viewFrom<double>()}) {
            CAPTURE(c);
            const auto corners =
                frustumCorners(c.projection<double>() * view, glm::dmat4(1), c.convention, 3, 7);
            CHECK(within(1e-12, corners[7], toWorld(view, c.pointAt(1, 0, 7))));
        }
    }
}

TEST_CASE(
    "pointAt stays on its pixel's ray for a long, thin, interpolated view-projection matrix") {
    const glm::dmat4 ortho = glm::orthoRH_NO(-1.0, 2.0, -1.0, 1.0, 0.1, 1e5);
    const glm::dmat4 persp = glm::perspectiveRH_NO(1.0, 1.0, 0.1, 1e5);
    for (const double t : interpolationSteps) {
        CAPTURE(t);
        const Projector projector((ortho * (1 - t) + persp * t) * viewFrom<double>(), glm::dmat4(1),
                                  {0, 0, 64, 48}, openGL);
        const glm::dvec3 point = projector.pointAt({3, 40}, 9e4).value();
        CHECK(within(0.01, glm::dvec2(projector.project(point).value()), glm::dvec2(3, 40)));
    }
}
