// The words of explain().

#ifndef FRUSTA_DETAIL_EXPLANATION_HPP
#define FRUSTA_DETAIL_EXPLANATION_HPP

#include "rows.hpp"
#include "volume.hpp"

#include <string>

namespace frusta::detail {

// The number with the fewest digits that lies within the matrix's rounding of a value.
struct Tidy {
    double value;
    int digits = 0;

    explicit Tidy(double exact, double doubt = 0) noexcept : value(exact) {
        const double limit = greater(doubt, 1e-5 * magnitude(exact));
        if (magnitude(exact) <= limit) {
            value = 0;
            return;
        }
        for (digits = 1; digits < 7; ++digits) {
            const double unit =
                std::pow(10.0, std::floor(std::log10(magnitude(exact))) + 1 - digits);
            if (magnitude(std::round(exact / unit) * unit - exact) <= limit) {
                value = std::round(exact / unit) * unit;
                return;
            }
        }
    }

    [[nodiscard]] std::string text() const {
        char buffer[32];
        std::snprintf(buffer, sizeof buffer, "%.7g", value);
        return buffer;
    }
};

inline std::string number(double value) {
    return Tidy(value).text();
}

// The planes as a float matrix holds them: a box's to a share of its length, and a perspective's
// far plane the worse the farther it is, unless it lies at a device coordinate of 0.
struct TidyPlanes {
    Tidy nearPlane, farPlane;
    bool isInfinite;

    TidyPlanes(const Volume& r, Convention c)
        : nearPlane(r.nearPlane, r.isPerspective ? 0 : doubt(r, c)),
          farPlane(r.farPlane, doubt(r, c)), isInfinite(r.farPlane >= double(infiniteFar)) {}

    static double doubt(const Volume& r, Convention convention) noexcept {
        const double share = 2e-7 * magnitude(ndcFar(convention)) * r.farPlane / r.nearPlane;
        return r.isPerspective ? lesser(share, 0.1) * r.farPlane
                               : 2e-7 * (r.farPlane - r.nearPlane);
    }

