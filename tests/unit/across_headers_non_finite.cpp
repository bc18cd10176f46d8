// Puts a NaN or an infinity into each field and each matrix entry in turn. Every function must
// reject it with the error of that field, and validate() must agree. This matters most under fast
// math, where tests/toolchains/run repeats it.

#include "support/rules.hpp"
#include "support/world.hpp"

#include <frusta/frusta.hpp>

using namespace frusta;
using namespace test;

namespace {

template <class T>
std::vector<T> badValues() {
    return {notANumber, -notANumber, infinity, -infinity};
}

// Sets each of `fields` to each bad value in turn, and calls `check`, which reads them.
template <class T, class Check>
void spoilEach(const std::vector<T*>& fields, Check check) {
    for (std::size_t field = 0; field < fields.size(); ++field) {
        const T good = *fields[field];
        for (const T& bad : badValues<T>()) {
            CAPTURE(field, bad);
            *fields[field] = bad;
            check();
        }
        *fields[field] = good;
    }
}

template <class T>
std::vector<T*> entriesOf(Mat<T>& m) {
    std::vector<T*> entries(16);
    for (int i = 0; i < 16; ++i) {
        entries[std::size_t(i)] = &m[i / 4][i % 4];
    }
    return entries;
}

template <class T>
std::vector<T*> coordinatesOf(Vec3<T>& v) {
    return {&v.x, &v.y, &v.z};
}

template <class Options>
void checkBoth(const Options& options, Error expected) {
    CHECK(validate(options) == expected);
    CHECK(errorOf([&] { return build(options); }) == expected);
}

template <class Options, class T>
void checkFields(const Options& options, const std::vector<T*>& fields, Error expected) {
    checkBoth(options, Error::Ok);
    spoilEach(fields, [&] { checkBoth(options, expected); });
}

template <class Options>
void checkAngle(Options& options, Angle& angle, Error expected) {
    const Angle good = angle;
    for (const double& bad : badValues<double>()) {
        for (const Angle spoiled : {Angle(Degrees{bad}), Angle(Radians{bad})}) {
            CAPTURE(bad);
            angle = spoiled;
            checkBoth(options, expected);
        }
    }
    angle = good;
}

// Only a perspective's far plane may be infinite.
template <template <class> class Options, class T>
void checkPlanes(Options<T> options, Error forInfiniteFar = Error::Ok) {
    checkFields(options, std::vector{&options.nearPlane}, Error::NearPlaneNotFinite);
    spoilEach<T>({&options.farPlane}, [&] {
        checkBoth(options, isNaN(options.farPlane)                ? Error::FarPlaneNotANumber
                           : isPositiveInfinity(options.farPlane) ? forInfiniteFar
                                                                  : Error::FarPlaneNotBeyondNear);
    });
}

// The functions called checkEachField() list the fields of each camera.

template <class T>
void checkEachField(BasicPerspectiveOptions<T> symmetric) {
    checkAngle(symmetric, symmetric.verticalFieldOfView, Error::VerticalFieldOfViewOutOfRange);
    checkFields(symmetric, std::vector{&symmetric.aspectRatio}, Error::AspectRatioOutOfRange);
    checkPlanes(symmetric);
}

template <class T>
void checkEachField(BasicAsymmetricPerspectiveOptions<T> o) {
    checkFields(o, std::vector{&o.left, &o.right, &o.bottom, &o.top}, Error::EdgeNotFinite);
    checkPlanes(o);
}

template <class T>
void checkEachField(BasicOrthographicOptions<T> o) {
    checkFields(o, std::vector{&o.left, &o.right, &o.bottom, &o.top}, Error::EdgeNotFinite);
    checkPlanes(o, Error::OrthographicFarPlaneInfinite);
}

template <class T>
void checkEachField(BasicFieldOfViewOptions<T> eye) {
    for (Angle* angle : {&eye.angleLeft, &eye.angleRight, &eye.angleUp, &eye.angleDown}) {
        checkAngle(eye, *angle, Error::AngleOutOfRange);
    }
    checkPlanes(eye);
}

template <class T>
void checkEachField(BasicIntrinsicsOptions<T> k) {
    checkFields(k, std::vector{&k.fx, &k.fy}, Error::FocalLengthOutOfRange);
    checkFields(k, std::vector{&k.cx, &k.cy, &k.skew}, Error::OffsetNotFinite);
    checkFields(k, std::vector{&k.width, &k.height}, Error::ImageSizeOutOfRange);
    checkPlanes(k);
}

template <class T>
void checkEachField(BasicLensOptions<T> lens) {
    checkFields(lens, std::vector{&lens.focalLength}, Error::FocalLengthOutOfRange);
    checkFields(lens, std::vector{&lens.sensorHeight}, Error::SensorHeightOutOfRange);
    checkFields(lens, std::vector{&lens.aspectRatio}, Error::AspectRatioOutOfRange);
    checkFields(lens, std::vector{&lens.shiftX, &lens.shiftY}, Error::OffsetNotFinite);
    checkPlanes(lens);
}

template <class T>
void checkEachField(BasicScreenOptions<T> wall) {
    for (Vec3<T>* point : {&wall.bottomLeft, &wall.bottomRight, &wall.topLeft, &wall.eye}) {
        checkFields(wall, coordinatesOf(*point), Error::ScreenNotFinite);
    }
    checkPlanes(wall);
}

template <class T>
void checkEachField(BasicCascadeOptions<T> sun) {
    checkFields(sun, coordinatesOf(sun.lightDirection), Error::LightDirectionOutOfRange);
    checkFields(sun, std::vector{&sun.fromDistance, &sun.toDistance}, Error::DistancesOutOfRange);
    checkFields(sun, std::vector{&sun.casterReach}, Error::CasterReachOutOfRange);
}

template <class T>
void checkEachField(BasicCubeOptions<T> cube) {
    checkFields(cube, coordinatesOf(cube.eye), Error::EyeNotFinite);
    checkPlanes(cube);
}

// An asymmetric camera of each kind, in conventions that differ in every field.
const std::vector<Camera> someCameras{{vulkan, yes, Kind::Finite},
                                      {vulkan.reversedZ(), no, Kind::Infinite},
                                      {openGL.leftHanded(), yes, Kind::Orthographic}};

} // namespace

