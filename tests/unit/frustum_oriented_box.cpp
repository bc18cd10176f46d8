// Tests intersectsOrientedBox: a model-space AABB under any affine matrix.

#include "support/checks.hpp"
#include "support/culling.hpp"

using namespace frusta;
using namespace test;

namespace {

enum class Shape : std::uint8_t { Rotated, Scaled, Mirrored, Sheared, Flat, Line, Point };
constexpr int shapeCount = 7;

// Returns a random linear part of a model matrix.
glm::dmat3 linearPart(Shape shape, Random& random) {
    const glm::dmat4 rotation = anyView<double>(random, 0);
    const glm::dvec3 scale{random.logBetween(0.01, 100), random.logBetween(0.01, 100),
                           random.logBetween(0.01, 100)};
    switch (shape) {
    case Shape::Rotated:
        return rotation;
    case Shape::Scaled:
        return glm::scale(rotation, scale);
    case Shape::Mirrored:
        return glm::scale(rotation, glm::dvec3(-1, 1, 1));
    case Shape::Sheared:
        return {random.inCube(2), random.inCube(2), random.inCube(2)};
    case Shape::Flat:
        return glm::scale(rotation, glm::dvec3(1, 0, 1));
    case Shape::Line:
        return glm::scale(rotation, glm::dvec3(0, 0, scale.z));
    default:
        return glm::dmat3(0);
    }
}

template <class T>
struct OrientedBox {
    Vec3<T> one, other; // Two opposite corners, in model space.
    Mat<T> worldFromModel;

    [[nodiscard]] Vec3<T> corner(int index) const {
        return {(index & 1) != 0 ? one.x : other.x, (index & 2) != 0 ? one.y : other.y,
                (index & 4) != 0 ? one.z : other.z};
    }
    template <class U>
    [[nodiscard]] bool isKeptBy(const Frustum<U>& frustum) const {
        return frustum.intersectsOrientedBox(one, other, worldFromModel);
    }
    // Returns the size of the terms of worldFromModel * corner, to which its rounding is relative.
    [[nodiscard]] double termSize() const {
        double sum = 0;
        for (int axis = 0; axis < 3; ++axis) {
            sum += glm::length(glm::dvec3(worldFromModel[axis])) *
                   std::max(std::abs(one[axis]), std::abs(other[axis]));
        }
        return sum;
    }
    // Sets the translation so that the corner farthest along `direction` lies at `target`.
    void place(const glm::dvec3& direction, const glm::dvec3& target) {
        const glm::dmat3 linear(worldFromModel);
        glm::dvec3 farthest = linear * glm::dvec3(corner(0));
        for (int k = 1; k < 8; ++k) {
            const glm::dvec3 candidate = linear * glm::dvec3(corner(k));
            farthest = glm::dot(candidate - farthest, direction) > 0 ? candidate : farthest;
        }
        worldFromModel[3] = {rounded<T>(target - farthest), 1};
    }
};

// Returns a box from a thousandth of `unit` to a million times it. Half of the boxes lie far from
// the origin of model space.
template <class T>
OrientedBox<T> randomBox(int round, double unit, Random& random) {
    const double size = unit * random.logBetween(1e-3, round % 5 == 0 ? 1e6 : 10);
    const glm::dvec3 center =
        random.inCube(random.bits() % 2 == 0 ? size : size * random.logBetween(1, 1e4));
    const glm::dvec3 halfSize = random.inCube(size);
    return {rounded<T>(center - halfSize), rounded<T>(center + halfSize),
            Mat<T>(linearPart(Shape(round % shapeCount), random))};
}

struct Tally {
    int drawn = 0, culled = 0;
};

// Places boxes just outside each face, and counts those of which a corner is drawn all the same.
// `clipOf(p, view, model, corner)` is the vertex shader.
template <class T, class Shader>
Tally cullDrawnBoxes(Shader clipOf) {
    Random random;
    Tally tally;
    for (const Camera& c : randomCameras(random)) {
        const glm::mat4 p = c.projection();
        const glm::mat4 view = anyView<float>(random, random.logBetween(0.01, 1e4));
        const Frustum<T> frustum(p, view, c.convention);
        for (int round = 0; round < 84; ++round) {
            const int face = round % 6;
            auto box = randomBox<float>(round, c.nearPlane, random);
            const double beyond = (box.termSize() + coordinateSize(c, view, c.farPlane)) *
                                  random.logBetween(1e-9, 1e-5);
            box.place(planeOfFace(c, face) * glm::dmat4(view),
                      toWorld(glm::dmat4(view), onFace(c, face, random, beyond)));
            for (int k = 0; k < 8; ++k) {
                // A huge model's rounding can draw a corner from beyond twice the far distance,
                // where a perspective's far plane is capped.
                const glm::vec4 corner(box.corner(k), 1);
                const glm::dvec3 inEye =
                    toEye(view, glm::dmat4(box.worldFromModel) * glm::dvec4(corner));
                const bool isPastCap =
                    c.kind == Kind::Finite && c.forward() * inEye.z > 2 * c.farPlane;
                if (!isPastCap &&
                    isDrawn(clipOf(p, view, box.worldFromModel, corner), c.convention)) {
                    ++tally.drawn;
                    tally.culled += int(!box.isKeptBy(frustum));
                    break;
                }
            }
        }
    }
    return tally;
}

} // namespace

