// Lists the ways in which one matrix can be read as a camera, and measures the camera in each.
//
// A matrix does not say what view it is used with. One that looks along +z may be left-handed, may
// expect postViewCorrection(), or may have a view in it that looks backward. An orthographic one
// with the wrong depth order is the same matrix as one that looks the other way. Each possibility
// is a Reading. ranking.hpp says what is wrong under each, and chooses one.

#ifndef FRUSTA_DETAIL_EXPLAIN_READINGS_HPP
#define FRUSTA_DETAIL_EXPLAIN_READINGS_HPP

#include "analysis.hpp"

#include <algorithm>
#include <cstdint>
#include <string>

namespace frusta::detail {

inline Convention withOtherDepthOrder(Convention c) noexcept {
    c.depthOrder = farSign(c) > 0 ? DepthOrder::Reversed : DepthOrder::Standard;
    return c;
}
inline Convention withOtherDepthRange(Convention c) noexcept {
    c.depthRange = ndcLow(c) == 0 ? DepthRange::MinusOneToOne : DepthRange::ZeroToOne;
    return c;
}
inline Convention withOtherHandedness(Convention c) noexcept {
    c.handedness = c.handedness == Handedness::Right ? Handedness::Left : Handedness::Right;
    return c;
}

// What a finding means to the caller, which decides where the text puts it.
//
// A false accusation makes people change working code, so a finding is a Fault only if no sound
// camera can cause it. The exception is a planar reflection, which cannot be told from a flip.
enum class Role : std::uint8_t {
    Fault,     // Something is wrong. It takes the place of "No problems found".
    Condition, // It is right for some callers, and a fault for the rest.
    Question,  // A mistake that is likelier than the verdict, and so comes before it.
    Hint,      // A mistake that fits too. It comes after the verdict, and accuses nobody.
};

// One thing that explain() has noticed, in whole sentences. ranking.hpp and diagnosis.hpp make the
// findings, each in one `if` that holds its test, its Role and its sentences.
struct Finding {
    Role role;
    std::string text;
};

// One way to read a matrix as a camera.
struct Reading {
    UncertainMatrix matrix; // Already corrected, if the reading is that it was transposed.
    AnalyzedCamera camera;
    Convention asked;      // The convention that the caller named.
    Convention convention; // That convention with the handedness and depth order of this reading.
    ProjectionParameters parameters{camera.projection, convention};
    // False if the entries are too coarse to place a perspective's planes. Then nothing is claimed
    // about its depth.
    bool hasKnownPlanes = !parameters.isPerspective || !matrix.mayBeSingular();
    bool isTransposed = false;
    bool isForOtherDepthRange = false; // It was built for -1..1 in place of 0..1, or the reverse.
    std::vector<Finding> findings{};
    mutable Perturbations perturbations{}; // They take up to 32 analyses, and so are kept.

    [[nodiscard]] int count(Role role) const noexcept {
        return int(std::count_if(findings.begin(), findings.end(),
                                 [&](const Finding& finding) { return finding.role == role; }));
    }
    [[nodiscard]] bool isSound() const noexcept { return count(Role::Fault) == 0; }
    // A reading has a hint if it is sound only for a rare caller, such as one with a thin model.
    [[nodiscard]] bool isPlainlySound() const noexcept {
        return isSound() && count(Role::Hint) == 0;
    }

    // How much the reading assumes about the caller, so that the lowest cost is the likeliest. An
    // assumed view costs 3 and a condition 2: such a view is rarer than one condition, but not two.
    [[nodiscard]] int cost() const noexcept {
        return 2 * count(Role::Condition) + (assumesView() ? 3 : 0);
    }
    // An orthographic frustum that lies wholly behind the origin was moved there by a view.
    [[nodiscard]] bool assumesView() const noexcept {
        return camera.view || (!parameters.isPerspective && parameters.farPlane <= 0);
    }
    [[nodiscard]] bool needsPostViewCorrection() const noexcept {
        return parameters.correction == ApplyPostViewCorrection::No;
    }
    [[nodiscard]] bool isFlipped() const noexcept {
        return parameters.isMirrored() != parameters.isUpsideDown();
    }
    [[nodiscard]] bool isHalfRotated() const noexcept {
        return parameters.isMirrored() && parameters.isUpsideDown();
    }
    [[nodiscard]] bool hasOtherDepthOrder() const noexcept {
        return hasKnownPlanes && convention.depthOrder != asked.depthOrder;
    }

    // An oblique near plane tilts the far plane too, and may well miss the view direction.
    [[nodiscard]] bool canCheckPlanes() const noexcept {
        return hasKnownPlanes && !camera.projection.isOblique();
    }
    [[nodiscard]] bool drawsNothing() const noexcept {
        return canCheckPlanes() && parameters.nearPlane >= double(infiniteFar);
    }
    // Whether more than `fraction` of the depth range surely lies past infinity. A thousandth is no
    // loss, and engines leave less than that unused on purpose.
    [[nodiscard]] bool leavesDepthUnused(double fraction = 1e-3) const {
        return canCheckPlanes() && parameters.unusedDepthFraction > fraction &&
               parameters.unusedDepthFraction > fraction + measure(unusedDepthOf).errorBound;
    }

