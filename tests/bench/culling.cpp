// Times frustum culling against cglm, a plain loop, and a branchless loop that writes a mask. Each
// job lists the visible ones of 65,536 shapes in random order, of which a quarter are visible.

#include "inputs.hpp"

#include <frusta/frustum.hpp>

#include <glm/ext/matrix_transform.hpp>

#include <cmath>
#include <cstdint>
#include <map>
#include <string>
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
    std::vector<glm::vec3> centers, halfSizes;   // As the mask loop takes them.
    std::vector<std::array<glm::vec3, 2>> boxes; // As cglm takes them.
    // The same boxes in model space, each with a matrix that rotates it about its center.
    std::vector<std::array<glm::vec3, 2>> modelBoxes;
    std::vector<glm::mat4> worldFromModels;
    std::vector<bench::CglmMatrix> cglmWorldFromModels;

    explicit Scene(std::size_t count) {
        while (spheres.size() < count) {
            const bool wanted = uniform(0, 1) < 0.25f;
            glm::vec3 center(0);
            do {
                center = {uniform(-120, 120), uniform(-120, 120), uniform(-120, 120)};
            } while (frustum.contains(center) != wanted);
            const glm::vec3 half{uniform(0.1f, 1), uniform(0.1f, 1), uniform(0.1f, 1)};
            spheres.emplace_back(center, half.x);
            lows.push_back(center - half);
            highs.push_back(center + half);
            centers.push_back(center);
            halfSizes.push_back(half);
            boxes.push_back({center - half, center + half});
            modelBoxes.push_back({-half, half});
            worldFromModels.push_back(
                glm::rotate(glm::translate(glm::mat4(1), center), uniform(0, 6.3f), half));
            cglmWorldFromModels.push_back(bench::forCglm(worldFromModels.back()));
        }
    }
};

// Times `list`, which lists the visible shapes, and reports the time per shape.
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

// The two ways to write the loop around a single test. Which one it is changes the ratios: a test
// with no branches gains less where the loop itself has one that cannot be predicted.
enum class Loop : std::uint8_t {
    If,         // What users write: store the index if the test passes.
    Branchless, // Store the index first, and count it if the test passes.
};

template <auto Test>
void oneByOne(benchmark::State& state, Loop loop) {
    if (loop == Loop::If) {
        overScene(state, [&](Scene& scene, std::size_t count, std::uint32_t* indices) {
            std::size_t kept = 0;
            for (std::size_t i = 0; i < count; ++i) {
                if (Test(scene, i)) {
                    indices[kept++] = std::uint32_t(i);
                }
            }
            return kept;
        });
        return;
    }
    overScene(state, [&](Scene& scene, std::size_t count, std::uint32_t* indices) {
        std::size_t kept = 0;
        for (std::size_t i = 0; i < count; ++i) {
            indices[kept] = std::uint32_t(i);
            kept += Test(scene, i) ? 1U : 0U;
        }
        return kept;
    });
}

// Each test is inlined into both loops, as it would be into a user's one.

FRUSTA_INLINE bool cglmBox(Scene& s, std::size_t i) {
    return glm_aabb_frustum(reinterpret_cast<vec3*>(&s.boxes[i]),
                            reinterpret_cast<vec4*>(&s.planes));
}

FRUSTA_INLINE bool frustaBox(Scene& s, std::size_t i) {
    return s.frustum.intersectsBox(s.boxes[i][0], s.boxes[i][1]);
}

FRUSTA_INLINE bool cglmOrientedBox(Scene& s, std::size_t i) {
    vec3 inWorld[2];
    glm_aabb_transform(reinterpret_cast<vec3*>(&s.modelBoxes[i]), s.cglmWorldFromModels[i].value,
                       inWorld);
    return glm_aabb_frustum(inWorld, reinterpret_cast<vec4*>(&s.planes));
}

FRUSTA_INLINE bool frustaOrientedBox(Scene& s, std::size_t i) {
    return s.frustum.intersectsOrientedBox(s.modelBoxes[i][0], s.modelBoxes[i][1],
                                           s.worldFromModels[i]);
}

FRUSTA_INLINE bool plainSphere(Scene& s, std::size_t i) {
    for (const glm::vec4& plane : s.planes) {
        if (glm::dot(glm::vec3(plane), glm::vec3(s.spheres[i])) + plane.w < -s.spheres[i].w) {
            return false;
        }
    }
    return true;
}

FRUSTA_INLINE bool frustaSphere(Scene& s, std::size_t i) {
    return s.frustum.intersectsSphere(s.spheres[i], s.spheres[i].w);
}

