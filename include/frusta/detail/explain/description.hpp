// Describes the camera of one reading: its position, its shape and its planes. Each function that
// returns sentences returns whole lines, or nothing.

#ifndef FRUSTA_DETAIL_EXPLAIN_DESCRIPTION_HPP
#define FRUSTA_DETAIL_EXPLAIN_DESCRIPTION_HPP

#include "../camera/planes.hpp"
#include "evidence.hpp"

namespace frusta::detail {

inline std::string textOf(double rounded) {
    char buffer[32];
    std::snprintf(buffer, sizeof buffer, "%.9g", rounded);
    return buffer;
}

inline std::string textOf(Measurement measured, double tolerance = displayTolerance) {
    return textOf(ShortestDecimal(measured, tolerance).value);
}

// The name of one entry, as glm indexes it.
inline std::string entryText(int column, int row) {
    return "[" + std::to_string(column) + "][" + std::to_string(row) + "]";
}

// The vector that `read` takes from an AnalyzedCamera, in parentheses.
template <class Read>
std::string coordinatesText(const Reading& reading, Read read, double tolerance) {
    const auto exact = read(reading.camera);
    std::string text;
    for (glm::length_t i = 0; i < exact.length(); ++i) {
        Measurement part =
            reading.measureCamera([&](const AnalyzedCamera& c) { return read(c)[i]; });
        // A coordinate that is tiny beside the others is shown as 0.
        part.errorBound = maximum(part.errorBound, 1e-9 * largestXyzMagnitude(exact));
        text += (i == 0 ? "(" : ", ") + textOf(part, tolerance);
    }
    return text + ")";
}

inline std::string poseText(const Reading& reading) {
    if (!reading.camera.view) {
        return "";
    }
    const auto position = [](const AnalyzedCamera& c) {
        return -glm::dvec3((*c.view)[3] * *c.view);
    };
    const auto direction = [&](const AnalyzedCamera& c) {
        return forwardSign(ApplyPostViewCorrection::Yes, reading.convention) *
               glm::dvec3(rowOf(*c.view, 2));
    };
    const std::string point =
        reading.parameters.isPerspective ? "camera" : "center of the near plane";
    // A position keeps all seven digits of a float, since the scene may be small and distant.
    return "This is not a projection alone: a view is multiplied in, or the lens is tilted.\nThe " +
           point + " is at " + coordinatesText(reading, position, 1e-7) + ", and it looks along " +
           coordinatesText(reading, direction, displayTolerance) + ".\n";
}

inline std::string shapeText(const Reading& reading) {
    const auto number = [&](auto read) { return textOf(reading.measure(read)); };
    if (!reading.parameters.isPerspective) {
        return "An orthographic projection, " + number(widthOf) + " wide and " + number(heightOf) +
               " high.\n";
    }
    return std::string(isSymmetric(reading) ? "A" : "An asymmetric") +
           " perspective with a field of view of " + number(verticalDegrees) +
           " degrees vertically and " + number(horizontalDegrees) + " horizontally (aspect ratio " +
           number(aspectRatioOf) + ").\n";
}

inline std::string farPlaneText(const MeasuredPlanes& planes) {
    if (planes.farKind == MeasuredPlanes::Far::AtLeast) {
        return "at least " + textOf(planes.farPlane) + " away, which is all that the digits show";
    }
    return planes.farKind == MeasuredPlanes::Far::Finite ? "at " + textOf(planes.farPlane)
                                                         : "at infinity";
}

// Names the other depth range, and where one plane would lie in it. `joint` links the two clauses.
inline std::string otherDepthRangeText(const Reading& reading, const char* joint) {
    const Convention c = reading.convention;
    const MeasuredPlanes meant(reading, withOtherDepthRange(c));
    return std::string("made for a depth range of ") + (ndcLow(c) == 0 ? "-1..1" : "0..1") + joint +
           (c.depthOrder == DepthOrder::Reversed
                ? "the far plane was meant to be " + farPlaneText(meant)
                : "the near plane was meant to be at " + textOf(meant.nearPlane));
}

inline std::string planesText(const Reading& reading) {
    if (!reading.hasKnownPlanes) {
        return "The entries have too few digits to place the near and far planes, so depth was "
               "not checked.\n";
    }
    const bool isOblique = reading.camera.projection.isOblique();
    std::string text;
    if (isOblique) {
        const auto nearPlane = [&](const AnalyzedCamera& c) {
            return normalizedPlane<double>(
                clipPlanesOf(reading.convention)[nearFace].inEye(c.projection.matrix));
        };
        text = "The near plane is oblique: it keeps the positive side of " +
               coordinatesText(reading, nearPlane, displayTolerance) + ".\n";
    }
    if (reading.parameters.nearPlane >= double(infiniteFar)) {
        return text;
    }
    const MeasuredPlanes planes(reading, reading.convention);
    const bool hasMoved =
        reading.isForOtherDepthRange && reading.convention.depthOrder == DepthOrder::Standard;
    return text + (isOblique ? "Straight ahead, the" : "The") + " near plane " +
           (hasMoved ? "really " : "") + "lies at " + textOf(planes.nearPlane) +
           " and the far plane " + farPlaneText(planes) + ".\n";
}

inline std::string descriptionOf(const Reading& reading) {
    std::string text = poseText(reading) + shapeText(reading) + planesText(reading);
    text += reading.camera.projection.isSkewed() ? "The image is skewed.\n" : "";
    if (reading.camera.quarterRotations != 0) {
        text += std::string("The image is then rotated by 90 degrees ") +
                (reading.camera.quarterRotations == 1 ? "clockwise" : "counter-clockwise") +
                ", as preRotated() does.\n";
    }
    return text;
}

} // namespace frusta::detail

#endif
