// Finds the camera in a matrix, and the other cameras that lie within its error bounds.
//
// Errors are propagated by finite differences: each entry is moved to both ends of its uncertainty,
// the number is measured again, and the changes are summed.

#ifndef FRUSTA_DETAIL_EXPLAIN_ANALYSIS_HPP
#define FRUSTA_DETAIL_EXPLAIN_ANALYSIS_HPP

#include "../camera/parameters.hpp"
#include "../camera/row_operations.hpp"
#include "uncertainty.hpp"

#include <vector>

namespace frusta::detail {

// A projection alone, and the view or the pre-rotation that was factored out of a matrix to leave
// it.
struct AnalyzedCamera {
    ClassifiedProjection projection;
    std::optional<glm::dmat4> view;
    int quarterRotations = 0; // Clockwise: 0, 1 or 3.
};

// Takes a matrix as a projection alone, which may be pre-rotated by 90 degrees either way. There is
// no value if it has a view in it.
inline std::optional<AnalyzedCamera> asProjection(const glm::dmat4& m, Convention c) noexcept {
    AnalyzedCamera camera{ClassifiedProjection(m), std::nullopt};
    if (!camera.projection.isProjection()) {
        return std::nullopt;
    }
    glm::dmat4& p = camera.projection.matrix;
    if (camera.projection.isQuarterRotated()) {
        // A clockwise rotation sends what was on the right to the bottom of the image.
        camera.quarterRotations = p[0][1] * ndcTop(c) < 0 ? 1 : 3;
        ClipRows rows(p);
        rows.rotateClockwise(4 - camera.quarterRotations, c);
        p = rows.matrix();
    }
    // A skew puts y in the x row. Only a view that rolls puts x in the y row.
    return p[0][1] == 0 ? std::optional(camera) : std::nullopt;
}

// Takes a matrix as a projection times a view. There is no value if it draws nothing.
inline std::optional<AnalyzedCamera> asViewProjection(const glm::dmat4& m, Convention c,
                                                      double tolerance) noexcept {
    const std::optional<SplitCamera> split = trySplit(m, c, tolerance);
    return split ? std::optional(AnalyzedCamera{split->projection, split->view}) : std::nullopt;
}

// Whether an entry is exact because of how projections are built: the w row, and zeros other than
// the one that may hide a distant far plane. A view mixes these with the rest, except for an
// orthographic projection's w row.
inline bool isStructural(const AnalyzedCamera& camera, double entry, int column, int row) noexcept {
    if (camera.view) {
        return row == 3 && !camera.projection.isPerspective();
    }
    return row == 3 || (entry == 0 && !(column == 2 && row == 2));
}

// For each uncertain entry of a matrix, the cameras at the two ends of its error bound.
using Perturbations =
    std::vector<std::pair<std::optional<AnalyzedCamera>, std::optional<AnalyzedCamera>>>;

// Moves each entry in turn. `camera` is what `matrix` was found to be under the convention `c`.
inline Perturbations perturbationsOf(const AnalyzedCamera& camera, const UncertainMatrix& matrix,
                                     Convention c) {
    const glm::dmat4 bounds = matrix.errorBounds();
    const double tolerance = matrix.splitTolerance();
    Perturbations perturbations;
    for (int column = 0; column < 4; ++column) {
        for (int row = 0; row < 4; ++row) {
            const auto movedBy = [&](double change) {
                glm::dmat4 moved = matrix.value;
                moved[column][row] += change;
                return camera.view ? asViewProjection(moved, c, tolerance) : asProjection(moved, c);
            };
            const double bound = bounds[column][row];
            if (bound != 0 && !isStructural(camera, matrix.value[column][row], column, row)) {
                perturbations.emplace_back(movedBy(-bound), movedBy(bound));
            }
        }
    }
    return perturbations;
}

inline double verticalDegrees(const ProjectionParameters& p) noexcept {
    return p.angleBetween(p.bottom, p.top).degrees();
}
inline double horizontalDegrees(const ProjectionParameters& p) noexcept {
    return p.angleBetween(p.left, p.right).degrees();
}
inline double widthOf(const ProjectionParameters& p) noexcept {
    return magnitude(p.right - p.left);
}
inline double heightOf(const ProjectionParameters& p) noexcept {
    return magnitude(p.top - p.bottom);
}
inline double aspectRatioOf(const ProjectionParameters& p) noexcept {
    return p.aspectRatio();
}
inline double unusedDepthOf(const ProjectionParameters& p) noexcept {
    return p.unusedDepthFraction;
}

} // namespace frusta::detail

#endif
