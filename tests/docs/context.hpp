// The variables that the manual's C++ blocks assume. A block runs in a method of a class that
// derives from Context, where it finds them by name.
#pragma once

#undef NDEBUG // The blocks assert their results.

#include <frusta/projector.hpp>

#include <algorithm>
#include <bitset>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

namespace docs {

struct Context {
    std::string api{};
    frusta::Convention convention{};
    bool isOpenGL = false; // For the tests' expected values. A block uses convention.firstRow.
    float width = 2560, height = 1440;
    glm::mat4 projection = frusta::perspective({frusta::Degrees{45}, width / height, 0.1f, 100,
                                                frusta::ApplyPostViewCorrection::Yes, convention});
    // This looks at the origin from (0, 1.4, 4.8). Calling glm::lookAt would bring in its header,
    // which a page must include for itself.
    glm::mat4 view{{1, 0, 0, 0}, {0, 0.96f, 0.28f, 0}, {0, -0.28f, 0.96f, 0}, {0, 0, -5, 1}};

    glm::vec2 targetSize{width, height};
    frusta::Viewport viewport{0, 0, width, height};
    struct {
        glm::mat4 projection, view;
    } uniforms{projection, view};

    // For picking and the editor. As on a high-DPI display, the cursor's units are two pixels.
    glm::vec2 windowSize = targetSize / 2.0f, cursorInWindow = windowSize / 2.0f;
    glm::vec2 imageSize = windowSize, cursor = cursorInWindow;
    glm::vec2 dragStart{500, 300};
    glm::mat4 viewAtDragStart = view;
    glm::vec3 low{-1, -1, -1}, high{1, 1, 1};
    struct Object {
        glm::vec3 low, high;
        glm::mat4 worldFromModel;
    };
    std::vector<Object> objects{{low, high, glm::mat4(1)}};
    float orbitDistance = 5;
    frusta::PerspectiveOptions cameraLens{frusta::Degrees{50}, width / height, 0.1f, 1000};

    // For shadows and TAA.
    glm::vec3 sceneLow = low, sceneHigh = high;
    std::uint32_t frame = 0;
    glm::mat4 previousProjection = projection, previousView = view;
    glm::mat4 model{1}, previousModel{1};

    // A test that draws replaces these with its renderer's.
    void* mappedUniformBuffer = scratch;
    void* mappedSunBuffer = scratch;
    void* mappedFogBuffer = scratch;
    void* mappedDeferredBuffer = scratch;
    void* mappedReprojectionBuffer = scratch;
    void* mappedObjectBuffer = scratch;
    std::function<void(int, const glm::mat4&, const glm::mat4&)> drawShadowLayer = [](auto...) {};
    std::function<void(int, const glm::mat4&, const glm::mat4&, bool)> drawCubeFace = [](auto...) {
    };
    std::function<std::optional<std::size_t>(const glm::mat4&, const glm::mat4&)> drawObjectIds =
        [](auto...) { return std::nullopt; };

    static inline char scratch[512];
};

/// Returns a context for each row of the table in docs/conventions.md, in both depth orders.
inline std::vector<Context> everyApi() {
    const Context rows[] = {
        {"Vulkan", frusta::vulkan},
        {"Vulkan, flipped viewport", frusta::vulkan.yUp()},
        {"OpenGL", frusta::openGL, true},
        {"OpenGL, clip control", frusta::openGL.zeroToOne(), true},
        {"Direct3D", frusta::direct3D},
        {"WebGPU", frusta::webGPU},
        {"Metal", frusta::metal},
    };
    std::vector<Context> all;
    for (const Context& row : rows) {
        all.push_back(row);
        all.push_back({row.api + ", reverse-Z", row.convention.reversedZ(), row.isOpenGL});
    }
    return all;
}

// Whether a class can be constructed from the parameters of a function type. The reference's
// constructors are checked with this, because a constructor has no address.
template <class Class, class Signature>
inline constexpr bool hasConstructor = false;
template <class Class, class... Parameters>
inline constexpr bool hasConstructor<Class, void(Parameters...)> =
    std::is_constructible_v<Class, Parameters...>;

} // namespace docs

// These macros of <windows.h> break code that is not written for them. The library and the
// standard headers are included first, because those need not survive them.
#ifdef WITH_WINDOWS_MACROS
#include <frusta/frusta.hpp>
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define near
#define far
#endif
