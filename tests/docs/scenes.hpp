// The cameras and boxes that the tests of the manual's recipes share. CMake copies each page's
// functions to docs_PAGE.hpp. Each must keep its promise, and be tight.
#pragma once

#include "support/checks.hpp"
#include "support/culling.hpp"
#include "support/world.hpp"

#include <frusta/frusta.hpp>

namespace test {

/// A camera with an asymmetric frustum, placed in a world whose lengths are of the order of `unit`.
struct Scene {
    Camera camera;
    glm::mat4 view;
    double unit;

    [[nodiscard]] glm::vec3 worldAt(double u, double v, double distance) const {
        return toWorld(view, camera.pointAt(u, v, distance));
    }
    friend std::ostream& operator<<(std::ostream& out, const Scene& scene) {
        return out << scene.camera << ", unit " << scene.unit;
    }
};

/// Returns scenes of each kind in every convention, in units from millimeters to kilometers. A
/// camera is up to `maxOffset` times its near distance from the origin.
inline std::vector<Scene> allScenes(Random& random, double maxOffset,
                                    std::initializer_list<Kind> kinds = {
                                        Kind::Finite, Kind::Infinite, Kind::Orthographic}) {
    std::vector<Scene> scenes;
    for (const double unit : {0x1p-10, 1.0, 0x1p10}) {
        for (const Camera& base : randomCameras(random, kinds)) {
            const Camera camera = inUnit(base, unit);
            scenes.push_back({camera, anyView<float>(random, maxOffset * camera.nearPlane), unit});
        }
    }
    return scenes;
}

struct Box {
    glm::vec3 low, high;

    [[nodiscard]] std::array<glm::vec3, 8> corners() const {
        std::array<glm::vec3, 8> all{};
        for (std::size_t i = 0; i < all.size(); ++i) {
            all[i] = glm::mix(low, high, glm::bvec3(i & 1, i & 2, i & 4));
        }
        return all;
    }
};

/// Returns a box around a point. Its sides differ by up to a factor of 100, and a quarter are flat.
inline Box boxAround(Random& random, glm::dvec3 center, double size) {
    glm::dvec3 half{size, size * random.logBetween(0.01, 1), size * random.logBetween(0.01, 1)};
    if (random.bits() % 4 == 0) {
        half.z = 0;
    }
    return {rounded<float>(center - half), rounded<float>(center + half)};
}

/// The AABB that engines start with, before they add any point.
inline const Box emptyBox{glm::vec3(frusta::infiniteFar), glm::vec3(-frusta::infiniteFar)};

/// Returns whether a point passes a GPU's clipping, in float arithmetic.
inline bool isDrawn(const frusta::CameraMatrices& camera, frusta::Convention convention,
                    glm::vec3 point) {
    return test::isDrawn(camera.projection * (camera.view * glm::vec4(point, 1)), convention);
}

/// Returns where a camera draws a world-space point, as fractions across and down the image.
template <class T>
glm::dvec2 drawnAt(const frusta::BasicCameraMatrices<T>& camera, frusta::Convention convention,
                   glm::dvec3 point) {
    const glm::dvec3 ndc = ndcOf(camera.projection, toEye(camera.view, point));
    const double down = convention.clipY == frusta::ClipY::Down ? ndc.y : -ndc.y;
    return (glm::dvec2(ndc.x, down) + 1.0) / 2.0;
}

/// Checks that a box is drawn whole. Returns how far the outermost corner is drawn from the image's
/// center. An edge is at 1.
inline double filledBy(const Box& box, const frusta::CameraMatrices& camera,
                       frusta::Convention convention) {
    double filled = 0;
    for (const glm::vec3& corner : box.corners()) {
        CHECK(isDrawn(camera, convention, corner));
        const glm::dvec2 fromCenter = glm::abs(2.0 * drawnAt(camera, convention, corner) - 1.0);
        filled = std::max({filled, fromCenter.x, fromCenter.y});
    }
    return filled;
}

} // namespace test
