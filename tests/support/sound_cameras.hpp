// A seeded sweep of sound cameras: every kind that the library builds, alone and times a view,
// which may have a model's scale in it.
#pragma once

#include "builders.hpp"
#include "checks.hpp"
#include "world.hpp"

#include <frusta/adjust.hpp>

namespace test {

/// Returns the name of each builder, and of each way to vary or adjust a projection.
inline std::vector<const char*> cameraKinds() {
    std::vector kinds{"infinite", "jittered", "cropped", "oblique", "pre-rotated"};
    forEachBuilder<float>([&](const char* name, auto /*options*/) { kinds.push_back(name); });
    return kinds;
}
inline constexpr std::array viewKinds{"no view",
                                      "axis-aligned",
                                      "rotated",
                                      "scaled axis-aligned",
                                      "scaled rotated",
                                      "unevenly scaled axis-aligned",
                                      "unevenly scaled rotated"};

/// Makes one sound camera after another. Half have the round numbers that people type, which make
/// for coincidences such as an entry of exactly 1. The rest have random numbers.
template <class T>
class SoundCameras {
public:
    Mat<T> next(std::string_view cameraKind, std::string_view viewKind,
                frusta::Convention convention) {
        isRound_ = oneIn(2);
        base_ = {convention, oneIn(4) ? no : yes};
        base_.nearPlane = number({0.01, 0.05, 0.1, 0.5, 1, 1, 2}, 0.01, 10);
        base_.farPlane = base_.nearPlane * number({2, 3, 10, 100, 1000, 1e4}, 1.2, 1e4);
        const Mat<T> camera = cameraOf(cameraKind);
        // A cube face may be flipped on purpose, but only a square image shows that it is one.
        const bool mustStaySquare = cameraKind == "cube face" && viewKind.starts_with("unevenly ");
        return camera * viewOf(mustStaySquare ? "scaled rotated" : viewKind);
    }

private:
    bool oneIn(std::uint64_t count) { return random_.bits() % count == 0; }

    double number(std::initializer_list<double> round, double low, double high) {
        return isRound_ ? round.begin()[random_.bits() % round.size()]
                        : random_.logBetween(low, high);
    }
    double offset(double size) {
        return oneIn(3) ? 0 : random_.withEitherSign(size * number({0.1, 0.25, 0.5, 1}, 0.01, 1));
    }
    double coordinate() { return random_.withEitherSign(number({1, 1, 2, 5, 10, 60}, 0.1, 100)); }
    glm::dvec3 position() {
        if (oneIn(4)) {
            return glm::dvec3(0);
        }
        return oneIn(2) ? glm::dvec3(0, 0, coordinate())
                        : glm::dvec3{coordinate(), coordinate(), coordinate()};
    }
    frusta::Degrees halfAngle(double sign) {
        return frusta::Degrees{sign * number({30, 45, 50}, 5, 70)};
    }
    T aspectRatio() { return T(number({1, 1.5, 2, 16.0 / 9}, 0.4, 3)); }

    Mat<T> symmetric() {
        return perspective(base_.complete(frusta::BasicPerspectiveOptions<T>{
            frusta::Degrees{number({15, 45, 60, 90, 120}, 2, 160)}, aspectRatio()}));
    }

    Mat<T> withEdges(Kind kind) {
        base_.kind = kind;
        const double unit = base_.isPerspective() ? base_.nearPlane / 2 : number({1, 50}, 1, 100);
        const double width = unit * number({1, 2, 10}, 0.2, 10);
        const double height = width / double(aspectRatio());
        const double x = offset(width), y = offset(height);
        if (!base_.isPerspective() && oneIn(3)) {
            base_.nearPlane = oneIn(2) ? 0 : -base_.farPlane;
        }
        base_.left = x - width;
        base_.right = x + width;
        base_.bottom = y - height;
        base_.top = y + height;
        return base_.projection<T>();
    }

    // Something to adjust: a symmetric, an asymmetric, an infinite or an orthographic projection.
    Mat<T> anyProjection() { return oneIn(3) ? symmetric() : withEdges(Kind(random_.bits() % 3)); }

    template <class Camera>
    Mat<T> productOrProjection(const Camera& camera) {
        return oneIn(3) ? camera.projection : camera.projection * camera.view;
    }

