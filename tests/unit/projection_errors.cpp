// Tests that the builders in projection.hpp reject invalid options, and say which rule failed.
#include "support/rules.hpp"

using namespace frusta;
using namespace test;

namespace {

template <class Options>
void checkEdgeRules() {
    for (const float bad : {notANumber, infinity, -infinity}) {
        const std::string value = isNaN(bad) ? "nan" : bad > 0 ? "inf" : "-inf";
        checkRule(Options{.left = bad}, Error::EdgeNotFinite, "left = " + value);
        checkRule(Options{.right = bad}, Error::EdgeNotFinite, "right = " + value);
        checkRule(Options{.bottom = bad}, Error::EdgeNotFinite, "bottom = " + value);
        checkRule(Options{.top = bad}, Error::EdgeNotFinite, "top = " + value);
    }
    checkRule(Options{.left = 3, .right = 3}, Error::LeftEqualsRight, "left = right = 3");
    checkRule(Options{.bottom = -2, .top = -2}, Error::BottomEqualsTop, "bottom = top = -2");
}

template <class Options>
void checkPlaneRules() {
    checkRule(Options{.nearPlane = notANumber}, Error::NearPlaneNotFinite, "nearPlane = nan");
    checkRule(Options{.nearPlane = infinity}, Error::NearPlaneNotFinite, "nearPlane = inf");
    checkRule(Options{.nearPlane = -infinity}, Error::NearPlaneNotFinite, "nearPlane = -inf");
    checkRule(Options{.farPlane = notANumber}, Error::FarPlaneNotANumber, "farPlane = nan");
    checkRule(Options{.farPlane = -infinity}, Error::FarPlaneNotBeyondNear, "farPlane = -inf");
    checkRule(Options{.nearPlane = 5, .farPlane = 5}, Error::FarPlaneNotBeyondNear, "farPlane = 5");
    checkRule(Options{.nearPlane = 100, .farPlane = 1}, Error::FarPlaneNotBeyondNear,
              "reversedZ()");
}

} // namespace

TEST_CASE("an error message names the function, the field, the rule and the value") {
    checkRule(AsymmetricPerspectiveOptions{.bottom = 1}, Error::BottomEqualsTop,
              "frusta::perspective: bottom and top must differ; got bottom = top = 1");
    checkRule(OrthographicOptions{.left = 1}, Error::LeftEqualsRight,
              "frusta::orthographic: left and right must differ; got left = right = 1");
    STATIC_REQUIRE(std::is_base_of_v<std::exception, InvalidArgument>);
    STATIC_REQUIRE(noexcept(validate(PerspectiveOptions{})));
}

TEMPLATE_TEST_CASE("a field of view must lie strictly between 0 and 180 degrees", "", float,
                   double) {
    using Options = BasicPerspectiveOptions<TestType>;
    constexpr Error error = Error::VerticalFieldOfViewOutOfRange;
    for (const double bad :
         {0.0, -30.0, 180.0, 400.0, -400.0, double(infinity), double(notANumber)}) {
        checkRule(Options{Degrees{bad}}, error, "verticalFieldOfView = ");
    }
    checkRule(Options{Radians{std::acos(-1.0)}}, error, "= 180 degrees");
    checkRule(Options{Radians{60}}, error, "= 60 radians");
    CHECK(contains(message(error), "degrees given as radians?"));
    CHECK(validate(Options{Degrees{179.999999}}) == Error::Ok);
    CHECK(validate(Options{Degrees{1e-20}}) == Error::Ok);
}

TEMPLATE_TEST_CASE(
    "a minimized window's aspect ratio is rejected, and the message names aspectRatio", "", float,
    double) {
    for (const float bad : {notANumber, infinity, 0.0f, -1.5f}) { // 0 / 0, 800 / 0, 0 / 600
        checkRule(BasicPerspectiveOptions<TestType>{.aspectRatio = bad},
                  Error::AspectRatioOutOfRange, "got aspectRatio = ");
    }
    CHECK(contains(message(Error::AspectRatioOutOfRange), "aspectRatio"));
    CHECK(contains(message(Error::AspectRatioOutOfRange), "minimized window?"));
}

TEMPLATE_TEST_CASE("edges must be finite, and opposite edges must differ", "", float, double) {
    checkEdgeRules<BasicAsymmetricPerspectiveOptions<TestType>>();
    checkEdgeRules<BasicOrthographicOptions<TestType>>();
}

TEMPLATE_TEST_CASE("the near plane must be finite, and the far plane must lie beyond it", "", float,
                   double) {
    checkPlaneRules<BasicPerspectiveOptions<TestType>>();
    checkPlaneRules<BasicAsymmetricPerspectiveOptions<TestType>>();
    checkPlaneRules<BasicOrthographicOptions<TestType>>();
}

