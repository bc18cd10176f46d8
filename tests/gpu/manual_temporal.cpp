// Tests what manual_frame.cpp does not, of docs/temporal.md: the sky, what was behind the camera, a
// large image, and a whole cycle of jitter.
#include "manual.hpp"

#include "docs_temporal.hpp"

using namespace test;

namespace {

// Each method pastes the page's first block, and then one of those that follow it.
struct TemporalFrame : docs::Context {
    static constexpr const char* fromDepthShader = "temporal.motion_vectors_from_depth.frag";
    static constexpr const char* objectShader = "temporal.an_object_that_moves.frag";

    struct Jittered {
        glm::dvec2 jitter;
        glm::mat4 projection;
    };

    [[nodiscard]] Jittered pasteJitter() {
#include "manual/temporal/jitter.inc"
        return {jitter, jitteredProjection};
    }

    void pasteMotionFromDepth() {
#include "manual/temporal/jitter.inc"

#include "manual/temporal/motion_vectors_from_depth.inc"
    }

    void pasteObject() {
#include "manual/temporal/jitter.inc"

#include "manual/temporal/an_object_that_moves.inc"
    }
};

// A camera, and where it stands in one frame.
struct Shot {
    Camera camera;
    glm::mat4 view = viewFrom<float>();
};

// Returns the shot of the frame before: moved, rotated about every axis, and zoomed.
Shot earlier(Shot shot) {
    const glm::mat4 rotation = glm::rotate(glm::mat4(1), 0.08f, {2, -3, 4});
    shot.view = glm::translate(rotation, {0.3f, 0.2f, -0.25f}) * shot.view;
    shot.camera.right += 0.25;
    shot.camera.top -= 0.125;
    return shot;
}

TemporalFrame frameOf(std::uint32_t frame, const Shot& now, const Shot& before,
                      glm::ivec2 size = {width, height}) {
    TemporalFrame reader{{readerOf(now.camera, now.view)}};
    reader.viewport = {0, 0, float(size.x), float(size.y)};
    reader.frame = frame;
    reader.previousProjection = before.camera.projection();
    reader.previousView = before.view;
    return reader;
}

// Returns where a pixel's center would be without the jitter, in fractions across and down.
glm::dvec2 withoutJitter(int x, int y, glm::dvec2 jitter, const gpu::Image& image) {
    return (glm::dvec2(x, y) + 0.5 - jitter) / glm::dvec2(image.width, image.height);
}

// Returns how far a motion vector is from the true one, in pixels. `point` is what the pixel sees,
// in the earlier frame's eye space, and `position` is where it is now. A NaN gives infinity.
double motionError(glm::vec2 motion, glm::dvec2 position, const Camera& before, glm::dvec3 point,
                   const gpu::Image& image) {
    if (before.isPerspective() && before.forward() * point.z <= 0) {
        // The point was behind the camera, so the vector must lead out of the image from any pixel.
        return std::abs(motion.x) > 1 ? 0 : double(infinity);
    }
    glm::dvec2 expected = imagePositionOf(before, point) - position;
    expected.y *= fragmentOrigin() == frusta::PixelOrigin::BottomLeft ? -1 : 1;
    const double error =
        glm::length((glm::dvec2(motion) - expected) * glm::dvec2(image.width, image.height));
    return std::isnan(error) ? double(infinity) : error;
}

// Draws the room with jitter, and runs the pass for motion vectors. Returns their largest error.
double worstMotionError(std::uint32_t frame, const Shot& now, const Shot& before,
                        glm::ivec2 size = {width, height}) {
    const Camera& c = now.camera;
    TemporalFrame reader = frameOf(frame, now, before, size);
    const TemporalFrame::Jittered drawn = reader.pasteJitter();
    const gpu::Mesh room = meshOf(c, roomPanels);
    const gpu::Image colors = draw(drawn.projection, {size.x, size.y, c.convention}, room);
    REQUIRE(panelsIn(colors) == std::set{0, 1, 2, 3});

    renderer().makeDepthMap({gpu::DepthMap::Plain, size, 1, c.convention});
    drawLayer(0, {drawn.projection, glm::mat4(1)}, room);
    reader.pasteMotionFromDepth();
    const gpu::Image motion = fullScreenPass(c, TemporalFrame::fromDepthShader, size);

    const glm::dmat4 previousEyeFromEye =
        glm::dmat4(before.view) * glm::inverse(glm::dmat4(now.view));
    double worst = 0;
    for (int y = 0; y < size.y; ++y) {
        for (int x = 0; x < size.x; ++x) {
            // The sky is on the far plane. If that is infinite, it is a direction.
            const auto panel = std::size_t(panelAt(colors, x, y));
            const double distance = panel == 0 ? c.farPlane : roomPanels[panel - 1].distance;
            const double w = panel == 0 && c.kind == Kind::Infinite ? 0 : 1;
            const glm::dvec2 position = withoutJitter(x, y, drawn.jitter, motion);
            const glm::dvec3 point =
                toEye(previousEyeFromEye, c.pointAt(position.x, position.y, distance), w);
            worst = std::max(worst, motionError(motion.color[motion.index(x, y)], position,
                                                before.camera, point, motion));
        }
    }
    return worst;
}

// A slanted edge through the image, in pixels. The side on which `side` is positive is covered.
struct SlantedEdge {
    glm::dvec2 through, normal;

