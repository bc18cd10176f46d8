// Finds what is wrong under each reading of a matrix, and ranks the readings by that.

#ifndef FRUSTA_DETAIL_EXPLAIN_RANKING_HPP
#define FRUSTA_DETAIL_EXPLAIN_RANKING_HPP

#include "description.hpp"

#include <tuple>

namespace frusta::detail {

inline std::vector<Finding> rankedFindingsOf(const Reading& reading) {
    const ProjectionParameters& p = reading.parameters;
    // These two leave no image, so nothing else matters beside them.
    if (reading.drawsNothing()) {
        return {{Role::Fault, "No distance has a depth within the range, so nothing is drawn "
                              "(the whole matrix negated?)."}};
    }
    // Pi to five digits or more gives an angle this close to 180 degrees, on either side of it.
    if (maximum(verticalDegrees(p), horizontalDegrees(p)) > 179.99) {
        return {{Role::Fault, "The field of view is 180 degrees, so the scene shrinks to a point "
                              "or a line. A perspective needs a smaller one."}};
    }

    std::vector<Finding> found;
    const auto add = [&](Role role, const std::string& text) { found.push_back({role, text}); };
    const bool isRightHanded = reading.convention.handedness == Handedness::Right;
    const std::string askAgain =
        isRightHanded ? "If your view matrix is left-handed, use leftHanded() and ask again."
                      : "If your view matrix is right-handed, drop leftHanded() and ask again.";

    if (reading.isHalfRotated()) {
        add(Role::Condition,
            "The image is rotated by 180 degrees, as preRotated() does. If that is not meant, it "
            "is upside down and mirrored (degrees given as radians?).");
    }
    if (reading.isFlipped()) {
        // With a view in the matrix, either flip is the other one rolled by 180 degrees.
        const std::string flip = reading.camera.view ? "The image is mirrored or upside down"
                                 : p.isMirrored()    ? "The image is mirrored"
                                                     : "The image is upside down";
        const std::string twins =
            p.isPerspective ? "\nA view of the other handedness gives the same matrix. "
                            : "\nThe other depth order, or a view of the other handedness, gives "
                              "the same matrix. ";
        if (isFlipMeant(reading)) {
            add(Role::Condition,
                flip + ", which also reverses the winding. That may be meant, as in " +
                    (p.isPerspective ? "a cube face." : "a pixel overlay."));
        } else {
            add(Role::Fault,
                flip + ". That also reverses the winding, so culling removes the front faces." +
                    (reading.camera.view ? twins + askAgain : ""));
        }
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
            return std::tuple(a.count(Role::Fault), a.cost()) <
                   std::tuple(b.count(Role::Fault), b.cost());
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