TEST_CASE("a far plane of 0, as a glTF loader gives for none, is pointed to infiniteFar") {
    checkRule(PerspectiveOptions{.farPlane = 0}, Error::FarPlaneNotBeyondNear, "use infiniteFar");
}

TEST_CASE("planes that are given as z coordinates are said to be distances") {
    checkRule(OrthographicOptions{.nearPlane = -1, .farPlane = -10}, Error::FarPlaneNotBeyondNear,
              "distances in front of the eye");
    checkRule(PerspectiveOptions{.nearPlane = -1, .farPlane = -10}, Error::NearPlaneNotPositive,
              "a distance in front of the eye");
}

TEST_CASE("an infinite near plane, as for reverse-Z, is pointed to reversedZ() and infiniteFar") {
    for (const char* advice : {"reversedZ()", "infiniteFar"}) {
        checkRule(PerspectiveOptions{.nearPlane = infinity, .farPlane = 0.1f},
                  Error::NearPlaneNotFinite, advice);
        checkRule(PerspectiveOptions{.nearPlane = infiniteFar, .farPlane = 0.1f},
                  Error::FarPlaneNotBeyondNear, advice);
    }
}

TEST_CASE("a near plane of 0 gets advice that does not lead to a tiny one") {
    checkRule(PerspectiveOptions{.nearPlane = 0}, Error::NearPlaneNotPositive,
              "as large as the scene allows, such as 0.1); got nearPlane = 0");
}

TEST_CASE("only orthographic allows nearPlane <= 0, and only perspective an infinite far plane") {
    for (const float n : {0.0f, -1.0f}) {
        checkRule(PerspectiveOptions{.nearPlane = n}, Error::NearPlaneNotPositive, "nearPlane = ");
        checkRule(AsymmetricPerspectiveOptions{.nearPlane = n}, Error::NearPlaneNotPositive,
                  "nearPlane = ");
        CHECK(validate(OrthographicOptions{.nearPlane = n}) == Error::Ok);
    }
    for (const float f : {infiniteFar, infinity}) {
        checkRule(OrthographicOptions{.farPlane = f}, Error::OrthographicFarPlaneInfinite,
                  "farPlane = ");
        checkRule(BasicOrthographicOptions<double>{.farPlane = f},
                  Error::OrthographicFarPlaneInfinite, "farPlane = ");
    }
}

TEST_CASE("a matrix that would overflow or underflow its scalar type is rejected") {
    constexpr Error error = Error::ResultOutOfRange;
    checkRule(PerspectiveOptions{Degrees{1e-40}}, error, "verticalFieldOfView = 1e-40");
    checkRule(PerspectiveOptions{.nearPlane = 3e38f, .farPlane = 3.1e38f}, error, "= 3e+38");
    checkRule(AsymmetricPerspectiveOptions{-1e30f, 1e30f, -1, 1, 1e-20f}, error, "left = -1e+30");
    if (runsNonFinite()) {
        checkRule(OrthographicOptions{.left = 0, .right = 0x1p-140f}, error, "right = 7.17");
    }
    checkRule(BasicAsymmetricPerspectiveOptions<double>{1e308, 1.7e308, -1, 1, 1e10, 1e11}, error,
              "left = 1e+308");
    // Depth from -1 to 1 takes the sum of the two planes, which overflows here.
    checkRule(BasicOrthographicOptions<double>{-1, 1, -1, 1, -1.7e308, -1.2e308, yes, openGL},
              error, "nearPlane = -1.7e+308");
    CHECK(validate<double>({Degrees{1e-40}}) == Error::Ok);
}

TEMPLATE_TEST_CASE(
    "random bits give a core builder a usable matrix or the error that validate reports", "", float,
    double) {
    using T = TestType;
    Random random;
    const auto any = [&] { return anyNumber<T>(random); };
    constexpr int rounds = 30000;
    std::array<int, 3> accepted{};
    for (int round = 0; round < rounds; ++round) {
        CAPTURE(round);
        const auto value = anyNumber<double>(random);
        const Angle angle = round % 2 == 0 ? Angle(Degrees{value}) : Angle(Radians{value});
        accepted[0] += int(checkUsableOrThrows(BasicPerspectiveOptions<T>{angle, any()}, random));
        accepted[1] += int(checkUsableOrThrows(
            BasicAsymmetricPerspectiveOptions<T>{any(), any(), any(), any()}, random));
        accepted[2] += int(
            checkUsableOrThrows(BasicOrthographicOptions<T>{any(), any(), any(), any()}, random));
    }
    for (const int count : accepted) {
        CHECK((count > rounds / 100 && count < rounds / 2));
    }
}
