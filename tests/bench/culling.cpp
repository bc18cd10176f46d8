// 65,536 shapes in random order, a quarter of them visible. Each job lists the visible ones.

#include "inputs.hpp"

#include <frusta/frustum.hpp>

#include <glm/ext/matrix_transform.hpp>

#include <map>
#include <vector>

namespace {

using bench::uniform;

struct Scene {
    frusta::Frustum<> frustum{
        frusta::perspective({frusta::Degrees{60}, 16.0f / 9, 0.1f, 100}),
        glm::lookAt(glm::vec3(3, 2, 1), glm::vec3(40, 10, -70), glm::vec3(0, 1, 0)),
        frusta::vulkan};
    alignas(16) std::array<glm::vec4, 6> planes = frustum.planes();
    std::vector<glm::vec4> spheres;
    std::vector<glm::vec3> lows, highs;
    std::vector<std::array<glm::vec3, 2>> boxes; // As cglm takes them.

    explicit Scene(std::size_t count) {
        std::bernoulli_distribution isVisible(0.25);
        std::mt19937 engine(2);
        while (spheres.size() < count) {
            const bool wanted = isVisible(engine);
            glm::vec3 center(0);
            do {
                center = {uniform(-120, 120), uniform(-120, 120), uniform(-120, 120)};
            } while (frustum.contains(center) != wanted);
            const glm::vec3 half(uniform(0.1f, 1), uniform(0.1f, 1), uniform(0.1f, 1));
            spheres.emplace_back(center, half.x);
            lows.push_back(center - half);
            highs.push_back(center + half);
            boxes.push_back({center - half, center + half});
        }
    }
};

// Times `list`, for each shape.
template <class List>
void overScene(benchmark::State& state, List list) {
    const auto count = std::size_t(state.range(0));
    static std::map<std::size_t, Scene> scenes; // Making one takes far longer than culling it.
    Scene& scene = scenes.try_emplace(count, count).first->second;
    std::vector<std::uint32_t> indices(count);
    benchmark::DoNotOptimize(&scene);
    while (state.KeepRunningBatch(benchmark::IterationCount(count))) {
        benchmark::DoNotOptimize(list(scene, count, indices.data()));
        benchmark::ClobberMemory();
    }
}

template <class Test>
void oneByOne(benchmark::State& state, Test test) {
    overScene(state, [&](Scene& scene, std::size_t count, std::uint32_t* indices) {
        std::size_t kept = 0;
        for (std::size_t i = 0; i < count; ++i) {
            indices[kept] = std::uint32_t(i);
            kept += test(scene, i) ? 1U : 0U;
        }
        return kept;
    });
}

void box_cglm(benchmark::State& state) {
    oneByOne(state, [](Scene& s, std::size_t i) {
        return glm_aabb_frustum(reinterpret_cast<vec3*>(&s.boxes[i]),
                                reinterpret_cast<vec4*>(&s.planes));
    });
}

void box_single(benchmark::State& state) {
    oneByOne(state, [](Scene& s, std::size_t i) {
        return s.frustum.intersectsBox(s.boxes[i][0], s.boxes[i][1]);
    });
}

void box_batch(benchmark::State& state) {
    overScene(state, [](Scene& s, std::size_t count, std::uint32_t* indices) {
        return s.frustum.visibleBoxes(s.lows.data(), s.highs.data(), count, indices);
    });
}

void sphere_loop(benchmark::State& state) {
    oneByOne(state, [](Scene& s, std::size_t i) {
        for (const glm::vec4& plane : s.planes) {
            if (glm::dot(glm::vec3(plane), glm::vec3(s.spheres[i])) + plane.w < -s.spheres[i].w) {
                return false;
            }
        }
        return true;
    });
}

void sphere_single(benchmark::State& state) {
    oneByOne(state, [](Scene& s, std::size_t i) {
        return s.frustum.intersectsSphere(s.spheres[i], s.spheres[i].w);
    });
}

void sphere_batch(benchmark::State& state) {
    overScene(state, [](Scene& s, std::size_t count, std::uint32_t* indices) {
        return s.frustum.visibleSpheres(s.spheres.data(), count, indices);
    });
}

} // namespace

BENCHMARK(box_cglm)->Arg(65536);
BENCHMARK(box_single)->Arg(65536);
BENCHMARK(box_batch)->Arg(65536)->Arg(655360);
BENCHMARK(sphere_loop)->Arg(65536);
BENCHMARK(sphere_single)->Arg(65536);
BENCHMARK(sphere_batch)->Arg(65536)->Arg(655360);
