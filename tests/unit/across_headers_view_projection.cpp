// Tests that one view-projection matrix, however it is passed, gives the answers that geometry and
// its two factors give: in Frustum, Projector, frustumCorners and cascadeCamera.

#include "support/culling.hpp"
#include "support/products.hpp"

#include <frusta/adjust.hpp>
#include <frusta/shadows.hpp>

#include <glm/ext/matrix_clip_space.hpp>

using namespace frusta;
using namespace test;

namespace {

constexpr Viewport viewport{.width = 64, .height = 48};
const glm::dvec2 imageSize(64, 48);

// Returns one of the 24 rotations that map axes to axes, with exact zeros.
glm::dmat4 axisAlignedRotation(Random& random) {
    const int zAxis = int(random.bits() % 3);
    const int xAxis = (zAxis + 1 + int(random.bits() % 2)) % 3;
    glm::dvec3 x(0), z(0);
    x[xAxis] = random.bits() % 2 == 0 ? 1 : -1;
    z[zAxis] = random.bits() % 2 == 0 ? 1 : -1;
    return glm::transpose(glm::dmat3(x, glm::cross(z, x), z));
}

// Returns a rigid view that looks exactly along an axis, nearly along z, or anywhere. The world's
// origin is behind the eye, at it, between it and the near plane, in the frustum, or beyond that.
template <class T>
Mat<T> awkwardView(const Camera& c, Random& random) {
    const double slightAngle = random.logBetween(1e-9, 1e-2);
    const std::array rotations{axisAlignedRotation(random), glm::dmat4(1),
                               glm::rotate(glm::dmat4(1), slightAngle, random.inCube(1)),
                               anyView<double>(random, 0)};
    const std::array originDistances{
        -c.nearPlane * random.logBetween(1e-3, 10), 0.0, c.nearPlane * random.between(0, 1),
        random.between(c.nearPlane, c.farPlane), c.farPlane * random.between(1, 3)};
    glm::dmat4 view = rotations.at(random.bits() % rotations.size());
    const glm::dvec3 sideways = random.inCube(random.bits() % 2 == 0 ? 0 : c.nearPlane);
    view[3] = {sideways.x, sideways.y,
               c.forward() * originDistances.at(random.bits() % originDistances.size()), 1};
    return Mat<T>(view);
}

// A camera in the world, and the two matrices through which frusta is told of it.
template <class T>
struct Scene {
    Camera camera;
    Mat<T> view; // The rigid view, from which expected values come.
    // The distance along the view direction from the eye to where frusta measures from.
    double zeroDistance = 0;
    // How far off a distance may be because a slight rotation is taken for rounding.
    double distanceSlack = 0;

