// Runs the selection by a rectangle of docs/editor.md. The page clips boxes. The expected answers
// come from the separating axis theorem, with a frustum whose corners are known from geometry.
// ../gpu/manual_frame.cpp draws the click.
#include "docs_editor.hpp"

#include "docs/context.hpp"
#include "docs/scenes.hpp"

using namespace test;

namespace {

const glm::dvec2 pixelCount(1280, 720);

// Returns the frustum behind a rectangle of pixels.
frusta::Frustum<> frustumOf(glm::vec2 low, glm::vec2 high, const frusta::CameraMatrices& camera,
                            frusta::Convention convention) {
    return {frusta::cropped(camera.projection, low, high - low, pixelCount, convention),
            camera.view, convention};
}

struct Selector : docs::Context {
    [[nodiscard]] std::vector<std::size_t> drag() const {
#include "manual/editor/selecting_with_a_rectangle.inc"
        return selected;
    }
    [[nodiscard]] std::optional<std::size_t> click() const {
#include "manual/editor/selecting_with_a_click.inc"
        return clicked;
    }
};

// A box or a frustum, in eye space. A corner's index has 1, 2 and 4 added along its three axes.
struct Hexahedron {
    std::array<glm::dvec3, 8> corners;
    std::vector<glm::dvec3> edgeDirections;
};

// Returns the part of a camera's frustum behind a rectangle of pixels, between two distances.
Hexahedron frustumBehind(const Camera& c, glm::dvec2 low, glm::dvec2 high, double from, double to) {
    Hexahedron solid{{}, {{1, 0, 0}, {0, 1, 0}}};
    for (std::size_t i = 0; i < 8; ++i) {
        const glm::dvec2 position = glm::mix(low, high, glm::bvec2(i & 1, i & 2)) / pixelCount;
        solid.corners[i] = c.pointAt(position.x, position.y, i < 4 ? from : to);
    }
    for (std::size_t i = 0; i < 4; ++i) {
        solid.edgeDirections.push_back(solid.corners[i + 4] - solid.corners[i]);
    }
    return solid;
}

Hexahedron boxUnder(const glm::dmat4& eyeFromModel, const Box& box) {
    Hexahedron solid{{}, {eyeFromModel[0], eyeFromModel[1], eyeFromModel[2]}};
    std::ranges::transform(box.corners(), solid.corners.begin(),
                           [&](glm::vec3 corner) { return toEye(eyeFromModel, corner); });
    return solid;
}

// Two convex solids are apart exactly if they are apart along the cross product of two edges.
bool overlap(const Hexahedron& a, const Hexahedron& b) {
    std::vector<glm::dvec3> edges = a.edgeDirections;
    edges.insert(edges.end(), b.edgeDirections.begin(), b.edgeDirections.end());
    for (const glm::dvec3& first : edges) {
        for (const glm::dvec3& second : edges) {
            // Each axis comes up with both signs, so one comparison is enough.
            const auto along = [axis = glm::cross(first, second)](const glm::dvec3& corner) {
                return glm::dot(axis, corner);
            };
            if (along(std::ranges::max(a.corners, {}, along)) <
                along(std::ranges::min(b.corners, {}, along))) {
                return false;
            }
        }
    }
    return true;
}

// A rectangle of pixels, and a box in or around its frustum.
struct Selection {
    Scene scene;
    glm::vec2 low, high;
    Box box;
    glm::mat4 worldFromModel;

    [[nodiscard]] frusta::Frustum<> frustum() const {
        return frustumOf(low, high, {scene.camera.projection(), scene.view},
                         scene.camera.convention);
    }

    [[nodiscard]] Hexahedron inEye(const Box& part) const {
        return boxUnder(glm::dmat4(scene.view) * glm::dmat4(worldFromModel), part);
    }

    // Returns whether a part of the box overlaps the frustum. A `slack` of 1 grows the frustum by
    // more than its rounding, and -1 shrinks it.
    [[nodiscard]] bool overlaps(const Box& part, double slack) const {
        const Camera& c = scene.camera;
        // An infinite frustum is cut off well beyond the box.
        double last = c.farPlane;
        if (c.kind == Kind::Infinite) {
            for (const glm::dvec3& corner : inEye(part).corners) {
                last = std::max(last, 2 * c.forward() * corner.z);
            }
        }
        const double pixels = 0.05 * slack, share = 2e-4 * slack;
        return overlap(inEye(part),
                       frustumBehind(c, glm::dvec2(low) - pixels, glm::dvec2(high) + pixels,
                                     c.nearPlane * (1 - share), last * (1 + share)));
    }

