// The random numbers of the tests and benchmarks. One seed gives the same numbers with every
// compiler and standard library, so none of the standard's distributions is used.
#pragma once

#include <glm/ext/vector_double3.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <random>

namespace test {

/// A seeded generator. Do not draw twice in one argument list or one product, where the compiler
/// chooses the order; .ci/lint rejects that. Braces are safe, as they evaluate from the left.
class Random {
public:
    std::uint64_t bits() { return engine_(); }
    double between(double low, double high) {
        return low + (high - low) * std::ldexp(double(bits() >> 11), -53);
    }
    double logBetween(double low, double high) {
        return std::exp(between(std::log(low), std::log(high)));
    }
    /// Returns `size` or its negative, equally often.
    double withEitherSign(double size) { return bits() % 2 == 0 ? size : -size; }
    glm::dvec3 inBox(glm::dvec3 low, glm::dvec3 high) {
        return {between(low.x, high.x), between(low.y, high.y), between(low.z, high.z)};
    }
    glm::dvec3 inCube(double half) { return inBox(glm::dvec3(-half), glm::dvec3(half)); }

    static constexpr std::uint64_t usualSeed = 2026;
    /// Set FRUSTA_SEED in the environment to see that a test does not pass by luck.
    static std::uint64_t seed() {
        const char* const requested = std::getenv("FRUSTA_SEED");
        return requested != nullptr ? std::strtoull(requested, nullptr, 10) : usualSeed;
    }

private:
    std::mt19937_64 engine_{seed()};
};

/// Returns how many times more random cameras than usual a sweep draws. Set FRUSTA_SWEEP in the
/// environment for a longer run.
inline std::size_t sweepFactor() {
    const char* const requested = std::getenv("FRUSTA_SWEEP");
    // A value that is no number reads as 0, which would leave the sweeps with nothing to check.
    return requested != nullptr ? std::max(std::strtoul(requested, nullptr, 10), 1UL) : 1;
}

} // namespace test
