// Assertions on numbers, vectors, matrices and errors.
#pragma once

#include "catch.hpp"
#include "non_finite.hpp"

#include <frusta/projection.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <sstream>
#include <string>

namespace test {

template <class T>
using Mat = glm::mat<4, 4, T>;
template <class T>
using Vec3 = glm::vec<3, T>;

/// The absolute error allowed in a short calculation on numbers of the order of 1.
template <class T>
inline constexpr double tolerance = 32 * double(std::numeric_limits<T>::epsilon());

/// Builds a matrix from its rows, as it is written on paper.
inline glm::dmat4 rows(glm::dvec4 x, glm::dvec4 y, glm::dvec4 z, glm::dvec4 w) {
    return glm::transpose(glm::dmat4(x, y, z, w));
}

/// The outcome of `within`, which shows both sides when a CHECK fails.
struct Comparison {
    std::array<double, 16> actual{}, expected{};
    std::size_t count = 0;
    double limit = 0;

    void add(double a, double e) {
        actual.at(count) = a;
        expected.at(count++) = e;
    }
    explicit operator bool() const {
        // Under -ffast-math a NaN may pass any comparison, so the bits decide about those.
        const auto isClose = [&](const double& a, const double& e) {
            return isFinite(a) && isFinite(e) ? std::abs(a - e) <= limit
                                              : !isNaN(a) && bitsOf(a) == bitsOf(e);
        };
        return std::equal(actual.begin(), actual.begin() + std::ptrdiff_t(count), expected.begin(),
                          isClose);
    }
    friend std::ostream& operator<<(std::ostream& out, const Comparison& c) {
        out.precision(17);
        for (std::size_t i = 0; i < c.count; ++i) {
            out << c.actual.at(i) << " for " << c.expected.at(i) << '\n';
        }
        return out << "within " << c.limit;
    }
};

inline Comparison within(double limit, double actual, double expected) {
    return {{actual}, {expected}, 1, limit};
}

template <glm::length_t N, class A, class E>
Comparison within(double limit, const glm::vec<N, A>& actual, const glm::vec<N, E>& expected) {
    Comparison c{.limit = limit};
    for (glm::length_t i = 0; i < N; ++i) {
        c.add(actual[i], expected[i]);
    }
    return c;
}

template <class A, class E>
Comparison within(double limit, const Mat<A>& actual, const Mat<E>& expected) {
    Comparison c{.limit = limit};
    for (int i = 0; i < 16; ++i) {
        c.add(actual[i % 4][i / 4], expected[i % 4][i / 4]);
    }
    return c;
}

inline bool contains(const std::string& text, const std::string& part) {
    return text.find(part) != std::string::npos;
}

/// Returns the error that `call` throws, or Error::Ok.
template <class Call>
frusta::Error errorOf(Call call) {
    try {
        (void)call();
        return frusta::Error::Ok;
    } catch (const frusta::InvalidArgument& thrown) {
        return thrown.error();
    }
}

/// Checks that `call` throws InvalidArgument with the code `error`, and that the message contains
/// both the rule and `given`, the offending value.
template <class Call>
void checkThrows(frusta::Error error, const std::string& given, Call call) {
    CAPTURE(given);
    try {
        call();
        FAIL_CHECK("nothing was thrown");
    } catch (const frusta::InvalidArgument& thrown) {
        CAPTURE(thrown.what());
        CHECK(thrown.error() == error);
        CHECK(contains(thrown.what(), frusta::message(error)));
        CHECK(contains(thrown.what(), given));
    }
}

} // namespace test
