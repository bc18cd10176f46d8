// Decides all that explain() says about a matrix: the best reading, and the mistakes that may have
// led to it. diagnose(), at the end, is the entry point.

#ifndef FRUSTA_DETAIL_EXPLAIN_DIAGNOSIS_HPP
#define FRUSTA_DETAIL_EXPLAIN_DIAGNOSIS_HPP

#include "ranking.hpp"
#include "rivals.hpp"

namespace frusta::detail {

// All that explain() says about a matrix.
struct Diagnosis {
    UncertainMatrix matrix;
    Convention asked;
    std::optional<Reading> best{};       // The verdict. Without one, `findings` has a fault.
    std::vector<Reading> alternatives{}; // Other readings that fit. Each has a fault.
    std::vector<Finding> findings{};     // What holds whichever reading is right.

    [[nodiscard]] bool isSound() const noexcept { return best && best->isSound(); }
    void add(Role role, const std::string& text) { findings.push_back({role, text}); }
};

// Finds what keeps a matrix from being read at all. After any finding here, no reading is made.
inline void findDefect(Diagnosis& diagnosis) {
    const glm::dmat4& m = diagnosis.matrix.value;
    for (int i = 0; i < 16; ++i) {
        if (!allFinite(m[i / 4][i % 4])) {
            diagnosis.add(
                Role::Fault,
                "The matrix is not finite, at " + entryText(i / 4, i % 4) +
                    ", so nothing is drawn. The usual causes are a window of size 0, equal planes, "
                    "and an infinite far plane in a formula for a finite one.");
            return;
        }
    }
    if (ClassifiedProjection(m).kind == Kind::Singular) {
        diagnosis.add(
            Role::Fault,
            "The matrix is singular: it flattens the scene. The usual causes are a near plane of "
            "0, a window of size 0, a model's scale of 0, and a matrix that was never assigned.");
    } else if (diagnosis.matrix.relativeUncertainty() >= 1) {
        diagnosis.add(Role::Fault, "The entries are too uncertain to tell what the matrix does.");
    }
}

// Whether three vectors are perpendicular and of unit length, as a rotation's columns are. The
// tolerance allows for three decimals, which leave up to 2 * 0.0005 * sqrt(3) in a dot product.
inline bool isOrthonormal(const glm::dmat3& axes, const UncertainMatrix& source) noexcept {
    const glm::dmat3 error = glm::transpose(axes) * axes - glm::dmat3(1);
    const double tolerance = maximum(2e-3, source.splitTolerance());
    return largestXyzMagnitude(error[0]) <= tolerance &&
           largestXyzMagnitude(error[1]) <= tolerance && largestXyzMagnitude(error[2]) <= tolerance;
}

// Finds a matrix that is the identity, a view matrix or the transpose of one, and returns whether
// it did.
inline bool findViewMatrix(Diagnosis& diagnosis) {
    const glm::dmat4& m = diagnosis.matrix.value;
    if (isIdentity(m)) {
        diagnosis.add(Role::Question, "This is the identity matrix: was it never assigned?");
        return true;
    }
    const bool isAffine = rowOf(m, 3) == glm::dvec4(0, 0, 0, 1);
    const bool isTransposeAffine = m[3] == glm::dvec4(0, 0, 0, 1);
    if (!(isAffine || isTransposeAffine) || !isOrthonormal(glm::dmat3(m), diagnosis.matrix)) {
        return false;
    }
    // A builder can make such a matrix too, and that is likelier if it has no translation in its
    // last column and no factor in its last row.
    const bool isProjection = diagnosis.isSound() && isTransposeAffine &&
                              !hasFactor(*diagnosis.best) &&
                              (!isAffine || diagnosis.best->cost() == 0);
    diagnosis.add(isProjection ? Role::Hint : Role::Question,
                  std::string("Is this a view matrix, or a model matrix? ") +
                      (isAffine ? "It" : "Its transpose") +
                      " only rotates, reflects or translates.");
    return true;
}

// Finds a matrix that is the inverse or the transpose of a camera's.
inline void findOtherMatrix(Diagnosis& diagnosis) {
    const UncertainMatrix& matrix = diagnosis.matrix;
    std::optional<Reading>& best = diagnosis.best;
    if (!best && matrix.mayBeSingular()) {
        return; // Lost digits are enough to explain why it has no reading.
    }

    const std::optional<UncertainMatrix> inverted = matrix.inverted();
    const std::optional<Reading> inverse =
        inverted ? bestReadingOf(*inverted, diagnosis.asked) : std::nullopt;
    const UncertainMatrix transposed{glm::transpose(matrix.value),
                                     glm::transpose(matrix.uncertainty)};
    std::optional<Reading> transpose = bestReadingOf(transposed, diagnosis.asked);
    Evidence forTranspose = transpose ? evidenceFor(*transpose, best) : Evidence::Absent;
    // The inverse of an orthographic projection is another one, and so is no mistake to be found.
    const bool fitsInverse = inverse && inverse->parameters.isPerspective &&
                             evidenceFor(*inverse, best) != Evidence::Absent;
    // Both may fit, since a perspective's inverse transpose is a camera too. The transpose is
    // dropped if it is the odder one, counting its lens. With reverse-Z and no far plane they can
    // tie, and both are kept.
    const bool replacesTranspose = fitsInverse && forTranspose != Evidence::Absent &&
                                   oddnessWithLens(*inverse) < oddnessWithLens(*transpose);
    forTranspose = replacesTranspose ? Evidence::Absent : forTranspose;

    // Every matrix that looks along z has an inverse of a product's form, so an inverse with a
    // model's scale in it proves little. It is only offered in place of a transpose.
    if (replacesTranspose || (fitsInverse && !hasFactor(*inverse))) {
        // Inverting a product gives a perspective that nobody builds: it is skewed, and more
        // oblique than lost digits would make it.
        const bool isLikelier =
            !diagnosis.isSound() || (best->parameters.isPerspective &&
                                     best->camera.projection.isSkewed() && !hasProductForm(*best));
        diagnosis.add(isLikelier && forTranspose != Evidence::Conclusive ? Role::Question
                                                                         : Role::Hint,
                      "Is this an inverse projection, or an inverse view-projection matrix? Its "
                      "inverse is an ordinary camera.");
    }
    // Most transposed projections are sound cameras of a strange shape, so conclusive evidence
    // overrules a sound reading.
    if (forTranspose != Evidence::Absent) {
        transpose->isTransposed = true;
        transpose->findings.insert(
            transpose->findings.begin(),
            {Role::Fault, "The matrix is transposed: its rows are where its columns should be. "
                          "Once that is corrected:"});
        if (forTranspose == Evidence::Conclusive) {
            best = transpose;
        } else {
            diagnosis.alternatives.push_back(*transpose);
        }
    }
}

// Finds a matrix that was made for the other depth range. That is a guess from round numbers, so it
// is a fault only beside another fault, or beyond reasonable doubt. Otherwise it is an alternative.
inline void findOtherDepthRange(Diagnosis& diagnosis) {
    if (diagnosis.isSound() && looksMadeForOtherDepthRange(*diagnosis.best) &&
        !isSurelyForOtherDepthRange(*diagnosis.best)) {
        diagnosis.alternatives.push_back(*diagnosis.best);
    }
    const auto examine = [](Reading& reading) {
        if (looksMadeForOtherDepthRange(reading)) {
            reading.isForOtherDepthRange = true;
            reading.findings.push_back(
                {Role::Fault, "It looks " + otherDepthRangeText(reading, ", so ") + "."});
        } else if (!reading.isSound() && (reading.isFlipped() || reading.hasOtherDepthOrder()) &&
                   fitsOtherDepthRange(reading)) {
            // One fault of convention makes another likelier, even where the numbers hide it.
            reading.findings.push_back(
                {Role::Hint, "If it was " + otherDepthRangeText(reading, ", ") + "."});
        }
    };
    std::for_each(diagnosis.alternatives.begin(), diagnosis.alternatives.end(), examine);
    if (diagnosis.best && (!diagnosis.isSound() || isSurelyForOtherDepthRange(*diagnosis.best))) {
        examine(*diagnosis.best);
    }
}

// Finds mistakes that show in the best reading's field of view or edges.
inline void findWrongArguments(Diagnosis& diagnosis, const Reading& best) {
    const ProjectionParameters& p = best.parameters;
    // Whole degrees in the wrong unit give telltale angles. A match means something only if the
    // field of view is known far better than the `spacing` of those angles.
    const Measurement angle = best.measure(verticalDegrees);
    const auto matches = [&](double degrees, double spacing) {
        return magnitude(angle.value - degrees) <= angle.errorBound + roundTolerance * degrees &&
               angle.errorBound < spacing / 20;
    };
    for (int meant = 10; meant < 180; ++meant) {
        // Taken as radians, they wrap around, and land about a degree apart.
        const bool isWrapped = matches(magnitude(std::remainder(meant, 2 * pi)) * 180 / pi, 1);
        if (isWrapped || matches(meant * pi / 180, pi / 180)) {
            diagnosis.add(Role::Hint, std::string(isWrapped ? "Were degrees passed as radians?"
                                                            : "Were radians passed as degrees?") +
                                          " A field of view of " + textOf(angle) +
                                          " degrees is what " + std::to_string(meant) +
                                          " gives with one glm::radians() too " +
                                          (isWrapped ? "few." : "many."));
        }
    }
    // A projection for pixels has a corner at the origin, and x and y are positive on the screen.
    if (!p.isPerspective && !best.camera.view && isEdgeAt(p.left, 0, p.right) &&
        isEdgeAt(maximum(p.bottom, p.top), 0, heightOf(p))) {
        diagnosis.add(
            Role::Hint,
            "Every positive y is off screen. If the scale at [1][1] was negated to flip the image, "
            "the offset at [3][1] was probably not negated with it.");
    }
}

// Finds mistakes that were made in writing the entries, or in multiplying.
inline void findWrongEntries(Diagnosis& diagnosis) {
    const glm::dmat4& m = diagnosis.matrix.value;
    const std::optional<Reading>& best = diagnosis.best;
    if (!best) {
        diagnosis.add(Role::Fault, "This is not a camera: nothing is drawn.");
    }
    const bool hasBrokenDepth = !best || hasImpossibleDepth(*best);
    const std::optional<Reading> negated =
        bestReadingOf({-m, diagnosis.matrix.uncertainty}, diagnosis.asked);
    if (negated && negated->isSound() && isOrdinary(*negated)) {
        diagnosis.add(Role::Hint,
                      "Was the whole matrix negated? Its negative is an ordinary camera.");
    }
    // The ordinary projection, with no view or odd feature, that one replaced entry gives, if any.
    const auto mendedBy = [&](int column, int row, double entry) {
        UncertainMatrix mended = diagnosis.matrix;
        mended.value[column][row] = entry;
        const std::optional<Reading> reading = bestReadingOf(mended, diagnosis.asked);
        const bool isPlain = reading && !reading->camera.view && oddness(*reading) == 0;
        return isPlain && isOrdinary(*reading) ? reading : std::nullopt;
    };
    const auto isSoundWith = [&](int column, int row, double entry) {
        const std::optional<Reading> mended = mendedBy(column, row, entry);
        return mended && mended->isSound();
    };

    if (isNearlyOne(m[3][3]) && mendedBy(3, 3, 0)) {
        diagnosis.add(Role::Hint,
                      "Was [3][3] left at 1, as in the identity? With a 0 there, this is "
                      "a perspective with its camera at the origin.");
    }
    for (const auto& [column, row] : {std::pair(2, 2), {3, 2}, {2, 3}, {3, 3}}) {
        if (hasBrokenDepth && isSoundWith(column, row, -m[column][row])) {
            diagnosis.add(Role::Hint,
                          "Does " + entryText(column, row) +
                              " have the wrong sign? With the other, this is a sound projection.");
        }
    }
    // In view * projection, the w row is still the projection's, and the three columns that held
    // only a scale are the view's axes times those scales.
    const glm::dvec4 w = rowOf(m, 3);
    const bool isPerspective = absolute(w) == glm::dvec4(0, 0, 1, 0) &&
                               isUsualLens(2 / xyzLength(m[0]), 2 / xyzLength(m[1]));
    const auto axis = [&](int column) { return unit(glm::dvec3(m[column])); };
    const glm::dmat3 axes(axis(0), axis(1), axis(isPerspective ? 3 : 2));
    // The view tilts the near plane, here by at least 2.5 degrees, or else it spoils the depth.
    const bool isTilted =
        best && best->camera.projection.isOblique() && magnitude(axes[2].z) < 0.999;
    // A view that only translates leaves a projection's zeros, and of its depth row changes only
    // [2][2]. That shows if nothing is drawn, and a sound value there would mend it.
    const Convention c = diagnosis.asked;
    const bool isRotated = !ClassifiedProjection(m).hasBuilderShape();
    const bool isTranslated =
        !isRotated && best && best->drawsNothing() && isSoundWith(2, 2, ndcFar(c) * m[2][3]);
    if ((isPerspective || w == glm::dvec4(0, 0, 0, 1)) && (isTilted || hasBrokenDepth) &&
        isOrthonormal(axes, diagnosis.matrix) && (isRotated || isTranslated)) {
        // Either order has the same determinant, and its sign says whether the image is flipped.
        const double forward = forwardSign(ApplyPostViewCorrection::Yes, c);
        const bool wouldBeSound = glm::determinant(m) * ndcTop(c) * farSign(c) * forward > 0;
        diagnosis.add(isRotated && !diagnosis.isSound() && wouldBeSound ? Role::Question
                                                                        : Role::Hint,
                      "Is the product in the wrong order? This could be view * projection, where "
                      "glm needs projection * view.");
    }
}

// Finds where the uncertainty that the caller stated puts the verdict in doubt.
inline void findDoubts(Diagnosis& diagnosis, const glm::dmat4& statedUncertainty) {
    const UncertainMatrix& matrix = diagnosis.matrix;
    if (!diagnosis.best && fitsIn<double>(matrix.value) && matrix.hasStatedUncertainty() &&
        matrix.mayBeSingular()) {
        diagnosis.add(Role::Hint, "Printing too few digits can do this to a sound matrix.");
    }
    if (!fitsIn<double>(statedUncertainty)) {
        diagnosis.add(Role::Hint, "An uncertainty that is not finite was ignored.");
    }
}

// Looks for every finding in a matrix that has no defect.
inline void findMistakes(Diagnosis& diagnosis) {
    const std::vector<Reading> readings = rankedReadingsOf(diagnosis.matrix, diagnosis.asked);
    if (!readings.empty()) {
        diagnosis.best = readings.front();
    }
    if (!findViewMatrix(diagnosis)) {
        findOtherMatrix(diagnosis);
    }
    // If the verdict is sound only by assuming something, offer the readings that assume nothing.
    for (const Reading& reading : readings) {
        if (diagnosis.isSound() && diagnosis.best->cost() > 0 && reading.cost() == 0) {
            diagnosis.alternatives.push_back(reading);
        }
    }
    findOtherDepthRange(diagnosis);
    if (diagnosis.best) {
        findWrongArguments(diagnosis, *diagnosis.best);
    }
    findWrongEntries(diagnosis);
}

// Diagnoses any matrix. Each entry of `uncertainty` is how far off that entry may be. Its sign is
// ignored, and so is an entry that is not finite.
inline Diagnosis diagnose(const glm::dmat4& m, Convention asked,
                          const glm::dmat4& uncertainty = glm::dmat4(0)) {
    Diagnosis diagnosis{{m, absolute(uncertainty)}, asked};
    for (int i = 0; i < 16; ++i) {
        if (double& entry = diagnosis.matrix.uncertainty[i / 4][i % 4]; !allFinite(entry)) {
            entry = 0;
        }
    }
    findDefect(diagnosis);
    if (diagnosis.findings.empty()) {
        findMistakes(diagnosis);
    }
    findDoubts(diagnosis, uncertainty);
    return diagnosis;
}

} // namespace frusta::detail

#endif