TEMPLATE_TEST_CASE("an oriented box is kept if it touches a face, and culled just outside it", "",
                   float, double) {
    Random random;
    for (const Camera& c : randomCameras(random)) {
        const auto view = anyView<TestType>(random, random.logBetween(0.01, 1e4));
        const Frustum frustum(c.projection<TestType>(), view, c.convention);
        for (int round = 0; round < faceCount(c) * shapeCount; ++round) {
            const int face = round % faceCount(c);
            CAPTURE(c, round, face);
            auto box = randomBox<TestType>(round, c.nearPlane, random);
            const glm::dvec3 inEye = onFace(c, face, random);
            const glm::dvec3 target = toWorld(glm::dmat4(view), inEye);
            const glm::dvec3 inward(planeOfFace(c, face) * glm::dmat4(view));
            box.place(inward, target);
            CHECK(box.isKeptBy(frustum));

            // The box's own margin is relative to its terms, its position and the camera's.
            const double margin = 2 * promisedMargin(c, view, face, c.forward() * inEye.z) +
                                  1e-5 * errorGain(c, face) * box.termSize();
            box.place(inward, target - margin * inward);
            CHECK_FALSE(box.isKeptBy(frustum));
        }
    }
}

TEMPLATE_TEST_CASE("an oriented box is kept if float arithmetic draws it by way of world space", "",
                   float, double) {
    using M = const glm::mat4&;
    for (const Tally tally :
         {cullDrawnBoxes<TestType>([](M p, M v, M m, glm::vec4 x) { return p * (v * (m * x)); }),
          cullDrawnBoxes<TestType>([](M p, M v, M m, glm::vec4 x) { return (p * v) * (m * x); })}) {
        CHECK(tally.culled == 0);
        CHECK(tally.drawn > 500);
    }
}

TEMPLATE_TEST_CASE("an oriented box is kept if a model-view matrix draws it", "", float, double) {
    using M = const glm::mat4&;
    const Tally tally =
        cullDrawnBoxes<TestType>([](M p, M v, M m, glm::vec4 x) { return p * ((v * m) * x); });
    CHECK(tally.culled == 0);
    CHECK(tally.drawn > 500);
}

TEMPLATE_TEST_CASE("an oriented box is kept if a model-view-projection matrix draws it", "", float,
                   double) {
    using M = const glm::mat4&;
    for (const Tally tally :
         {cullDrawnBoxes<TestType>([](M p, M v, M m, glm::vec4 x) { return ((p * v) * m) * x; }),
          cullDrawnBoxes<TestType>([](M p, M v, M m, glm::vec4 x) { return (p * (v * m)) * x; })}) {
        CHECK(tally.culled == 0);
        CHECK(tally.drawn > 500);
    }
}

