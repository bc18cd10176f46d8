// Tests that an error leaves the program's floating-point traps as they were: while the hook runs,
// and after the exception is caught. `run` also builds this for Microsoft's ABI, where a catch
// restores the control register as it was at the throw. Catch2 does not link there.

#include "allocation.hpp"
#include "traps.hpp"

#include <cstdio>
#include <new>

namespace {

struct EngineError {};

int failures = 0;
int hookCalls = 0;
bool doesHookThrow = false;

void expect(bool fact, const char* function, const char* complaint) {
    if (!fact) {
        std::printf("%s: %s\n", function, complaint);
        ++failures;
    }
}

void onError(const char* text) {
    expect(areTrapsEnabled(), text, "the hook ran with traps masked");
    ++hookCalls;
    if (doesHookThrow) {
        throw EngineError{};
    }
}

} // namespace

#define FRUSTA_ON_ERROR(failure) onError((failure).what())

#include <frusta/frusta.hpp>

#include "../support/builders.hpp"

using namespace frusta;

namespace {

template <class Exception, class Call>
void expectThrows(const char* function, Call call) {
    enableTraps();
    bool isCaught = false;
    try {
        (void)call();
    } catch (const Exception&) {
        isCaught = true;
    }
    expect(isCaught, function, "nothing was thrown");
    expect(areTrapsEnabled(), function, "traps stayed masked after the catch");
}

// Makes a mistake in each function that masks exceptions on its way to an error.
template <class Exception>
void makeEachMistake() {
    const auto mistake = [](const char* function, auto call) {
        hookCalls = 0;
        expectThrows<Exception>(function, call);
        expect(hookCalls == 1, function, "the hook did not run once");
    };
    const glm::mat4 identity(1), singular(0);
    test::forEachBuilder<float>([&](const char* name, auto options) {
        mistake(name, [&] { return test::build(test::withNoDepth(options)); });
    });
    // These break a rule about a camera's own fields, some by way of a division by 0.
    mistake("perspective", [] { return perspective({.aspectRatio = 0}); });
    mistake("asymmetric perspective", [] { return perspective({.left = 2, .right = 2}); });
    mistake("orthographic", [] { return orthographic({.left = 2, .right = 2}); });
    mistake("perspectiveFromAngles", [] { return perspectiveFromAngles({.nearPlane = 0}); });
    mistake("perspectiveFromIntrinsics", [] { return perspectiveFromIntrinsics({}); });
    mistake("perspectiveFromLens", [] { return perspectiveFromLens({.focalLength = 0}); });
    mistake("screenCamera", [] { return screenCamera({}); });
    mistake("cascadeCamera", [&] { return cascadeCamera(identity, identity, vulkan, {}); });
    mistake("cubeFaceCamera", [] {
        return cubeFaceCamera(CubeFace::PositiveX, PixelOrigin::TopLeft, {.nearPlane = 0});
    });
    mistake("Frustum", [&] { return Frustum(singular, identity, vulkan); });
    mistake("Projector", [&] { return Projector(singular, {0, 0, 64, 48}, vulkan); });
    mistake("converted", [&] { return converted(singular, vulkan, openGL); });
    mistake("depthCoefficients", [&] { return depthCoefficients(singular, vulkan); });
}

} // namespace

int main() {
    makeEachMistake<InvalidArgument>();
    doesHookThrow = true;
    makeEachMistake<EngineError>();

    isOutOfMemory = true;
    expectThrows<std::bad_alloc>("explain",
                                 [] { return explain(perspective({.aspectRatio = 2}), vulkan); });
    return failures;
}