    [[nodiscard]] double side(glm::dvec2 pixel) const { return glm::dot(pixel - through, normal); }

    // Returns the covered share of a pixel's area, by integrating over thin rows.
    [[nodiscard]] double coverage(int x, int y) const {
        constexpr int rowCount = 64;
        double sum = 0;
        for (int row = 0; row < rowCount; ++row) {
            const double atCenter = side({x + 0.5, y + (row + 0.5) / rowCount});
            sum += std::clamp(0.5 + atCenter / std::abs(normal.x), 0.0, 1.0);
        }
        return sum / rowCount;
    }

    // Returns a quad with a red value of 1, which covers all of the image on that side.
    [[nodiscard]] gpu::Mesh mesh(const Camera& c) const {
        const auto at = [&](double along, double across) {
            const glm::dvec2 pixel =
                through + along * glm::dvec2(-normal.y, normal.x) + across * normal;
            return glm::vec4(c.pointAt(pixel.x / width, pixel.y / height, 5), 1);
        };
        gpu::Mesh quad;
        gpu::addQuad(quad, at(50, 0), at(50, 50), at(-50, 50), at(-50, 0), {1, 0, 0, 1});
        return quad;
    }
};

struct CoverageError {
    double worst = 0; ///< The largest error of one pixel's coverage.
    double shift = 0; ///< How far the edge has moved towards the uncovered side, in pixels.
};

// Averages the edge's image over a cycle of `phases` frames, and compares it with true coverage.
CoverageError coverageError(const Camera& c, const SlantedEdge& edge, std::uint32_t phases) {
    std::vector<double> average(std::size_t{width} * height);
    for (std::uint32_t frame = 0; frame < phases; ++frame) {
        const glm::mat4 projection = frusta::jittered(c.projection(), jitterOf(frame, phases),
                                                      {width, height}, c.convention);
        const gpu::Image image = draw(projection, {width, height, c.convention}, edge.mesh(c));
        for (std::size_t i = 0; i < average.size(); ++i) {
            average[i] += double(image.color[i].x) / phases;
        }
    }
    // The edge passes through the middle, and leaves by the nearer pair of sides.
    const double length =
        std::min(height / std::abs(edge.normal.x), width / std::abs(edge.normal.y));
    CoverageError found;
    for (int i = 0; i < width * height; ++i) {
        const double error = average[std::size_t(i)] - edge.coverage(i % width, i / width);
        found.worst = std::max(found.worst, std::abs(error));
        found.shift += error / length;
    }
    return found;
}

// Returns right-handed cameras with an infinite far plane, in each convention of the driver.
std::vector<Camera> usualCameras() {
    std::vector<Camera> cameras = onDriver(allCameras({Kind::Infinite}));
    std::erase_if(cameras, [](const Camera& c) { return c.correction == no || c.forward() > 0; });
    return cameras;
}

} // namespace

TEST_CASE("the manual's motion vectors lead to where each point was, in the sky too") {
    std::uint32_t frame = 0;
    for (const Camera& c : onDriver()) {
        CAPTURE(c, frame);
        CHECK(worstMotionError(frame++, {c}, earlier({c})) < 0.01);
    }
}

