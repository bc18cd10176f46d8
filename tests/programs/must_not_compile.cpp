// This file compiles as it stands. Each test defines MISTAKE as a statement, and expects a compile
// error. The bare_angles file lists those whose error must say how to give an angle its unit.

#include <frusta/cameras.hpp>

using namespace frusta;

void makeMistake([[maybe_unused]] PerspectiveOptions lens, [[maybe_unused]] float aspect) {
#if defined(MISTAKE)
    MISTAKE;
#endif
}

// A number converts to an Angle as far as overload resolution can see. So these lists might go to
// the wrong builder, and some would then fail to compile.
void callEachBuilder() {
    (void)perspective({.left = -3});
    (void)perspective({.left = -1, .right = 3, .bottom = -6, .top = 2});
    (void)perspective<double>({.left = -1, .right = 3, .nearPlane = 2, .farPlane = 10});
    (void)perspective({-1, 3, -6, 2, 2});
    (void)perspective<double>({-1, 3, -6, 2, 2, 10, {}, openGL});
    (void)perspective(AsymmetricPerspectiveOptions{-1, 3, -6, 2});
    (void)perspective({Radians{1.05f}, 1.5f, 0.1f, 100.0f});
    (void)validate({Radians{1.05f}, 1.5f, 0.1f, 100.0f});
    (void)validate({.focalLength = 35});
}

// The default frustum of 45 degrees has a y scale of 1 / tan 22.5 degrees, and the default edges
// would give 0.1. So the scale shows which builder took a list.
#if GLM_HAS_CONSTEXPR
constexpr glm::mat4 onlyFarPlane = perspective({.farPlane = 50});
constexpr glm::dmat4 onlyConvention = perspective<double>({.convention = openGL});
constexpr glm::mat4 onlyAspectRatio = perspective({.aspectRatio = 2});
constexpr glm::mat4 onlyTop = perspective({.top = 1});
static_assert(onlyFarPlane[1].y < -2.41f && onlyConvention[1].y > 2.41 &&
              onlyAspectRatio[1].y < -2.41f && onlyTop[1].y == -0.1f);
#endif
