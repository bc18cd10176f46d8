// Works out the call that explain() advises, as data.
//
// The call keeps the matrix's frustum, and the eye space that the reading assumes: its handedness,
// and any post-view rotation. So it draws the same scene with the caller's view matrix, and differs
// from the matrix only in the reading's faults.

#ifndef FRUSTA_DETAIL_EXPLAIN_ADVICE_HPP
#define FRUSTA_DETAIL_EXPLAIN_ADVICE_HPP

#include "evidence.hpp"

#include <utility>

namespace frusta::detail {

// The arguments of perspective() or orthographic(), rounded as they are shown.
struct AdvisedCall {
    enum class Builder : std::uint8_t { Symmetric, Asymmetric, Orthographic };

    Builder builder = Builder::Symmetric;
    double verticalDegrees = 0, aspectRatio = 0;     // For Symmetric.
    double left = 0, right = 0, bottom = 0, top = 0; // For the other two.
    double nearPlane = 0, farPlane = 0;
    ApplyPostViewCorrection applyPostViewCorrection = ApplyPostViewCorrection::Yes;
    Convention convention;
};

// Rounds an edge or a plane. If the opposite one is close, it keeps enough digits to fix the
// distance between the two.
inline double roundedBeside(Measurement one, Measurement opposite) noexcept {
    const double gap = magnitude(opposite.value - one.value);
    return ShortestDecimal(one, displayTolerance * minimum(gap / magnitude(one.value), 1)).value;
}

// Whether the builder accepts the call. Very uncertain entries can round to one that it rejects.
inline bool isValid(const AdvisedCall& call) noexcept {
    switch (call.builder) {
    case AdvisedCall::Builder::Symmetric:
        return validate(BasicPerspectiveOptions<double>{Degrees{call.verticalDegrees},
                                                        call.aspectRatio, call.nearPlane,
                                                        call.farPlane}) == Error::Ok;
    case AdvisedCall::Builder::Asymmetric:
        return validate(optionsOf<BasicAsymmetricPerspectiveOptions<double>>(call)) == Error::Ok;
    default:
        return validate(optionsOf<BasicOrthographicOptions<double>>(call)) == Error::Ok;
    }
}

// The call that builds what a reading takes to be meant, for the convention that was asked about.
// There is no value where one call to a core builder cannot, or where there is nothing to change.
inline std::optional<AdvisedCall> adviceFor(const Reading& reading) {
    const Convention c = reading.convention;
    const bool isBuilderShape = reading.camera.projection.hasBuilderShape() &&
                                reading.camera.quarterRotations == 0 && !reading.camera.view;
    const bool isWanted = reading.isFlipped() || reading.isForOtherDepthRange || c != reading.asked;
    const bool hasUsableDepth = reading.hasKnownPlanes && !reading.drawsNothing() &&
                                (!reading.leavesDepthUnused() || reading.isForOtherDepthRange);
    if (!isBuilderShape || !isWanted || !hasUsableDepth) {
        return std::nullopt;
    }

    const ProjectionParameters& p = reading.parameters;
    AdvisedCall call;
    call.applyPostViewCorrection = p.correction;
    call.convention = reading.asked;
    call.convention.handedness = c.handedness;

    const Convention built = reading.isForOtherDepthRange ? withOtherDepthRange(c) : c;
    const MeasuredPlanes planes(reading, built);
    if (planes.farKind == MeasuredPlanes::Far::Finite) {
        call.nearPlane = roundedBeside(planes.nearPlane, planes.farPlane);
        call.farPlane = roundedBeside(planes.farPlane, planes.nearPlane);
    } else {
        call.nearPlane = ShortestDecimal(planes.nearPlane).value;
        call.farPlane = double(infiniteFar);
    }

    const bool swapsEdges = isFlipMeant(reading) || reading.isHalfRotated();
    if (p.isPerspective && !swapsEdges && isSymmetric(reading)) {
        call.verticalDegrees = ShortestDecimal(reading.measure(verticalDegrees)).value;
        call.aspectRatio = ShortestDecimal(reading.measure(aspectRatioOf)).value;
    } else {
        call.builder =
            p.isPerspective ? AdvisedCall::Builder::Asymmetric : AdvisedCall::Builder::Orthographic;
        // A perspective's parameters are at a distance of 1, and its options on the near plane.
        const double scale = p.isPerspective ? call.nearPlane : 1;
        const auto edge = [&](double ProjectionParameters::* member) {
            return reading.measure(
                [&](const ProjectionParameters& q) { return scale * (q.*member); });
        };
        using P = ProjectionParameters;
        call.left = roundedBeside(edge(&P::left), edge(&P::right));
        call.right = roundedBeside(edge(&P::right), edge(&P::left));
        call.bottom = roundedBeside(edge(&P::bottom), edge(&P::top));
        call.top = roundedBeside(edge(&P::top), edge(&P::bottom));
        if (!swapsEdges && p.isMirrored()) {
            std::swap(call.left, call.right);
        } else if (!swapsEdges && p.isUpsideDown()) {
            std::swap(call.bottom, call.top);
        }
    }
    return isValid(call) ? std::optional(call) : std::nullopt;
}

} // namespace frusta::detail

#endif