    Mat<T> cameraOf(std::string_view kind) {
        using namespace frusta;
        const Convention convention = base_.convention;
        const glm::vec<2, T> image(1920, 1080);
        if (kind == "symmetric") {
            return symmetric();
        }
        if (kind == "asymmetric" || kind == "orthographic") {
            return withEdges(kind == "asymmetric" ? Kind::Finite : Kind::Orthographic);
        }
        if (kind == "infinite") {
            base_.kind = Kind::Infinite;
            return oneIn(2) ? symmetric() : withEdges(Kind::Infinite);
        }
        if (kind == "angles") {
            return perspectiveFromAngles(base_.complete(BasicFieldOfViewOptions<T>{
                halfAngle(-1), halfAngle(1), halfAngle(1), halfAngle(-1)}));
        }
        if (kind == "intrinsics") {
            const auto focal = T(number({320, 500, 700}, 200, 2000));
            return perspectiveFromIntrinsics(base_.complete(
                BasicIntrinsicsOptions<T>{focal, focal, T(319.5 + offset(100)),
                                          T(239.5 + offset(100)), 640, 480, T(offset(10))}));
        }
        if (kind == "lens") {
            return perspectiveFromLens(base_.complete(BasicLensOptions<T>{
                T(number({12, 24, 50}, 8, 600)), 24, aspectRatio(), T(offset(1)), T(offset(1))}));
        }
        if (kind == "screen") {
            const T z = convention.handedness == Handedness::Right ? -1 : 1;
            return productOrProjection(screenCamera(base_.complete(
                BasicScreenOptions<T>{{-1, -1, z},
                                      {1, -1, z},
                                      {-1, 1, z},
                                      {T(offset(1)), T(offset(1)), T(offset(0.5))}})));
        }
        if (kind == "jittered") {
            const glm::vec<2, T> pixels{T(offset(0.5)), T(offset(0.5))};
            return jittered(anyProjection(), pixels, image, convention);
        }
        if (kind == "cropped") {
            const glm::vec<2, T> corner{T(960 + offset(960)), T(540 + offset(540))};
            const glm::vec<2, T> size = image / T(number({2, 4, 120}, 1, 200));
            return cropped(anyProjection(), corner, size, image, convention);
        }
        if (kind == "oblique") {
            const Mat<T> projection = anyProjection();
            const double distance = glm::mix(base_.nearPlane, base_.farPlane, 0.25);
            const glm::dvec4 plane{offset(1), offset(1), base_.forward(), -distance};
            return withObliqueNearPlane(projection, glm::vec<4, T>(plane), convention);
        }
        if (kind == "pre-rotated") {
            const auto rotation = SurfaceRotation(1 + random_.bits() % 3);
            return preRotated(anyProjection(), rotation, convention);
        }
        if (kind == "cascade") {
            const glm::vec<3, T> light{T(offset(2)), T(oneIn(4) ? 0 : -1), T(0.5 + offset(0.4))};
            const Mat<T> projection = symmetric();
            return productOrProjection(cascadeCamera(
                projection, viewOf("rotated"), convention,
                BasicCascadeOptions<T>{light, T(base_.nearPlane), T(base_.farPlane), 2048, 10}));
        }
        INFO("cameraOf() needs a branch for each camera in builders.hpp");
        REQUIRE(kind == "cube face");
        const auto face = CubeFace(random_.bits() % 6);
        const PixelOrigin firstRow = oneIn(2) ? PixelOrigin::TopLeft : PixelOrigin::BottomLeft;
        return productOrProjection(cubeFaceCamera(
            face, firstRow, base_.complete(BasicCubeOptions<T>{glm::vec<3, T>(position())})));
    }

    glm::dvec3 axis() {
        glm::dvec3 direction(0);
        const auto index = int(random_.bits() % 3);
        direction[index] = oneIn(2) ? 1 : -1;
        return direction;
    }

    // One of the 24 rotations that map axes to axes. Those that look along z, which leave the most
    // zeros in a product, come most often.
    glm::dmat4 axisAlignedRotation() {
        const glm::dvec3 z = oneIn(2) ? glm::dvec3(0, 0, oneIn(3) ? -1 : 1) : axis();
        glm::dvec3 y = oneIn(2) ? glm::dvec3(0, 1, 0) : axis();
        while (glm::dot(y, z) != 0) {
            y = axis();
        }
        return rows({glm::cross(y, z), 0}, {y, 0}, {z, 0}, {0, 0, 0, 1});
    }

    Mat<T> viewOf(std::string_view kind) {
        if (kind == "no view") {
            return Mat<T>(1);
        }
        // The translation is in eye space, so one along z makes the camera look at the origin.
        glm::dmat4 view = glm::translate(glm::dmat4(1), position());
        if (kind.ends_with("axis-aligned")) {
            view *= axisAlignedRotation();
        } else {
            const double angle = glm::radians(number({30, 45, 90, 180}, 0.01, 360));
            view = glm::rotate(view, angle, oneIn(2) ? axis() : random_.inCube(1));
        }
        glm::dvec3 scale(kind.starts_with("scaled") ? number({0.01, 0.5, 2, 10}, 0.01, 100) : 1);
        for (int i = 0; i < 3 && kind.starts_with("unevenly"); ++i) {
            scale[i] = number({0.1, 0.5, 1, 1, 2, 20}, 0.1, 20);
        }
        return Mat<T>(glm::scale(view, scale));
    }

    Random random_;
    bool isRound_ = false;
    Camera base_;
};

/// Calls `visit(matrix, convention, cameraKind, viewKind)` for `count` cameras. It goes through
/// every pair of a kind of camera and a kind of view, and after 16 rounds each pair has met every
/// convention.
template <class T, class Visit>
void forEachSoundCamera(std::size_t count, Visit visit) {
    SoundCameras<T> cameras;
    const std::vector<frusta::Convention> conventions = allConventions();
    const std::vector<const char*> kinds = cameraKinds();
    const std::size_t pairs = kinds.size() * viewKinds.size();
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t pair = i % pairs;
        const char* const cameraKind = kinds.at(pair / viewKinds.size());
        const char* const viewKind = viewKinds.at(pair % viewKinds.size());
        const frusta::Convention convention = conventions[(i / pairs + pair) % conventions.size()];
        visit(cameras.next(cameraKind, viewKind, convention), convention, cameraKind, viewKind);
    }
}

} // namespace test
