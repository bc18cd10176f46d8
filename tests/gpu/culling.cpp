// Tests that culling is conservative: Frustum keeps everything that a driver draws.
#include "driver.hpp"

#include "support/world.hpp"

#include <frusta/frustum.hpp>

using namespace frusta;
using namespace test;

TEST_CASE("nothing that the driver draws is culled") {
    const glm::mat4 view = viewFrom<float>();
    Random random;
    for (const Camera& c : onDriver()) {
        for (const glm::mat4& p : {c.projection(), obliqueProjection<float>(c)}) {
            CAPTURE(c);
            const Frustum frustum(p, view, c.convention);
            gpu::Mesh mesh;
            std::set<int> culled;
            for (int id = 1; id <= 1000; ++id) {
                const glm::dvec3 seen = random.inBox({-0.3, -0.3, 0}, {1.3, 1.3, 13});
                const glm::vec3 center = toWorld(view, c.pointAt(seen.x, seen.y, seen.z));
                glm::vec3 low(infinity), high(-infinity);
                for (int k = 0; k < 3; ++k) {
                    const glm::vec3 direction = random.inCube(1);
                    const glm::vec3 corner = center + 0.4f * glm::normalize(direction);
                    mesh.push_back({{corner, 1}, {id, 0, 0, 1}});
                    low = glm::min(low, corner);
                    high = glm::max(high, corner);
                }
                if (!frustum.intersectsSphere(center, 0.4f) || !frustum.intersectsBox(low, high)) {
                    culled.insert(id);
                }
            }
            const std::set<int> seen = panelsIn(draw(p, {width, height, c.convention}, mesh, view));
            CHECK(std::ranges::none_of(seen, [&](int id) { return culled.contains(id); }));
            CHECK((seen.size() > 10 && culled.size() > 100));
        }
    }
}

TEST_CASE("a point that the driver's rounding draws beyond the far plane is not culled") {
    int pastTheFarPlane = 0;
    for (Camera c : onDriver(allCameras({Kind::Finite}))) {
        c.farPlane = 2e5;
        CAPTURE(c);
        const Frustum frustum(c.projection(), glm::mat4(1), c.convention);
        std::vector<Panel> panels;
        panels.reserve(200);
        for (int i = 0; i < 200; ++i) {
            panels.push_back(dotAt(10 * width + i, c.farPlane * (0.9503 + 0.0005 * i)));
        }
        std::set<int> seen =
            panelsIn(draw(c.projection(), {width, height, c.convention}, meshOf(c, panels)));
        seen.erase(0);
        for (const int id : seen) {
            const glm::vec3 point = c.pointAt(0.5, 0.5, panels[std::size_t(id - 1)].distance);
            CHECK(frustum.intersectsSphere(point, 0));
            pastTheFarPlane += frustum.contains(point) ? 0 : 1;
        }
    }
    CHECK(pastTheFarPlane > 0);
}

TEST_CASE("a sprite that the driver draws on the near or far plane is not culled") {
    int drawn = 0, outside = 0;
    for (Camera c : onDriver(allCameras({Kind::Finite, Kind::Orthographic}))) {
        for (const glm::dvec2 planes : {glm::dvec2(0, 1000), {0.1f, 100}, {0.3f, 7}}) {
            c.nearPlane = planes.x == 0 && c.isPerspective() ? 1 : planes.x;
            c.farPlane = planes.y;
            CAPTURE(c);
            // One case uses a camera that is rotated and far from the origin.
            const glm::mat4 view = planes.y == 7 ? viewFrom<float>({900, -300, 50}) : glm::mat4(1);
            const Frustum frustum(c.projection(), view, c.convention);
            std::vector<Panel> panels;
            panels.reserve(200);
            for (int i = 0; i < 200; ++i) {
                panels.push_back(dotAt(15 * i, i % 2 == 0 ? c.nearPlane : c.farPlane));
            }
            gpu::Mesh mesh = meshOf(c, panels);
            for (gpu::Vertex& vertex : mesh) {
                vertex.position = {toWorld(view, vertex.position), 1};
            }
            std::set<int> seen =
                panelsIn(draw(c.projection(), {width, height, c.convention}, mesh, view));
            seen.erase(0);
            for (const int id : seen) {
                glm::vec3 low(infinity), high(-infinity);
                bool isInside = false;
                for (int k = 6 * id - 6; k < 6 * id; ++k) {
                    const glm::vec3 corner(mesh[std::size_t(k)].position);
                    low = glm::min(low, corner);
                    high = glm::max(high, corner);
                    isInside = isInside || frustum.contains(corner);
                }
                CHECK(frustum.intersectsBox(low, high));
                ++drawn;
                outside += isInside ? 0 : 1;
            }
        }
    }
    // Many of the sprites are drawn only because of rounding.
    CHECK((drawn > 5000 && outside > 500));
}
