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

/// A camera such as an application has. Half have the round numbers that people type.
struct OrdinaryCamera {
    Camera camera;
    glm::dmat4 view{1};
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

inline OrdinaryCamera ordinaryCamera(Random& random, frusta::Convention convention) {
    const auto oneIn = [&](std::uint64_t count) { return random.bits() % count == 0; };
    OrdinaryCamera made{
        .camera = {convention}, .isRound = oneIn(2), .hasView = oneIn(2), .isFloat = oneIn(2)};
    const auto number = [&](std::initializer_list<double> round) {
        return made.isRound ? round.begin()[random.bits() % round.size()]
                            : random.logBetween(std::min(round), std::max(round));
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
    return made;
}

} // namespace test
