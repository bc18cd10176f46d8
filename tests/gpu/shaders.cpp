// Tests the shader functions for position and distance reconstruction on a driver.
#include "reconstruction.hpp"

using namespace test;

TEST_CASE(
    "the shader functions' positions and distances agree with the C++ functions and geometry") {
    for (const Camera& c : onDriver()) {
        checkReconstruction(c);
    }
}
