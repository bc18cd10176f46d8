// Tests that validate() says of a camera's matrices exactly what Frustum and Projector do.

#include "support/rules.hpp"
#include "support/world.hpp"

#include <frusta/frusta.hpp>

#include <map>

using namespace frusta;
using namespace test;

namespace {

constexpr Viewport viewport{.width = 64, .height = 48};

// Checks both overloads against their constructors, and returns the Projector's error.
template <class P, class V, class Area>
Error agreedError(const P& p, const V& view, const Area& area, Convention c) {
    REQUIRE(validate(p, view, c) == errorOf([&] { return Frustum(p, view, c); }));
    const Error error = validate(p, view, area, c);
    REQUIRE(error == errorOf([&] { return Projector(p, view, area, c); }));
    return error;
}

} // namespace

TEMPLATE_TEST_CASE("validate accepts every sound camera, apart or as a product", "", float,
                   double) {
    Random random;
    const Mat<TestType> identity(1);
    for (const Camera& c : randomCameras(random)) {
        CAPTURE(c);
        const auto p = c.projection<TestType>();
        const auto view = anyView<TestType>(random, 100);
        CHECK(agreedError(p, view, viewport, c.convention) == Error::Ok);
        CHECK(agreedError(p * view, identity, viewport, c.convention) == Error::Ok);
        CHECK(agreedError(identity, p * view, viewport, c.convention) == Error::Ok);
    }
}

TEMPLATE_TEST_CASE("validate names the rule that a bad matrix or viewport breaks", "", float,
                   double) {
    using T = TestType;
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const auto p = c.projection<T>();
        const auto view = viewFrom<T>();
        const auto errorFor = [&](const Mat<T>& projection, const Mat<T>& eyeFromWorld,
                                  const Viewport& area = viewport) {
            return agreedError(projection, eyeFromWorld, area, c.convention);
        };
        CHECK(errorFor(Mat<T>(0), view) == Error::MatrixSingular);
        CHECK(errorFor(p, Mat<T>(0)) == Error::MatrixSingular);
        CHECK(errorFor(p, glm::scale(view, Vec3<T>(1, 0, 1))) == Error::MatrixSingular);
        CHECK(errorFor(p, view, {}) == Error::ViewportOutOfRange);
        CHECK(errorFor(p, view, {64, 0, -64, 48}) == Error::ViewportOutOfRange);
        CHECK(errorFor(p, view, {0, 48, 64, 0}) == Error::ViewportOutOfRange);
        CHECK(errorFor(p, view, {0, 48, 64, -48}) ==
              (c.convention.clipY == ClipY::Up ? Error::Ok : Error::ViewportOutOfRange));
        CHECK(errorFor(p, view, {0, 0, 64, 48, 1, 1}) == Error::ViewportDepthsOutOfRange);
        // Looking straight down, along the up vector, leaves no x axis.
        const volatile T zero = 0;
        const Mat<T> straightDown =
            glm::lookAt(Vec3<T>(zero, 5, zero), Vec3<T>(0), Vec3<T>(0, 1, 0));
        CHECK(errorFor(p, straightDown) == Error::MatrixNotFinite);
        CHECK(errorFor(p * straightDown, Mat<T>(1)) == Error::MatrixNotFinite);
    }
}

TEMPLATE_TEST_CASE("a perspective in the view's place, or a transposed view, is rejected", "",
                   float, double) {
    using T = TestType;
    Random random;
    for (const Camera& c : randomCameras(random)) {
        CAPTURE(c);
        const auto checkRejected = [&](const Mat<T>& p, const Mat<T>& view, const char* question) {
            constexpr Error error = Error::ViewNotAffine;
            const Convention v = c.convention;
            CHECK(agreedError(p, view, viewport, v) == error);
            checkThrows(error, question, [&] { (void)frustumCorners(p, view, v); });
            checkThrows(error, question, [&] { (void)frustumCorners(p, view, v, 3, 7); });
            checkThrows(error, question,
                        [&] { (void)cascadeCamera(p, view, v, {{0, -1, 0}, 3, 7, 2048, 0}); });
        };
        const Mat<T> p = c.projection<T>();
        for (const Mat<T>& view :
             {Mat<T>(lookingFrom({5, 0, 0})), anyView<T>(random, 1), anyView<T>(random, 1e4)}) {
            checkRejected(p, glm::transpose(view), "transposed?");
            if (c.isPerspective()) {
                checkRejected(view, p, "swapped?");
                checkRejected(p, p * view, "must be affine");
            }
        }
    }
}

