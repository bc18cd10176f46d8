// Tests that a convention with the right depth order is not overruled, but for the two kinds of
// product that the reference names. across_headers_depth_order.cpp has the wrong order.

#include "support/checks.hpp"
#include "support/culling.hpp"
#include "support/sound_cameras.hpp"

#include <frusta/frusta.hpp>

using namespace frusta;
using namespace test;

namespace {

// Returns whether a frustum's near plane is where the convention has the GPU clip the matrix: the z
// row less the w row times the near plane's depth. An overruled order would put the far plane
// there.
bool keepsDepthOrder(const Frustum<double>& frustum, const glm::dmat4& m, Convention convention) {
    const glm::dmat4 byRows = glm::transpose(m);
    const Camera c{convention};
    const auto inwardPlane = [&](double z, double otherZ) {
        const glm::dvec4 plane = glm::sign(otherZ - z) * (byRows[2] - std::round(z) * byRows[3]);
        return plane / glm::length(plane);
    };
    const glm::dvec4 found = glm::normalize(frustum.planes()[4]);
    return glm::distance(found, inwardPlane(c.nearZ(), c.farZ())) <
           glm::distance(found, inwardPlane(c.farZ(), c.nearZ()));
}

// Returns a view or a model matrix. Each of its steps is taken half of the time: a translation, a
// rotation, a shear, a scale from 1e-5 to 1e5 on each axis, a mirror, and another rotation.
glm::dmat4 anyAffine(Random& random) {
    const auto sometimes = [&] { return random.bits() % 2 == 0; };
    glm::dmat4 m(1);
    if (sometimes()) {
        m = glm::translate(m, random.inCube(random.logBetween(0.1, 1e4)));
    }
    if (sometimes()) {
        m *= anyView<double>(random, 0);
    }
    if (sometimes()) {
        glm::dmat4 shear(1);
        const int axis = int(random.bits() % 3);
        shear[axis][(axis + 1) % 3] = random.between(-2, 2);
        m *= shear;
    }
    if (sometimes()) {
        for (int axis = 0; axis < 3; ++axis) {
            m[axis] *= random.logBetween(1e-5, 1e5);
        }
    }
    if (sometimes()) {
        m[int(random.bits() % 3)] *= -1.0;
    }
    if (sometimes()) {
        m *= anyView<double>(random, 0);
    }
    return m;
}

struct Tally {
    int cameras = 0, overruledApart = 0, overruledAsProduct = 0;

    // Puts the projection behind a random view and model: apart from both, and as two products.
    template <class T>
    void add(const Mat<T>& projection, Convention convention, Random& random) {
        const auto isOverruled = [&](const Mat<T>& first, const Mat<T>& second) {
            if (validate(first, second, convention) != Error::Ok) {
                return false; // Rounding leaves some of the products singular.
            }
            ++cameras;
            return !keepsDepthOrder(Frustum<double>(first, second, convention),
                                    glm::dmat4(first) * glm::dmat4(second), convention);
        };
        const Mat<T> view(anyAffine(random)), model(anyAffine(random));
        overruledApart += int(isOverruled(projection, view * model));
        overruledAsProduct += int(isOverruled(projection * view, model));
        overruledAsProduct += int(isOverruled(projection * view * model, Mat<T>(1)));
    }
};

} // namespace

TEMPLATE_TEST_CASE("the right depth order stands for every builder and adjustment, at any scale",
                   "", float, double) {
    Random random;
    Tally tally;
    forEachSoundCamera<TestType>(3136 * sweepFactor(),
                                 [&](const Mat<TestType>& m, Convention convention, const char*,
                                     const char*) { tally.add(m, convention, random); });
    CHECK(tally.overruledApart == 0);
    CHECK(tally.overruledAsProduct == 0);
    CHECK(tally.cameras > 5000);
}

TEMPLATE_TEST_CASE("the right depth order stands under a steep oblique near plane, at any scale",
                   "", float, double) {
    using T = TestType;
    Random random;
    Tally tally, onePixel;
    for (const Camera& c : randomCameras(random, {Kind::Finite, Kind::Infinite})) {
        for (int round = 0; round < 40; ++round) {
            // The plane faces any way, as a water surface may. Only the eye must be behind it.
            const glm::dvec4 plane{random.inCube(1), -c.nearPlane * random.logBetween(0.01, 1000)};
            const Mat<T> oblique = withObliqueNearPlane(c.projection<T>(), plane, c.convention);
            tally.add(oblique, c.convention, random);
            // A click's frustum is one pixel wide.
            onePixel.add(cropped(oblique, {700, 300}, {1, 1}, {1920, 1080}, c.convention),
                         c.convention, random);
        }
    }
    CHECK(tally.overruledApart == 0);
    CHECK(tally.overruledAsProduct == 0);
    CHECK(std::min(tally.cameras, onePixel.cameras) > 5000);
    CHECK(onePixel.overruledApart == 0);
    // One pixel does not show that the plane is oblique. If a float product's rounding has also
    // moved the eye across that plane, the matrix really has the other order. The reference says
    // so.
    CHECK(onePixel.overruledAsProduct <= (std::is_same_v<T, float> ? onePixel.cameras / 200 : 0));
}

