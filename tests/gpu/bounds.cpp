// Tests boundsOfSphere and boundsOfBox against the pixels that a driver rasterizes.
#include "driver.hpp"

#include "support/world.hpp"

using namespace frusta;
using namespace test;

namespace {

// Builds a two-sided cube with a `steps` by `steps` grid on each face, and moves each vertex with
// `transform`. Normalizing the vertices gives a sphere.
template <class Transform>
gpu::Mesh solid(int steps, Transform transform) {
    gpu::Mesh mesh;
    for (int face = 0; face < 6; ++face) {
        for (int cell = 0; cell < steps * steps; ++cell) {
            const auto at = [&](int across, int up) {
                glm::dvec3 point(face % 2 == 0 ? 1 : -1);
                const glm::ivec2 index(cell % steps + across, cell / steps + up);
                point[(face / 2 + 1) % 3] = 2.0 * index.x / steps - 1;
                point[(face / 2 + 2) % 3] = 2.0 * index.y / steps - 1;
                return glm::vec4(transform(point), 1);
            };
            gpu::addQuad(mesh, at(0, 0), at(1, 0), at(1, 1), at(0, 1), glm::vec4(1));
            gpu::addQuad(mesh, at(0, 1), at(1, 1), at(1, 0), at(0, 0), glm::vec4(1));
        }
    }
    return mesh;
}

} // namespace

TEST_CASE("a shape's screen bounds tightly enclose the pixels that the driver covers") {
    const glm::mat4 view = viewFrom<float>();
    for (const Camera& c : onDriver()) {
        const Projector projector(c.projection(), view, {.width = 4 * width, .height = 4 * height},
                                  c.convention);
        for (const bool crossesNear : {false, true}) {
            CAPTURE(c, crossesNear);
            const glm::dvec3 center = toWorld(view, c.pointAt(0.65, 0.6, crossesNear ? 2.2 : 5));
            const double radius = c.isPerspective() ? 1.2 : 0.7;
            const glm::dvec3 halfExtent = radius * glm::dvec3(0.7, 0.4, 0.5);
            // Checks how far the bounds lie outside the centers of the outermost covered pixels.
            const auto check = [&](const PixelBounds& bounds, const gpu::Mesh& mesh, double slack) {
                const gpu::Image image =
                    draw(c.projection(), {4 * width, 4 * height, c.convention}, mesh, view);
                glm::vec2 low(infinity), high(-infinity);
                for (int i = 0; i < image.width * image.height; ++i) {
                    const glm::ivec2 pixel(i % image.width, i / image.width);
                    if (panelAt(image, pixel.x, pixel.y) == 1) {
                        low = glm::min(low, glm::vec2(pixel) + 0.5f);
                        high = glm::max(high, glm::vec2(pixel) + 0.5f);
                    }
                }
                const glm::vec4 outside(low - bounds.low, bounds.high - high);
                // Across the near plane, the bounds need only enclose the shape.
                const double maxSlack = crossesNear ? 4 * width : slack;
                const double snapping = 2 * subpixelStep(); // A step along each axis.
                CHECK(within(maxSlack / 2 + snapping, outside, glm::dvec4(maxSlack / 2)));
            };
            check(projector.boundsOfSphere(center, float(radius)).value(),
                  solid(12, [&](glm::dvec3 p) { return center + radius * glm::normalize(p); }),
                  1.3);
            // A sharp corner may extend a pixel or two past the last covered pixel center.
            check(projector.boundsOfBox(center - halfExtent, center + halfExtent).value(),
                  solid(1, [&](glm::dvec3 p) { return center + halfExtent * p; }), 2.5);
        }
    }
}
