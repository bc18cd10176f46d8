// Checks that a builder and validate() agree about bad options.
#pragma once

#include "builders.hpp"
#include "camera.hpp"
#include "checks.hpp"

#include <bit>

namespace test {

template <class Options>
void checkRule(const Options& options, frusta::Error error, const std::string& given) {
    CHECK(validate(options) == error);
    checkThrows(error, given, [&] { return build(options); });
}

/// Returns a random bit pattern or, half the time, an ordinary or boundary value, so that the later
/// validation rules are reached too.
template <class T>
T anyNumber(Random& random) {
    using Limits = std::numeric_limits<T>;
    using Bits = std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint64_t>;
    const std::array<T, 8> special{0,
                                   1,
                                   Limits::max(),
                                   Limits::denorm_min(),
                                   Limits::min(),
                                   frusta::infiniteFar,
                                   infinity,
                                   notANumber};
    switch (random.bits() % 4) {
    case 0: {
        const T size = special.at(random.bits() % 8);
        return random.bits() % 4 == 0 ? -size : size;
    }
    case 1:
        return T(random.between(-1, 100));
    default:
        return std::bit_cast<T>(Bits(random.bits()));
    }
}

/// Randomizes the planes and the convention, then checks that the builder either returns a finite,
/// invertible matrix or throws the error that validate() reports. Returns true if it did not throw.
template <template <class> class Options, class T>
bool checkUsableOrThrows(Options<T> options, Random& random) {
    options.nearPlane = anyNumber<T>(random);
    options.farPlane = anyNumber<T>(random);
    options.applyPostViewCorrection = frusta::ApplyPostViewCorrection(random.bits() % 3);
    // Each field gets one of its two values, or one that is no enumerator.
    std::array<std::uint8_t, sizeof(frusta::Convention)> fields{};
    for (std::uint8_t& field : fields) {
        field = std::uint8_t(random.bits() & 0x81);
    }
    options.convention = std::bit_cast<frusta::Convention>(fields);
    try {
        const Mat<T> m = build(options);
        bool usable = std::isnormal(m[0][0]) && std::isnormal(m[1][1]) &&
                      std::isnormal(m[2][2] * m[3][3] - m[3][2] * m[2][3]);
        for (int i = 0; i < 16; ++i) {
            usable = usable && isFinite(m[i / 4][i % 4]);
        }
        REQUIRE(usable);
        REQUIRE(validate(options) == frusta::Error::Ok);
        return true;
    } catch (const frusta::InvalidArgument& thrown) {
        REQUIRE(thrown.error() != frusta::Error::Ok);
        REQUIRE(validate(options) == thrown.error());
        return false;
    }
}

} // namespace test
