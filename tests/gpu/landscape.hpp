// A scene that is laid out in a camera's image, and the ray caster that says what a driver should
// draw.
#pragma once

#include "shadow_scenes.hpp"

#include <optional>

namespace test {

/// Sloping ground, with two beams that cross above it like an X, so that their bounding boxes
/// overlap. There is sky beside and beyond it.
struct Landscape {
    enum Object : std::uint8_t { Ground, LowerBeam, UpperBeam };

    /// The sun of docs/shadows.md.
    static inline const glm::dvec3 lightDirection = glm::normalize(glm::dvec3(0.3, -1, 0.5));

    Camera camera;
    glm::mat4 view{};
    glm::dmat4 worldFromEye{};
    glm::dvec3 normal{}; ///< Of all three quads, in world space.
    std::array<Quad, 3> quads{};

    /// The ground runs up the image at a slant, from the distance `nearest` to `farthest`.
    Landscape(const Camera& c, double nearest, double farthest) : camera(c) {
        // Lay the scene out in eye space.
        const glm::dvec3 bottom = c.pointAt(0.42, 1.1, nearest),
                         top = c.pointAt(0.58, 0.1, farthest);
        const glm::dvec3 center = (bottom + top) / 2.0, along = top - center;
        glm::dvec3 up = glm::normalize(glm::cross(glm::dvec3(1, 0, 0), along));
        up *= glm::sign(up.y * c.up());
        const glm::dvec3 across = 0.6 * glm::cross(up, along);
        const glm::dvec3 light = glm::normalize(0.5 * glm::normalize(across) - up);

        // Then rotate the world, so that this light has the sun's direction.
        const glm::dmat4 rotation =
            glm::rotate(glm::dmat4(1), std::acos(glm::dot(lightDirection, light)),
                        glm::cross(lightDirection, light));
        view = glm::translate(rotation, {-3, 2, -5});
        worldFromEye = glm::inverse(glm::dmat4(view));
        const glm::dmat3 axes(worldFromEye);
        normal = axes * up;

        const glm::dvec3 middle = toWorld(view, center);
        quads[Ground] = {middle, axes * along, axes * across};
        for (const Object beam : {LowerBeam, UpperBeam}) {
            const glm::dvec3 length =
                axes * (0.9 * along + (beam == LowerBeam ? 0.7 : -0.7) * across);
            const double lift = (beam == LowerBeam ? 0.15 : 0.25) * glm::length(along);
            quads[beam] = {middle + lift * normal, length, 0.1 * glm::cross(normal, length)};
        }
    }

    /// Returns the triangles. A vertex's color holds the normal, and in w the object's index.
    [[nodiscard]] gpu::Mesh mesh() const {
        gpu::Mesh all;
        for (const Quad& quad : quads) {
            quad.addTo(all, quad.center + normal, camera);
        }
        for (std::size_t i = 0; i < all.size(); ++i) {
            const std::size_t object = i / 6;
            all[i].color = {normal, object};
        }
        return all;
    }

    /// Returns the point at a distance that is seen at these fractions across and down the image.
    [[nodiscard]] glm::dvec3 worldAt(glm::dvec2 position, double distance) const {
        return worldFromEye * glm::dvec4(camera.pointAt(position.x, position.y, distance), 1);
    }

    [[nodiscard]] double distanceOf(glm::dvec3 point) const {
        return camera.forward() * toEye(view, point).z;
    }

    /// Returns where a line meets an object's plane.
    [[nodiscard]] glm::dvec3 onPlaneOf(std::size_t object, glm::dvec3 from,
                                       glm::dvec3 along) const {
        return from +
               along * glm::dot(quads[object].center - from, normal) / glm::dot(along, normal);
    }

    /// What a line of sight meets first.
    struct Hit {
        std::optional<std::size_t> object; ///< The sky has none.
        glm::dvec3 point{};
        /// How far the point can move when the rasterizer snaps vertices.
        double tolerance = 0;
        /// Whether the line passes so close to an edge that a driver may draw either side.
        bool isTie = false;
    };

    /// Casts a ray through a position in an image of `size` pixels, counted from its top left.
    [[nodiscard]] Hit cast(glm::dvec2 pixel, glm::dvec2 size) const {
        const auto meet = [&](std::size_t object, glm::dvec2 offset) {
            const glm::dvec2 at = (pixel + offset) / size;
            const glm::dvec3 from = worldAt(at, 1);
            return onPlaneOf(object, from, worldAt(at, 2) - from);
        };
        Hit hit;
        // The quads are parallel and are seen from above, so the highest one is in front.
        for (const std::size_t object : {UpperBeam, LowerBeam, Ground}) {
            hit.point = meet(object, {0, 0});
            hit.tolerance = glm::distance(meet(object, {subpixelStep(), 0}), hit.point) +
                            glm::distance(meet(object, {0, subpixelStep()}), hit.point) +
                            1e-6 * glm::length(hit.point);
            const double outside = quads[object].clearance(hit.point);
            hit.isTie = hit.isTie || std::abs(outside) < hit.tolerance;
            if (outside < 0) {
                hit.object = object;
                break;
            }
        }
        return hit;
    }

    /// Returns how far the ray from a hit to the sun misses the beams. It is negative in shadow.
    [[nodiscard]] double clearanceOfShadows(const Hit& hit) const {
        double least = frusta::infiniteFar;
        for (std::size_t above = hit.object.value() + 1; above < quads.size(); ++above) {
            least = std::min(least,
                             quads[above].clearance(onPlaneOf(above, hit.point, lightDirection)));
        }
        return least;
    }
};

} // namespace test
