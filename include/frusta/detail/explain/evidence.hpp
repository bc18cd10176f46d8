// Weighs the suspicions that a matrix cannot prove, such as that it was built for the other depth
// range or is flipped on purpose.
//
// Nearly any matrix is some camera. One that a person built has round numbers for its field of view
// and its planes, and few odd features, such as skew, beyond those that a model matrix adds. A
// correction is suggested only if it leads to such an ordinary camera.

#ifndef FRUSTA_DETAIL_EXPLAIN_EVIDENCE_HPP
#define FRUSTA_DETAIL_EXPLAIN_EVIDENCE_HPP

#include "readings.hpp"

namespace frusta::detail {

// ---- Round numbers ------------------------------------------------------------------------------

// A number of up to two significant digits is round: 0.1, 45, 2500. So is a power of two.
inline constexpr int roundDigits = 2;
// A round number is allowed a few roundings in float. About one random number in 10,000 comes this
// close to one.
inline constexpr double roundTolerance = 1e-6;

// What multiplies the whole matrix. A builder leaves this at 1, and so does a rigid view. For a
// perspective under a uniformly scaled view, it is the number of eye-space units in a world unit.
inline double overallFactor(const Reading& reading) noexcept {
    const glm::dvec4 w = rowOf(reading.matrix.value, 3);
    return reading.camera.projection.isPerspective() ? xyzLength(w) : magnitude(w.w);
}

// The significant digits of a number. A power of two, such as 256, counts as a round number.
inline int digitsOf(Measurement measured) noexcept {
    const int digits = ShortestDecimal(measured, roundTolerance).digits;
    const double size = magnitude(measured.value);
    const double fromPowerOfTwo = magnitude(size - std::exp2(std::round(std::log2(size))));
    const bool isPowerOfTwo = fromPowerOfTwo <= maximum(measured.errorBound, roundTolerance * size);
    return isPowerOfTwo ? (std::min)(digits, roundDigits) : digits;
}

// The digits of a number, or of the same in another unit if those are fewer.
inline int fewestDigits(Measurement measured, double otherUnit) noexcept {
    const Measurement converted{measured.value * otherUnit, measured.errorBound * otherUnit};
    return (std::min)(digitsOf(measured), digitsOf(converted));
}

// The digits of the two planes' distances under a convention, in world or in eye-space units.
struct PlaneDigits {
    int nearPlane = 0, farPlane = 0;

