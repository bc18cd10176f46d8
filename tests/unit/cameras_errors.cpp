// Tests that the builders in cameras.hpp reject invalid options, and say which field is wrong.
#include "support/real_cameras.hpp"
#include "support/rules.hpp"

using namespace frusta;
using namespace test;

namespace {

// Sets one field of valid options, and checks that the result is rejected with `error`.
template <class Options, class Field, class Value>
void checkRejected(Options options, Field Options::* field, Value value, Error error,
                   const std::string& given) {
    options.*field = Field(value);
    checkRule(options, error, given);
}

} // namespace

TEST_CASE("perspectiveFromAngles throws on an invalid field and names it") {
    using O = FieldOfViewOptions;
    checkRejected(O{}, &O::angleLeft, Degrees{-90}, Error::AngleOutOfRange, "angleLeft = -90");
    checkRejected(O{}, &O::angleRight, Radians{45}, Error::AngleOutOfRange, "angleRight = 2578");
    checkRejected(O{}, &O::angleUp, Radians{glm::radians(90.0)}, Error::AngleOutOfRange,
                  "angleUp = 90");
    checkRejected(O{}, &O::angleDown, Degrees{notANumber}, Error::AngleOutOfRange,
                  "angleDown = nan");
    checkRejected(O{}, &O::angleLeft, Degrees{45}, Error::LeftEqualsRight,
                  "angleLeft = angleRight = 45");
    checkRejected(O{}, &O::angleDown, Degrees{45}, Error::BottomEqualsTop,
                  "angleUp = angleDown = 45");
    checkRejected(O{}, &O::nearPlane, 0, Error::NearPlaneNotPositive,
                  "frusta::perspectiveFromAngles");
}

TEST_CASE("perspectiveFromIntrinsics throws on an invalid field and names it") {
    using O = IntrinsicsOptions;
    const O good = freiburg1<>;
    checkRejected(good, &O::fx, 0, Error::FocalLengthOutOfRange, "fx = 0");
    checkRejected(good, &O::fy, -500, Error::FocalLengthOutOfRange, "fy = -500");
    checkRejected(good, &O::cx, notANumber, Error::OffsetNotFinite, "cx = nan");
    checkRejected(good, &O::cy, infinity, Error::OffsetNotFinite, "cy = inf");
    checkRejected(good, &O::skew, infinity, Error::OffsetNotFinite, "skew = inf");
    checkRejected(good, &O::width, 0, Error::ImageSizeOutOfRange, "width = 0");
    checkRejected(good, &O::height, -480, Error::ImageSizeOutOfRange, "height = -480");
    checkRejected(good, &O::farPlane, 0.1f, Error::FarPlaneNotBeyondNear,
                  "frusta::perspectiveFromIntrinsics");
    checkRejected(O{1, 1, 0, 0, 1, 1}, &O::skew, 3e38f, Error::ResultOutOfRange, "skew = 3e+38");
}

TEMPLATE_TEST_CASE("cx and cy must each be set, and may lie on or outside the image's edge", "",
                   float, double) {
    using O = BasicIntrinsicsOptions<TestType>;
    for (const O& options : {O{.fx = 500, .fy = 500, .width = 640, .height = 480},
                             O{.fx = 500, .fy = 500, .cx = 320, .width = 640, .height = 480},
                             O{.fx = 500, .fy = 500, .cy = 240, .width = 640, .height = 480}}) {
        checkRule(options, Error::OffsetNotFinite, "cx and cy must be set (to the image's center");
        checkRule(options, Error::OffsetNotFinite,
                  "got an image of 640 by 480 that lacks cx or cy");
    }
    CHECK(validate(O{500, 500, 0, 0, 640, 480}) == Error::Ok);
    CHECK(validate(O{500, 500, -1, -1, 640, 480}) == Error::Ok);
}

