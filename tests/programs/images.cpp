// Tests the PNG images that the examples render.

#include "support/checks.hpp"
#include "support/main.hpp"
#include "support/renderer.hpp"

#include <stb_image.h>

#include <vector>

namespace {

constexpr std::size_t width = 960;
constexpr std::size_t height = 540;

// Even on one driver, an edge may round to the other side of a sample in this many pixels.
constexpr std::size_t pixelsThatRoundingChanges = 250;

std::vector<glm::vec3> load(const char* path) {
    int columns = 0, rows = 0, channels = 0;
    stbi_uc* bytes = stbi_load(path, &columns, &rows, &channels, 3);
    REQUIRE((bytes != nullptr && columns == width && rows == height));
    std::vector<glm::vec3> pixels(width * height);
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        pixels[i] = glm::vec3(bytes[3 * i], bytes[3 * i + 1], bytes[3 * i + 2]) / 255.0f;
    }
    stbi_image_free(bytes);
    return pixels;
}

// Returns the centroid of the pixels that are close to `color`, in fractions of the image's size.
glm::dvec2 centroidOf(const std::vector<glm::vec3>& pixels, glm::vec3 color) {
    glm::dvec3 sum(0);
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        if (glm::dot(glm::normalize(pixels[i]), glm::normalize(color)) > 0.995f) {
            sum += glm::dvec3(i % width, i / width, 1);
        }
    }
    REQUIRE(sum.z > 2000);
    return glm::dvec2(sum) / sum.z / glm::dvec2(width, height);
}

std::size_t pixelsThatDiffer(const char* path, const char* otherPath) {
    const auto first = load(path), second = load(otherPath);
    std::size_t different = 0;
    for (std::size_t i = 0; i < first.size(); ++i) {
        different += glm::distance(first[i], second[i]) > 0.02f ? 1U : 0U;
    }
    return different;
}

// Returns how many pixels may differ between two drivers' images, because each snaps vertices to a
// grid of its own. Shifting the image by a whole pixel changes about 16,000.
double pixelsThatSnappingChanges() {
    const int vulkanBits = gpu::makeVulkanRenderer()->capabilities().subpixelBits;
    const int openGLBits = gpu::makeOpenGLRenderer()->capabilities().subpixelBits;
    return std::max(double(pixelsThatRoundingChanges),
                    std::ldexp(16000, -std::min(vulkanBits, openGLBits)));
}

} // namespace

TEST_CASE("the Vulkan image has LEFT at the left, RIGHT at the right and UP above them") {
    const auto pixels = load("vulkan.png");
    const glm::dvec2 left = centroidOf(pixels, {0.93f, 0.25f, 0.22f});
    const glm::dvec2 right = centroidOf(pixels, {0.13f, 0.68f, 0.4f});
    const glm::dvec2 up = centroidOf(pixels, {1, 0.72f, 0.15f});
    CHECK((left.x < 0.35 && right.x > 0.65));
    CHECK((up.y < 0.45 && left.y > 0.6 && right.y > 0.6));
}

TEST_CASE("OpenGL and reversed depth draw the same image as Vulkan with standard depth") {
    CHECK(pixelsThatDiffer("vulkan_reversed.png", "vulkan.png") < pixelsThatRoundingChanges);
    const double limit = pixelsThatSnappingChanges();
    CHECK(double(pixelsThatDiffer("opengl.png", "vulkan.png")) < limit);
    CHECK(double(pixelsThatDiffer("opengl_reversed.png", "vulkan.png")) < limit);
}

TEST_CASE("the shadows example casts shadows in either depth order, and tints four cascades") {
    if (!gpu::makeVulkanRenderer()->capabilities().hasComparisonSamplers) {
        test::reportNotRun("the use of comparison samplers");
        return;
    }
    CHECK(pixelsThatDiffer("shadows_reversed.png", "shadows.png") < pixelsThatRoundingChanges);
    const auto plain = load("shadows.png"), tinted = load("tinted.png");
    // The floor is darker in the shadow of the arrow's head than in the open beside it.
    CHECK(plain[480 * width + 570].x < 0.7f * plain[480 * width + 420].x);

    // From near to far along the floor, the tints are red, green, blue and yellow.
    const auto tintAt = [&](std::size_t row) {
        return tinted[row * width + 520] / plain[row * width + 520];
    };
    const glm::vec3 a = tintAt(530), b = tintAt(350), c = tintAt(280), d = tintAt(240);
    CHECK((a.x > a.y + 0.1f && b.y > b.x + 0.1f && c.z > c.x + 0.1f && d.y > d.z + 0.1f));
}
