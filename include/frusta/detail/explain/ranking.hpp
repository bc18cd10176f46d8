// Finds what is wrong under each reading of a matrix, and ranks the readings by that.

#ifndef FRUSTA_DETAIL_EXPLAIN_RANKING_HPP
#define FRUSTA_DETAIL_EXPLAIN_RANKING_HPP

#include "description.hpp"

namespace frusta::detail {

// The findings of one reading, in the order in which the text gives them. One that leaves no image
// is returned alone, since nothing else matters beside it.
inline std::vector<Finding> rankedFindingsOf(const Reading& reading) {
    const ProjectionParameters& p = reading.parameters;
    if (reading.drawsNothing()) {
        return {{Role::Fault, "No distance has a depth within the range, so nothing is drawn."}};
    }
    std::vector<Finding> found;
    const auto add = [&](Role role, const std::string& text) { found.push_back({role, text}); };
    const bool mayHaveModel = !p.isPerspective || hasFactor(reading) ||
                              !asProjection(reading.matrix.value, reading.asked);
    // Past this angle, the middle 90 degrees of the view fill less than 7 pixels in 2,000. The
    // image is then over 500 across at a distance of 1. A model that is long in the view direction
    // widens it too, by the matrix's factor, and that much is not held against the lens.
    if (maximum(verticalDegrees(p), horizontalDegrees(p)) > 179.6 &&
        maximum(widthOf(p), heightOf(p)) > 500 * overallFactor(reading)) {
        const std::string text = "The field of view is 180 degrees or nearly so, which shrinks a "
                                 "scene to a point or a line. ";
        if (!mayHaveModel) {
            return {{Role::Fault, text + "A perspective needs a smaller one."}};
        }
        add(Role::Hint, text + "That is sound for a very thin model, such as a ground.");
    }
    const bool isRightHanded = reading.convention.handedness == Handedness::Right;
    const std::string askAgain =
        isRightHanded ? "If your view matrix is left-handed, use leftHanded() and ask again."
                      : "If your view matrix is right-handed, drop leftHanded() and ask again.";

    // A flip or a depth order is worth correcting only in a camera that someone built.
    const bool isFlipFault = reading.isFlipped() && !isFlipMeant(reading);
    if ((isFlipFault || reading.hasOtherDepthOrder()) && !isOrdinary(reading) &&
        !looksMadeForOtherDepthRange(reading)) {
        add(Role::Fault, "This is no ordinary camera, so what follows may be only a symptom.");
    }
    if (reading.isHalfRotated()) {
        const bool hasFieldOfView = p.isPerspective && isSymmetric(reading);
        add(Role::Condition,
            std::string("The image is rotated by 180 degrees, as preRotated() does. If that is not "
                        "meant, it is upside down and mirrored") +
                (hasFieldOfView ? " (degrees given as radians?)." : "."));
    }
    // With a view in the matrix, either flip is the other one rolled by 180 degrees.
    const std::string flip = reading.camera.view ? "The image is mirrored or upside down"
                             : p.isMirrored()    ? "The image is mirrored"
                                                 : "The image is upside down";
    if (isFlipFault) {
        // An orthographic camera with the other depth order looks the other way, and so is flipped.
        const std::string twins =
            std::string(p.isPerspective ? "" : " Or else the depth order is reversed.") +
            "\nA view of the other handedness gives the same matrix. " + askAgain;
        add(Role::Fault,
            flip + ". That also reverses the winding, so culling removes the front faces." +
                (mayHaveModel ? " A model matrix with a negative scale does this too." : "") +
                (reading.camera.view ? twins : ""));
    } else if (reading.isFlipped()) {
        add(Role::Condition,
            flip + ", which also reverses the winding. That may be meant, as in " +
                (p.isPerspective ? "a cube face." : "a pixel overlay or a 2D sprite."));
    }
    if (reading.hasOtherDepthOrder()) {
        const std::string depth = reading.convention.depthOrder == DepthOrder::Reversed ? "1" : "0";
        add(Role::Fault,
            "The depth order is reversed from the convention's: the near plane has depth " + depth +
                ", so the depth test keeps the farthest surface.");
    }
    if (reading.leavesDepthUnused()) {
        const auto [fraction, error] = reading.measure(unusedDepthOf);
        add(Role::Fault, "It never uses " + textOf(Measurement{100 * fraction, 100 * error}) +
                             "% of the depth range.");
    }
    if (reading.convention.handedness != reading.asked.handedness) {
        add(Role::Condition,
            std::string(isRightHanded ? "The camera is right-handed: it looks along -z"
                                      : "The camera is left-handed: it looks along +z") +
                (reading.isFlipped() ? "" : ", and the image is upright") +
                ". It needs a view matrix such as glm::lookAt" + (isRightHanded ? "RH" : "LH") +
                " makes.\nWith the other kind you see what is behind you, or after "
                "postViewCorrection() an image that is flipped vertically.");
    }
    if (reading.needsPostViewCorrection()) {
        add(Role::Condition,
            (isRightHanded ? "The camera looks along +z. " : "The camera looks along -z. ") +
                askAgain +
                "\nIf not, it needs postViewCorrection(), as is assumed here, or you see what is "
                "behind you.");
    }
    return found;
}

// The readings of a matrix with their findings, best first. The best has the fewest faults, and of
// those it assumes least. So a sound camera, alone or times a view, is read as one.
inline std::vector<Reading> rankedReadingsOf(const UncertainMatrix& matrix, Convention asked) {
    std::vector<Reading> ranked;
    for (Reading& reading : readingsOf(matrix, asked)) {
        reading.findings = rankedFindingsOf(reading);
        const auto isBetter = [](const Reading& a, const Reading& b) {
            return std::pair(a.count(Role::Fault), a.cost()) <
                   std::pair(b.count(Role::Fault), b.cost());
        };
        ranked.insert(std::upper_bound(ranked.begin(), ranked.end(), reading, isBetter), reading);
    }
    return ranked;
}

// The first of the ranked readings, if the matrix has any.
inline std::optional<Reading> bestReadingOf(const UncertainMatrix& matrix, Convention asked) {
    const std::vector<Reading> ranked = rankedReadingsOf(matrix, asked);
    return ranked.empty() ? std::nullopt : std::optional(ranked.front());
}

} // namespace frusta::detail

#endif