TEST_CASE("the manual's motion vectors are right to 0.01 pixel at 1080p") {
    for (const Camera& c : usualCameras()) {
        CAPTURE(c);
        CHECK(worstMotionError(2, {c}, earlier({c}), {1920, 1080}) < 0.01);
    }
}

TEST_CASE("a camera that stands still gives no motion, whatever the jitter") {
    for (const Camera& c : usualCameras()) {
        for (std::uint32_t frame = 0; frame < 16; ++frame) {
            CAPTURE(c, frame);
            CHECK(worstMotionError(frame, {c}, {c}) < 1e-4);
        }
    }
}

TEST_CASE("after the camera faces about, every motion vector leads out of the image") {
    for (const Camera& c : usualCameras()) {
        CAPTURE(c);
        const Shot now{c}, before{c, glm::scale(glm::mat4(1), {-1, 1, -1}) * now.view};
        CHECK(worstMotionError(2, now, before) == 0);
    }
}

TEST_CASE("the manual's moving object has the vectors of its own motion and the camera's") {
    std::uint32_t frame = 0;
    for (const Camera& c : onDriver()) {
        // The object is the room, so its model space is this frame's eye space.
        const Shot now{c}, before = earlier(now);
        const glm::mat4 nudged =
            glm::translate(glm::rotate(glm::mat4(1), 0.1f, {1, 1, 3}), {-0.4f, 0.1f, 0.3f});
        const glm::mat4 behind = glm::translate(glm::mat4(1), {0, 0, float(-20 * c.forward())});
        for (const glm::mat4& movement : {nudged, behind}) {
            CAPTURE(c, frame);
            TemporalFrame reader = frameOf(frame++, now, before);
            reader.model = glm::inverse(now.view);
            reader.previousModel = reader.model * movement;
            const TemporalFrame::Jittered drawn = reader.pasteJitter();
            const gpu::Mesh room = meshOf(c, roomPanels);
            gpu::Pass pass{width, height, c.convention};
            const gpu::Image colors = draw(drawn.projection, pass, room);
            REQUIRE(panelsIn(colors) == std::set{0, 1, 2, 3});

            reader.pasteObject();
            pass.vertexShader = "moving.vert";
            pass.fragmentShader = TemporalFrame::objectShader;
            const gpu::Image motion = renderer().draw(pass, room);

            const glm::dmat4 previousEyeFromModel =
                glm::dmat4(before.view) * glm::dmat4(reader.previousModel);
            double worst = 0;
            for (int i = 0; i < width * height; ++i) {
                const int x = i % width, y = i / width;
                if (const auto panel = std::size_t(panelAt(colors, x, y)); panel != 0) {
                    const glm::dvec2 position = withoutJitter(x, y, drawn.jitter, motion);
                    const glm::dvec3 inModel =
                        c.pointAt(position.x, position.y, roomPanels[panel - 1].distance);
                    worst = std::max(
                        worst, motionError(motion.color[std::size_t(i)], position, before.camera,
                                           toEye(previousEyeFromModel, inModel), motion));
                }
            }
            CHECK(worst < 0.01);
        }
    }
}

TEST_CASE("over a cycle of jitter, a slanted edge approaches its true coverage, with no shift") {
    for (const Camera& c : usualCameras()) {
        // One edge is steep, and the other is shallow and leans the other way.
        for (const double angle : {0.3, -1.2}) {
            const SlantedEdge edge{{32.3, 23.6}, {std::cos(angle), std::sin(angle)}};
            CAPTURE(c, angle);
            CHECK(coverageError(c, edge, 1).worst > 0.4); // One frame is aliased.
            for (const std::uint32_t phases : {16u, 128u}) {
                // The first n points of Halton's sequence are off by the order of 1 / n.
                // Snapping may also move the edge, by up to a subpixel step.
                const CoverageError found = coverageError(c, edge, phases);
                CAPTURE(phases);
                CHECK(found.worst < 4.5 / phases + subpixelStep());
                CHECK(std::abs(found.shift) < std::max(1.0 / phases, subpixelStep()));
            }
        }
    }
}