    // Measures the number that `read` takes from an AnalyzedCamera.
    template <class Read>
    [[nodiscard]] Measurement measureCamera(Read read) const {
        if (perturbations.empty()) {
            perturbations = perturbationsOf(camera, matrix, convention);
        }
        Measurement result{read(camera), 0};
        const auto change = [&](const std::optional<AnalyzedCamera>& other) {
            // maximum() gives its second argument for a NaN.
            return other ? maximum(magnitude(read(*other) - result.value), 0) : 0;
        };
        for (const auto& [lowered, raised] : perturbations) {
            result.errorBound += maximum(change(lowered), change(raised));
        }
        return result;
    }
    // Measures the number that `read` takes from the ProjectionParameters, under `c` if given.
    template <class Read>
    [[nodiscard]] Measurement measure(Read read, std::optional<Convention> c = {}) const {
        const Convention chosen = c.value_or(convention);
        return measureCamera([&](const AnalyzedCamera& moved) {
            return read(ProjectionParameters(moved.projection, chosen));
        });
    }
};

// The near and far planes' distances under a convention.
struct MeasuredPlanes {
    enum class Far : std::uint8_t {
        Finite,
        Infinite,
        AtLeast, // The matrix shows only that the far plane is at least so far away.
    };
    Measurement nearPlane, farPlane;
    Far farKind = Far::Finite;

    MeasuredPlanes(const Reading& reading, Convention c)
        : nearPlane(reading.measure([](const ProjectionParameters& p) { return p.nearPlane; }, c)) {
        if (!reading.parameters.isPerspective) {
            farPlane = reading.measure([](const ProjectionParameters& p) { return p.farPlane; }, c);
            return;
        }
        // A perspective holds 1 / far, so the error is symmetric in that, and not in far.
        const auto inverseFar = [](const ProjectionParameters& p) {
            return p.farPlane >= double(infiniteFar) ? 0 : 1 / p.farPlane;
        };
        const auto [inverse, error] = reading.measure(inverseFar, c);
        // With an error of over a quarter, not even the first digit is known.
        if (error > inverse / 4 && (reading.matrix.hasStatedUncertainty() || inverse > 0)) {
            // A lower bound is rounded down, here to two digits.
            const double lowest = 1 / (inverse + error);
            const double step = std::pow(10.0, std::floor(std::log10(lowest)) - 1);
            farKind = Far::AtLeast;
            farPlane = {std::floor(lowest / step) * step, 0};
        } else if (inverse == 0) {
            farKind = Far::Infinite;
        } else {
            farPlane = {1 / inverse, error / inverse / inverse};
        }
    }
};

// Whether a frustum is symmetric about its view direction, as far as the matrix can show.
inline bool isSymmetric(const Reading& reading) {
    const auto isZero = [&](auto offset) {
        const Measurement measured = reading.measure(offset);
        return magnitude(measured.value) <= maximum(measured.errorBound, ndcTolerance);
    };
    return isZero([](const ProjectionParameters& p) { return (p.left + p.right) / widthOf(p); }) &&
           isZero([](const ProjectionParameters& p) { return (p.bottom + p.top) / heightOf(p); });
}

// Reads a camera under the convention `assumed`, for a caller who named the convention `asked`.
inline Reading readingOf(const UncertainMatrix& matrix, const AnalyzedCamera& camera,
                         Convention assumed, Convention asked) {
    // A perspective's depth order is plain to see.
    const bool matches = ProjectionParameters(camera.projection, assumed).matchesDepthOrder;
    return {matrix, camera, asked, matches ? assumed : withOtherDepthOrder(assumed)};
}

// Whether a camera makes sense in the other handedness as it is. Overruling the caller's handedness
// would excuse any flip, so a reading that also assumes a rotation or a view is not offered.
inline bool fitsOtherHandedness(const Reading& reading) noexcept {
    const ProjectionParameters& p = reading.parameters;
    const bool isMostlyBehind = p.nearPlane + p.farPlane < -ndcTolerance * magnitude(p.nearPlane);
    return !reading.needsPostViewCorrection() && !reading.isHalfRotated() && !isMostlyBehind;
}

// Every reading of a matrix as it is given, with no findings yet. There is none if it is neither a
// projection nor a product. A reading may still draw nothing.
inline std::vector<Reading> readingsOf(const UncertainMatrix& matrix, Convention asked) {
    const std::optional<AnalyzedCamera> alone = asProjection(matrix.value, asked);
    const std::optional<AnalyzedCamera> product =
        asViewProjection(matrix.value, asked, matrix.splitTolerance());
    // A view that rotates very little makes an orthographic projection look skewed or oblique.
    const bool isSlightlyRotated = alone && product && !alone->projection.isPerspective() &&
                                   !alone->projection.hasBuilderShape() &&
                                   product->projection.hasBuilderShape();

    std::vector<Reading> readings;
    if (alone && !isSlightlyRotated) {
        std::vector<Convention> depthOrders{asked};
        if (!alone->projection.isPerspective()) {
            depthOrders.push_back(withOtherDepthOrder(asked));
        }
        for (const Convention assumed : depthOrders) {
            readings.push_back(readingOf(matrix, *alone, assumed, asked));
            const Reading other = readingOf(matrix, *alone, withOtherHandedness(assumed), asked);
            if (fitsOtherHandedness(other)) {
                readings.push_back(other);
            }
        }
    }
    // Where the projection alone assumes nothing, a view would explain nothing more.
    if (product && (readings.empty() || readings[0].needsPostViewCorrection() ||
                    readings[0].isHalfRotated() || readings[0].assumesView())) {
        readings.push_back(readingOf(matrix, *product, asked, asked));
    }
    return readings;
}

} // namespace frusta::detail

#endif