TEMPLATE_TEST_CASE("a ray starts on a water plane whose model is scaled by thousands", "", float,
                   double) {
    using T = TestType;
    for (const Convention convention : allConventions()) {
        // The eye is 20 below the water and rises by 0.2 a unit, so it meets y = 0 after 100.
        const Vec3<T> eye(8000, -20, 8000), target = eye + Vec3<T>(0, 200, -1000), up(0, 1, 0);
        const bool isRightHanded = convention.handedness == Handedness::Right;
        const Mat<T> view =
            isRightHanded ? glm::lookAtRH(eye, target, up) : glm::lookAtLH(eye, target, up);
        const Mat<T> p = withObliqueNearPlane(
            perspective<T>({Degrees{60}, T(16) / 9, 0.5, 30000, yes, convention}),
            glm::vec<4, T>(0, 1, 0, 0) * glm::inverse(view), convention);
        const Vec3<T> scale(16384, 1, 16384);
        const Projector projector(p * view * glm::scale(Mat<T>(1), scale), {0, 0, 1920, 1080},
                                  convention);
        CAPTURE(Camera{convention});
        CHECK(within(0.5, projector.ray({960, 540}).origin * scale, glm::dvec3(8000, 0, 7900)));
    }
}

TEST_CASE("the right depth order stands in a float product that has lost its near plane") {
    Random random;
    for (Camera c : randomCameras(random, {Kind::Finite})) {
        // A million units out, rounding moves the depth row's offset by more than its size.
        c = inUnit(c, 0.01 / c.nearPlane);
        c.farPlane = 1000;
        const glm::mat4 view = anyView<float>(random, 1e6);
        const glm::mat4 product = c.projection() * view;
        if (validate(product, glm::mat4(1), c.convention) != Error::Ok) {
            continue;
        }
        CAPTURE(c);
        // The near plane is the z row less the w row times the near depth. Its normal still points
        // along the view direction.
        const glm::dvec3 normal(Frustum(product, c.convention).planes()[4]);
        CHECK(c.forward() * toEye(view, normal, 0).z > 0.99);
    }
}

TEST_CASE("the right depth order stands in a matrix that only resembles the other one") {
    for (const Camera& c : allCameras({Kind::Finite})) {
        CAPTURE(c);
        const auto keepsNearPlane = [&](const glm::dmat4& m) {
            return within(1e-9, Frustum(m, c.convention).planes()[4], planeOfFace(c, nearFace));
        };
        // This depth stops well short of the far plane's, as a weapon's in a first-person view may.
        const glm::dmat4 p = c.projection<double>();
        glm::dmat4 squeezed = p;
        for (int column = 0; column < 4; ++column) {
            squeezed[column].z = glm::mix(c.nearZ() * p[column].w, p[column].z, 0.1);
        }
        CHECK(keepsNearPlane(squeezed));

        // Extrapolating past an orthographic projection gives a reverse perspective, whose w falls
        // with distance.
        Camera orthographic = c;
        orthographic.kind = Kind::Orthographic;
        CHECK(keepsNearPlane(1.05 * orthographic.projection<double>() - 0.05 * p));
    }
}

TEST_CASE("an interpolation that overshoots keeps its order only if its view is passed apart") {
    const glm::dmat4 view = viewFrom<double>();
    int readInOtherOrder = 0;
    for (Camera c : allCameras({Kind::Finite})) {
        c.nearPlane = 0.1;
        c.farPlane = 100;
        CAPTURE(c);
        Camera orthographic = c;
        orthographic.kind = Kind::Orthographic;
        const glm::dmat4 p =
            1.005 * orthographic.projection<double>() - 0.005 * c.projection<double>();
        CHECK(keepsDepthOrder(Frustum(p, view, c.convention), p * view, c.convention));
        readInOtherOrder +=
            int(!keepsDepthOrder(Frustum(p * view, c.convention), p * view, c.convention));
    }
    // This is the limit that the reference states. If it goes, so must that sentence.
    CHECK(readInOtherOrder > 0);
}
