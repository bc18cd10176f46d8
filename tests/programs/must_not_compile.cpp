// As it stands this compiles. The tests replace one of these values and expect a compile error.
#ifndef ANGLE
#define ANGLE frusta::Degrees(60)
#endif
#ifndef NEAR_PLANE
#define NEAR_PLANE 0.1f
#endif

#include <frusta/projection.hpp>

[[maybe_unused]] constexpr glm::mat4 projection =
    frusta::perspective({.verticalFieldOfView = ANGLE, .nearPlane = NEAR_PLANE});