    // Returns the relative error allowed. The matrix is inverted in double, where a narrow lens and
    // tight planes magnify the error.
    [[nodiscard]] double relativeLimit() const {
        const double width =
            std::min(std::abs(camera.right - camera.left), std::abs(camera.top - camera.bottom));
        const double condition =
            camera.nearPlane / width + camera.nearPlane / (camera.farPlane - camera.nearPlane);
        return tolerance<T> + tolerance<double> * condition;
    }
    // Returns the error allowed in a position that is found at a distance.
    [[nodiscard]] double limitAt(double distance) const {
        return relativeLimit() * coordinateSize(camera, view, distance);
    }
    [[nodiscard]] double distanceLimitAt(double distance) const {
        return limitAt(distance) + distanceSlack;
    }
    // A perspective's depth magnifies that error by distance / near.
    [[nodiscard]] double depthLimitAt(double distance) const {
        return limitAt(camera.farPlane) *
               (camera.isPerspective() ? distance / camera.nearPlane : 1);
    }
    [[nodiscard]] double pixelLimitAt(double distance) const {
        const glm::dvec2 extent(camera.pointAt(1, 1, distance) - camera.pointAt(0, 0, distance));
        return limitAt(distance) * glm::length(imageSize / extent);
    }
    [[nodiscard]] glm::dvec3 toWorld(const glm::dvec3& inEye) const {
        return test::toWorld(glm::dmat4(view), inEye);
    }
    [[nodiscard]] T reported(double distance) const { return T(distance - zeroDistance); }
};

// Returns the scene of a product. An orthographic one measures distance from the world's origin.
template <class T>
Scene<T> sceneOfProduct(const Camera& c, const Mat<T>& view) {
    if (c.isPerspective()) {
        return {c, view};
    }
    // It looks the same as a projection with rounding in it, if x and y each move depth by less
    // than 2e-6. Its distances then run along z.
    const bool isNearlyAlongZ = std::abs(view[2].z) > 0.99 && (view[0].z != 0 || view[1].z != 0);
    return {c, view, c.forward() * view[3].z,
            isNearlyAlongZ ? 2 * 2e-6 * (c.farPlane - c.nearPlane) : 0};
}

template <class T>
void checkPoints(const Scene<T>& scene, const Projector<T>& projector, Random& random) {
    const Camera& c = scene.camera;
    const double u = random.between(0, 1), v = random.between(0, 1);
    const double distance = random.between(c.nearPlane, c.farPlane);
    CAPTURE(u, v, distance);
    const glm::dvec3 world = scene.toWorld(c.pointAt(u, v, distance));
    const glm::vec<2, T> pixel(glm::dvec2(u, v) * imageSize);
    const Vec3<T> pixelAndDepth(pixel, c.depthAt(distance));

    // Nine points fill the widest SIMD vector, and leave one over.
    std::vector projected(9, Vec3<T>(world)), unprojected(9, pixelAndDepth);
    projector.project(projected.data(), projected.size(), projected.data());
    projector.unproject(unprojected.data(), unprojected.size(), unprojected.data());
    for (const Vec3<T>& result : {projector.project(world).value(), projected[0], projected[8]}) {
        CHECK(within(scene.pixelLimitAt(distance), glm::dvec2(result), pixel));
        CHECK(within(scene.depthLimitAt(c.farPlane) / (c.farPlane - c.nearPlane), result.z,
                     pixelAndDepth.z));
    }
    for (const Vec3<T>& result :
         {projector.unproject(pixelAndDepth).value(), unprojected[0], unprojected[8]}) {
        CHECK(within(scene.depthLimitAt(distance), result, world));
    }
    CHECK(within(scene.distanceLimitAt(distance),
                 projector.pointAt(pixel, scene.reported(distance)).value(), world));

    // The only pixel of a 1 x 1 image lies at the viewport's center.
    const T reported = scene.reported(distance);
    Vec3<T> center(0);
    projector.unprojectDistances(&reported, 1, 1, &center);
    CHECK(within(scene.distanceLimitAt(distance), center,
                 scene.toWorld(c.pointAt(0.5, 0.5, distance))));

    const auto ray = projector.ray(pixel);
    const glm::dvec3 along = c.pointAt(u, v, 2 * c.farPlane) - c.pointAt(u, v, 0);
    CHECK(within(scene.depthLimitAt(c.nearPlane), ray.origin,
                 scene.toWorld(c.pointAt(u, v, c.nearPlane))));
    CHECK(
        within(scene.relativeLimit(), toEye(scene.view, ray.direction, 0), glm::normalize(along)));
    if (c.isPerspective()) {
        CHECK_FALSE(projector.project(scene.toWorld(c.pointAt(u, v, -distance))));
        CHECK_FALSE(projector.pointAt(pixel, -reported));
    }
}

template <class T>
void checkBounds(const Scene<T>& scene, const Projector<T>& projector) {
    const Camera& c = scene.camera;
    const double distance = (c.nearPlane + c.farPlane) / 2;
    const glm::dvec3 extent = glm::abs(c.pointAt(1, 1, distance) - c.pointAt(0, 0, distance));
    const double radius = std::min({extent.x, extent.y, c.farPlane - c.nearPlane}) / 20;
    const glm::dvec3 center = scene.toWorld(c.pointAt(0.4, 0.6, distance));

    // A box's rectangle is that of its corners.
    glm::dvec2 low(std::numeric_limits<double>::max()), high(-std::numeric_limits<double>::max());
    for (int k = 0; k < 8; ++k) {
        const glm::dvec3 corner =
            center + radius * (2.0 * glm::dvec3(k & 1, k >> 1 & 1, k >> 2) - 1.0);
        const glm::dvec2 pixel = imagePositionOf(c, toEye(scene.view, corner)) * imageSize;
        low = glm::min(low, pixel);
        high = glm::max(high, pixel);
    }
    const double limit = scene.pixelLimitAt(distance);
    const auto box = projector.boundsOfBox(center - radius, center + radius).value();
    CHECK(within(limit, box.low, low));
    CHECK(within(limit, box.high, high));

    const Projector factors(c.projection<T>(), scene.view, viewport, c.convention);
    const auto sphere = projector.boundsOfSphere(center, T(radius)).value();
    const auto expected = factors.boundsOfSphere(center, T(radius)).value();
    CHECK(within(limit, sphere.low, expected.low));
    CHECK(within(limit, sphere.high, expected.high));
    CHECK_FALSE(projector.boundsOfSphere(scene.toWorld(c.pointAt(0.5, 0.5, -distance)), T(radius)));
}

template <class T>
void checkFrustum(const Scene<T>& scene, const Frustum<T>& frustum, Random& random) {
    const Camera& c = scene.camera;
    const auto planes = frustum.planes();
    for (int face = 0; face < faceCount(c); ++face) {
        CAPTURE(face);
        // planes() has the bottom before the top.
        const glm::dvec4 plane(planes.at(std::size_t(face / 2 == 1 ? face ^ 1 : face)));
        const glm::dvec3 inEye = onFace(c, face, random), outward = outwardNormal(c, face);
        const double distance = face == farFace ? c.farPlane : c.forward() * inEye.z;
        const double limit = scene.relativeLimit() * errorScale(c, scene.view, face, distance);
        CHECK(within(limit, glm::dot(plane, glm::dvec4(scene.toWorld(inEye), 1)), 0));
        CHECK(within(errorGain(c, face) * tolerance<T>, toEye(scene.view, plane, 0), -outward));

        const double margin = promisedMargin(c, scene.view, face, distance);
        CHECK(frustum.intersectsSphere(scene.toWorld(inEye), T(limit)));
        CHECK_FALSE(isKept(frustum, Vec3<T>(scene.toWorld(inEye + margin * outward))));
    }
}

template <class T>
void checkSlice(const Scene<T>& scene, const Mat<T>& projection, const Mat<T>& view) {
    const Camera& c = scene.camera;
    const double from = c.nearPlane / 2, to = c.farPlane;
    const auto slice =
        frustumCorners(projection, view, c.convention, scene.reported(from), scene.reported(to));
    const Vec3<T> light(1, -3, 2);
    const auto cascade = cascadeCamera(
        projection, view, c.convention,
        BasicCascadeOptions<T>{light, scene.reported(from), scene.reported(to), 2048, 0});
    const auto expected = cascadeCamera(c.projection<T>(), scene.view, c.convention,
                                        BasicCascadeOptions<T>{light, T(from), T(to), 2048, 0});
    CHECK(within(scene.distanceLimitAt(to) / 1000, cascade.texelSize, expected.texelSize));
    for (std::size_t k = 0; k < 8; ++k) {
        CAPTURE(k);
        const glm::dvec3 corner = scene.toWorld(cornerOf(c, k, from, to));
        CHECK(within(scene.distanceLimitAt(to), slice[k], corner));
        const glm::dvec3 inMap = ndcOf(cascade.projection, toEye(cascade.view, corner));
        CHECK(isDrawn(glm::vec4(inMap, 1), c.convention));
        // Texel snapping may round either way, and a texel is 2 / 2048 in NDC.
        CHECK(within(1.1e-3, inMap, ndcOf(expected.projection, toEye(expected.view, corner))));
    }
    if (c.kind != Kind::Infinite) {
        const auto whole = frustumCorners(projection, view, c.convention);
        for (std::size_t k = 0; k < 8; ++k) {
            CHECK(within(scene.depthLimitAt(to), whole[k],
                         scene.toWorld(cornerOf(c, k, c.nearPlane, c.farPlane))));
        }
    }
}

template <class T>
void checkProduct(const Camera& c, const Mat<T>& view, Random& random) {
    const Scene<T> scene = sceneOfProduct(c, view);
    for (const Spelling spelling : allSpellings) {
        CAPTURE(c, spelling, view[2].x, view[2].y, view[2].z, view[3].x, view[3].y, view[3].z);
        const Product<T> product{c.projection<T>() * view, spelling, c.convention};
        const Projector<T> projector = product.projector(viewport);
        checkPoints(scene, projector, random);
        checkBounds(scene, projector);
        checkFrustum(scene, product.frustum(), random);
        checkSlice(scene, product.projection(), product.view());
    }
}

// Checks two factors that are equivalent to the camera's projection and a rigid view.
template <class T>
void checkFactors(const Scene<T>& scene, const Mat<T>& projection, const Mat<T>& view,
                  Random& random) {
    const Convention convention = scene.camera.convention;
    const Projector projector(projection, view, viewport, convention);
    checkPoints(scene, projector, random);
    checkBounds(scene, projector);
    checkFrustum(scene, Frustum(projection, view, convention), random);
    checkSlice(scene, projection, view);
}

void checkKeepsCameraRelative(std::initializer_list<Kind> kinds) {
    Random random;
    int drawn = 0, culled = 0;
    for (const Camera& c : randomCameras(random, kinds)) {
        for (const double offset : {0.0, 10.0, 1e3, 6e6}) {
            const glm::dmat4 view = anyView<double>(random, offset);
            const glm::dvec3 eye = toWorld(view, {0, 0, 0});
            const glm::mat4 p(c.projection<double>());
            const Frustum frustum(c.projection<double>() * view, c.convention);
            for (int round = 0; round < 120; ++round) {
                const double beyond = c.farPlane * random.logBetween(1e-9, 1e-6);
                const glm::dvec3 point = toWorld(view, onFace(c, round % 6, random, beyond));
                if (isDrawn(p, glm::mat3(view), point - eye, c.convention)) {
                    ++drawn;
                    culled += int(isCulled(frustum, point));
                }
            }
        }
    }
    CHECK(culled == 0);
    CHECK(drawn > 2000);
}

Camera narrowed(Camera c, double factor) {
    for (double* edge : {&c.left, &c.right, &c.bottom, &c.top}) {
        *edge = rounded<float>(*edge * factor);
    }
    return c;
}

} // namespace

