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

TEST_CASE("a sky at an infinite far plane is drawn whole, and the manual's fog recognizes it") {
    for (const Camera& base : onDriver(allCameras({Kind::Infinite}))) {
        // With so close a near plane, a sky that is missed by one ulp is too near for full fog.
        const Camera c = inUnit(base, 1e-7);
        CAPTURE(c);
        const float clearDepth = c.convention.clearDepth();
        const gpu::Mesh sky = skyOf(c);
        const gpu::Image drawn = draw(c.projection(), {width, height, c.convention}, sky);
        CHECK(panelsIn(drawn) == std::set{1});

        renderer().makeDepthMap({gpu::DepthMap::Plain, {width, height}, 1, c.convention});
        drawLayer(0, {c.projection(), glm::mat4(1)}, sky);
        const float margin = FogPass{readerOf(c)}.paste();
        const gpu::Image fog = fullScreenPass(c, FogPass::shader);
        CHECK(std::ranges::count_if(fog.color, [](glm::vec4 pixel) { return pixel.x != 1; }) == 0);
        CHECK(std::ranges::count_if(drawn.depth, [&](float depth) {
                  return !(std::abs(depth - clearDepth) <= margin);
              }) == 0);

        // The margin is tight. Where depth is exact, it takes no surface for sky at any distance.
        const bool isExact =
            c.isReversed() && c.convention.depthRange == frusta::DepthRange::ZeroToOne;
        CHECK((margin == 0) == isExact);
        drawDepthBuffer(c, {{{0, 0}, {width, height}, c.nearPlane * (isExact ? 1e8 : 1e6)}});
        CHECK(fullScreenPass(c, FogPass::shader).color[0].x < 0.5f);
    }
}
