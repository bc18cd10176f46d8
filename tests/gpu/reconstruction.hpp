// Runs the shader functions for position and distance reconstruction on the driver under test.
#pragma once

#include "driver.hpp"

#include <frusta/depth.hpp>

#include <cstring>

namespace test {

/// Checks the positions and distances that the shader functions reconstruct, given a viewport whose
/// origin is left at its default.
inline void checkReconstruction(const Camera& camera, bool hasUpperLeftOrigin = false) {
    using namespace frusta;
    CAPTURE(camera);
    const glm::mat4 p = camera.projection();
    const Convention convention = camera.convention;
    const Viewport viewport{.width = width, .height = height};
    const struct {
        glm::mat4 eyeFromFragment;
        glm::vec4 depthCoefficients;
    } uniforms{eyeFromFragment(p, viewport, convention), depthCoefficients(p, convention)};
    std::memcpy(static_cast<char*>(renderer().uniformBuffer()) + sizeof(gpu::Uniforms), &uniforms,
                sizeof uniforms);

    const std::vector<Panel> panels{{{0, 0}, {width, height}, 9}, {{5, 3}, {30, 20}, 2.5}};
    const gpu::Pass pass{.width = width,
                         .height = height,
                         .convention = convention,
                         .fragmentShader = "reconstruct.frag",
                         .hasUpperLeftOrigin = hasUpperLeftOrigin};
    const gpu::Image image = draw(p, pass, meshOf(camera, panels));
    const Projector projector(p, glm::mat4(1), viewport, convention);
    for (int i = 0; i < width * height; i += 37) {
        const int x = i % width, y = i / width;
        const double distance = x >= 5 && x < 30 && y >= 3 && y < 20 ? 2.5 : 9;
        const glm::dvec3 point = camera.pointAt((x + 0.5) / width, (y + 0.5) / height, distance);
        const glm::vec4 shaded = image.color[image.index(x, y)];
        const float depth = image.depth[image.index(x, y)];
        CHECK(within(5e-5, shaded, glm::dvec4(point, distance)));
        CHECK(within(2e-5, shaded,
                     glm::vec4(projector.unproject({x + 0.5, y + 0.5, depth}).value(),
                               distanceFromDepth(depth, p, convention))));
    }
}

} // namespace test