TEMPLATE_TEST_CASE("a 15 degree lens that looks along z at the origin measures from its eye", "",
                   float, double) {
    const auto p = perspective<TestType>(
        {.verticalFieldOfView = Degrees{15}, .aspectRatio = 1.5, .nearPlane = 9, .farPlane = 11});
    const auto view = glm::translate(Mat<TestType>(1), Vec3<TestType>(0, 0, -10));
    const double top = 10 * std::tan(glm::radians(7.5));
    const double limit = 10 * tolerance<TestType>;
    for (const Spelling spelling : allSpellings) {
        CAPTURE(spelling);
        const Product<TestType> product{p * view, spelling, vulkan};
        CHECK(within(limit, product.projector(viewport).pointAt({32, 24}, 10).value(),
                     glm::dvec3(0)));
        CHECK(within(limit,
                     frustumCorners(product.projection(), product.view(), vulkan, 9.5, 10)[7],
                     glm::dvec3(1.5 * top, top, 0)));
    }
}

TEMPLATE_TEST_CASE("a reverse-Z product with an infinite far plane culls, and has its own rays", "",
                   float, double) {
    using Vec = Vec3<TestType>;
    const Convention convention = vulkan.reversedZ();
    const auto p = perspective<TestType>({.verticalFieldOfView = Degrees{60},
                                          .aspectRatio = 1.5,
                                          .nearPlane = TestType(0.1),
                                          .farPlane = infiniteFar,
                                          .convention = convention});
    const auto view = glm::lookAtRH(Vec(0, 2, 5), Vec(0), Vec(0, 1, 0));
    const double top = std::tan(glm::radians(30.0));
    for (const Spelling spelling : allSpellings) {
        CAPTURE(spelling);
        const Product<TestType> product{p * view, spelling, convention};
        CHECK_FALSE(product.frustum().intersectsSphere({0, 0, 100}, 1));
        CHECK(product.frustum().intersectsSphere({0, -2e6, -5e6}, 1));
        CHECK(product.frustum().planes()[5] == glm::vec<4, TestType>(0, 0, 0, 1));
        CHECK(within(tolerance<TestType>,
                     toEye(view, product.projector(viewport).ray({0, 0}).direction, 0),
                     glm::normalize(glm::dvec3(-1.5 * top, top, -1))));
    }
}