TEMPLATE_TEST_CASE("every builder rejects a non-finite value in each field", "", float, double) {
    forEachBuilder<TestType>([](const char* name, auto options) {
        CAPTURE(name);
        checkEachField(options);
    });
}

TEMPLATE_TEST_CASE("the core builders reject a non-finite value in every convention", "", float,
                   double) {
    using T = TestType;
    for (const Camera& c : allCameras({Kind::Finite})) {
        CAPTURE(c);
        checkEachField(c.complete(BasicPerspectiveOptions<T>{}));
        checkEachField(c.complete(BasicAsymmetricPerspectiveOptions<T>{-1, 3, -2, 1}));
        checkEachField(c.complete(BasicOrthographicOptions<T>{-1, 3, -2, 1}));
    }
}

TEMPLATE_TEST_CASE("a non-finite entry is rejected in either matrix of a camera", "", float,
                   double) {
    using T = TestType;
    const BasicViewport<T> viewport{0, 0, 64, 48};
    const Mat<T> identity(1);
    for (const Camera& c : someCameras) {
        // A NaN may compare equal to anything, so an identity matrix is the hardest to spoil.
        for (std::array<Mat<T>, 2> pair : {std::array{c.projection<T>(), viewFrom<T>()},
                                           {c.projection<T>() * viewFrom<T>(), identity},
                                           {identity, c.projection<T>() * viewFrom<T>()}}) {
            const Mat<T>&p = pair[0], &view = pair[1];
            CAPTURE(c);
            const auto checkRejected = [&] {
                constexpr Error expected = Error::MatrixNotFinite;
                CHECK(validate(p, view, c.convention) == expected);
                CHECK(errorOf([&] { return Frustum(p, view, c.convention); }) == expected);
                CHECK(validate(p, view, viewport, c.convention) == expected);
                CHECK(errorOf([&] { return Projector(p, view, viewport, c.convention); }) ==
                      expected);
                CHECK(errorOf([&] { return frustumCorners(p, view, c.convention, 3, 7); }) ==
                      expected);
                CHECK(errorOf([&] {
                          return cascadeCamera(p, view, c.convention, {{1, -2, 1}, 3, 7, 2048, 0});
                      }) == expected);
            };
            spoilEach(entriesOf(pair[0]), checkRejected);
            spoilEach(entriesOf(pair[1]), checkRejected);
        }
    }
}