TEST_CASE("a view that is affine but for rounding or a positive factor is accepted") {
    Random random;
    for (const Camera& c : randomCameras(random)) {
        CAPTURE(c);
        const glm::mat4 p = c.projection(), view = anyView<float>(random, 10);
        for (const glm::mat4& nearlyAffine :
             {3.0f * view, glm::inverse(glm::inverse(view)), glm::inverse(p) * (p * view)}) {
            CHECK(agreedError(p, nearlyAffine, viewport, c.convention) == Error::Ok);
        }
    }
}

TEST_CASE("validate takes mixed precision and any qualifier, and goes by the wider type") {
    const glm::mat4 p = Camera{}.projection();
    const glm::mat<4, 4, float, glm::packed_mediump> otherQualifier(p);
    CHECK(agreedError(otherQualifier, viewFrom<double>(), BasicViewport<double>{0, 0, 64, 48},
                      vulkan) == Error::Ok);
    CHECK(validate(p, viewFrom<float>(), {.width = 64, .height = 48}, vulkan) == Error::Ok);

    // This view puts the eye at x = -1e50, which only a double holds.
    glm::mat4 remote = glm::scale(glm::mat4(1), glm::vec3(1e-20f));
    remote[3].x = 1e30f;
    CHECK(agreedError(p, remote, viewport, vulkan) == Error::ResultOutOfRange);
    CHECK(agreedError(p, glm::dmat4(remote), viewport, vulkan) == Error::Ok);
    STATIC_REQUIRE(noexcept(validate(p, p, vulkan)) && noexcept(validate(p, p, viewport, vulkan)));
}

TEST_CASE("a view whose inverse overflows is out of range") {
    // This puts the eye at x = -1e600.
    glm::dmat4 view(1);
    view[0][0] = 1e-300;
    view[3][0] = 1e300;
    for (const Camera& c : allCameras()) {
        CHECK(validate(c.projection<double>(), view, c.convention) == Error::ResultOutOfRange);
        CHECK(agreedError(c.projection<double>(), view, viewport, c.convention) ==
              Error::ResultOutOfRange);
    }
}

TEMPLATE_TEST_CASE("random bits in a camera give the error that validate reports", "", float,
                   double) {
    using T = TestType;
    Random random;
    std::map<Error, int> counts;
    for (int sweep = 0; sweep < 40; ++sweep) {
        for (const Camera& c : allCameras()) {
            std::array matrices{c.projection<T>(),
                                sweep % 4 == 0 ? Mat<T>(1) : anyView<T>(random, 10)};
            for (std::uint64_t changes = random.bits() % 4; changes > 0; --changes) {
                Mat<T>& matrix = matrices.at(random.bits() % 2);
                auto& column = matrix[int(random.bits() % 4)];
                if (random.bits() % 2 == 0) {
                    column[int(random.bits() % 4)] = anyNumber<T>(random);
                } else {
                    column *= anyNumber<T>(random);
                }
            }
            const auto any = [&](int ordinary) {
                return random.bits() % 8 == 0 ? anyNumber<T>(random) : T(ordinary);
            };
            const BasicViewport<T> area{any(0), any(0), any(64), any(48), any(0), any(1)};
            CAPTURE(c, sweep);
            ++counts[agreedError(matrices[0], matrices[1], area, c.convention)];
        }
    }
    for (const Error error :
         {Error::Ok, Error::MatrixNotFinite, Error::MatrixSingular, Error::ResultOutOfRange,
          Error::ViewportOutOfRange, Error::ViewportDepthsOutOfRange, Error::ViewNotAffine}) {
        CAPTURE(message(error));
        CHECK(counts[error] > 5);
    }
}