TEMPLATE_TEST_CASE("a product agrees with geometry wherever the world's origin lies", "", float,
                   double) {
    Random random;
    for (const Camera& c : randomCameras(random)) {
        checkProduct(c, awkwardView<TestType>(c, random), random);
    }
}

TEMPLATE_TEST_CASE("a product agrees with geometry through a narrow lens", "", float, double) {
    Random random;
    for (const Camera& wide : randomCameras(random)) {
        const Camera c = narrowed(wide, random.logBetween(1e-3, 0.3));
        checkProduct(c, awkwardView<TestType>(c, random), random);
    }
}

TEMPLATE_TEST_CASE("a product agrees with geometry between very tight planes", "", float, double) {
    Random random;
    for (const Camera& wide : randomCameras(random, {Kind::Finite, Kind::Orthographic})) {
        Camera c = narrowed(wide, random.logBetween(1e-2, 1));
        c.farPlane = rounded<float>(c.nearPlane * (1 + random.logBetween(1e-5, 0.3)));
        checkProduct(c, awkwardView<TestType>(c, random), random);
    }
}

TEMPLATE_TEST_CASE("a product with an oblique near plane keeps its rays and distances", "", float,
                   double) {
    Random random;
    for (const Camera& c : withMirrors()) {
        const auto view = awkwardView<TestType>(c, random);
        const Scene<TestType> scene = sceneOfProduct(c, view);
        const double limit = scene.limitAt(c.farPlane);
        for (const Spelling spelling : allSpellings) {
            CAPTURE(c, spelling, view[2].x, view[2].y, view[2].z, view[3].z);
            const Product<TestType> product{obliqueProjection<TestType>(c) * view, spelling,
                                            c.convention};
            const auto projector = product.projector(viewport);
            CHECK(within(limit, projector.pointAt({16, 36}, scene.reported(7)).value(),
                         scene.toWorld(c.pointAt(0.25, 0.75, 7))));
            const glm::dvec3 start = toEye(view, projector.ray({16, 36}).origin);
            CHECK(within(limit, glm::dot(tiltedPlane(c), glm::dvec4(start, 1)), 0));
            CHECK(within(limit, imagePositionOf(c, start), glm::dvec2(0.25, 0.75)));
            CHECK(within(limit, product.frustum().planes()[4], tiltedPlane(c) * glm::dmat4(view)));
            const auto corners = frustumCorners(product.projection(), product.view(), c.convention,
                                                scene.reported(3), scene.reported(7));
            CHECK(within(limit, corners[7], scene.toWorld(c.pointAt(1, 0, 7))));
        }
    }
}

