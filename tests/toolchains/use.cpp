// Calls the whole library from C++17, with values that are known only at run time. `run` builds it
// with each compiler, flag and macro; it fails on a wrong result, an allocation or a trap.

// glm and the standard library are included first where the macros below would break them.
#if defined(WITH_USERS_MACROS)
#include <bits/stdc++.h>
#include <glm/glm.hpp>
// <windows.h> defines these.
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define near
#define far
#define small char
// Unreal, Apple's <AssertMacros.h> and old math headers define these. Any use of one is an error.
#define check(x) static_assert(false)
#define checkf(x, ...) static_assert(false)
#define verify(x) static_assert(false)
#define ensure(x) static_assert(false)
#define require(x, label) static_assert(false)
#define finite(x) static_assert(false)
#define TEXT(x) static_assert(false)
#define PI static_assert(false)
#endif

#include "allocation.hpp"
#if defined(WITH_TRAPS)
#include "traps.hpp"
#endif

// Small programs have globals of these names, and -Wshadow must not warn about them. GCC looks at
// the parameters of constructors, which is why those have names like aView.
inline int view, projection, convention, viewport, window;

#include <frusta/frusta.hpp>

#include <cmath>
#include <cstring>

using namespace frusta;

namespace {

int failures = 0;

// Hides a value from the optimizer, so that the code under test is not constant-folded.
template <class T>
T atRunTime(double value) {
    const volatile T copy = T(value);
    return copy;
}

template <class T>
void expect(const char* what, T actual, double expected, double ulps = 4) {
    const double limit = ulps * double(std::numeric_limits<T>::epsilon()) * std::abs(expected);
    // The value is checked as text too, since -ffast-math lets a NaN pass any comparison.
    char text[32];
    std::snprintf(text, sizeof text, "%+.17g", double(actual));
    if (std::abs(double(actual) - expected) > limit || text[1] < '0' || text[1] > '9') {
        std::printf("%s: %s for %.17g\n", what, text, expected);
        ++failures;
    }
}

void expectTrue(const char* what, bool fact) {
    expect(what, fact ? 1.0 : 0.0, 1);
}

// The builders work in constant expressions wherever glm's matrices do. The x scales are
// 2 near / (right - left), 2 / (right - left), and 2 focalLength / the sensor's width.
#if GLM_HAS_CONSTEXPR
constexpr glm::mat4 constantPerspective = perspective({-1, 3, -6, 2, 2, 10});
constexpr glm::mat4 constantOrthographic = orthographic({-1, 3, -6, 2, 2, 10});
constexpr glm::mat4 constantLens = perspectiveFromLens({36});
static_assert(constantPerspective[0].x == 1 && constantOrthographic[0].x == 0.5f &&
              constantLens[0].x == 2);
#endif

template <class T>
void builders() {
    const T n = atRunTime<T>(2);
    const T f = atRunTime<T>(10);
    // 1 / tan 30 degrees = sqrt 3, and 1 / tan 75 degrees = 2 - sqrt 3.
    const BasicPerspectiveOptions<T> wide{Degrees{atRunTime<double>(150)}, 1, n, f};
    expect("wide", perspective(wide)[0][0], 0.2679491924311227);
    const auto infinite =
        perspective<T>({Degrees{atRunTime<double>(60)}, n, n, atRunTime<T>(infiniteFar),
                        ApplyPostViewCorrection::Yes, vulkan.reversedZ()});
    expect("field of view", infinite[1][1], -std::sqrt(3.0));
    expect("infinite scale", infinite[2][2], 0);
    expect("infinite offset", infinite[3][2], 2);

    // The width is 4, centered on 1, and the depth row is f / (f - n) and -nf / (f - n).
    const BasicAsymmetricPerspectiveOptions<T> edges{-1, atRunTime<T>(3), -6, 2, n, f};
    const auto asymmetric = perspective(edges);
    expect("x offset", asymmetric[2][0], 0.5);
    expect("depth scale", asymmetric[2][2], -1.25);
    expect("depth offset", asymmetric[3][2], -2.5);
    expect("orthographic", orthographic<T>({-1, atRunTime<T>(3), -6, 2, n, f})[3][2], -0.25);
    // By default, z = 0 lies 1 beyond the near plane, and 100 short of the far one.
    expect("sprite", orthographic<T>({0, atRunTime<T>(800), 600, 0})[3][2], 1.0 / 101);
    expect("empty braces", perspective<T>({Degrees{60}, 1, n, f, {}, openGL})[2][3], -1);
    expect("correction", postViewCorrection<T>()[2][2], -1);

    expectTrue("valid", validate(wide) == Error::Ok);
    expectTrue("aspect 0",
               validate<T>({Degrees{60}, atRunTime<T>(0)}) == Error::AspectRatioOutOfRange);
    expectTrue("near 0",
               validate<T>({Degrees{60}, 1, atRunTime<T>(0)}) == Error::NearPlaneNotPositive);
    expectTrue("far first", validate<T>({Degrees{60}, 1, f, n}) == Error::FarPlaneNotBeyondNear);
}

// The frustum runs from -1 to 3 across and from 2 down to -6, at distances from 2 to 10. The eye is
// at z = 5. (2, -2, 1) is then seen halfway across and 3/8 down, at depth (1/2 - 1/4) / (2/5).
template <class T>
void queries() {
    using Vec = glm::vec<3, T>;
    const auto p = perspective<T>({-1, atRunTime<T>(3), -6, 2, 2, 10});
    glm::mat<4, 4, T> eyeFromWorld(1);
    eyeFromWorld[3].z = -5;
    expect("inverse", inverseProjection(p)[3][3], 0.5);
    expect("general inverse", inverseProjection(eyeFromWorld)[3][2], 5);

    expect("distance", distanceFromDepth(0.625, p, vulkan), 4);
    T linearized[9];
    for (T& value : linearized) {
        value = T(0.625);
    }
    distancesFromDepths(linearized, 9, linearized, p, vulkan);
    expect("first linearized", linearized[0], 4);
    expect("last linearized", linearized[8], 4);
    expect("depth", depthFromDistance(4, p, vulkan), 0.625);
    expect("coefficients", depthCoefficients(p, vulkan).y, 2.5);
    expect("resolution", depthResolution(5, p, vulkan, DepthFormat::Float32), 10 * 0x1p-24);

    const Viewport area{0, 0, 64, 48};
    const Projector projector(p, eyeFromWorld, area, vulkan);
    Vec point(2, -2, 1);
    expect("project", projector.project(point)->y, 18);
    expectTrue("behind", !projector.project(Vec(0, 0, 6)));
    expect("ray", projector.ray(glm::vec<2, T>(32, 18)).direction.z, -2 / std::sqrt(6.0));
    projector.project(&point, 1, &point);
    expect("batch project", point.x, 32);
    expect("unproject", projector.unproject(point)->x, 2);
    projector.unproject(&point, 1, &point);
    expect("batch unproject", point.y, -2, 8);
    const float depth = 0.625f;
    projector.unprojectImage(&depth, 1, 1, &point);
    expect("image", point.y, -4, 8);
    const float distance = 4;
    projector.unprojectDistances(&distance, 1, 1, &point);
    expect("distances", point.y, -4, 8);
    expect("point", projector.pointAt(glm::vec<2, T>(32, 18), 4)->x, 2);
    expect("sphere", projector.boundsOfSphere(Vec(2, -2, 1), 0)->low.y, 18);
    expect("box", projector.boundsOfBox(Vec(2, -2, 1), Vec(0, 0, 6))->high.y, 48);
    expect("intrinsics", intrinsicsOf(p, glm::vec<2, T>(64, 48), vulkan)->fx, 32);
    expect("split", splitViewProjection(p * eyeFromWorld, vulkan)->view[3].z, -5);
    expect("fragment", eyeFromFragment(p, area, vulkan)[2][3], -0.4);

    const Frustum frustum(p, eyeFromWorld, vulkan);
    expectTrue("valid matrices", validate(p, eyeFromWorld, vulkan) == Error::Ok &&
                                     validate(p, eyeFromWorld, area, vulkan) == Error::Ok);
    expectTrue("swapped", validate(eyeFromWorld, p, vulkan) == Error::ViewNotAffine);
    expectTrue("no viewport", validate(p, eyeFromWorld, {}, vulkan) == Error::ViewportOutOfRange);
    expect("the other depth order", Frustum(p, eyeFromWorld, vulkan.reversedZ()).planes()[5].w, 5);
    expect("far plane", frustum.planes()[5].w, 5);
    expectTrue("inside", frustum.contains(point) && frustum.intersectsBox(point, point));
    expectTrue("outside", !frustum.intersectsSphere(Vec(0, 0, 5), 1));
    expectTrue("classified",
               frustum.classifySphere(Vec(2, -2, 1), 1) == FrustumContainment::Inside &&
                   frustum.classifyBox(Vec(2, -2, 1), Vec(2, -2, 9)) ==
                       FrustumContainment::Intersecting);
    // The view, used as a model matrix, moves a box by -5 along z.
    expectTrue("oriented box",
               frustum.intersectsOrientedBox(Vec(2, -2, 6), Vec(3, -1, 7), eyeFromWorld) &&
                   !frustum.intersectsOrientedBox(Vec(2, -2, 9), Vec(3, -1, 10), eyeFromWorld));
    expectTrue("no near plane", frustum.withoutNearPlane().intersectsSphere(Vec(0, 0, 4), 0));
    expectTrue("default frustum", Frustum<T>().intersectsSphere(Vec(0, 0, 9), 0));
    expect("product's far plane", Frustum(p * eyeFromWorld, vulkan).planes()[5].w, 5);
    expect("product's point",
           Projector(p * eyeFromWorld, area, vulkan).pointAt(glm::vec<2, T>(32, 18), 4)->z, 1, 16);
    glm::vec<4, T> spheres[9];
    Vec corners[9];
    std::uint32_t kept[9] = {};
    for (int i = 0; i < 9; ++i) {
        corners[i] = Vec(0, 0, T(i) - T(0.5));
        spheres[i] = glm::vec<4, T>(corners[i], T(1));
    }
    expectTrue("batches", frustum.visibleSpheres(spheres, 9, kept) == 5 &&
                              frustum.visibleBoxes(corners, corners, 9, kept) == 4 && kept[3] == 3);
    expect("corner", frustumCorners(p, eyeFromWorld, vulkan)[7].x, 15);
    expect("slice", frustumCorners(p, eyeFromWorld, vulkan, 2, 4)[4].y, -12);
}

template <class T>
void camerasAndAdjustments() {
    using Vec = glm::vec<3, T>;
    using Size = glm::vec<2, T>;
    const T two = atRunTime<T>(2);
    const BasicFieldOfViewOptions<T> headset{Degrees{atRunTime<double>(-60)}, Degrees{0}};
    const BasicIntrinsicsOptions<T> pinhole{two, two, 0, 0, 8, 4, 1};
    const BasicLensOptions<T> lens{two, 8};
    const BasicScreenOptions<T> screen{Vec(0), Vec(8, 0, 0), Vec(0, 4, 0), Vec(0, 0, two)};
    expect("headset", perspectiveFromAngles(headset)[0][0], 2 / std::sqrt(3.0));
    expect("skew", perspectiveFromIntrinsics(pinhole)[1][0], -0.25);
    expect("lens", perspectiveFromLens(lens)[1][1], -0.5);
    expect("screen", screenCamera(screen).projection[0][0], 0.5);
    expectTrue("valid cameras", validate(headset) == Error::Ok && validate(pinhole) == Error::Ok &&
                                    validate(lens) == Error::Ok && validate(screen) == Error::Ok);
    BasicIntrinsicsOptions<T> uncentered;
    uncentered.fx = uncentered.fy = uncentered.width = uncentered.height = 2;
    expectTrue("no principal point", validate(uncentered) == Error::OffsetNotFinite);
    expect("vertical", verticalFieldOfView(Degrees{120}, atRunTime<double>(3)).degrees(), 60);
    expect("horizontal", horizontalFieldOfView(Degrees{60}, atRunTime<double>(3)).degrees(), 120);

    const auto p = perspective<T>({Degrees{90}, 1, two, 10});
    expect("jitter", jittered(p, Size(1, 0), Size(8, 8), vulkan)[2][0], -0.25);
    expect("crop", cropped(p, Size(0), Size(2), Size(8), vulkan)[0][0], 4);
    // Near 5 and far 10 make the offset -nf / (f - n) = -10.
    expect("oblique", withObliqueNearPlane(p, glm::vec<4, T>(0, 0, -1, -5), vulkan)[3][2], -10);
    expect("rotation", preRotated(p, SurfaceRotation::Rotate90, vulkan)[0][1], 1);
    expect("conversion", converted(p, vulkan, openGL)[3][2], -5);
    expect("decompose", decompose(p, vulkan)->farPlane, 10);
    expect("again", decompose(p, vulkan)->matrix()[3][2], -2.5);
}

template <class T>
void shadows() {
    using Vec = glm::vec<3, T>;
    expect("texture", textureFromClip<T>(openGL, PixelOrigin::TopLeft)[1][1], -0.5);
    expect("split", cascadeSplit(2, 4, atRunTime<T>(1), 81), 25);
    // The slice's longest diagonal is that of a box of 2 by 2 by 1.
    const BasicCascadeOptions<T> options{Vec(0, -1, 0), 0, atRunTime<T>(1), 1004, 0};
    const auto ortho = orthographic<T>(BasicOrthographicOptions<T>{});
    expect("cascade", cascadeCamera(ortho, glm::mat<4, 4, T>(1), vulkan, options).texelSize, 0.003,
           8);
    const BasicCubeOptions<T> cube{Vec(atRunTime<T>(7), 0, 0)};
    expect("cube", cubeFaceCamera(CubeFace::PositiveX, PixelOrigin::TopLeft, cube).view[3].z, 7);
    expectTrue("no reach", validate(BasicCascadeOptions<T>{Vec(0, -1, 0), 0, 1}) ==
                               Error::CasterReachOutOfRange);
    expectTrue("valid lights", validate(options) == Error::Ok && validate(cube) == Error::Ok);
}

// Returns whether a number prints as this word, since -ffast-math folds std::isnan and std::isinf.
bool printsAs(const char* word, double value) {
    char text[32];
    std::snprintf(text, sizeof text, "%g", value);
    return std::strstr(text, word) != nullptr;
}

// Tests valid input that fast math gets wrong unless frusta prevents it.
template <class T>
void reorderedArithmetic() {
    using Vec = glm::vec<3, T>;
    const glm::mat<4, 4, T> identity(1);
    const auto p = perspective<T>({Degrees{90}, 1, atRunTime<T>(2), infiniteFar});
    // 49 * (1 / 49) is less than 1.
    const auto volume = decompose(p * atRunTime<T>(49), vulkan);
    expectTrue("a factor", volume && volume->farPlane == infiniteFar &&
                               volume->applyPostViewCorrection == ApplyPostViewCorrection::Yes);

    // With this z row, depth = 1 + 2^-24 - 1 / distance, and no float holds that offset. So the
    // depth 1 - 2^-24 is at the distance 2^23.
    glm::mat<4, 4, T> deep = p;
    deep[2][2] = atRunTime<T>(-1 - 0x1p-23);
    deep[3][2] = -2;
    T values[9];
    for (T& value : values) {
        value = T(1 - 0x1p-24);
    }
    distancesFromDepths(values, 9, values, deep, openGL);
    expect("low bits", values[0], 0x1p23);

    for (T& value : values) {
        value = 1;
    }
    distancesFromDepths(values, 9, values, p, vulkan);
    expectTrue("sky", printsAs("inf", values[0]) && printsAs("inf", values[8]) &&
                          printsAs("inf", distanceFromDepth(1, p, vulkan)));
    expectTrue("no depth", printsAs("nan", depthFromDistance(-1, p, vulkan)));

    const Projector projector(p, identity, Viewport{0, 0, 64, 48}, vulkan);
    Vec points[] = {Vec(1, 2, 5), Vec(9, 9, 1), Vec(0)};
    const float noDistance = 0;
    projector.project(points, 1, points);
    projector.unproject(points + 1, 1, points + 1);
    projector.unprojectDistances(&noDistance, 1, 1, points + 2);
    for (const Vec& point : points) {
        expectTrue("no point", printsAs("nan", point.x) && printsAs("nan", point.z));
    }
}

// Tests valid input on which a careless division or comparison would trap.
template <class T>
void extremeInputs() {
    using Vec = glm::vec<3, T>;
    const glm::mat<4, 4, T> identity(1);
    const T largest = (std::numeric_limits<T>::max)();
    for (const Convention c : {vulkan, openGL, vulkan.reversedZ()}) {
        const auto p = perspective<T>(
            {Degrees{90}, atRunTime<T>(1), 2, infiniteFar, ApplyPostViewCorrection::Yes, c});
        const Projector projector(p, identity, Viewport{0, 0, 64, 48}, c);
        // A short batch is padded, the second point is at the eye, and the sky has no position.
        Vec points[] = {Vec(0, 0, -4), Vec(0), Vec(0, 0, 4)};
        projector.project(points, 3, points);
        expect("short batch", points[0].z, 0.5);
        points[1] = points[2] = Vec(1, 1, c.clearDepth());
        projector.unproject(points, 3, points);
        expect("short batch back", points[0].z, -4);
        const float depths[] = {0.5f, c.clearDepth(), 0.5f};
        projector.unprojectImage(depths, 3, 1, points);
        expect("beside the sky", points[2].z, -4);
        (void)depthResolution(-1, p, c, DepthFormat::Float32);
        (void)distanceFromDepth(c.clearDepth(), p, c);
        T skyDepths[9];
        for (T& value : skyDepths) {
            value = T(c.clearDepth());
        }
        skyDepths[1] = T(0.5);
        distancesFromDepths(skyDepths, 9, skyDepths, p, c);
        expect("linearized beside the sky", skyDepths[1], 4);

        const Frustum frustum(p, identity, c);
        expectTrue("largest shapes",
                   frustum.intersectsBox(Vec(-largest), Vec(largest)) &&
                       frustum.intersectsSphere(Vec(largest, largest, -largest), largest));
        expectTrue("largest shapes classified",
                   frustum.classifyBox(Vec(-largest), Vec(largest)) ==
                           FrustumContainment::Intersecting &&
                       frustum.classifySphere(Vec(largest, largest, -largest), largest) ==
                           FrustumContainment::Intersecting);
#if !defined(__FAST_MATH__) && !defined(_M_FP_FAST)
        const Vec unbounded(std::numeric_limits<T>::infinity());
        expectTrue("infinite shapes", frustum.intersectsBox(-unbounded, unbounded) &&
                                          frustum.intersectsSphere(Vec(0), unbounded.x) &&
                                          projector.boundsOfBox(-unbounded, unbounded) &&
                                          projector.boundsOfSphere(Vec(0), unbounded.x));
        expectTrue("infinite shapes classified",
                   frustum.classifyBox(-unbounded, unbounded) == FrustumContainment::Intersecting &&
                       frustum.classifySphere(Vec(0), unbounded.x) ==
                           FrustumContainment::Intersecting);
#endif
        expectTrue("infinite far plane", decompose(p, c)->farPlane == infiniteFar);
    }
    for (const double size : {1e-30, 1e30}) {
        const auto ortho = orthographic<T>({0, atRunTime<T>(size), 0, T(size), 0, T(size)});
        expect("inverse at any scale", inverseProjection(ortho)[0][0], size / 2);
        expectTrue("culling at any scale",
                   Frustum(ortho, identity, vulkan).intersectsSphere(Vec(0), 0));
    }
    expectTrue("empty screen", validate(BasicScreenOptions<T>{}) == Error::ScreenNotARectangle);
#if !defined(__FAST_MATH__) && !defined(_M_FP_FAST)
    // These options are finite, but their matrices would overflow.
    const T tiny = atRunTime<T>(std::numeric_limits<T>::denorm_min());
    for (const Error error : {validate<T>({Degrees{atRunTime<double>(1e-320)}, largest}),
                              validate(BasicOrthographicOptions<T>{0, tiny}),
                              validate(BasicLensOptions<T>{tiny, largest}),
                              validate(BasicIntrinsicsOptions<T>{tiny, tiny, largest, 0, 1, 1})}) {
        expectTrue("too extreme", error == Error::ResultOutOfRange);
    }
    expectTrue("huge angle", validate<T>({Radians{atRunTime<double>(1e308)}}) != Error::Ok);
#endif
}

template <class T>
void explanations() {
    const std::string text = explain(perspective<T>({Degrees{90}, atRunTime<T>(1), 2, 10}), metal);
    expectTrue("explain", text.find("upside down") != std::string::npos &&
                              text.find("at 2 and the far plane at 10.") != std::string::npos);
    const auto ortho = orthographic<T>({0, 8, 0, 6, atRunTime<T>(0), 1});
    expectTrue("an orthographic near plane at 0",
               explain(ortho, vulkan).find("lies at 0 ") != std::string::npos);
}

} // namespace

#if defined(AS_SECOND_FILE)

// This build is linked with another build of the same file, and runs before that one's main().
[[maybe_unused]] const bool isRight = [] {
    queries<float>();
    extremeInputs<float>();
    reorderedArithmetic<float>();
    reorderedArithmetic<double>();
    if (failures != 0) {
        std::abort();
    }
    return true;
}();

#else

int main() {
#if defined(WITH_TRAPS)
    enableTraps();
#endif
    const int before = allocations;
    builders<float>();
    builders<double>();
    queries<float>();
    queries<double>();
    camerasAndAdjustments<float>();
    camerasAndAdjustments<double>();
    shadows<float>();
    shadows<double>();
    extremeInputs<float>();
    extremeInputs<double>();
    reorderedArithmetic<float>();
    reorderedArithmetic<double>();
    expectTrue("no allocation", allocations == before);
    explanations<float>();
    explanations<double>();
    expectTrue("only explain() allocates", allocations > before);
#if defined(WITH_TRAPS)
    expectTrue("traps are still on", areTrapsEnabled());
#endif
    return failures;
}

#endif
