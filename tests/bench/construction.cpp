// Times the construction of a Frustum and of a Projector, against the plain extraction of six
// planes.

#include "inputs.hpp"

#include <frusta/frustum.hpp>
#include <frusta/projector.hpp>

#include <glm/ext/matrix_transform.hpp>

namespace {

using bench::uniform;

struct Camera {
    glm::mat4 projection, view, clipFromWorld;
};

Camera anyCamera() {
    const glm::mat4 projection = frusta::perspective(
        {frusta::Degrees{uniform(30, 90)}, uniform(1, 2), uniform(0.1f, 1), uniform(100, 1000)});
    const glm::vec3 eye{uniform(-50, 50), uniform(1, 10), uniform(1, 50)};
    const glm::mat4 view = glm::lookAt(eye, glm::vec3(0), glm::vec3(0, 1, 0));
    return {projection, view, projection * view};
}

// Gribb and Hartmann's extraction in float, with no checks and no rounding margin.
void construct_loop(benchmark::State& state) {
    bench::overInputs(state, anyCamera, [](const Camera& camera) {
        const glm::mat4 rows = glm::transpose(camera.projection * camera.view);
        std::array<glm::vec4, 6> planes{rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1],
                                        rows[3] - rows[1], rows[2],           rows[3] - rows[2]};
        for (glm::vec4& plane : planes) {
            plane /= glm::length(glm::vec3(plane));
        }
        return planes;
    });
}

void construct_frustum(benchmark::State& state) {
    bench::overInputs(state, anyCamera, [](const Camera& camera) {
        return frusta::Frustum(camera.projection, camera.view, frusta::vulkan);
    });
}

void construct_product(benchmark::State& state) {
    bench::overInputs(state, anyCamera, [](const Camera& camera) {
        return frusta::Frustum(camera.clipFromWorld, glm::mat4(1), frusta::vulkan);
    });
}

void construct_projector(benchmark::State& state) {
    bench::overInputs(state, anyCamera, [](const Camera& camera) {
        return frusta::Projector(camera.projection, camera.view, {.width = 1920, .height = 1080},
                                 frusta::vulkan);
    });
}

} // namespace

BENCHMARK(construct_loop);
BENCHMARK(construct_frustum);
BENCHMARK(construct_product);
BENCHMARK(construct_projector);