TEMPLATE_TEST_CASE("a view whose last row is (0, 0, 0, k) is the view divided by k", "", float,
                   double) {
    Random random;
    for (const Camera& c : randomCameras(random)) {
        const auto view = awkwardView<TestType>(c, random);
        const auto k = TestType(random.logBetween(1e-6, 1e6));
        CAPTURE(c, k);
        checkFactors<TestType>({c, view}, c.projection<TestType>(), view * k, random);
    }
}

TEMPLATE_TEST_CASE("a view with rounding in its last row still measures from the eye", "", float,
                   double) {
    const double epsilon = std::numeric_limits<TestType>::epsilon();
    Random random;
    for (const Camera& c : randomCameras(random)) {
        const auto view = awkwardView<TestType>(c, random);
        // This much changes w by about one rounding across the frustum.
        const glm::dvec3 noise = random.inCube(epsilon / coordinateSize(c, view, c.farPlane));
        auto noisy = view;
        for (int column = 0; column < 3; ++column) {
            noisy[column].w = TestType(noise[column]);
        }
        noisy[3].w = TestType(1 - epsilon);
        CAPTURE(c);
        checkFactors<TestType>({c, view}, c.projection<TestType>(), noisy, random);
    }
}

TEMPLATE_TEST_CASE("an interpolated projection measures from the origin, not from its eye", "",
                   float, double) {
    using T = TestType;
    const auto persp = glm::frustumRH_NO<T>(T(-0.05), T(0.08), T(-0.07), T(0.04), T(0.1), 100);
    for (const Convention convention : allConventions()) {
        const double forward = Camera{convention}.forward();
        for (const double orthoNear : {0.1, -1.0, -100.0}) {
            const auto ortho = glm::orthoRH_NO<T>(-8, 12, -11, 7, T(orthoNear), 100);
            for (const double t : {1e-6, 1e-4, 0.01, 0.1, 0.5, 0.9, 0.999}) {
                const auto p = converted(ortho * T(1 - t) + persp * T(t), openGL, convention);
                for (const Spelling spelling : allSpellings) {
                    CAPTURE(Camera{convention}, orthoNear, t, spelling);
                    const Product<T> alone{p, spelling, convention};
                    const Vec3<T> point = alone.projector(viewport).pointAt({48, 24}, 20).value();
                    CHECK(within(20 * tolerance<T>, point.z, 20 * forward));
                    CHECK(within(tolerance<T>, glm::dvec2(ndcOf(p, point)), glm::dvec2(0.5, 0)));
                }
            }
        }
    }
}

