// Scenes that are drawn into cube maps and shadow maps, and compared with ray casting.
#pragma once

#include "driver.hpp"

#include "support/world.hpp"

#include <frusta/shadows.hpp>

#include <cstring>

namespace test {

// A rectangle, given by its center and two half-extent vectors.
struct Quad {
    glm::dvec3 center, a, b;

    // Adds the rectangle, wound so that its front faces `viewer` in the camera's handedness.
    void addTo(gpu::Mesh& mesh, glm::dvec3 viewer, const Camera& c) const {
        const bool isRightHanded = c.convention.handedness == frusta::Handedness::Right;
        const glm::dvec3 up =
            (glm::dot(glm::cross(a, b), viewer - center) > 0) == isRightHanded ? b : -b;
        gpu::addQuad(mesh, {center - a - up, 1}, {center + a - up, 1}, {center + a + up, 1},
                     {center - a + up, 1}, glm::vec4(1));
    }

    // Returns how far a point is outside the rectangle, seen along its normal. It is negative
    // inside.
    [[nodiscard]] double clearance(glm::dvec3 point) const {
        const auto beyond = [&](glm::dvec3 side) {
            return std::abs(glm::dot(point - center, glm::normalize(side))) - glm::length(side);
        };
        return std::max(beyond(a), beyond(b));
    }
};

// The API's state while a map is drawn, which need not be the usual one for the matrices.
struct DrawState {
    frusta::Convention convention; // Selects the viewport's sign, the depth range and the test.
    bool hasClockwiseFronts = false;
    bool clampsDepth = false;
    bool hasUpperLeftOrigin = false;

    void makeDepthMap(gpu::DepthMap::Kind kind, int size, int layers) const {
        renderer().makeDepthMap(
            {kind, glm::ivec2(size), layers, convention, clampsDepth, hasUpperLeftOrigin});
    }
};

// ---- Cube maps ----------------------------------------------------------------------------------

inline const glm::dvec3 probe(30, -20, 5);

// Draws a rotated, off-center room into a cube map at the probe, using `cameraFor` for each face.
// Then samples one direction per pixel, and counts the samples that disagree with ray casting.
// A mirrored face is drawn with the opposite of the state's front face.
template <class CameraFor>
int wrongDirections(const Camera& c, const DrawState& state, CameraFor cameraFor) {
    const glm::dmat3 axes(viewFrom<double>());
    const glm::dvec3 halfExtent(6, 5, 7), offset(1.5, -1, 2.5);
    gpu::Mesh room;
    for (int wall = 0; wall < 6; ++wall) {
        const int i = wall / 2, j = (i + 1) % 3, k = (i + 2) % 3;
        const glm::dvec3 center =
            probe + axes * offset + (wall % 2 == 0 ? 1.0 : -1.0) * halfExtent[i] * axes[i];
        Quad{center, halfExtent[j] * axes[j], halfExtent[k] * axes[k]}.addTo(room, probe, c);
    }
    state.makeDepthMap(gpu::DepthMap::Cube, 256, 6);
    for (int face = 0; face < 6; ++face) {
        const frusta::CubeFaceCamera camera = cameraFor(frusta::CubeFace(face));
        drawLayer(face, {camera.projection, camera.view}, room,
                  state.hasClockwiseFronts != camera.isMirrored);
    }

    // Sample the face centers, edge midpoints and corners, then random directions on the edges,
    // then fully random ones.
    Random random;
    std::vector<glm::dvec3> directions;
    std::vector<Panel> dots;
    for (int i = 0; i < width * height; ++i) {
        glm::dvec3 direction = i < 27 && i != 13
                                   ? glm::dvec3(glm::ivec3(i % 3, i / 3 % 3, i / 9) - 1)
                                   : random.inCube(1);
        if (i >= 27 && i < 500) {
            direction[i % 3] = glm::sign(direction[i % 3]);
            direction[(i + 1) % 3] = glm::sign(direction[(i + 1) % 3]);
        }
        // Move off the exact tie between faces, by a fraction of a texel. Where three faces tie,
        // SwiftShader reads the wrong one.
        direction *= 1.0 + random.inCube(1e-3);
        directions.push_back(direction / std::max({std::abs(direction.x), std::abs(direction.y),
                                                   std::abs(direction.z)}));
        dots.push_back(dotAt(i, 3));
    }
    gpu::Mesh mesh = meshOf(Camera{c.convention}, dots);
    for (std::size_t i = 0; i < mesh.size(); ++i) {
        mesh[i].color = {directions[i / 6], 0};
    }
    const gpu::Pass pass{.width = width,
                         .height = height,
                         .convention = c.convention,
                         .fragmentShader = "cube.frag"};
    const gpu::Image image = draw(Camera{c.convention}.projection(), pass, mesh);

    int wrong = 0;
    for (std::size_t i = 0; i < directions.size(); ++i) {
        // A direction's major component is 1, so the ray parameter is the distance along that axis.
        const glm::dvec3 direction = directions[i] * axes;
        double distance = HUGE_VAL;
        for (int k = 0; k < 3; ++k) {
            distance = std::min(distance, (offset[k] + std::copysign(halfExtent[k], direction[k])) /
                                              direction[k]);
        }
        // An offset of half a texel changes the distance by up to 1.2%. Snapping adds an eighth of
        // that, at the coarsest subpixel step that Vulkan allows.
        const double depth = image.color[i].x;
        wrong += (depth - c.depthAt(0.985 * distance)) * (depth - c.depthAt(1.015 * distance)) < 0
                     ? 0
                     : 1;
    }
    return wrong;
}

// ---- Shadow maps --------------------------------------------------------------------------------

// The numbers of pixels that are shaded, that are lit, and that disagree with ray casting.
struct ShadowCounts {
    int shaded = 0, lit = 0, wrong = 0;