    [[nodiscard]] bool overlapsAFace(double slack) const {
        for (int i = 0; i < 6; ++i) {
            Box face = box;
            face.low[i / 2] = face.high[i / 2] = i % 2 == 0 ? box.low[i / 2] : box.high[i / 2];
            if (overlaps(face, slack)) {
                return true;
            }
        }
        return false;
    }
};

// Returns a click, a thin rectangle or a large one, with a box whose sides are each of no length,
// of an object's, or up to a million times its distance. The model matrix may mirror or flatten.
Selection anySelection(const Scene& scene, Random& random) {
    const Camera& c = scene.camera;
    const auto pixels = [&] { return random.bits() % 3 != 0 ? 1 : random.between(1, 400); };
    const glm::vec2 low{int(random.between(0, 800)), int(random.between(0, 300))};
    const glm::vec2 size{pixels(), pixels()};

    const double distance = random.logBetween(0.5 * c.nearPlane, 2 * c.farPlane);
    const auto side = [&] {
        const std::uint64_t kind = random.bits() % 6;
        return kind == 0
                   ? 0
                   : distance * (kind < 4 ? random.logBetween(1e-3, 3) : random.logBetween(3, 1e6));
    };
    const glm::dvec3 sides{side(), side(), side()};
    const glm::dvec3 start = -sides * random.inBox(glm::dvec3(-0.1), glm::dvec3(1));

    const double spread = random.logBetween(1, 300);
    const glm::dvec2 position =
        (glm::dvec2(low + size / 2.0f) + glm::dvec2(random.inCube(spread))) / pixelCount;
    glm::dmat4 model = anyView<double>(random, 0);
    model[0] *= random.withEitherSign(0.5);
    model[1] *= random.bits() % 8 == 0 ? 0 : 2;
    model[3] = {scene.worldAt(position.x, position.y, distance), 1};
    return {scene,
            low,
            low + size,
            {rounded<float>(start), rounded<float>(start + sides)},
            glm::mat4(model)};
}

// Returns the frustum of a rectangle, for a 50-degree camera at 1280 x 720.
frusta::Frustum<> usualSelection(glm::vec2 from, glm::vec2 to, glm::vec3 eye, glm::vec3 target,
                                 float farPlane, frusta::Convention convention) {
    const glm::mat4 projection =
        frusta::perspective({frusta::Degrees{50}, 1280 / 720.0f, 0.1f, farPlane, yes, convention});
    return frustumOf(from, to, {projection, glm::lookAtRH(eye, target, {0, 1, 0})}, convention);
}

} // namespace

TEST_CASE("a drag takes exactly the points in its pixels, and none outside the image") {
    Random random;
    int taken = 0, beside = 0, outsideImage = 0;
    for (const Scene& scene : allScenes(random, 10)) {
        const Camera& c = scene.camera;
        // In so small an image, an error of one pixel shows.
        const glm::dvec2 size(8, 6);
        const auto anyPosition = [&] { return size * (0.5 + glm::dvec2(random.inCube(0.8))); };
        Selector reader{
            {.convention = c.convention, .projection = c.projection(), .view = scene.view}};
        reader.imageSize = size;
        reader.dragStart = anyPosition();
        reader.cursor = anyPosition();
        const glm::dvec2 first = glm::floor(glm::min(reader.dragStart, reader.cursor));
        const glm::dvec2 last = glm::floor(glm::max(reader.dragStart, reader.cursor));
        for (int round = 0; round < 20; ++round) {
            const glm::dvec2 pixel = glm::floor(anyPosition());
            const glm::dvec2 position = (pixel + 0.5 + glm::dvec2(random.inCube(0.49))) / size;
            const glm::vec3 point = scene.worldAt(position.x, position.y, 1.5 * c.nearPlane);
            reader.objects = {{point, point, glm::mat4(1)}};
            const bool isInRectangle = pixel == glm::clamp(pixel, first, last);
            const bool isInImage = pixel == glm::clamp(pixel, glm::dvec2(0), size - 1.0);
            ++(isInRectangle ? (isInImage ? taken : outsideImage) : beside);
            CAPTURE(scene, round);
            CHECK(reader.drag().size() == (isInRectangle && isInImage ? 1 : 0));
        }
    }
    CHECK(std::min({taken, beside, outsideImage}) > 200);
}

