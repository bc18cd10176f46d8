// Tests perspectiveFromIntrinsics on a driver, with a real camera's calibration.
#include "driver.hpp"

#include "support/real_cameras.hpp"

using namespace frusta;
using namespace test;

TEST_CASE("the driver draws a point at the pixel that a real calibration predicts") {
    for (const Camera& c : onDriver(allCameras({Kind::Finite}))) {
        auto k = c.complete(freiburg1<>);
        k.skew = c.isReversed() ? 7.5f : 0;
        CAPTURE(c, k.skew);
        // Draw tiny squares around the centers of OpenCV's pixels. One that reached less than a
        // subpixel step from the center could be snapped to nothing.
        const double reach = std::max(0.02, 1.25 * subpixelStep());
        const std::array<glm::ivec2, 4> pixels{{{0, 0}, {639, 479}, {318, 255}, {600, 17}}};
        gpu::Mesh mesh;
        for (const glm::ivec2 pixel : pixels) {
            const auto at = [&](double x, double y) {
                const glm::dvec3 point = seenAt(k, pixel.x + reach * x, pixel.y + reach * y, 3);
                return glm::vec4(point * glm::dvec3(1, -c.up(), c.forward()), 1);
            };
            gpu::addQuad(mesh, at(-1, 1), at(1, 1), at(1, -1), at(-1, -1), {1, 0, 0, 1});
        }
        const gpu::Image image = draw(perspectiveFromIntrinsics(k), {640, 480, c.convention}, mesh);
        CHECK(std::ranges::count_if(image.color, [](glm::vec4 color) { return color.x > 0; }) == 4);
        for (const glm::ivec2 pixel : pixels) {
            CHECK(panelAt(image, pixel.x, pixel.y) == 1);
        }
    }
}
