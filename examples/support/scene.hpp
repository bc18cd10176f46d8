// A scene in which left, right, up and depth cannot be mistaken. World y is up.
#pragma once

#include "renderer.hpp"

#include <string>

namespace demo {

/// The colour that the scene fades to.
inline const glm::vec4 haze{0.93f, 0.89f, 0.84f, 1};

/// `Painted`: light, haze and flat shadows are in the vertices' colours. `Sun`: a shader adds them,
/// to all but the sky, whose alpha is 0.
enum class Lighting : std::uint8_t { Painted, Sun };

gpu::Mesh scene(Lighting lighting);

/// What casts shadows: all but the floor and the sky.
gpu::Mesh solids();

/// The camera: `glm::lookAt`, right-handed.
glm::mat4 view();

struct Stroke {
    glm::vec2 low, high;
};

/// The rectangles that spell `text`, centred on x = 0 and standing on y = 0, 7 units tall.
std::vector<Stroke> lettering(std::string text);

} // namespace demo
