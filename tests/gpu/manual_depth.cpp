// Runs the manual's two passes that read a depth buffer: linear depth, and position from depth.
#include "manual.hpp"

using namespace test;

namespace {

struct PositionFromDepth : docs::Context {
    static constexpr const char* shader = "picking.position_from_depth_in_a_shader.frag";

    void paste() const {
#include "manual/picking/position_from_depth_in_a_shader.inc"
    }
};

// Draws the room's depth, and then runs a pasted pass over it. Returns the number of pixels that
// `isRight` rejects. It gets a pixel's color, and the eye-space point seen there, if there is one.
template <class Pasted, class IsRight>
int wrongPixelsOf(const Camera& c, IsRight isRight) {
    drawDepthBuffer(c, roomPanels);
    Pasted{readerOf(c)}.paste();
    const gpu::Image image = fullScreenPass(c, Pasted::shader);

    const gpu::Image expected = expectedImage(c, roomPanels);
    int wrong = 0;
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            std::optional<glm::dvec3> seen;
            if (const auto panel = std::size_t(panelAt(expected, x, y)); panel != 0) {
                seen = c.pointAt((x + 0.5) / width, (y + 0.5) / height,
                                 roomPanels[panel - 1].distance);
            }
            wrong += isRight(image.color[image.index(x, y)], seen) ? 0 : 1;
        }
    }
    return wrong;
}

} // namespace

TEST_CASE("the manual's fog has each surface's distance, and is full in the sky") {
    for (const Camera& c : onDriver()) {
        CAPTURE(c);
        const auto isRight = [&](const glm::vec4& color, const std::optional<glm::dvec3>& seen) {
            return seen ? bool(within(1e-3, FogPass::distanceOf(color.x), c.forward() * seen->z))
                        : color.x == 1;
        };
        CHECK(wrongPixelsOf<FogPass>(c, isRight) == 0);
    }
}

TEST_CASE("the manual's position from depth is the point that each pixel sees") {
    for (const Camera& c : onDriver()) {
        CAPTURE(c);
        const auto isRight = [](const glm::vec4& color, const std::optional<glm::dvec3>& seen) {
            return !seen || bool(within(1e-4, glm::vec3(color), *seen));
        };
        CHECK(wrongPixelsOf<PositionFromDepth>(c, isRight) == 0);
    }
}