TEMPLATE_TEST_CASE("a non-finite entry is rejected in a projection alone", "", float, double) {
    using T = TestType;
    for (const Camera& c : someCameras) {
        CAPTURE(c);
        const Convention v = c.convention;
        Mat<T> p = c.projection<T>();
        spoilEach(entriesOf(p), [&] {
            for (const Error error : {
                     errorOf([&] { return inverseProjection(p); }),
                     errorOf([&] { return jittered(p, {1, 1}, {64, 48}, v); }),
                     errorOf([&] { return cropped(p, {1, 1}, {8, 8}, {64, 48}, v); }),
                     errorOf([&] { return withObliqueNearPlane(p, tiltedPlane(c), v); }),
                     errorOf([&] { return preRotated(p, SurfaceRotation::Rotate90, v); }),
                     errorOf([&] { return converted(p, v, direct3D); }),
                     errorOf([&] { return distanceFromDepth(0.5, p, v); }),
                     errorOf([&] { return depthCoefficients(p, v); }),
                     errorOf([&] { return eyeFromFragment(p, {0, 0, 64, 48}, v); }),
                 }) {
                CHECK(error == Error::MatrixNotFinite);
            }
            CHECK_FALSE(decompose(p, v));
            CHECK_FALSE(intrinsicsOf(p, {64, 48}, v));
            CHECK_FALSE(splitViewProjection(p, v));
            CHECK(contains(explain(p, v), "not finite"));
        });
    }
}

TEMPLATE_TEST_CASE("a non-finite value is rejected in each field of a viewport", "", float,
                   double) {
    using T = TestType;
    const Mat<T> p = Camera{}.projection<T>(), view = viewFrom<T>();
    BasicViewport<T> area{0, 0, 64, 48};
    const auto checkRejected = [&](Error expected) {
        // A y-up convention allows a negative height, and must still reject minus infinity.
        for (const Convention c : {vulkan, vulkan.yUp()}) {
            CHECK(validate(p, view, area, c) == expected);
            CHECK(errorOf([&] { return Projector(p, view, area, c); }) == expected);
            CHECK(errorOf([&] { return eyeFromFragment(p, area, c); }) == expected);
        }
    };
    spoilEach<T>({&area.x, &area.y, &area.width, &area.height},
                 [&] { checkRejected(Error::ViewportOutOfRange); });
    spoilEach<T>({&area.minDepth, &area.maxDepth},
                 [&] { checkRejected(Error::ViewportDepthsOutOfRange); });
}

TEMPLATE_TEST_CASE("a non-finite value is rejected in each other argument", "", float, double) {
    using T = TestType;
    const Mat<T> p = Camera{}.projection<T>(), view = viewFrom<T>();
    const auto checkRejected = [](const std::vector<T*>& fields, Error expected, auto call) {
        spoilEach(fields, [&] { CHECK(errorOf(call) == expected); });
    };
    glm::vec<2, T> corner(1, 2), size(8, 6), image(64, 48);
    const auto jitter = [&] { return jittered(p, corner, image, vulkan); };
    checkRejected({&corner.x, &corner.y}, Error::OffsetNotFinite, jitter);
    checkRejected({&image.x, &image.y}, Error::ImageSizeOutOfRange, jitter);
    checkRejected({&corner.x, &corner.y, &size.x, &size.y}, Error::CropOutOfRange,
                  [&] { return cropped(p, corner, size, image, vulkan); });
    checkRejected({&image.x, &image.y}, Error::ImageSizeOutOfRange,
                  [&] { return intrinsicsOf(p, image, vulkan); });

    glm::vec<4, T> plane(tiltedPlane(Camera{}));
    checkRejected({&plane.x, &plane.y, &plane.z, &plane.w}, Error::PlaneOutOfRange,
                  [&] { return withObliqueNearPlane(p, plane, vulkan); });

    T from = 3, to = 7, share = 0.5, degrees = 60, aspectRatio = 2;
    const auto split = [&] { return cascadeSplit(1, 4, from, to, share); };
    checkRejected({&from, &to}, Error::DistancesOutOfRange, split);
    checkRejected({&share}, Error::LogarithmicShareOutOfRange, split);
    checkRejected({&from, &to}, Error::DistancesOutOfRange,
                  [&] { return frustumCorners(p, view, vulkan, from, to); });
    const auto convert = [&] { return verticalFieldOfView(Degrees{degrees}, aspectRatio); };
    checkRejected({&degrees}, Error::HorizontalFieldOfViewOutOfRange, convert);
    checkRejected({&aspectRatio}, Error::AspectRatioOutOfRange, convert);
}

TEST_CASE("the views that glm makes of a camera with no direction are rejected") {
    // These are read at run time, as a game's are.
    const volatile float five = 5, zero = 0;
    const glm::vec3 eye(zero, five, zero), target(zero, five, zero), below(zero, zero, zero);
    const glm::vec3 up(0, 1, 0);
    const glm::mat4 p = Camera{}.projection();
    for (const glm::mat4& view :
         {glm::lookAt(eye, target, up), glm::lookAt(eye, eye, up), glm::lookAt(eye, below, up),
          glm::translate(glm::mat4(1), glm::normalize(below))}) {
        CHECK(validate(p, view, vulkan) == Error::MatrixNotFinite);
        CHECK(errorOf([&] { return Frustum(p, view, vulkan); }) == Error::MatrixNotFinite);
    }
}
