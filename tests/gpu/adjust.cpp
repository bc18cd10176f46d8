// Tests adjust.hpp on a driver, by comparing images drawn through adjusted projections.
#include "driver.hpp"

#include "support/world.hpp"

#include <frusta/adjust.hpp>

using namespace frusta;
using namespace test;

namespace {

const glm::vec2 imageSize(width, height);

// Returns an image whose pixel (x, y) is the pixel `source(x, y)` of `from`.
template <class Source>
gpu::Image rearranged(const gpu::Image& from, int columns, int rows, Source source) {
    gpu::Image image(columns, rows);
    for (int y = 0; y < rows; ++y) {
        for (int x = 0; x < columns; ++x) {
            const glm::ivec2 at = source(x, y);
            image.color[image.index(x, y)] = from.color.at(from.index(at.x, at.y));
            image.depth[image.index(x, y)] = from.depth.at(from.index(at.x, at.y));
        }
    }
    return image;
}

gpu::Image partOf(const gpu::Image& from, glm::ivec2 topLeft, glm::ivec2 size) {
    return rearranged(from, size.x, size.y,
                      [&](int x, int y) { return topLeft + glm::ivec2(x, y); });
}

} // namespace

TEST_CASE("jitter by whole pixels shifts the image by that many pixels") {
    for (const Camera& c : onDriver()) {
        CAPTURE(c);
        const gpu::Image moved =
            drawTestCard(c, jittered(c.projection(), {1, -2}, imageSize, c.convention));
        const glm::ivec2 overlap(width - 1, height - 2);
        checkSame(partOf(moved, {1, 0}, overlap),
                  partOf(expectedImage(c, testCard(c)), {0, 2}, overlap));
    }
}

TEST_CASE("four cropped tiles of unequal size join into the full image") {
    for (const Camera& c : onDriver()) {
        const gpu::Image whole = expectedImage(c, testCard(c));
        for (const glm::ivec4 tile :
             {glm::ivec4(0, 0, 23, 29), {23, 0, 41, 29}, {0, 29, 23, 19}, {23, 29, 41, 19}}) {
            CAPTURE(c, tile.x, tile.y);
            const glm::ivec2 topLeft(tile.x, tile.y), size(tile.z, tile.w);
            checkSame(draw(cropped(c.projection(), topLeft, size, imageSize, c.convention),
                           {size.x, size.y, c.convention}, meshOf(c, testCard(c))),
                      partOf(whole, topLeft, size));
        }
    }
}

TEST_CASE("an oblique near plane clips exactly at the plane, and keeps the far corners") {
    for (const Camera& c : onDriver()) {
        CAPTURE(c);
        const glm::dvec4 plane = tiltedPlane(c);
        // The plane crosses the first wall. The second wall stands at the old far plane.
        const double behind = c.kind == Kind::Infinite ? 1e5 : 0.999 * c.farPlane;
        const std::vector<Panel> walls{{{0, 0}, imageSize, 3.7}, {{0, 0}, imageSize, behind}};
        const glm::mat4 p = withObliqueNearPlane(c.projection(), plane, c.convention);
        const gpu::Pass pass{width, height, c.convention};
        CHECK(panelsIn(draw(p, pass, meshOf(c, {walls[1]}))) == std::set{1});

        const gpu::Image image = draw(p, pass, meshOf(c, walls));
        // The driver snaps clipped vertices too. A pixel spans up to 0.14 on this wall, and the
        // plane's slopes are 0.2 and 0.1, so the distance changes by under 0.05 across a pixel.
        const double margin = 0.05 * subpixelStep();
        int kept = 0, wrong = 0;
        for (int i = 0; i < width * height; ++i) {
            const int x = i % width, y = i / width;
            const double signedDistance = glm::dot(
                plane, glm::dvec4(c.pointAt((x + 0.5) / width, (y + 0.5) / height, 3.7), 1));
            kept += signedDistance > 0 ? 1 : 0;
            wrong += std::abs(signedDistance) > margin &&
                             panelAt(image, x, y) != (signedDistance > 0 ? 1 : 2)
                         ? 1
                         : 0;
        }
        CHECK(wrong == 0);
        CHECK((kept > 300 && kept < width * height - 300));
    }
}

TEST_CASE("a pre-rotated image equals the original rotated clockwise") {
    for (const Camera& c : onDriver()) {
        gpu::Image expected = expectedImage(c, testCard(c));
        for (const auto rotation :
             {SurfaceRotation::Rotate90, SurfaceRotation::Rotate180, SurfaceRotation::Rotate270}) {
            CAPTURE(c, int(rotation));
            // The left column, read upward, becomes the top row.
            expected = rearranged(expected, expected.height, expected.width, [&](int x, int y) {
                return glm::ivec2(y, expected.height - 1 - x);
            });
            checkSame(draw(preRotated(c.projection(), rotation, c.convention),
                           {expected.width, expected.height, c.convention}, meshOf(c, testCard(c))),
                      expected);
        }
    }
}

TEST_CASE("a matrix converted from another API draws the same image") {
    for (const Camera& c : onDriver()) {
        for (const Convention from : {vulkan, openGL, direct3D.leftHanded().reversedZ()}) {
            const Camera source{from, c.correction, c.kind};
            CAPTURE(source, c);
            checkSame(drawTestCard(c, converted(source.projection(), from, c.convention)),
                      expectedImage(c, testCard(c)));
        }
    }
}
