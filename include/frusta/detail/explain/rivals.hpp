// Decides whether a matrix is the transpose or the inverse of the one that was meant.
//
// The given camera is the best reading of the matrix itself, and a rival is the best reading of its
// transpose or its inverse. Most rivals are cameras too. A rival wins if it is less odd, if only it
// has the form of a product, or if its numbers are rounder. evidenceFor() tries all three.

#ifndef FRUSTA_DETAIL_EXPLAIN_RIVALS_HPP
#define FRUSTA_DETAIL_EXPLAIN_RIVALS_HPP

#include "evidence.hpp"

namespace frusta::detail {

// Whether the rival is less odd than the given camera, by more than chance would make it.
inline bool isLessOdd(const Reading& rival, const Reading& given) {
    const int fewer = oddness(given) - oddness(rival);
    // A rival with no overall factor has a w row of unit length, which seldom happens by chance. It
    // wins if it also has a product's form, or has lost a second oddity, such as a skew or a tilt.
    if (hasFactor(given) && !hasFactor(rival)) {
        return fewer >= (hasProductForm(rival) ? 1 : 2);
    }
    return !given.isSound() && fewer > 0 && oddness(rival) == 0;
}

// Whether the rival has a product's form, and the given camera has no good reason to lack it.
inline bool gainsProductForm(const Reading& rival, const Reading& given) noexcept {
    const auto looksAlongZ = [](const Reading& reading) {
        const glm::dvec4 w = rowOf(reading.matrix.value, 3);
        return magnitude(w.x) + magnitude(w.y) <= ndcTolerance * magnitude(w.z);
    };
    // A sound camera lacks the form if its near plane is oblique. Only a sound rival may overrule
    // it, and not where both look along z: there, a tilt is the transpose of an asymmetric frustum.
    const bool mayBeOblique =
        given.isPlainlySound() &&
        (!rival.isPlainlySound() || (looksAlongZ(rival) && looksAlongZ(given)));
    return hasProductForm(rival) && !hasProductForm(given) && !mayBeOblique;
}

// Whether the rival is a sound product with two more round numbers than the given camera. Nothing
// else tells them apart where a scaled model is seen along its z axis. An orthographic camera is
// not judged so, because a view that moves along z takes the roundness from its planes.
inline bool isRounder(const Reading& rival, const Reading& given) {
    return given.parameters.isPerspective && rival.isPlainlySound() && hasProductForm(rival) &&
           oddness(rival) <= oddness(given) &&
           roundNumberCount(rival) >= roundNumberCount(given) + 2;
}

// Suggestive evidence gives another reading, and conclusive evidence the verdict.
enum class Evidence : std::uint8_t { Absent, Suggestive, Conclusive };

// How strong the evidence is that `rival` is the camera that was built. `given` has no value if the
// matrix itself is no camera.
inline Evidence evidenceFor(const Reading& rival, const std::optional<Reading>& given) {
    if (!isOrdinary(rival)) {
        return Evidence::Absent;
    }
    if (!given) {
        return hasProductForm(rival) ? Evidence::Conclusive : Evidence::Absent;
    }
    // A given camera with no factor hardly came about by chance, so a rival must not add one.
    if (hasFactor(rival) && !hasFactor(*given)) {
        return Evidence::Absent;
    }
    if (!isLessOdd(rival, *given) && !gainsProductForm(rival, *given) &&
        !isRounder(rival, *given)) {
        // A scaled model straight ahead, where w > 0, leaves both with a factor and a product's
        // form. The less odd one is then likelier, but not by enough to overrule a sound camera.
        const bool isLikelier = rival.matrix.value[3].w > 0 && hasProductForm(rival) &&
                                rival.count(Role::Fault) <= given->count(Role::Fault) &&
                                oddnessWithLens(rival) < oddnessWithLens(*given);
        const Evidence strength = given->isSound() ? Evidence::Suggestive : Evidence::Conclusive;
        return isLikelier ? strength : Evidence::Absent;
    }
    // A sound camera can get this far, as when its view is scaled and its near plane is at 1. It
    // stands if it has two round numbers, and no fewer than a rival that is a projection alone. One
    // round number would prove nothing, because a round plane stays round in the transpose.
    const int toMatch = rival.camera.view ? 2 : (std::max)(2, roundNumberCount(rival));
    const bool looksBuilt = given->isPlainlySound() && roundNumberCount(*given) >= toMatch;
    return looksBuilt ? Evidence::Suggestive : Evidence::Conclusive;
}

} // namespace frusta::detail

#endif
