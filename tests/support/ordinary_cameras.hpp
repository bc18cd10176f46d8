// The cameras with which the sweeps of explain() make their mistakes.
#pragma once

#include "camera.hpp"
#include "checks.hpp"

#include <frusta/inspect.hpp>

namespace test {

/// Returns a count as a percentage, and shows it in a longer run.
inline double percentOfSweep(const std::string& what, int count, int total) {
    if (sweepFactor() > 1) {
        WARN(what << ": " << count << " of " << total);
    }
    return 100.0 * count / total;
}

/// The kinds of model matrix that may be multiplied into a camera's matrix, behind its view.
enum class Model : std::uint8_t {
    Absent,
    EvenlyScaled,
    UnevenlyScaled,
    Rotated,     ///< It is unevenly scaled too.
    Sprite,      ///< A unit quad is placed in a window's pixels, and there is no view.
    YDownSprite, ///< The window's pixels are counted from its top, which flips the image.
    HeadOn,      ///< A scaled model on the axis of a perspective, about which it may spin.
    Thin,        ///< A ground or a wall, up to a million times as wide as it is thick.
};
inline constexpr std::array allModels{Model::EvenlyScaled, Model::UnevenlyScaled, Model::Rotated,
                                      Model::Sprite,       Model::YDownSprite,    Model::HeadOn,
                                      Model::Thin};

/// A camera such as an application has. Half have the round numbers that people type.
struct OrdinaryCamera {
    Camera camera;
    glm::dmat4 view{1}; // With any model matrix multiplied in.
    bool isRound = false;
    bool hasView = false; // Whether the view is multiplied into the matrix that is explained.
    bool isFloat = false;

