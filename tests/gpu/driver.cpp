// Implements driver.hpp: the test card, its reference image and the image comparison.
#include "driver.hpp"

#include "support/main.hpp"

#include <cstring>

namespace test {

gpu::Renderer& renderer() {
    static std::unique_ptr<gpu::Renderer> shared;
    if (!shared) {
        shared = makeRenderer();
        afterLastTest([] { shared.reset(); });
    }
    return *shared;
}

double subpixelStep() {
    return std::ldexp(1.0, -std::min(renderer().capabilities().subpixelBits, 8));
}

bool deviceHas(bool isPresent, const std::string& feature) {
    if (!isPresent) {
        reportNotRun("the use of " + feature);
    }
    return isPresent;
}

bool deviceHasComparisonSamplers() {
    return deviceHas(renderer().capabilities().hasComparisonSamplers, "comparison samplers");
}

std::vector<Camera> onDriver(std::vector<Camera> cameras) {
    std::erase_if(cameras, [](const Camera& camera) { return !driverSupports(camera.convention); });
    REQUIRE_FALSE(cameras.empty());
    for (Camera& camera : cameras) {
        camera.convention.firstRow = fragmentOrigin();
    }
    return cameras;
}

gpu::Image draw(const glm::mat4& projection, const gpu::Pass& pass, const gpu::Mesh& mesh,
                const glm::mat4& view) {
    const gpu::Uniforms uniforms{projection, view};
    std::memcpy(renderer().uniformBuffer(), &uniforms, sizeof uniforms);
    return renderer().draw(pass, mesh);
}

void drawLayer(int layer, const gpu::Uniforms& camera, const gpu::Mesh& mesh,
               bool hasClockwiseFronts) {
    std::memcpy(renderer().uniformBuffer(), &camera, sizeof camera);
    renderer().drawDepthLayer(layer, mesh, hasClockwiseFronts);
}

std::vector<Panel> testCard(const Camera& camera) {
    const double n = camera.nearPlane;
    const double f = camera.farPlane;
    // Edges pass just before and just after pixel centers, so that even a tiny shift shows. They
    // stay more than a subpixel step away, so that snapping cannot put one on a center.
    const double margin = std::max(0.05, 1.25 * subpixelStep());
    const double before = 0.5 - margin, after = 0.5 + margin;
    std::vector<Panel> panels{
        // In front, and drawn first.
        {{5 + before, 4 + after}, {17 + before, 14 + after}, glm::mix(n, f, 0.1)},
        // Behind its two neighbors.
        {{9 + after, 8 + before}, {40 + after, 27 + before}, glm::mix(n, f, 0.5)},
        // In front, and drawn last.
        {{33 + before, 20 + before}, {47 + after, 31 + after}, glm::mix(n, f, 0.3)},
        // Over the top right corner.
        {{55 + after, -9}, {99, 6 + before}, glm::mix(n, f, 0.7)},
        {{44, 8}, {60, 16}, glm::mix(n, f, 0.2), true},
        {{2, 36}, {8, 44}, n * 1.0001},
        {{10, 36}, {16, 44}, n * 0.9999},
        {{18, 36}, {24, 44}, f * 0.9999},
        {{26, 36}, {32, 44}, f * 1.0001},
        {{34, 36}, {40, 44}, f * 1e4},
    };
    if (camera.isPerspective()) {
        panels.push_back({{42, 26}, {62, 46}, double(infinity)});
    }
    return panels;
}

gpu::Mesh meshOf(const Camera& camera, const std::vector<Panel>& panels) {
    gpu::Mesh mesh;
    float red = 0;
    for (const Panel& panel : panels) {
        const auto at = [&](double x, double y) {
            const bool sky = std::isinf(panel.distance);
            return glm::vec4(camera.pointAt(x / width, y / height, sky ? 7 : panel.distance),
                             sky ? 0 : 1);
        };
        const double left = panel.showsItsBack ? panel.bottomRight.x : panel.topLeft.x;
        const double right = panel.showsItsBack ? panel.topLeft.x : panel.bottomRight.x;
        const double top = panel.topLeft.y;
        const double bottom = panel.bottomRight.y;
        gpu::addQuad(mesh, at(left, bottom), at(right, bottom), at(right, top), at(left, top),
                     {++red, 0, 0, 1});
    }
    return mesh;
}

int panelAt(const gpu::Image& image, int x, int y) {
    return int(std::lround(image.color.at(image.index(x, y)).x));
}

std::set<int> panelsIn(const gpu::Image& image) {
    std::set<int> seen;
    for (int i = 0; i < image.width * image.height; ++i) {
        seen.insert(panelAt(image, i % image.width, i / image.width));
    }
    return seen;
}

gpu::Image expectedImage(const Camera& camera, const std::vector<Panel>& panels) {
    gpu::Image image(width, height);
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            double nearest = camera.kind == Kind::Infinite ? double(infinity) : camera.farPlane;
            for (std::size_t i = 0; i < panels.size(); ++i) {
                const Panel& p = panels[i];
                const bool covers = x + 0.5 > p.topLeft.x && x + 0.5 < p.bottomRight.x &&
                                    y + 0.5 > p.topLeft.y && y + 0.5 < p.bottomRight.y;
                if (covers && !p.showsItsBack && p.distance >= camera.nearPlane &&
                    p.distance <= nearest) {
                    nearest = p.distance;
                    image.color[image.index(x, y)].x = float(i + 1);
                }
            }
            image.depth[image.index(x, y)] = float(camera.depthAt(nearest));
        }
    }
    return image;
}

Difference difference(const gpu::Image& actual, const gpu::Image& expected) {
    REQUIRE((actual.width == expected.width && actual.height == expected.height));
    Difference found;
    for (int y = 0; y < actual.height; ++y) {
        for (int x = 0; x < actual.width; ++x) {
            const std::size_t i = actual.index(x, y);
            const double error = std::abs(actual.depth[i] - expected.depth[i]);
            if (panelAt(actual, x, y) != panelAt(expected, x, y) || std::isnan(error)) {
                ++found.pixels;
            } else {
                found.depth = std::max(found.depth, error);
            }
        }
    }
    return found;
}

void checkSame(const gpu::Image& actual, const gpu::Image& expected) {
    const Difference found = difference(actual, expected);
    CAPTURE(found.pixels, found.depth);
    CHECK(found.isNone());
}

gpu::Image drawTestCard(const Camera& camera, const glm::mat4& projection) {
    return draw(projection, {width, height, camera.convention}, meshOf(camera, testCard(camera)));
}

bool drawsTestCard(const Camera& camera, gpu::Pass pass) {
    pass.width = width;
    pass.height = height;
    pass.convention = camera.convention;
    const std::vector<Panel> card = testCard(camera);
    return difference(draw(camera.projection(), pass, meshOf(camera, card)),
                      expectedImage(camera, card))
        .isNone();
}

} // namespace test