    PlaneDigits(const Reading& reading, Convention c) {
        const MeasuredPlanes planes(reading, c);
        const bool isFinite = planes.farKind == MeasuredPlanes::Far::Finite;
        nearPlane = fewestDigits(planes.nearPlane, overallFactor(reading));
        farPlane = isFinite ? fewestDigits(planes.farPlane, overallFactor(reading)) : 0;
    }
};

// Counts the round numbers among a camera's two planes and its size. A perspective's size may have
// been given as a field of view, in degrees or radians, or as the near plane's width or height.
inline int roundNumberCount(const Reading& reading) {
    const double factor = overallFactor(reading);
    const PlaneDigits planes(reading, reading.convention);
    const auto isRoundOnNearPlane = [&](auto length) {
        const auto read = [&](const ProjectionParameters& p) { return length(p) * p.nearPlane; };
        return fewestDigits(reading.measure(read), factor) <= roundDigits;
    };
    const bool hasRoundSize =
        reading.parameters.isPerspective &&
        (fewestDigits(reading.measure(verticalDegrees), pi / 180) <= roundDigits ||
         isRoundOnNearPlane(widthOf) || isRoundOnNearPlane(heightOf));
    // Nobody chose the far plane that an oblique near plane leaves.
    const bool isFarChosen = !reading.camera.projection.isOblique();
    return int(hasRoundSize) + int(planes.nearPlane <= roundDigits) +
           int(isFarChosen && planes.farPlane <= roundDigits);
}

// ---- The depth range ----------------------------------------------------------------------------

// Whether a builder could have made the matrix for the other depth range.
inline bool fitsOtherDepthRange(const Reading& reading) noexcept {
    return reading.canCheckPlanes() && !reading.drawsNothing() &&
           ProjectionParameters(reading.camera.projection, withOtherDepthRange(reading.convention))
               .isBuildable();
}

// Whether the matrix looks made for the other depth range. The ranges differ at their low end, so
// the plane there moves. It must be round in the other range, and two digits longer in this one.
inline bool looksMadeForOtherDepthRange(const Reading& reading) {
    if (!fitsOtherDepthRange(reading)) {
        return false;
    }
    if (reading.leavesDepthUnused()) {
        return true;
    }
    const bool movesNear = reading.convention.depthOrder == DepthOrder::Standard;
    const auto moved = movesNear ? &PlaneDigits::nearPlane : &PlaneDigits::farPlane;
    const int other = PlaneDigits(reading, withOtherDepthRange(reading.convention)).*moved;
    return other <= roundDigits && other + 2 <= PlaneDigits(reading, reading.convention).*moved;
}

// Whether that suspicion is beyond reasonable doubt, as for glm's OpenGL matrix with y negated. The
// matrix must be a bare perspective, with both planes round in the other range, and the moved plane
// far from round in this one. About one in 10,000 randomly chosen planes would pass. An
// orthographic projection never does: a view that moves along z changes its planes, and leaves no
// other trace.
inline bool isSurelyForOtherDepthRange(const Reading& reading) {
    if (!reading.camera.projection.isPerspective() || reading.cost() > 0 ||
        !isNearlyOne(overallFactor(reading))) {
        return false;
    }
    const PlaneDigits given(reading, reading.convention);
    const PlaneDigits other(reading, withOtherDepthRange(reading.convention));
    return (std::max)(other.nearPlane, other.farPlane) <= roundDigits &&
           (std::max)(given.nearPlane, given.farPlane) >= roundDigits + 2;
}

// Whether no builder could have made the depth row.
inline bool hasImpossibleDepth(const Reading& reading) {
    return reading.drawsNothing() ||
           (reading.leavesDepthUnused(largestDepthTweak) && !reading.isForOtherDepthRange);
}

// ---- Flipped images -----------------------------------------------------------------------------

// Whether an edge of the image lies at `expected`, as a fraction of the image's size. This is loose
// enough for a matrix that was printed to four digits.
inline bool isEdgeAt(double edge, double expected, double size) noexcept {
    return magnitude(edge - expected) <= 1e-3 * size;
}

// Whether a matrix could place a y-down sprite: it is orthographic, and draws the xy plane face on.
// The origin lies in the image, or to the left of it or above it by no more than the unit square.
inline bool isSprite(const Reading& reading) {
    const glm::dmat4 m = reading.matrix.value / overallFactor(reading);
    const Convention c = reading.asked;
    const bool facesPlane = !reading.parameters.isPerspective && m[0].z == 0 && m[1].z == 0 &&
                            m[2].z * farSign(c) * forwardSign(ApplyPostViewCorrection::Yes, c) > 0;
    const bool isInDepthRange = m[3].z > ndcLow(c) - roundTolerance && m[3].z < 1 + roundTolerance;
    const auto isInImage = [&](int axis, double sign) {
        const double origin = sign * m[3][axis], size = maximum(sign * m[axis][axis], 0);
        return origin + size > -1 - ndcTolerance && origin < 1 - ndcTolerance;
    };
    // The last term excludes a 3D camera: it is centered, with a near plane of several digits.
    return facesPlane && isInDepthRange && isInImage(0, 1) && isInImage(1, -ndcTop(c)) &&
           !(m[3].x == 0 && m[3].y == 0 && PlaneDigits(reading, c).nearPlane > 1);
}

// Whether a flip may be meant: the frustum is a cube face's, has (0, 0) at its top left corner, or
// is a sprite's, whose model matrix has moved that corner.
inline bool isFlipMeant(const Reading& reading) {
    const ProjectionParameters& p = reading.parameters;
    const bool isCubeFace = p.isPerspective && isEdgeAt(magnitude(p.left), 1, 2) &&
                            isEdgeAt(p.right, -p.left, 2) && isEdgeAt(magnitude(p.top), 1, 2) &&
                            isEdgeAt(p.bottom, -p.top, 2);
    const bool isPixelOverlay = !p.isPerspective && p.isUpsideDown() &&
                                isEdgeAt(p.left, 0, widthOf(p)) && isEdgeAt(p.top, 0, heightOf(p));
    // OpenGL's matrix in Vulkan is upside down too, and its depth range gives it away.
    const bool mayBeOpenGlInVulkan = !reading.camera.view && p.isUpsideDown() &&
                                     reading.asked.clipY == ClipY::Down &&
                                     ndcLow(reading.asked) == 0;
    return reading.isFlipped() && (isCubeFace || isPixelOverlay || isSprite(reading)) &&
           !(mayBeOpenGlInVulkan && looksMadeForOtherDepthRange(reading));
}

// ---- Ordinary cameras ---------------------------------------------------------------------------

// Whether the whole matrix is multiplied by something other than 1.
inline bool hasFactor(const Reading& reading) noexcept {
    // The errors of three entries add up to less than twice the largest.
    const double error = 2 * largestXyzMagnitude(rowOf(reading.matrix.uncertainty, 3));
    return magnitude(overallFactor(reading) - 1) > displayTolerance + error;
}

// How many odd features a camera has. A sound one may have the first three, but transposing or
// inverting a matrix nearly always adds some.
inline int oddness(const Reading& reading) {
    const ClassifiedProjection& projection = reading.camera.projection;
    return int(hasFactor(reading)) + int(projection.isSkewed()) + int(projection.isOblique()) +
           int(hasImpossibleDepth(reading));
}

// Whether a perspective whose image has this size at a distance of 1 lies between a telephoto lens
// of 1 degree and a wide one of 170, and is no more oblong than a row of four monitors.
inline bool isUsualLens(double width, double height) noexcept {
    const double degrees = 2 * std::atan(height / 2) * 180 / pi;
    return degrees > 1 && degrees < 170 && width < 8 * height && height < 8 * width;
}

// Whether a camera is orthographic, or a perspective with a usual lens.
inline bool hasUsualLens(const Reading& reading) noexcept {
    const ProjectionParameters& p = reading.parameters;
    return !p.isPerspective || isUsualLens(widthOf(p), heightOf(p));
}

// How many odd features a camera has, counting an unusual lens as one.
inline int oddnessWithLens(const Reading& reading) {
    return oddness(reading) + int(!hasUsualLens(reading));
}

// Whether a matrix has the form of projection * view * model, which no affine view or model
// changes. An orthographic product's w row is (0, 0, 0, 1). In a perspective product, xyz of the z
// row is parallel to xyz of the w row, unless the near plane is oblique.
inline bool hasProductForm(const Reading& reading) noexcept {
    if (!reading.parameters.isPerspective) {
        return !hasFactor(reading);
    }
    UncertainMatrix matrix = reading.matrix;
    // A thin model makes any two rows look parallel, so each column's scale is divided out.
    for (int column = 0; column < 3; ++column) {
        matrix.uncertainty[column] /= glm::length(matrix.value[column]);
        matrix.value[column] = glm::normalize(matrix.value[column]);
    }
    // isOblique() would not do: it overlooks any tilt in a z row that is short beside the w row.
    const glm::dvec3 z(rowOf(matrix.value, 2)), w(rowOf(matrix.value, 3));
    const double tilt = xyzLength(glm::cross(z, unit(w)));
    const double printingError =
        matrix.splitTolerance() * xyzLength(z) + xyzLength(rowOf(matrix.uncertainty, 2));
    // Under reverse-Z the z row may be all rounding. The image spans about one over the y row's
    // length, so a tilt this small moves no depth within it.
    const double unseenTilt = depthTolerance * xyzLength(rowOf(matrix.value, 1));
    return tilt <= printingError + unseenTilt;
}

// Whether someone could have built this camera, alone or times a model matrix. Flips and depth
// order are ignored. Even a shadow cascade's slice seldom has a far / near ratio below 1.5.
inline bool isOrdinary(const Reading& reading) {
    const ProjectionParameters& p = reading.parameters;
    const bool isShallow =
        p.isPerspective && reading.canCheckPlanes() && p.farPlane < 1.5 * p.nearPlane;
    if (hasImpossibleDepth(reading) || isShallow) {
        return false;
    }
    // A model's scale adds odd features, and can make any lens of a usual one.
    const bool mayHaveModel = oddness(reading) > 0 && hasProductForm(reading);
    return mayHaveModel || (oddness(reading) <= 1 && hasUsualLens(reading));
}

} // namespace frusta::detail

#endif