    [[nodiscard]] bool matchesRayCasting() const {
        return wrong == 0 && shaded > 1000 && lit > 5000;
    }

    friend std::ostream& operator<<(std::ostream& out, const ShadowCounts& counts) {
        return out << counts.shaded << " shaded, " << counts.lit << " lit, " << counts.wrong
                   << " wrong";
    }
};

// A slanted wall that fills the viewport, and a board outside the frustum that shadows it.
struct Stage {
    static constexpr int resolution = 96;

    Camera camera;
    glm::mat4 view = viewFrom<float>();
    glm::dvec3 light{};
    Quad wall{}, board{};
    bool drawsBoard = true;
    DrawState state;
    glm::mat4 textureFromClip;

    explicit Stage(const Camera& c)
        : camera(c), state{c.convention},
          textureFromClip(frusta::textureFromClip(c.convention, fragmentOrigin())) {
        const auto along = [&](double x, double y, double z) {
            return glm::dvec3(x, c.up() * y, c.forward() * z) * glm::dmat3(view);
        };
        const glm::dvec3 center = toWorld(view, c.pointAt(0.45, 0.55, 6));
        const double size = c.isPerspective() ? 3 : 1;
        light = glm::normalize(along(0.3, -1, 0.8));
        // The wall's nearest corner is 0.5 in front of the eye. Level with the eye it would have
        // w = 0, and SwiftShader interpolates such a triangle wrongly.
        wall = {center, along(30, 0, 3), along(0, 30, -2.5)};
        const glm::dvec3 a = glm::normalize(glm::cross(light, along(0.4, 0.1, 1)));
        board = {center - 25.0 * light, 0.9 * size * a, 0.4 * size * glm::cross(light, a)};
    }

    [[nodiscard]] frusta::CascadeCamera fit(const glm::mat4& pose, float reach = 30) const {
        return frusta::cascadeCamera(camera.projection(), pose, camera.convention,
                                     {light, 3, 9, resolution, reach});
    }

    // Draws the wall. Each pixel holds its world position, and in w the fraction of it that is lit.
    [[nodiscard]] gpu::Image shade(const frusta::CascadeCamera& sun) const {
        gpu::Mesh casters, seen;
        if (drawsBoard) {
            board.addTo(casters, board.center - light, camera);
        }
        wall.addTo(casters, board.center, camera);
        wall.addTo(seen, toWorld(view, {0, 0, 0}), camera);
        state.makeDepthMap(gpu::DepthMap::Shadows, resolution, 1);
        drawLayer(0, {sun.projection, sun.view}, casters, state.hasClockwiseFronts);

        // A bias straight toward the light does not move the shadow.
        const struct {
            glm::mat4 textureFromWorld;
            glm::vec4 bias;
        } lookup{textureFromClip * sun.projection * sun.view, {-3.0 * sun.texelSize * light, 0}};
        std::memcpy(static_cast<char*>(renderer().uniformBuffer()) + sizeof(gpu::Uniforms), &lookup,
                    sizeof lookup);
        const gpu::Pass pass{.width = 2 * width,
                             .height = 2 * height,
                             .convention = state.convention,
                             .fragmentShader = "shadow.frag",
                             .vertexShader = "world.vert",
                             .hasClockwiseFronts = state.hasClockwiseFronts,
                             .hasUpperLeftOrigin = state.hasUpperLeftOrigin};
        return draw(camera.projection(), pass, seen, view);
    }

    // Draws the wall and counts its pixels. Within a texel of the shadow's edge, none is wrong.
    [[nodiscard]] ShadowCounts count(const frusta::CascadeCamera& sun) const {
        ShadowCounts counts;
        for (const glm::vec4& pixel : shade(sun).color) {
            // The board faces the sun, so this is how far the ray to the sun misses it.
            const double texels = board.clearance(pixel) / sun.texelSize;
            const bool isLit = pixel.w > 0.5f;
            ++(isLit ? counts.lit : counts.shaded);
            counts.wrong += std::abs(texels) > 1 && isLit != (texels > 0) ? 1 : 0;
        }
        return counts;
    }
};

} // namespace test
