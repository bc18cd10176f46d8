// Draws the cascades and the cube map of docs/shadows.md with its blocks, and samples them.

#include "manual.hpp"
#include "shadow_scenes.hpp"

using namespace test;

namespace {

// What the blocks have written in them.
constexpr int cascadeCount = 4, resolution = 2048;
const glm::dvec3 lightDirection = glm::normalize(glm::dvec3(0.3, -1, 0.5));
const glm::dvec3 cubeCenter(0, 3, 0);

struct Cascades {
    glm::vec4 ends, texelSizes;
};

struct Shadows : docs::Context {
    [[nodiscard]] Cascades pasteCascades() const {
#include "manual/shadows/fit_the_cascades.inc"
        return {sun.cascadeEnds, sun.texelSizes};
    }

    void pasteCubeMap() const {
#include "manual/shadows/draw_a_cube_map.inc"
    }
};

// Ground that fills the image and runs far beyond the last cascade. A long beam hangs over it,
// whose shadow runs up the middle of the image from bottom to top.
struct Landscape {
    static constexpr double bottomDistance = 7, topDistance = 200;
    static constexpr double beamHalfWidth = 3;

    Camera camera;
    glm::mat4 view{};
    glm::dvec3 normal{};
    Quad ground{}, beam{};

    explicit Landscape(const Camera& c) : camera(c) {
        // Lay the scene out in eye space.
        const glm::dvec3 bottom = c.pointAt(0.5, 1, bottomDistance);
        const glm::dvec3 top = c.pointAt(0.5, 0, topDistance);
        const glm::dvec3 along = 0.55 * (top - bottom), across(1, 0, 0);
        glm::dvec3 up = glm::normalize(glm::cross(across, along));
        up *= glm::sign(glm::dot(up, -bottom));
        const glm::dvec3 light = glm::normalize(0.4 * glm::normalize(along) + 0.2 * across - up);

        // Then rotate the world, so that this light has the block's direction.
        const glm::dmat4 rotation =
            glm::rotate(glm::dmat4(1), std::acos(glm::dot(lightDirection, light)),
                        glm::cross(lightDirection, light));
        view = glm::translate(rotation, {-3, 2, -5});
        const glm::dmat3 worldFromEye = glm::transpose(glm::dmat3(rotation));
        normal = worldFromEye * up;
        ground = {toWorld(view, (bottom + top) / 2.0), worldFromEye * along,
                  worldFromEye * (400.0 * across)};
        beam = {ground.center - 2.0 * lightDirection, ground.a,
                worldFromEye * (beamHalfWidth * across)};
    }

    // Returns the ground's distance a fraction `v` down the image. A plane's inverse distance is
    // linear across a perspective image, and its distance across an orthographic one.
    [[nodiscard]] double distanceAt(double v) const {
        return camera.isPerspective() ? 1 / glm::mix(1 / topDistance, 1 / bottomDistance, v)
                                      : glm::mix(topDistance, bottomDistance, v);
    }

    // Returns how far the ground seen at (u, v) is from the beam's shadow. It is negative inside.
    [[nodiscard]] double clearanceAt(double u, double v) const {
        const double distance = distanceAt(v);
        return std::abs(camera.pointAt(u, v, distance).x - camera.pointAt(0.5, v, distance).x) -
               beamHalfWidth;
    }

    // Has the manual's block fit and draw the cascades, and fill the uniform buffer.
    [[nodiscard]] Cascades drawCascades() const {
        gpu::Mesh casters;
        ground.addTo(casters, ground.center - lightDirection, camera);
        beam.addTo(casters, beam.center - lightDirection, camera);
        DrawState{camera.convention}.makeDepthMap(gpu::DepthMap::Shadows, resolution, cascadeCount);

        Shadows reader{readerOf(camera, view)};
        reader.drawShadowLayer = [&](int layer, const glm::mat4& projection,
                                     const glm::mat4& lightView) {
            drawLayer(layer, {projection, lightView}, casters);
        };
        return reader.pasteCascades();
    }

    // Draws the ground with the manual's shader. Red is the sunlight, or -1 where nothing is drawn.
    [[nodiscard]] gpu::Image shade() const {
        gpu::Mesh mesh;
        ground.addTo(mesh, ground.center + normal, camera);
        for (gpu::Vertex& vertex : mesh) {
            vertex.color = {normal, 0};
        }
        return renderer().draw({.width = 2 * width,
                                .height = 2 * height,
                                .convention = camera.convention,
                                .background = glm::vec4(-1),
                                .fragmentShader = "shadows.sample_the_cascades.frag",
                                .vertexShader = "ground.vert"},
                               mesh);
    }
};

} // namespace

TEST_CASE("the manual's shader shadows the ground in each cascade, and lights it beyond the last") {
    for (Camera c : onDriver(allCameras({Kind::Finite, Kind::Orthographic}))) {
        if (c.correction == no) {
            continue; // That only changes signs, and maps of this size are slow to draw.
        }
        c = inUnit(c, c.isPerspective() ? 1 : 2);
        c.farPlane = 250;
        CAPTURE(c);
        const Landscape landscape(c);
        const Cascades cascades = landscape.drawCascades();
        const gpu::Image image = landscape.shade();

        std::array<int, cascadeCount> shadedPixels{};
        int wrongWithin = 0, pixelsBeyond = 0, unlitBeyond = 0;
        for (int y = 0; y < image.height; ++y) {
            const double v = (y + 0.5) / image.height;
            int cascade = 0;
            while (cascade < cascadeCount && landscape.distanceAt(v) >= cascades.ends[cascade]) {
                ++cascade;
            }
            for (int x = 0; x < image.width; ++x) {
                const float sunlight = image.color[image.index(x, y)].x;
                if (cascade == cascadeCount) {
                    ++pixelsBeyond;
                    unlitBeyond += sunlight == 1 ? 0 : 1;
                    continue;
                }
                // The filter and the bias move the shadow's edge by under 3 texels. Elsewhere,
                // anything short of full sunlight is shadow acne.
                const double texels = landscape.clearanceAt((x + 0.5) / image.width, v) /
                                      cascades.texelSizes[cascade];
                const float expected = texels > 0 ? 1 : 0;
                wrongWithin +=
                    std::abs(texels) > 3 && std::abs(sunlight - expected) > 0.01f ? 1 : 0;
                shadedPixels[std::size_t(cascade)] += sunlight == 0 ? 1 : 0;
            }
        }
        CHECK(wrongWithin == 0);
        CHECK(std::ranges::min(shadedPixels) > 10);
        CHECK(pixelsBeyond > 400);
        CHECK(unlitBeyond == 0);
    }
}

TEST_CASE("the manual's cube map shows each wall in its own direction") {
    for (Camera c : onDriver(allCameras({Kind::Finite}))) {
        c.nearPlane = 0.1;
        c.farPlane = 50;
        CAPTURE(c);
        std::vector<frusta::CubeFaceCamera> faces(6);
        Shadows reader{readerOf(c)};
        reader.drawCubeFace = [&](int layer, const glm::mat4& projection, const glm::mat4& view,
                                  bool isMirrored) {
            // The test's room lies around `probe`, so move it to the block's eye.
            faces.at(std::size_t(layer)) = {
                projection, glm::translate(view, glm::vec3(cubeCenter - probe)), isMirrored};
        };
        reader.pasteCubeMap();
        CHECK(wrongDirections(c, {c.convention}, [&](frusta::CubeFace face) {
                  return faces.at(std::size_t(face));
              }) == 0);
    }
}