    [[nodiscard]] std::string farText() const { return isInfinite ? "infinity" : farPlane.text(); }
};

inline Convention withOtherOrder(Convention c) noexcept {
    c.depthOrder =
        c.depthOrder == DepthOrder::Standard ? DepthOrder::Reversed : DepthOrder::Standard;
    return c;
}
inline Convention withOtherRange(Convention c) noexcept {
    c.depthRange = ndcLow(c) == 0 ? DepthRange::MinusOneToOne : DepthRange::ZeroToOne;
    return c;
}

inline std::string nameOf(Convention c) {
    const bool isUp = c.clipY == ClipY::Up;
    std::string name = c.depthRange == DepthRange::ZeroToOne ? (isUp ? "direct3D" : "vulkan")
                       : isUp
                           ? "openGL"
                           : "Convention{frusta::ClipY::Down, frusta::DepthRange::MinusOneToOne}";
    name += c.depthOrder == DepthOrder::Reversed ? ".reversedZ()" : "";
    return "frusta::" + name + (c.handedness == Handedness::Left ? ".leftHanded()" : "");
}

// The call that gives this volume upright, for an ordinary view matrix.
inline std::string callFor(const Volume& r, const TidyPlanes& planes, Convention convention) {
    const auto field = [](const char* name, const std::string& value) {
        const bool isFraction = value.find_first_of(".e") != std::string::npos;
        return std::string("    .") + name + " = " + value + (isFraction ? "f,\n" : ",\n");
    };
    std::string call = r.isPerspective ? "frusta::perspective({\n" : "frusta::orthographic({\n";
    if (r.isPerspective && r.isCentered()) {
        call += "    .verticalFieldOfView = frusta::Degrees{" +
                number(r.angleBetween(r.bottom, r.top).degrees()) + "},\n" +
                field("aspectRatio", number(r.aspectRatio()));
    } else {
        const auto edges = [&](const char* low, const char* high, double a, double b) {
            const double scale = r.isPerspective ? planes.nearPlane.value : 1;
            const double doubt = 1e-6 * scale * magnitude(b - a);
            return field(low, Tidy(scale * lesser(a, b), doubt).text()) +
                   field(high, Tidy(scale * greater(a, b), doubt).text());
        };
        const double up = upSign(r.correction);
        call += edges("left", "right", r.left, r.right) +
                edges("bottom", "top", up * r.bottom, up * r.top);
    }
    return call + field("nearPlane", planes.nearPlane.text()) +
           (planes.isInfinite ? "    .farPlane = frusta::infiniteFar,\n"
                              : field("farPlane", planes.farPlane.text())) +
           "    .convention = " + nameOf(convention) + ",\n})\n";
}

// Whether depth runs against the convention. A box that does is also a box that looks backward, so
// there it is inferred from a volume that would lie behind the camera, or a picture on its head.
inline bool runsBackward(const Volume& r) noexcept {
    if (r.isPerspective) {
        return !r.isInOrder;
    }
    const bool isBehind = r.farPlane <= 0;
    return r.correction == ApplyPostViewCorrection::Yes
               ? isBehind && r.isUpsideDown()
               : isBehind || (r.isUpsideDown() && r.nearPlane + r.farPlane <= 0);
}

inline std::string kindOf(const Volume& r) {
    if (!r.isPerspective) {
        return "An orthographic projection, " + number(magnitude(r.right - r.left)) + " wide and " +
               number(magnitude(r.top - r.bottom)) + " high.\n";
    }
    return std::string(r.isCentered() ? "A" : "An off-centre") +
           " perspective with a field of view of " +
           number(r.angleBetween(r.bottom, r.top).degrees()) + " degrees vertically and " +
           number(r.angleBetween(r.left, r.right).degrees()) + " horizontally (aspect ratio " +
           number(r.aspectRatio()) + ").\n";
}

// Faults in which way the camera looks and which way up the picture is. Empty if there are none.
inline std::string orientationOf(const Volume& r, Convention convention) {
    std::string text;
    if (r.correction == ApplyPostViewCorrection::No) {
        text = convention.handedness == Handedness::Right
                   ? "The camera looks along +z. If your view matrix is left-handed, use "
                     "leftHanded().\n"
                   : "The camera looks along -z. If your view matrix is right-handed, drop "
                     "leftHanded().\n";
        text += "If not, it needs postViewCorrection(), as is assumed here, or you see what is "
                "behind you.\n";
    }
    if (r.isUpsideDown() && r.isMirrored()) {
        text +=
            "The picture is upside down and mirrored: half a turn (degrees given as radians?).\n";
    } else if (r.isUpsideDown() || r.isMirrored()) {
        text += std::string("The picture is ") + (r.isMirrored() ? "mirrored" : "upside down") +
                ". That also turns the winding, so culling removes the front faces.\n";
    }
    return text;
}

// For a matrix of the builders' shape, which has had its adjustments taken out if `isAdjusted`.
inline std::string describe(const Reading& m, const Convention asked, bool isAdjusted) {
    const bool isBackward = runsBackward(Volume(m, asked));
    const Convention c = isBackward ? withOtherOrder(asked) : asked;
    const Volume r(m, c);
    std::string text = kindOf(r) + orientationOf(r, c);
    if (r.nearPlane >= double(infiniteFar)) {
        return text + "No distance has a depth within the range, so nothing is drawn.\n";
    }
    if (isBackward) {
        text +=
            std::string(
                "The depth order is reversed from the convention's: the near plane has depth ") +
            (c.depthOrder == DepthOrder::Reversed ? "1" : "0") +
            ", so the depth test keeps the farthest surface.\n";
    }

    // People choose round numbers, so the range in which the planes are rounder is the one meant.
    const Convention other = withOtherRange(c);
    const Volume otherVolume(m, other);
    const TidyPlanes planes(r, c), otherPlanes(otherVolume, other);
    const bool isReversed = c.depthOrder == DepthOrder::Reversed;
    const auto digits = [&](const TidyPlanes& p) {
        return !isReversed ? p.nearPlane.digits : p.isInfinite ? 0 : p.farPlane.digits;
    };
    const bool isRounder = digits(otherPlanes) <= 2 && digits(otherPlanes) + 2 <= digits(planes);
    const bool isForOther = otherVolume.isBuilt() && (!r.isBuilt() || isRounder);
    text += std::string("The near plane ") + (isForOther && !isReversed ? "really " : "") +
            "lies at " + planes.nearPlane.text() + " and the far plane at " + planes.farText() +
            ".\n";
    if (!r.isBuilt()) {
        text += "It never uses " + number(100 * r.overshoot) + "% of the depth range.\n";
    }
    if (otherVolume.isBuilt()) {
        text += std::string(isForOther ? "It looks" : "If it was") + " made for a depth range of " +
                (other.depthRange == DepthRange::ZeroToOne ? "0..1" : "-1..1") +
                (isForOther ? ", so the " : ", the ") + (isReversed ? "far" : "near") +
                " plane was meant to be at " +
                (isReversed ? otherPlanes.farText() : otherPlanes.nearPlane.text()) + ".\n";
    }

    const bool isFlipped = r.isUpsideDown() != r.isMirrored();
    if (!isAdjusted && (isForOther || (r.isBuilt() && (isBackward || isFlipped)))) {
        text += "Call this instead:\n" + callFor(r, isForOther ? otherPlanes : planes, asked);
    }
    return text;
}

// Names the adjustments in a projection, takes them out, and describes the rest.
inline std::string describeAdjusted(Reading reading, Convention convention) {
    if (!reading.isProjection()) {
        return "This is not a projection alone: a view or model matrix may be multiplied in.\n";
    }
    glm::dmat4& m = reading.matrix;
    std::string notes;
    if (reading.isTurned()) {
        // A clockwise turn sends what was to the right down the picture.
        const bool isClockwise = m[0][1] * ndcTop(convention) < 0;
        Rows rows(m);
        rows.turnClockwise(isClockwise ? 3 : 1, convention);
        m = rows.matrix();
        notes += std::string("That picture is then turned a quarter turn ") +
                 (isClockwise ? "clockwise" : "counter-clockwise") + ", as preRotated() does.\n";
    }
    if (m[1][0] != 0 && m[0][1] == 0) {
        m[1][0] = 0;
        notes += "The picture is skewed.\n";
    }
    const glm::dvec4 z = rowOf(m, 2) - ndcNear(convention) * rowOf(m, 3);
    if (reading.isSkewed()) {
        return "This is not a projection alone: a view or model matrix may be multiplied in.\n";
    }
    if (!reading.isOblique()) {
        return describe(reading, convention, !notes.empty()) + notes;
    }
    const Volume r(reading, convention);
    const glm::dvec4 plane =
        z / lengthOf(glm::dvec3(z)) * (ndcFar(convention) > ndcNear(convention) ? 1.0 : -1.0);
    return kindOf(r) + orientationOf(r, convention) +
           (r.isInOrder ? "" : "The depth order is reversed from the convention's.\n") +
           "The near plane is oblique: it keeps the positive side of (" + number(plane.x) + ", " +
           number(plane.y) + ", " + number(plane.z) + ", " + number(plane.w) + ").\n" + notes;
}

// How much a matrix is like what a builder makes. A centred perspective's transpose is another one
// times a factor, so having none counts too.
inline int likeness(const glm::dmat4& m, Convention convention) {
    const Reading reading(m);
    if (!reading.isProjection()) {
        return 0;
    }
    const bool isBuilt =
        reading.hasBuiltShape() && (Volume(reading, convention).isBuilt() ||
                                    Volume(reading, withOtherOrder(convention)).isBuilt());
    return 1 + (isBuilt ? 1 : 0) +
           (magnitude(magnitude(m[2][3] + m[3][3]) - 1) <= unseenShift ? 2 : 0);
}

inline std::string explanation(const glm::dmat4& m, Convention convention) {
    for (int i = 0; i < 16; ++i) {
        if (!finite(m[i / 4][i % 4])) {
            return "The matrix is not finite, at [" + std::to_string(i / 4) + "][" +
                   std::to_string(i % 4) +
                   "], so nothing is drawn. The usual causes are a window of size 0, equal planes, "
                   "and an infinite far plane in a formula for a finite one.\n";
        }
    }
    if (Reading(m).form == Form::Singular) {
        return "The matrix is singular: it flattens the scene. The usual causes are a near plane "
               "of 0, a window of size 0, and a matrix that was never assigned.\n";
    }
    if (likeness(glm::transpose(m), convention) > likeness(m, convention)) {
        return "The matrix is transposed: its rows are where its columns should be. "
               "Once that is put right:\n" +
               describeAdjusted(Reading(glm::transpose(m)), convention);
    }
    return describeAdjusted(Reading(m), convention);
}

} // namespace frusta::detail

#endif
