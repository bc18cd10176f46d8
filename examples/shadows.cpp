// Draws the scene in sunlight with four cascaded shadow maps, which shaders/sunlit.frag samples.

#include "support/demo.hpp"
#include "support/scene.hpp"

#include <frusta/shadows.hpp>

#include <array>
#include <cstring>

namespace {

constexpr int cascadeCount = 4;
constexpr int resolution = 2048;
const glm::vec3 sunlight = glm::normalize(glm::vec3(0.3f, -0.55f, 0.78f));

// The uniform block of sunlit.frag.
struct Uniforms {
    gpu::Uniforms camera;
    std::array<glm::mat4, cascadeCount> textureFromWorld;
    glm::vec4 cascadeEnds;
    glm::vec4 texelSizes;
    glm::vec3 lightDirection;
    float tint;
};

void example(const demo::Flags& flags) {
    const frusta::Convention convention =
        flags.reversed ? frusta::vulkan.reversedZ() : frusta::vulkan;
    const glm::mat4 view = demo::view();
    const glm::mat4 projection = frusta::perspective({
        .verticalFieldOfView = frusta::Degrees{flags.fieldOfView},
        .aspectRatio = float(flags.width) / float(flags.height),
        .nearPlane = flags.nearPlane,
        .farPlane = flags.farPlane,
        .convention = convention,
    });

    const auto renderer = gpu::makeVulkanRenderer();
    renderer->makeDepthMap(
        {gpu::DepthMap::Shadows, glm::ivec2(resolution), cascadeCount, convention});
    const gpu::Mesh casters = demo::solids();
    Uniforms uniforms{{projection, view}, {}, {}, {}, sunlight, flags.tint ? 1.0f : 0.0f};

    // Shadows end at a distance of 80, where the haze hides the scene.
    const auto split = [&](int index) {
        return frusta::cascadeSplit(index, cascadeCount, flags.nearPlane, flags.nearPlane + 80,
                                    0.6);
    };
    for (int i = 0; i < cascadeCount; ++i) {
        const frusta::CascadeCamera sun = frusta::cascadeCamera(projection, view, convention,
                                                                {
                                                                    .lightDirection = sunlight,
                                                                    .fromDistance = split(i),
                                                                    .toDistance = split(i + 1),
                                                                    .resolution = resolution,
                                                                    .casterReach = 20,
                                                                });
        uniforms.textureFromWorld[std::size_t(i)] =
            frusta::textureFromClip(convention, convention.firstRow) * sun.projection * sun.view;
        uniforms.cascadeEnds[i] = split(i + 1);
        uniforms.texelSizes[i] = sun.texelSize;

        const gpu::Uniforms fromSun{sun.projection, sun.view};
        std::memcpy(renderer->uniformBuffer(), &fromSun, sizeof fromSun);
        renderer->drawDepthLayer(i, casters, false);
    }

    std::memcpy(renderer->uniformBuffer(), &uniforms, sizeof uniforms);
    demo::drawScene(*renderer, flags, convention, demo::Lighting::Sun);
}

} // namespace

int main(int argc, char** argv) {
    return demo::run(argc, argv, "shadows", example, demo::Lighting::Sun);
}