    [[nodiscard]] glm::dmat4 projection() const { return camera.projection<double>(); }
    [[nodiscard]] glm::dmat4 timesView(const glm::dmat4& projection) const {
        return hasView ? projection * view : projection;
    }
    [[nodiscard]] glm::dmat4 matrix() const { return timesView(projection()); }
    [[nodiscard]] std::string explanationOf(const glm::dmat4& m) const {
        return isFloat ? explain(glm::mat4(m), camera.convention) : explain(m, camera.convention);
    }
};

/// Returns one of some round numbers or, if round ones are not wanted, any number between them.
inline double numberLike(std::initializer_list<double> round, bool isRound, Random& random) {
    return isRound ? round.begin()[random.bits() % round.size()]
                   : random.logBetween(std::min(round), std::max(round));
}

/// Multiplies a model matrix in. A third of the models stand at the origin, which the camera looks
/// at, and that leaves the most zeros in the product.
inline void addModel(OrdinaryCamera& made, Model model, Random& random) {
    const auto number = [&](std::initializer_list<double> round) {
        return numberLike(round, made.isRound, random);
    };
    const auto coordinate = [&] { return random.withEitherSign(number({0.5, 1, 2, 5, 20})); };
    const auto size = [&] { return number({0.1, 0.5, 1, 1, 2, 3, 20}); };
    const auto spin = [&] { return random.bits() % 2 == 0 ? 0 : number({10, 30, 45, 90, 200}); };
    Camera& c = made.camera;
    const bool isAtOrigin = random.bits() % 3 == 0;
    glm::dvec3 position =
        isAtOrigin ? glm::dvec3(0) : glm::dvec3{coordinate(), coordinate(), coordinate()};
    glm::dvec3 scale{size(), size(), size()};
    glm::dvec3 axis = random.bits() % 2 == 0 ? glm::dvec3(0, 1, 0) : random.inCube(1);
    double degrees = model == Model::Rotated ? number({10, 30, 45, 90, 200}) : 0;

    if (model == Model::EvenlyScaled) {
        scale = glm::dvec3(number({0.01, 0.1, 0.5, 2, 10, 100}));
    } else if (model == Model::HeadOn) {
        if (!c.isPerspective()) {
            c.kind = Kind::Finite;
            const double toNearPlane = c.nearPlane * number({0.25, 0.5, 1}) / c.top;
            for (double* edge : {&c.left, &c.right, &c.bottom, &c.top}) {
                *edge *= toNearPlane;
            }
        }
        made.view = glm::dmat4(1);
        position = {0, 0, c.forward() * number({2, 3, 4, 5, 10, 50})};
        scale = glm::dvec3(number({0.1, 0.25, 0.5, 2, 3, 10}));
        // A quad is often left unscaled along z.
        scale.z = random.bits() % 4 == 0 ? 1 : scale.z;
        axis = {0, 0, 1};
        degrees = spin();
    } else if (model == Model::Thin) {
        scale = glm::dvec3(number({1, 10, 50, 100}));
        const auto thinAxis = int(random.bits() % 3);
        scale[thinAxis] = number({0.0001, 0.001, 0.01});
        degrees = spin();
    } else if (model == Model::Sprite || model == Model::YDownSprite) {
        c.kind = Kind::Orthographic;
        c.left = c.bottom = 0;
        c.right = number({640, 800, 1280, 1920});
        c.top = number({480, 600, 720, 1080});
        if (model == Model::YDownSprite) {
            std::swap(c.bottom, c.top);
        }
        c.nearPlane = random.bits() % 2 == 0 ? -1 : 0;
        c.farPlane = number({1, 1, 100});
        made.view = glm::dmat4(1);
        position = isAtOrigin ? position
                              : glm::dvec3{number({10, 200, 400, 600}), number({10, 200, 300}), 0};
        scale = {number({16, 64, 100, 300}), number({16, 64, 100, 400}), 1};
        axis = {0, 0, 1};
        degrees = spin();
    }
    made.view = glm::translate(made.view, position);
    made.view = glm::scale(glm::rotate(made.view, glm::radians(degrees), axis), scale);
    made.hasView = true;
}

inline OrdinaryCamera ordinaryCamera(Random& random, frusta::Convention convention,
                                     Model model = Model::Absent) {
    const auto oneIn = [&](std::uint64_t count) { return random.bits() % count == 0; };
    OrdinaryCamera made{
        .camera = {convention}, .isRound = oneIn(2), .hasView = oneIn(2), .isFloat = oneIn(2)};
    const auto number = [&](std::initializer_list<double> round) {
        return numberLike(round, made.isRound, random);
    };

    Camera& c = made.camera;
    c.kind = oneIn(4) ? Kind::Orthographic : oneIn(4) ? Kind::Infinite : Kind::Finite;
    c.nearPlane = number({0.01, 0.05, 0.1, 0.1, 0.3, 0.5, 1});
    c.farPlane = number({10, 100, 100, 500, 1000, 5000});
    c.top = c.isPerspective()
                ? c.nearPlane * std::tan(glm::radians(number({30, 45, 60, 75, 90, 100})) / 2)
                : number({2, 5, 10, 300});
    c.right = c.top * number({0.75, 1, 4.0 / 3, 1.5, 16.0 / 9, 2});
    const bool isAsymmetric = oneIn(3);
    c.left = -c.right * (isAsymmetric ? number({0.5, 0.8, 1.25}) : 1);
    c.bottom = -c.top * (isAsymmetric ? number({0.5, 0.8, 1.25}) : 1);

    // A quarter of the eyes are on the z axis, where the view only translates.
    const bool isRightHanded = convention.handedness == frusta::Handedness::Right;
    glm::dvec3 eye(0, 0, (isRightHanded ? 1 : -1) * number({2, 3, 5, 10, 50}));
    if (!oneIn(4)) {
        eye.x = number({1, 2, 4, 20});
        eye.y = number({1, 2, 3, 10});
        eye *= oneIn(2) ? 1 : -1;
    }
    const glm::dvec3 origin(0), up(0, 1, 0);
    made.view = isRightHanded ? glm::lookAtRH(eye, origin, up) : glm::lookAtLH(eye, origin, up);
    if (model != Model::Absent) {
        addModel(made, model, random);
    }
    return made;
}

} // namespace test