TEST_CASE("a double product far from the origin is as tight as its factors") {
    Random random;
    for (const Camera& c : randomCameras(random)) {
        const glm::dmat4 rotation =
            random.bits() % 2 == 0 ? axisAlignedRotation(random) : anyView<double>(random, 0);
        const glm::dmat4 view = glm::translate(rotation, glm::dvec3(-6378137, 0, 0));
        for (const Spelling spelling : allSpellings) {
            const Frustum frustum =
                Product<double>{c.projection<double>() * view, spelling, c.convention}.frustum();
            for (int face = 0; face < faceCount(c); ++face) {
                CAPTURE(c, spelling, face);
                // Only the distance from the camera counts, and double's own rounding.
                const double margin = promisedMargin(c, rotation, face, c.farPlane) +
                                      4 * errorGain(c, face) * tolerance<double> * 6378137;
                const glm::dvec3 inEye = onFace(c, face, random);
                CHECK_FALSE(isCulled(frustum, toWorld(view, inEye)));
                CHECK_FALSE(
                    isKept(frustum, toWorld(view, inEye + margin * outwardNormal(c, face))));
            }
        }
    }
}

TEST_CASE("a double perspective product keeps what camera-relative float arithmetic draws") {
    checkKeepsCameraRelative({Kind::Finite, Kind::Infinite});
}

TEST_CASE("a double orthographic product keeps what camera-relative float arithmetic draws") {
    checkKeepsCameraRelative({Kind::Orthographic});
}

