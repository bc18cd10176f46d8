// Tests unprojectImage and depthResolution against a driver's depth buffer.
#include "driver.hpp"

#include "support/world.hpp"

#include <frusta/depth.hpp>
#include <frusta/projector.hpp>

using namespace frusta;
using namespace test;

namespace {

// Returns the fraction of pixels in which a surface loses the depth test to one that is `steps`
// depth steps behind it.
double fractionLost(const Camera& camera, DepthFormat format, int bits, double steps) {
    const glm::mat4 projection = camera.projection();
    std::vector<Panel> panels;
    Random random;
    for (int pixel = 0; pixel < width * height; ++pixel) {
        const auto distance = float(random.between(20, 60));
        const double gap = steps * depthResolution(distance, projection, camera.convention, format);
        panels.insert(panels.end(), {dotAt(pixel, distance), dotAt(pixel, distance + gap)});
    }
    const gpu::Pass pass{
        .width = width, .height = height, .convention = camera.convention, .depthBits = bits};
    const gpu::Image image = draw(projection, pass, meshOf(camera, panels));
    int lost = 0;
    for (int pixel = 0; pixel < width * height; ++pixel) {
        // The later surface wins a tie.
        lost += panelAt(image, pixel % width, pixel / width) == 2 * pixel + 1 ? 0 : 1;
    }
    return double(lost) / (width * height);
}

// Returns the driver's cameras with a far plane at 100. Handedness and the post-view correction
// only change signs, and these tests are slow, so one choice of each is enough.
std::vector<Camera> zFightingCameras() {
    std::vector<Camera> cameras;
    for (Camera c : onDriver()) {
        if (c.correction == yes && c.convention.handedness == Handedness::Right) {
            c.farPlane = 100;
            cameras.push_back(c);
        }
    }
    return cameras;
}

// Checks a format that is fine enough to show the rounding of the GPU's float arithmetic too. That
// costs a few more steps. These bounds were measured, and docs/depth.md gives them.
void checkFineFormat(DepthFormat format, int bits) {
    for (const Camera& c : zFightingCameras()) {
        CAPTURE(c);
        CHECK(fractionLost(c, format, bits, 0.5) > 0.35);
        CHECK(fractionLost(c, format, bits, 2) < 0.15);
        CHECK(fractionLost(c, format, bits, 6) == 0);
    }
}

} // namespace

TEST_CASE("the driver's depth buffer unprojects onto the surfaces drawn") {
    const glm::mat4 view = viewFrom<float>();
    for (const Camera& c : onDriver()) {
        CAPTURE(c);
        // The scene is two slanted triangles that intersect.
        const std::array<glm::dvec3, 6> corners{c.pointAt(0.1, 0.9, 3),  c.pointAt(0.9, 0.8, 8),
                                                c.pointAt(0.3, 0.05, 5), c.pointAt(0.05, 0.6, 9),
                                                c.pointAt(0.8, 0.95, 4), c.pointAt(0.9, 0.1, 2.5)};
        gpu::Mesh mesh;
        for (std::size_t i = 0; i < corners.size(); ++i) {
            mesh.push_back({{toWorld(view, corners[i]), 1}, {i < 3 ? 1 : 2, 0, 0, 1}});
        }
        const gpu::Image image = draw(c.projection(), {width, height, c.convention}, mesh, view);
        std::vector<glm::vec3> points(image.depth.size());
        Projector(c.projection(), view, {.width = width, .height = height}, c.convention)
            .unprojectImage(image.depth.data(), width, height, points.data());

        // Snapping its corners moves a triangle. A shift of one pixel would move these by up to a
        // quarter of a unit along their normals.
        const double snapping = 0.25 * subpixelStep();
        std::array<int, 3> pixels{};
        double worst = 0;
        for (int i = 0; i < width * height; ++i) {
            const auto shown = std::size_t(panelAt(image, i % width, i / width));
            const glm::dvec3 point = toEye(view, points[std::size_t(i)]);
            if (shown == 0) {
                pixels[0] += c.kind == Kind::Infinite
                                 ? std::isnan(point.z)
                                 : std::abs(c.forward() * point.z - c.farPlane) < 1e-4;
                continue;
            }
            const glm::dvec3* t = &corners[3 * shown - 3];
            const double signedDistance =
                glm::dot(glm::normalize(glm::cross(t[1] - t[0], t[2] - t[0])), point - t[0]);
            pixels[shown] += std::abs(signedDistance) < snapping;
            worst = std::max(worst, std::abs(signedDistance));
        }
        CAPTURE(worst);
        CHECK(pixels[0] + pixels[1] + pixels[2] == width * height);
        CHECK(*std::ranges::min_element(pixels) > 200);
    }
}

TEST_CASE("in a 16-bit buffer, z-fighting starts at the separation that depthResolution predicts") {
    for (const Camera& c : zFightingCameras()) {
        CAPTURE(c);
        // With quantization alone, a gap of s steps would lose a fraction 1 - s of the pixels.
        CHECK(within(0.04, fractionLost(c, DepthFormat::Unorm16, 16, 0.5), 0.5));
        CHECK(fractionLost(c, DepthFormat::Unorm16, 16, 1.05) == 0);
    }
}

TEST_CASE("in a 24-bit buffer, z-fighting ends within a few steps of depthResolution",
          "[24_bit_depth]") {
    if (deviceHas(renderer().capabilities().has24BitDepth, "24-bit depth")) {
        checkFineFormat(DepthFormat::Unorm24, 24);
    }
}

TEST_CASE("in a float buffer, z-fighting ends within a few steps of depthResolution") {
    checkFineFormat(DepthFormat::Float32, 32);
}