// The rounding of P * V * M is relative to the model's coordinates, and the far plane magnifies it.
TEST_CASE(
    "a mesh far from its model's origin is kept if its model-view-projection matrix draws it") {
    Random random;
    Tally tally;
    for (Camera c : allCameras({Kind::Finite})) {
        c.farPlane = 1000 * c.nearPlane;
        const glm::mat4 p = c.projection(), view = anyView<float>(random, 10);
        const Frustum frustum(p, view, c.convention);
        for (int round = 0; round < 200; ++round) {
            const glm::vec3 vertex = rounded<float>(random.inCube(100 * c.farPlane));
            OrientedBox<float> box{vertex, vertex, anyView<float>(random, 0)};
            const double beyond = c.farPlane * random.logBetween(1e-5, 0.1);
            box.place(glm::dvec3(0), toWorld(view, onFace(c, farFace, random, beyond)));
            if (isDrawn((p * view * box.worldFromModel) * glm::vec4(vertex, 1), c.convention)) {
                ++tally.drawn;
                tally.culled += int(!box.isKeptBy(frustum));
            }
        }
    }
    CHECK(tally.culled == 0);
    CHECK(tally.drawn > 500);
}

TEMPLATE_TEST_CASE("an oriented box of any size that encloses the frustum is kept", "", float,
                   double) {
    using Vec = Vec3<TestType>;
    const TestType largest = std::numeric_limits<TestType>::max();
    Random random;
    for (const Camera& c : allCameras()) {
        const auto view = viewFrom<TestType>();
        const Frustum frustum(c.projection<TestType>(), view, c.convention);
        const Vec visible = toWorld(view, c.pointAt(0.5, 0.5, 5));
        for (int shape = 0; shape < shapeCount; ++shape) {
            // The origin of model space is visible, and every box below includes it.
            Mat<TestType> model(linearPart(Shape(shape), random));
            model[3] = {visible, 1};
            for (const TestType size : passable(
                     {TestType(1e3), TestType(1e30), largest / 3, largest, TestType(infinity)})) {
                CAPTURE(c, shape, size);
                CHECK(frustum.intersectsOrientedBox(Vec(-size), Vec(size), model));
                CHECK(frustum.intersectsOrientedBox(Vec(0), Vec(size), model));
                CHECK(frustum.intersectsOrientedBox(Vec(0), Vec(0, -size, 0), model));
            }
        }
    }
}

TEMPLATE_TEST_CASE("an oriented box is culled past twice the far plane, however large it is", "",
                   float, double) {
    using Vec = Vec3<TestType>;
    for (Camera c : allCameras({Kind::Finite})) {
        for (const double ratio : {1e3, 1e5, 3e5, 1e6}) {
            c.farPlane = ratio * c.nearPlane;
            CAPTURE(c);
            const Frustum frustum(c.projection<TestType>(), viewFrom<TestType>(), c.convention);
            // A cube in eye space, 100 times the far distance across, with one face at `distance`.
            const auto isKeptAt = [&](double distance) {
                const double size = 100 * c.farPlane;
                return frustum.intersectsOrientedBox(Vec(-size, -size, c.forward() * distance),
                                                     Vec(size, size, c.forward() * size),
                                                     glm::inverse(viewFrom<TestType>()));
            };
            CHECK(isKeptAt(c.farPlane));
            // At these ratios a float matrix holds the far plane to within 7%.
            CHECK_FALSE(isKeptAt(2.2 * c.farPlane));
        }
    }
}

TEMPLATE_TEST_CASE("an oriented box with a NaN in a corner or in its matrix is kept", "[nonfinite]",
                   float, double) {
    using Vec = Vec3<TestType>;
    for (const Camera& c : allCameras()) {
        const Frustum frustum(c.projection<TestType>(), c.convention);
        const Vec behind(c.pointAt(0.5, 0.5, -100));
        for (const TestType scale : {TestType(1), TestType(0)}) {
            const auto model = glm::scale(glm::translate(Mat<TestType>(1), behind), Vec(scale));
            CAPTURE(c, scale);
            CHECK_FALSE(frustum.intersectsOrientedBox(Vec(-1), Vec(1), model));
            for (int axis = 0; axis < 3; ++axis) {
                Vec withNan(1);
                withNan[axis] = notANumber;
                CHECK(frustum.intersectsOrientedBox(withNan, Vec(-1), model));
                CHECK(frustum.intersectsOrientedBox(Vec(-1), withNan, model));
            }
            for (int i = 0; i < 16; ++i) {
                CAPTURE(i);
                auto withNan = model;
                withNan[i / 4][i % 4] = notANumber;
                CHECK(frustum.intersectsOrientedBox(Vec(-1), Vec(1), withNan));
            }
        }
    }
}
