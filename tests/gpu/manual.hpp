// What the tests of the manual's blocks share. Each test includes a section's C++ as the page has
// it, lets that fill the uniform buffer, and draws with the section's shader. tests/docs extracts
// both from the page.
#pragma once

#include "driver.hpp"

#include "docs/context.hpp"
#include "support/world.hpp"

#include <frusta/frusta.hpp>

namespace test {

/// Returns the variables of a reader who has this camera, on the driver under test.
inline docs::Context readerOf(const Camera& c, const glm::mat4& view = viewFrom<float>()) {
    const bool isOpenGL = fragmentOrigin() == frusta::PixelOrigin::BottomLeft;
    docs::Context reader{renderer().deviceName(), c.convention, isOpenGL, width, height,
                         c.projection(),          view};
    // Nothing that an earlier test left in the buffer may stand in for the block's own bytes.
    void* const buffer = std::memset(renderer().uniformBuffer(), 0, gpu::uniformBufferSize);
    const auto atBinding = [&](std::size_t binding) {
        return static_cast<char*>(buffer) + binding * gpu::uniformBlockSize;
    };
    reader.mappedUniformBuffer = atBinding(0);
    reader.mappedSunBuffer = atBinding(2);
    reader.mappedFogBuffer = atBinding(4);
    reader.mappedDeferredBuffer = atBinding(5);
    reader.mappedReprojectionBuffer = atBinding(6);
    reader.mappedObjectBuffer = atBinding(7);
    return reader;
}

/// Panels that overlap in both orders, and leave some background. No two edges mirror each other.
inline const std::vector<Panel> roomPanels{{{5.3, 4.3}, {17.3, 14.3}, 2.5},
                                           {{9.3, 8.3}, {40.3, 27.3}, 9},
                                           {{33.3, 20.3}, {60.3, 40.3}, 4}};

/// Draws the room, in world space, with whatever the uniform buffer holds.
inline gpu::Image drawRoom(const Camera& c, const glm::mat4& view, const gpu::Pass& pass) {
    gpu::Mesh mesh = meshOf(c, roomPanels);
    for (gpu::Vertex& vertex : mesh) {
        vertex.position = {toWorld(view, vertex.position), 1};
    }
    return renderer().draw(pass, mesh);
}

inline void checkDrawsRoom(const Camera& c, const glm::mat4& view, const gpu::Pass& pass) {
    checkSame(drawRoom(c, view, pass), expectedImage(c, roomPanels));
}

/// Draws panels into a depth buffer that the next pass can read.
inline void drawDepthBuffer(const Camera& c, const std::vector<Panel>& panels) {
    renderer().makeDepthMap({gpu::DepthMap::Plain, {width, height}, 1, c.convention});
    drawLayer(0, {c.projection(), glm::mat4(1)}, meshOf(c, panels));
}

/// Returns a sky with w = 0 that covers the image. Its directions differ in length, as those to a
/// skybox's vertices do, so each has a clip-space w of its own to be divided by.
inline gpu::Mesh skyOf(const Camera& c) {
    Random random;
    gpu::Mesh mesh;
    for (int y = 0; y < height; y += 4) {
        for (int x = 0; x < width; x += 4) {
            const auto towards = [&](double right, double down) {
                const double length = random.logBetween(0.5, 50);
                return glm::vec4(c.pointAt((x + right) / width, (y + down) / height, length), 0);
            };
            const std::array corners{towards(0, 4), towards(4, 4), towards(4, 0), towards(0, 0)};
            gpu::addQuad(mesh, corners[0], corners[1], corners[2], corners[3], {1, 0, 0, 1});
        }
    }
    return mesh;
}

/// Runs a fragment shader on every pixel. The quad has both windings, so one of them is drawn.
inline gpu::Image fullScreenPass(const Camera& c, const char* shader,
                                 glm::ivec2 size = {width, height}) {
    gpu::Mesh mesh;
    for (const float x : {-1.0f, 1.0f}) {
        gpu::addQuad(mesh, {-x, -1, 0.5, 1}, {x, -1, 0.5, 1}, {x, 1, 0.5, 1}, {-x, 1, 0.5, 1},
                     glm::vec4(0));
    }
    return renderer().draw({.width = size.x,
                            .height = size.y,
                            .convention = c.convention,
                            .fragmentShader = shader,
                            .vertexShader = "full_screen.vert"},
                           mesh);
}

/// The fog of docs/depth.md.
struct FogPass : docs::Context {
    static constexpr const char* shader = "depth.in_a_shader.frag";

    /// Fills the buffer, and returns the block's margin for the sky.
    float paste() const {
#include "manual/depth/in_a_shader.inc"
        return skyMargin;
    }

    /// The shader's fog is 1 - exp(-distance / 100).
    static double distanceOf(double fog) { return -100 * std::log(1 - fog); }
};

} // namespace test
