// Random inputs and the timing loop that the benchmarks share.
#pragma once

#include "support/random.hpp"

#include <benchmark/benchmark.h>
#include <cglm/cglm.h>
#include <glm/ext/matrix_float4x4.hpp>

#include <array>
#include <cstddef>
#include <cstring>

namespace bench {

struct CglmMatrix {
    mat4 value;
};

inline CglmMatrix forCglm(const glm::mat4& m) {
    CglmMatrix copy;
    std::memcpy(copy.value, &m, sizeof copy);
    return copy;
}

inline float uniform(float low, float high) {
    static test::Random random;
    return float(random.between(low, high));
}

/// Times `compute` over inputs that vary between calls. No part of a result can be optimized away.
template <class Make, class Compute>
void overInputs(benchmark::State& state, Make make, Compute compute) {
    std::array<decltype(make()), 256> inputs{};
    for (auto& input : inputs) {
        input = make();
    }
    benchmark::DoNotOptimize(inputs.data());
    while (state.KeepRunningBatch(inputs.size())) {
        for (const auto& input : inputs) {
            auto result = compute(input);
            benchmark::DoNotOptimize(&result);
        }
    }
}

} // namespace bench
