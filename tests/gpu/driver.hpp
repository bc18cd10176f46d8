// Draws known geometry on the driver under test, and computes the image that it should give.
#pragma once

#include "support/camera.hpp"
#include "support/checks.hpp"
#include "support/renderer.hpp"

#include <frusta/projector.hpp>

#include <set>
#include <vector>

namespace test {

// These three are defined once for each API.
std::unique_ptr<gpu::Renderer> makeRenderer();
bool driverSupports(frusta::Convention convention);
/// Returns the corner from which gl_FragCoord and a texture's rows are counted.
frusta::PixelOrigin fragmentOrigin();

/// Returns the renderer that all the tests share. It is destroyed before main() returns.
gpu::Renderer& renderer();

/// Returns the spacing, in pixels, of the grid to which the rasterizer snaps vertices. Tolerances
/// are multiples of this. It is at least 1/256, because below that `float` rounding matters too.
double subpixelStep();

/// Returns `isPresent`. If that is false, it reports that what needs `feature` is not run.
bool deviceHas(bool isPresent, const std::string& feature);
/// Returns whether shadow maps can be sampled. A test that asks is tagged [comparison_samplers].
bool deviceHasComparisonSamplers();

inline constexpr int width = 64;
inline constexpr int height = 48;
/// Allows for the `float` roundings of a vertex shader, the perspective divide and interpolation.
inline constexpr double depthTolerance = 2e-6;

/// Returns those of `cameras` whose convention the driver supports, with the driver's first row.
std::vector<Camera> onDriver(std::vector<Camera> cameras = allCameras());

gpu::Image draw(const glm::mat4& projection, const gpu::Pass& pass, const gpu::Mesh& mesh,
                const glm::mat4& view = glm::mat4(1));

/// Draws into one layer of the renderer's depth map.
void drawLayer(int layer, const gpu::Uniforms& camera, const gpu::Mesh& mesh,
               bool hasClockwiseFronts = false);

/// A rectangle that faces the camera.
struct Panel {
    glm::dvec2 topLeft, bottomRight; ///< In pixels.
    double distance;                 ///< Infinite for a sky, which is drawn with w = 0.
    bool showsItsBack = false;
};

/// Returns a small panel that covers one pixel's center. Pixels are numbered row by row.
inline Panel dotAt(int pixel, double distance) {
    const glm::dvec2 corner(pixel % width, pixel / width);
    return {corner + 0.1, corner + 0.9, distance};
}

/// Returns panels that overlap, face away, and lie just either side of the near and far planes.
std::vector<Panel> testCard(const Camera& camera);

/// Builds the panels' triangles. Panel i has the red value i + 1, and the background has 0.
gpu::Mesh meshOf(const Camera& camera, const std::vector<Panel>& panels);
int panelAt(const gpu::Image& image, int x, int y);
std::set<int> panelsIn(const gpu::Image& image);

/// Computes, by geometry alone, the image that `camera` sees.
gpu::Image expectedImage(const Camera& camera, const std::vector<Panel>& panels);

struct Difference {
    int pixels = 0;   ///< The number of pixels that show the wrong panel.
    double depth = 0; ///< The largest depth error among pixels that show the right panel.

    [[nodiscard]] bool isNone() const { return pixels == 0 && depth <= depthTolerance; }
};
Difference difference(const gpu::Image& actual, const gpu::Image& expected);
void checkSame(const gpu::Image& actual, const gpu::Image& expected);

/// Draws the camera's test card through any matrix.
gpu::Image drawTestCard(const Camera& camera, const glm::mat4& projection);

/// Returns whether the test card, drawn with the state in `pass`, matches the reference image. The
/// size and convention in `pass` are replaced by the test card's and the camera's.
bool drawsTestCard(const Camera& camera, gpu::Pass pass);

} // namespace test
