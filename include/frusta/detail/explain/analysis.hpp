// Finds the camera in a matrix, and measures its field of view, its edges and its planes.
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

// A camera, and the cameras that it would be with one entry at either end of its error bound.
class UncertainCamera {
public:
    // `camera` is what `matrix` was found to be under the convention `c`.
    UncertainCamera(const AnalyzedCamera& camera, const UncertainMatrix& matrix, Convention c)
        : camera_(camera), hasStatedUncertainty_(matrix.hasStatedUncertainty()) {
        const glm::dmat4 bounds = matrix.errorBounds();
        const double tolerance = matrix.splitTolerance();
        for (int column = 0; column < 4; ++column) {
            for (int row = 0; row < 4; ++row) {
                const double bound = bounds[column][row];
                if (bound == 0 || isStructural(matrix.value, column, row)) {
                    continue;
                }
                const auto movedBy = [&](double change) {
                    glm::dmat4 moved = matrix.value;
                    moved[column][row] += change;
                    return camera.view ? asViewProjection(moved, c, tolerance)
                                       : asProjection(moved, c);
                };
                perturbed_.emplace_back(movedBy(-bound), movedBy(bound));
            }
        }
    }

    // Measures the number that `read` takes from an AnalyzedCamera.
    template <class Read>
    [[nodiscard]] Measurement measure(Read read) const {
        Measurement result{read(camera_), 0};
        const auto change = [&](const std::optional<AnalyzedCamera>& other) {
            // maximum() gives its second argument for a NaN.
            return other ? maximum(magnitude(read(*other) - result.value), 0) : 0;
        };
        for (const auto& [lowered, raised] : perturbed_) {
            result.errorBound += maximum(change(lowered), change(raised));
        }
        return result;
    }

    // Measures the number that `read` takes from the ProjectionParameters under a convention.
    template <class Read>
    [[nodiscard]] Measurement measure(Convention c, Read read) const {
        return measure([&](const AnalyzedCamera& camera) {
            return read(ProjectionParameters(camera.projection, c));
        });
    }

    [[nodiscard]] bool isPerspective() const noexcept { return camera_.projection.isPerspective(); }
    [[nodiscard]] bool hasStatedUncertainty() const noexcept { return hasStatedUncertainty_; }

private:
    // Whether an entry is exact because of how projections are built: the w row, and zeros other
    // than the one that may hide a distant far plane. A view mixes these with the rest, except for
    // an orthographic projection's w row.
    [[nodiscard]] bool isStructural(const glm::dmat4& m, int column, int row) const noexcept {
        if (camera_.view) {
            return row == 3 && !isPerspective();
        }
        return row == 3 || (m[column][row] == 0 && !(column == 2 && row == 2));
    }

    AnalyzedCamera camera_;
    bool hasStatedUncertainty_;
    std::vector<std::pair<std::optional<AnalyzedCamera>, std::optional<AnalyzedCamera>>> perturbed_;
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

    MeasuredPlanes(const UncertainCamera& camera, Convention c)
        : nearPlane(camera.measure(c, [](const ProjectionParameters& p) { return p.nearPlane; })) {
        if (!camera.isPerspective()) {
            farPlane = camera.measure(c, [](const ProjectionParameters& p) { return p.farPlane; });
            return;
        }
        // A perspective holds 1 / far, so the error is symmetric in that, and not in far.
        const auto [inverse, error] = camera.measure(c, [](const ProjectionParameters& p) {
            return p.farPlane >= double(infiniteFar) ? 0 : 1 / p.farPlane;
        });
        // With an error of over a quarter, not even the first digit is known.
        if (error > inverse / 4 && (camera.hasStatedUncertainty() || inverse > 0)) {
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

// Whether a frustum is symmetric about its view direction, as far as the matrix can show.
inline bool isSymmetric(const UncertainCamera& camera, Convention c) {
    const auto isZero = [&](auto offset) {
        const Measurement measured = camera.measure(c, offset);
        return magnitude(measured.value) <= maximum(measured.errorBound, ndcTolerance);
    };
    return isZero([](const ProjectionParameters& p) { return (p.left + p.right) / widthOf(p); }) &&
           isZero([](const ProjectionParameters& p) { return (p.bottom + p.top) / heightOf(p); });
}

} // namespace frusta::detail

#endif
