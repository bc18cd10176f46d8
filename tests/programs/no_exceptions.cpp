// Built without exceptions and with NDEBUG: bad options must still be reported, by an abort.

#include <frusta/projection.hpp>

int main() {
    const glm::mat4 projection = frusta::perspective({.aspectRatio = 2, .nearPlane = 0});
    std::printf("carried on with %g\n", projection[3][2]);
}