TEST_CASE(
    "a click or a drag selects nothing beyond an edge of the image, or in a minimized window") {
    Selector reader;
    reader.objects = {{glm::vec3(-50), glm::vec3(50), glm::mat4(1)}};
    reader.drawObjectIds = [](auto...) { return std::optional<std::size_t>(0); };
    const auto selects = [&](glm::vec2 cursor, glm::vec2 imageSize) {
        reader.dragStart = reader.cursor = cursor;
        reader.imageSize = imageSize;
        CHECK(reader.click().has_value() == !reader.drag().empty());
        return reader.click().has_value();
    };
    CHECK(selects({0, 0}, {1200, 800}));
    CHECK(selects({1199.5, 799.5}, {1200, 800}));
    for (const glm::vec2 cursor : {glm::vec2(-0.5, 400), {1200, 400}, {600, -0.5}, {600, 800}}) {
        CHECK_FALSE(selects(cursor, {1200, 800}));
    }
    for (const glm::vec2 minimized : {glm::vec2(0, 0), {1, 0}, {0, 800}}) {
        CHECK_FALSE(selects({0, 0}, minimized));
    }
}

TEST_CASE("touchesBox agrees with the separating axis theorem, on long, flat and huge boxes") {
    Random random;
    int touching = 0, holding = 0, apart = 0, looselyKept = 0, undecided = 0;
    for (const Scene& scene : allScenes(random, 10)) {
        for (int round = 0; round < 60; ++round) {
            const Selection s = anySelection(scene, random);
            CAPTURE(scene, round);
            const frusta::Frustum<> frustum = s.frustum();
            const bool touches = touchesBox(frustum, s.box.low, s.box.high, s.worldFromModel);
            const bool isKept =
                frustum.intersectsOrientedBox(s.box.low, s.box.high, s.worldFromModel);
            if (s.overlaps(s.box, -1)) {
                ++(s.overlapsAFace(1) ? touching : holding);
                CHECK(touches);
            } else if (!s.overlaps(s.box, 1)) {
                ++(isKept ? looselyKept : apart);
                CHECK_FALSE(touches);
            } else {
                ++undecided;
            }
        }
    }
    CAPTURE(touching, holding, apart, looselyKept, undecided);
    CHECK(std::min({touching, holding, apart, looselyKept}) > 200);
    CHECK(undecided < touching / 50);
}

TEST_CASE("touchesBox serves an empty box, and frusta that are unbounded or oblique") {
    const glm::mat4 identity(1);
    CHECK(touchesBox({}, glm::vec3(1), glm::vec3(2), identity));
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const frusta::Frustum frustum(c.projection(), identity, c.convention);
        CHECK_FALSE(touchesBox(frustum, emptyBox.low, emptyBox.high, identity));
        CHECK_FALSE(touchesBox(frustum, glm::vec3(99), glm::vec3(-99), identity));
        CHECK(touchesBox(frustum.withoutNearPlane(), glm::vec3(-99), glm::vec3(99), identity));

        // This box is all that lies behind the camera. An unbounded oblique frustum's far plane
        // meets its sides there.
        glm::dmat4 byRows = glm::transpose(c.projection<double>());
        byRows[2] = c.nearZ() * byRows[3] + (c.farZ() - c.nearZ()) * 0.1 * tiltedPlane(c);
        const frusta::Frustum oblique(glm::mat4(glm::transpose(byRows)), identity, c.convention);
        const glm::mat4 behind = glm::scale(identity, {1, 1, float(-c.forward())});
        CHECK_FALSE(touchesBox(oblique, {-1e3f, -1e3f, 0}, glm::vec3(1e3f), behind));
    }
}

TEST_CASE("a rectangle in the sky does not select the ground") {
    const Box ground{{-50, -1, -50}, {50, 0, 50}};
    for (const frusta::Convention convention : {frusta::vulkan.reversedZ(), frusta::openGL}) {
        const auto selects = [&](float bottom) {
            return touchesBox(usualSelection({600, 40}, {700, bottom}, {7, 2, 7}, {0, 2, 0},
                                             frusta::infiniteFar, convention),
                              ground.low, ground.high, glm::mat4(1));
        };
        // The ground's far corner is 80.6 away, so it is 2 / 80.6 * 772 = 19 rows below the middle.
        CHECK_FALSE(selects(100));
        CHECK_FALSE(selects(378));
        CHECK(selects(380));
    }
}
