// Times matrix inversion, projection and unprojection against glm, cglm and memcpy.
#include "inputs.hpp"

#include <frusta/inverse.hpp>
#include <frusta/projector.hpp>

#include <cglm/cglm.h>
#include <cglm/clipspace/project_zo.h>
#include <glm/ext/matrix_transform.hpp>

#include <cstring>
#include <vector>

namespace {

using bench::CglmMatrix;
using bench::forCglm;
using bench::uniform;

glm::mat4 anyProjection() {
    return frusta::perspective({uniform(-2, -0.1f), uniform(0.1f, 2), uniform(-2, -0.1f),
                                uniform(0.1f, 2), uniform(0.5f, 1), uniform(100, 10000)});
}

void inverse_frusta(benchmark::State& state) {
    bench::overInputs(state, anyProjection,
                      [](const glm::mat4& m) { return frusta::inverseProjection(m); });
}

void inverse_glm(benchmark::State& state) {
    bench::overInputs(state, anyProjection, [](const glm::mat4& m) { return glm::inverse(m); });
}

void inverse_cglm(benchmark::State& state) {
    bench::overInputs(
        state, [] { return forCglm(anyProjection()); },
        [](CglmMatrix m) {
            CglmMatrix inverse;
            glm_mat4_inv(m.value, inverse.value);
            return inverse;
        });
}

struct Camera {
    glm::mat4 projection = anyProjection();
    glm::mat4 view = glm::lookAt(glm::vec3(uniform(1, 2), 3, 40), glm::vec3(0), glm::vec3(0, 1, 0));
    glm::vec4 viewport{0, 0, 1920, 1080};

    [[nodiscard]] frusta::Projector<> projector() const {
        return {projection, view, {.width = viewport.z, .height = viewport.w}, frusta::vulkan};
    }

    [[nodiscard]] glm::mat4 pixelFromWorld() const {
        const glm::vec3 halfSize(viewport.z / 2, viewport.w / 2, 1);
        const glm::mat4 centered = glm::translate(glm::mat4(1), {halfSize.x, halfSize.y, 0});
        return glm::scale(centered, halfSize) * projection * view;
    }
};

using Points = std::vector<glm::vec3>;

// This is the loop that one would write with glm. glm::projectZO and glm::unProjectZO would form
// their matrices again for each point.
void transformAll(glm::mat4 matrix, const Points& in, Points& out) {
    for (std::size_t i = 0; i < in.size(); ++i) {
        const glm::vec4 point = matrix * glm::vec4(in[i], 1);
        out[i] = glm::vec3(point) / point.w;
    }
}

// Times `map`, including its setup, over 65,536 random points between `low` and `high`.
template <class Map>
void overPoints(benchmark::State& state, glm::vec3 low, glm::vec3 high, Map map) {
    Camera camera;
    Points in(65536);
    Points out(in.size());
    for (glm::vec3& point : in) {
        point = {uniform(low.x, high.x), uniform(low.y, high.y), uniform(low.z, high.z)};
    }
    benchmark::DoNotOptimize(&camera);
    while (state.KeepRunningBatch(benchmark::IterationCount(in.size()))) {
        // A local copy lets the compiler hoist glm's and cglm's matrix work out of their loops.
        map(Camera(camera), in, out);
        benchmark::DoNotOptimize(out.data());
    }
}
template <class Map>
void overWorld(benchmark::State& state, Map map) {
    overPoints(state, glm::vec3(-20), glm::vec3(20), map);
}
template <class Map>
void overPixels(benchmark::State& state, Map map) {
    overPoints(state, glm::vec3(0), glm::vec3(1920, 1080, 1), map);
}

void project_frusta(benchmark::State& state) {
    overWorld(state, [](Camera c, Points& in, Points& out) {
        c.projector().project(in.data(), in.size(), out.data());
    });
}

void project_glm(benchmark::State& state) {
    overWorld(state,
              [](Camera c, Points& in, Points& out) { transformAll(c.pixelFromWorld(), in, out); });
}

void project_cglm(benchmark::State& state) {
    overWorld(state, [](Camera c, Points& in, Points& out) {
        CglmMatrix product = forCglm(c.projection * c.view);
        for (std::size_t i = 0; i < in.size(); ++i) {
            glm_project_zo(&in[i].x, product.value, &c.viewport.x, &out[i].x);
        }
    });
}

void unproject_frusta(benchmark::State& state) {
    overPixels(state, [](Camera c, Points& in, Points& out) {
        c.projector().unproject(in.data(), in.size(), out.data());
    });
}

void unproject_glm(benchmark::State& state) {
    overPixels(state, [](Camera c, Points& in, Points& out) {
        transformAll(glm::inverse(c.pixelFromWorld()), in, out);
    });
}

void unproject_cglm(benchmark::State& state) {
    overPixels(state, [](Camera c, Points& in, Points& out) {
        CglmMatrix inverse = forCglm(glm::inverse(c.projection * c.view));
        for (std::size_t i = 0; i < in.size(); ++i) {
            glm_unprojecti_zo(&in[i].x, inverse.value, &c.viewport.x, &out[i].x);
        }
    });
}

template <class Map>
void overImage(benchmark::State& state, Map map) {
    const auto width = std::size_t(state.range(0));
    const auto height = std::size_t(state.range(1));
    std::vector<float> depths(width * height);
    for (float& depth : depths) {
        depth = uniform(0, 1);
    }
    Points out(depths.size());
    const Camera camera;
    while (state.KeepRunning()) {
        map(camera.projector(), depths.data(), width, height, out.data());
        benchmark::DoNotOptimize(out.data());
    }
}

void image_frusta(benchmark::State& state) {
    overImage(state,
              [](const auto& projector, auto... image) { projector.unprojectImage(image...); });
}

void image_distances(benchmark::State& state) {
    overImage(state,
              [](const auto& projector, auto... image) { projector.unprojectDistances(image...); });
}

// A baseline with equal memory traffic. Per pixel, unprojectImage reads 4 bytes and writes 12, and
// this reads 8 and writes 8.
void image_memcpy(benchmark::State& state) {
    const std::vector<char> in(std::size_t(state.range(0) * state.range(1)) * 8, 1);
    std::vector<char> out(in.size());
    while (state.KeepRunning()) {
        std::memcpy(out.data(), in.data(), in.size());
        benchmark::DoNotOptimize(out.data());
    }
}

} // namespace

BENCHMARK(inverse_frusta);
BENCHMARK(inverse_glm);
BENCHMARK(inverse_cglm);
BENCHMARK(project_frusta);
BENCHMARK(project_glm);
BENCHMARK(project_cglm);
BENCHMARK(unproject_frusta);
BENCHMARK(unproject_glm);
BENCHMARK(unproject_cglm);
BENCHMARK(image_frusta)->Args({1920, 1080})->Args({6072, 3415});
BENCHMARK(image_distances)->Args({1920, 1080})->Args({6072, 3415});
BENCHMARK(image_memcpy)->Args({1920, 1080})->Args({6072, 3415});
