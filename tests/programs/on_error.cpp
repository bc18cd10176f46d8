// Tests FRUSTA_ON_ERROR with exceptions. no_exceptions.cpp tests it before an abort.

#include <functional>
#include <string>
#include <type_traits>
#include <vector>

namespace {

struct EngineError {};

std::vector<std::string> logged;
bool hookThrows = false;

// frusta's error path has a function and a parameter with these names. They must not hide ours.
void fail(const char* text) {
    logged.emplace_back(text);
    if (hookThrows) {
        throw EngineError{};
    }
}
void error(const char* text) {
    fail(text);
}

} // namespace

#define FRUSTA_ON_ERROR(failure)                                                                   \
    static_assert(std::is_same_v<decltype(failure), const ::frusta::InvalidArgument&>);            \
    hookThrows ? fail((failure).what()) : error((failure).what())

#include <frusta/frusta.hpp>

#include "support/builders.hpp"
#include "support/catch.hpp"
#include "support/main.hpp"

#include <cfenv>

TEST_CASE("the hook sees each header's error once, before it is thrown") {
    const glm::mat4 singular(0);
    const glm::mat4 identity(1);
    const frusta::Convention vulkan = frusta::vulkan;
    std::vector<std::function<void()>> mistakes{
        [] { (void)frusta::perspective({.aspectRatio = 0}); },
        [] { (void)frusta::orthographic<double>({.left = 2, .right = 2}); },
        [] { (void)frusta::perspectiveFromLens({.focalLength = 0}); },
        [] { (void)frusta::screenCamera({}); },
        [] { (void)frusta::cascadeSplit(5, 4, 1.0f, 10.0f); },
        [&] { (void)frusta::converted(singular, vulkan, frusta::openGL); },
        [&] { (void)frusta::inverseProjection(singular); },
        [&] { (void)frusta::depthCoefficients(singular, vulkan); },
        [&] { (void)frusta::Frustum(singular, identity, vulkan); },
        [&] { (void)frusta::Projector(identity, identity, frusta::Viewport{}, vulkan); },
    };
    const auto addMistake = [&](const char* /*name*/, auto options) {
        mistakes.emplace_back([=] { (void)test::build(test::withNoDepth(options)); });
    };
    test::forEachBuilder<float>(addMistake);
    test::forEachBuilder<double>(addMistake);
    hookThrows = false;
    for (const std::function<void()>& mistake : mistakes) {
        logged.clear();
        try {
            mistake();
            FAIL("nothing was thrown");
        } catch (const frusta::InvalidArgument& thrown) {
            CHECK(logged == std::vector<std::string>{thrown.what()});
        }
    }
}

TEST_CASE("the hook does not run for valid input, or for a question about invalid input") {
    hookThrows = false;
    logged.clear();
    constexpr frusta::PerspectiveOptions valid{.aspectRatio = 2};
    CHECK(frusta::perspective(valid)[2][3] == -1);
    CHECK(frusta::validate({.aspectRatio = 0}) == frusta::Error::AspectRatioOutOfRange);
    CHECK(!frusta::decompose(glm::mat4(0), frusta::vulkan));
    CHECK(!frusta::explain(glm::mat4(0), frusta::vulkan).empty());
    CHECK(logged.empty());
}

TEST_CASE("the hook may throw an exception of its own, and the FP environment is restored") {
    hookThrows = true;
    // Checking these options overflows while exceptions are masked, and that flag must not leak.
    frusta::BasicLensOptions<double> overflowing;
    overflowing.focalLength = 1e-300;
    overflowing.sensorHeight = 1e300;
    std::feclearexcept(FE_ALL_EXCEPT);
    CHECK_THROWS_AS(frusta::perspectiveFromLens(overflowing), EngineError);
#if defined(_MSC_VER) && !defined(_M_FP_STRICT)
    // MSVC supports the floating-point environment only under /fp:strict.
    test::reportNotRun("the check of the flags");
#else
    CHECK(std::fetestexcept(FE_OVERFLOW) == 0);
#endif
}