// Each test is timed in both loops, as the jobs JOB and JOBIf.
template <auto Test>
bool registerSingle(const std::string& job, const std::string& library) {
    for (const Loop loop : {Loop::Branchless, Loop::If}) {
        std::string name = job + (loop == Loop::If ? "If_" : "_");
        name += library;
        benchmark::RegisterBenchmark(name.c_str(), oneByOne<Test>, loop)->Arg(65536);
    }
    return true;
}

const bool areSinglesRegistered = registerSingle<cglmBox>("box", "cglm") &&
                                  registerSingle<frustaBox>("box", "single") &&
                                  registerSingle<cglmOrientedBox>("oriented", "cglm") &&
                                  registerSingle<frustaOrientedBox>("oriented", "single") &&
                                  registerSingle<plainSphere>("sphere", "loop") &&
                                  registerSingle<frustaSphere>("sphere", "single");

// Both of these store each shape's answer, so that all three of classifyBox's values are needed.
template <class Classify>
void classifyEach(benchmark::State& state, Classify classify) {
    overScene(state, [&](Scene& scene, std::size_t count, std::uint32_t* answers) {
        for (std::size_t i = 0; i < count; ++i) {
            answers[i] = std::uint32_t(classify(scene, i));
        }
        return count;
    });
}

void classify_cglm(benchmark::State& state) {
    classifyEach(state, [](Scene& s, std::size_t i) { return cglmBox(s, i); });
}

void classify_frusta(benchmark::State& state) {
    classifyEach(state, [](Scene& s, std::size_t i) {
        return s.frustum.classifyBox(s.boxes[i][0], s.boxes[i][1]);
    });
}

void box_batch(benchmark::State& state) {
    overScene(state, [](Scene& s, std::size_t count, std::uint32_t* indices) {
        return s.frustum.visibleBoxes(s.lows.data(), s.highs.data(), count, indices);
    });
}

void sphere_batch(benchmark::State& state) {
    overScene(state, [](Scene& s, std::size_t count, std::uint32_t* indices) {
        return s.frustum.visibleSpheres(s.spheres.data(), count, indices);
    });
}

// The batches' peer, as engines write it. A first loop tests every shape against all six planes and
// writes a mask. It has no branches, so a compiler may vectorize it. A second loop lists the
// indices. `reachOf(i, normal)` is how far shape i extends from its center along a normal.
template <class Center, class Reach>
std::size_t listByMask(std::array<glm::vec4, 6> planes, const Center* centers, Reach reachOf,
                       std::size_t count, std::uint8_t* __restrict mask, std::uint32_t* indices) {
    for (std::size_t i = 0; i < count; ++i) {
        int isVisible = 1;
#pragma GCC unroll 6
        for (const glm::vec4& plane : planes) {
            const glm::vec3 normal(plane);
            const float distance = glm::dot(normal, glm::vec3(centers[i])) + plane.w;
            isVisible &= int(distance + reachOf(i, normal) >= 0);
        }
        mask[i] = std::uint8_t(isVisible);
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count; ++i) {
        indices[kept] = std::uint32_t(i);
        kept += mask[i];
    }
    return kept;
}

void box_mask(benchmark::State& state) {
    std::vector<std::uint8_t> mask(std::size_t(state.range(0)));
    overScene(state, [&](Scene& s, std::size_t count, std::uint32_t* indices) {
        const auto reachOf = [halfSizes = s.halfSizes.data()](std::size_t i, glm::vec3 normal) {
            // glm::abs would compile to a comparison and a branch.
            return std::abs(normal.x) * halfSizes[i].x + std::abs(normal.y) * halfSizes[i].y +
                   std::abs(normal.z) * halfSizes[i].z;
        };
        return listByMask(s.planes, s.centers.data(), reachOf, count, mask.data(), indices);
    });
}

void sphere_mask(benchmark::State& state) {
    std::vector<std::uint8_t> mask(std::size_t(state.range(0)));
    overScene(state, [&](Scene& s, std::size_t count, std::uint32_t* indices) {
        const auto reachOf = [spheres = s.spheres.data()](std::size_t i, glm::vec3 /*normal*/) {
            return spheres[i].w;
        };
        return listByMask(s.planes, s.spheres.data(), reachOf, count, mask.data(), indices);
    });
}

} // namespace

BENCHMARK(classify_cglm)->Arg(65536);
BENCHMARK(classify_frusta)->Arg(65536);
BENCHMARK(box_batch)->Arg(65536)->Arg(655360);
BENCHMARK(box_mask)->Arg(65536)->Arg(655360);
BENCHMARK(sphere_batch)->Arg(65536)->Arg(655360);
BENCHMARK(sphere_mask)->Arg(65536)->Arg(655360);
