// Lists the ways in which one matrix can be read as a camera.
//
// A matrix does not say what view it is used with. One that looks along +z may be left-handed, may
// expect postViewCorrection(), or may have a view in it that looks backward. An orthographic one
// with the wrong depth order is the same matrix as one that looks the other way. Each possibility
// is a Reading. ranking.hpp says what is wrong under each, and chooses one.

#ifndef FRUSTA_DETAIL_EXPLAIN_READINGS_HPP
#define FRUSTA_DETAIL_EXPLAIN_READINGS_HPP

#include "analysis.hpp"
#include "finding.hpp"

#include <algorithm>

namespace frusta::detail {

inline Convention withOtherDepthOrder(Convention c) noexcept {
    c.depthOrder =
        c.depthOrder == DepthOrder::Standard ? DepthOrder::Reversed : DepthOrder::Standard;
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
    mutable std::optional<UncertainCamera> cachedErrorBounds{};

    [[nodiscard]] int count(Role role) const noexcept {
        return int(std::count_if(findings.begin(), findings.end(),
                                 [&](const Finding& finding) { return finding.role == role; }));
    }
    [[nodiscard]] bool isSound() const noexcept { return count(Role::Fault) == 0; }

    // How much the reading assumes about the caller. A view that lines up exactly with the axes is
    // less likely than any one condition, and more likely than two.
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

    // The first call analyzes the matrix up to 32 more times, so the result is kept.
    const UncertainCamera& withErrorBounds() const {
        return cachedErrorBounds ? *cachedErrorBounds
                                 : cachedErrorBounds.emplace(camera, matrix, convention);
    }
    // Measures the number that `read` takes from the ProjectionParameters.
    template <class Read>
    [[nodiscard]] Measurement measure(Read read) const {
        return withErrorBounds().measure(convention, read);
    }
};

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
