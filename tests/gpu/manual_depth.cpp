// Runs the fog shader of docs/depth.md, which reads a depth buffer.
#include "manual.hpp"

using namespace test;

TEST_CASE("the manual's fog has each surface's distance, and is full in the sky") {
    for (const Camera& c : onDriver()) {
        CAPTURE(c);
        drawDepthBuffer(c, roomPanels);
        FogPass{readerOf(c)}.paste();
        const gpu::Image image = fullScreenPass(c, FogPass::shader);

        const gpu::Image expected = expectedImage(c, roomPanels);
        int wrong = 0;
        for (int i = 0; i < width * height; ++i) {
            const float fog = image.color[std::size_t(i)].x;
            const auto panel = std::size_t(panelAt(expected, i % width, i / width));
            const bool isRight =
                panel == 0
                    ? fog == 1
                    : bool(within(1e-3, FogPass::distanceOf(fog), roomPanels[panel - 1].distance));
            wrong += isRight ? 0 : 1;
        }
        CHECK(wrong == 0);
    }
}