TEST_CASE("a float product keeps what it draws") {
    Random random;
    int drawn = 0, culled = 0;
    for (const Camera& c : randomCameras(random)) {
        for (const glm::mat4& view : {awkwardView<float>(c, random), anyView<float>(random, 10),
                                      anyView<float>(random, 1e4)}) {
            const glm::mat4 product = c.projection() * view;
            const Frustum frustum(product, c.convention);
            const Frustum<double> forDoubleShapes(product, c.convention);
            for (int round = 0; round < 120; ++round) {
                const glm::vec3 point = toWorld(view, onFace(c, round % 6, random));
                if (isDrawn(product * glm::vec4(point, 1), c.convention)) {
                    ++drawn;
                    culled += int(isCulled(frustum, point) || isCulled(forDoubleShapes, point));
                }
            }
        }
    }
    CHECK(culled == 0);
    CHECK(drawn > 10000);
}

TEMPLATE_TEST_CASE("a singular or non-finite product is rejected in every spelling", "", float,
                   double) {
    using T = TestType;
    const auto checkRejected = [](Error error, const Mat<T>& matrix) {
        for (const Spelling spelling : allSpellings) {
            CAPTURE(spelling);
            const Product<T> product{matrix, spelling, vulkan};
            const Mat<T> p = product.projection(), view = product.view();
            const std::string argument = spelling == Spelling::AsView ? "view" : "projection";
            checkThrows(error, argument, [&] { (void)product.frustum(); });
            checkThrows(error, "frusta::Frustum", [&] { (void)product.frustum(); });
            checkThrows(error, "frusta::Projector", [&] { (void)product.projector(viewport); });
            checkThrows(error, "frusta::frustumCorners",
                        [&] { (void)frustumCorners(p, view, vulkan); });
            checkThrows(error, "frusta::frustumCorners",
                        [&] { (void)frustumCorners(p, view, vulkan, 3, 7); });
            checkThrows(error, "frusta::cascadeCamera",
                        [&] { (void)cascadeCamera(p, view, vulkan, {{0, -1, 1}, 3, 7, 2048, 0}); });
        }
    };
    checkRejected(Error::MatrixSingular, Mat<T>(0));
    // With a near plane of 0, the z row equals the w row.
    checkRejected(Error::MatrixSingular, glm::perspectiveRH_ZO<T>(1, 1, 0, 10) * viewFrom<T>());
    for (const Kind kind : {Kind::Finite, Kind::Orthographic}) {
        const Mat<T> product = Camera{vulkan, yes, kind}.projection<T>() * viewFrom<T>();
        for (int i = 0; i < 4; ++i) {
            CAPTURE(kind, i);
            Mat<T> flatten(1);
            flatten[i][i] = 0;
            checkRejected(Error::MatrixSingular, product * flatten);
            checkRejected(Error::MatrixSingular, flatten * product);
        }
        for (int i = 0; i < 16; ++i) {
            for (const float bad : {notANumber, infinity, -infinity}) {
                CAPTURE(kind, i, bad);
                Mat<T> broken = product;
                broken[i / 4][i % 4] = bad;
                checkRejected(Error::MatrixNotFinite, broken);
            }
        }
    }
}

TEMPLATE_TEST_CASE("an error names the entry of a view that is not finite", "", float, double) {
    for (int i = 0; i < 16; ++i) {
        for (const float bad : {notANumber, infinity, -infinity}) {
            auto view = viewFrom<TestType>();
            view[i / 4][i % 4] = bad;
            const std::string entry =
                "view[" + std::to_string(i / 4) + "][" + std::to_string(i % 4) + "]";
            checkThrows(Error::MatrixNotFinite, entry,
                        [&] { Frustum(Camera{}.projection<TestType>(), view, vulkan); });
        }
    }
}

TEST_CASE("an error quotes an infinite last entry of the view as it was given") {
    glm::mat4 view = viewFrom<float>();
    view[3][3] = infinity;
    checkThrows(Error::MatrixNotFinite, "view[3][3] = inf",
                [&] { Frustum(Camera{}.projection(), view, vulkan); });
}
