// The reader of the explain example, on text as the tools write it.

#include "support/pasted.hpp"
#include "support/catch.hpp"

#include <cmath>
#include <stdexcept>

TEST_CASE("numbers are found however they were pasted") {
    const char* const gdb =
        "$12 = {value = {{{x = 1.5, r = 1.5, s = 1.5}, {y = 0, g = 0, t = 0}, {z = -0.25, b = "
        "-0.25, p = -0.25}, {w = 0.001, a = 0.001, q = 0.001}}}}";
    for (const char* text : {
             "1.5 0 -0.25 1e-3",
             "1.5f, 0.f, -.25F, +1E-03f",
             "mat4x4((1.500000, 0.000000), (-0.250000, 0.001000))",
             "glm::mat<4, 4, float, (glm::qualifier)0>{{1.5, 0},\r\n\t{-0.25, 0.001}};",
             "[[1.5 0.]\n [−0.25 1.e-03]]",
             gdb,
             "0x00007ff6a1b2 [0] {x=1.5 r=1.5 s=1.5 ...} [1] 0.0 float [2] -0.25 [3] 0.001",
             "projection.row0\t1.50, 0.00\tfloat4\nprojection.row1\t-0.25, 0.001\tfloat4",
             "Row 0: 1.5 | 0\nRow 1: -0.25 | 0.001",
             "m00=1.5 m01=0 _11=-0.25 .w=0.001",
         }) {
        CAPTURE(text);
        CHECK(demo::numbersIn(text) == std::vector{1.5, 0.0, -0.25, 0.001});
    }
}

TEST_CASE("NaN and infinity count as numbers") {
    const std::vector<double> numbers = demo::numbersIn("-nan(ind), NaN, -inf, Infinity, info");
    REQUIRE(numbers.size() == 4);
    CHECK((std::isnan(numbers[0]) && std::isnan(numbers[1])));
    CHECK((numbers[2] == -HUGE_VAL && numbers[3] == HUGE_VAL));
}

TEST_CASE("a whole file in place of a matrix is refused") {
    CHECK(demo::numbersIn(std::string(8000, '0')).size() == 1);
    CHECK_THROWS_AS(demo::numbersIn(std::string(300000, '0')), std::runtime_error);
}

TEST_CASE("a mistyped number is not passed over") {
    for (const char* text : {"1.2.3", "1O0", "1e", "3-4", "-x"}) {
        CAPTURE(text);
        CHECK_THROWS_AS(demo::numbersIn(text), std::runtime_error);
    }
}
