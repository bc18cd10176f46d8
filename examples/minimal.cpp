// The README's first call as a whole program. It fills a uniform buffer with a projection and a
// view, and prints where a point lands. It needs no graphics API.

#include <frusta/projection.hpp>

#include <glm/ext/matrix_transform.hpp> // For glm::lookAt.

#include <cstddef>
#include <cstdio>
#include <cstring>

// This has the fields of the shader's uniform block, in the same order.
struct Uniforms {
    alignas(16) glm::mat4 projection;
    alignas(16) glm::mat4 view;
};

int main() {
    Uniforms uniforms{};
    uniforms.projection = frusta::perspective({
        .verticalFieldOfView = frusta::Degrees{60},
        .aspectRatio = 16.0f / 9.0f,
        .nearPlane = 0.1f,
        .farPlane = 100.0f,
        .convention = frusta::vulkan, // Or frusta::openGL, direct3D, metal or webGPU.
    });
    const glm::vec3 eye(0, 0, 4), target(0, 0, 0), up(0, 1, 0);
    uniforms.view = glm::lookAt(eye, target, up);

    // In a renderer, this memory comes from a call such as vkMapMemory.
    std::byte mappedUniformBuffer[sizeof uniforms];
    std::memcpy(mappedUniformBuffer, &uniforms, sizeof uniforms);

    // The GPU does the rest. A vertex shader reads the buffer and transforms each point to clip
    // space, and the division by w gives normalized device coordinates (NDC).
    Uniforms inShader{};
    std::memcpy(&inShader, mappedUniformBuffer, sizeof inShader);
    const glm::vec4 clip = inShader.projection * inShader.view * glm::vec4(2, 1, 0, 1);
    const glm::vec4 ndc = clip / clip.w;

    // The point is right of the target and above it. Vulkan's y points down, so y is negative.
    std::printf("x = %.3f, y = %.3f, depth = %.3f\n", ndc.x, ndc.y, ndc.z);
}