TEST_CASE("perspectiveFromLens throws on an invalid field and names it") {
    using O = LensOptions;
    checkRejected(O{}, &O::focalLength, 0, Error::FocalLengthOutOfRange, "focalLength = 0");
    checkRejected(O{}, &O::sensorHeight, -24, Error::SensorHeightOutOfRange, "sensorHeight = -24");
    checkRejected(O{}, &O::aspectRatio, infinity, Error::AspectRatioOutOfRange,
                  "aspectRatio = inf");
    checkRejected(O{}, &O::shiftX, notANumber, Error::OffsetNotFinite, "shiftX = nan");
    checkRejected(O{}, &O::shiftY, infinity, Error::OffsetNotFinite, "shiftY = inf");
    checkRejected(O{}, &O::shiftY, 1e30f, Error::ResultOutOfRange, "frusta::perspectiveFromLens");
}

TEST_CASE("screenCamera throws on an invalid screen or eye and says why") {
    using O = ScreenOptions;
    using glm::vec3;
    const O good{{0, 0, 0}, {3, 0, 0}, {0, 2, 0}, {1, 1, 2}};
    checkRejected(good, &O::topLeft, vec3(0, notANumber, 0), Error::ScreenNotFinite,
                  "topLeft = 0, nan, 0");
    checkRejected(good, &O::eye, vec3(infinity, 1, 1), Error::ScreenNotFinite, "eye = inf, 1, 1");
    checkRejected(good, &O::bottomRight, vec3(0), Error::ScreenNotARectangle, "sides of 0 and 2");
    checkRejected(good, &O::topLeft, vec3(2, 2, 0), Error::ScreenNotARectangle,
                  "an angle of 45 degrees");
    checkRejected(good, &O::topLeft, vec3(-2, 0, 0), Error::ScreenNotARectangle,
                  "an angle of 180 degrees");
    checkRejected(good, &O::topLeft, vec3(0.004, 2, 0), Error::ScreenNotARectangle, "89.88");
    checkRejected(good, &O::eye, vec3(1, 1, 0), Error::EyeNotInFrontOfScreen, "an eye 0 behind");
    checkRejected(good, &O::eye, vec3(1, 1, -3), Error::EyeNotInFrontOfScreen, "an eye 3 behind");
    checkRejected(good, &O::convention, vulkan.leftHanded(), Error::EyeNotInFrontOfScreen,
                  "an eye 2 behind");
    checkRejected(good, &O::nearPlane, -1, Error::NearPlaneNotPositive, "frusta::screenCamera");
}

TEST_CASE("the field of view conversions reject an invalid angle or aspect ratio") {
    checkThrows(Error::HorizontalFieldOfViewOutOfRange, "90 radians",
                [] { (void)verticalFieldOfView(Radians{90}, 1); });
    checkThrows(Error::VerticalFieldOfViewOutOfRange, "0 degrees",
                [] { (void)horizontalFieldOfView(Degrees{0}, 1); });
    checkThrows(Error::AspectRatioOutOfRange, "aspectRatio = nan",
                [] { (void)verticalFieldOfView(Degrees{90}, notANumber); });
    checkThrows(Error::ResultOutOfRange, "aspectRatio = 1e+30",
                [] { (void)horizontalFieldOfView(Degrees{90}, 1e30); });
}

TEMPLATE_TEST_CASE(
    "random bits give a camera builder a usable matrix or the error that validate reports", "",
    float, double) {
    using T = TestType;
    Random random;
    const auto any = [&](int ordinary) {
        return random.bits() % 2 == 0 ? anyNumber<T>(random) : T(ordinary);
    };
    const auto checkBuilder = [&](auto make) {
        int accepted = 0;
        for (int round = 0; round < 10000; ++round) {
            accepted += int(checkUsableOrThrows(make(), random));
        }
        CHECK((accepted > 50 && accepted < 5000));
    };
    checkBuilder([&] {
        return BasicFieldOfViewOptions<T>{Degrees{any(0)}, Radians{any(1)}, Degrees{any(9)},
                                          Degrees{any(0)}};
    });
    checkBuilder([&] {
        return BasicIntrinsicsOptions<T>{any(5), any(5), any(3), any(2), any(6), any(4), any(0)};
    });
    checkBuilder([&] { return BasicLensOptions<T>{any(50), any(24), any(2), any(0), any(0)}; });
    checkBuilder([&] {
        return BasicScreenOptions<T>{
            {0, 0, any(0)}, {any(3), 0, 0}, {0, any(2), 0}, {any(1), any(1), any(2)}};
    });
}
