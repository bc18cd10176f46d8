// Lays a Diagnosis out as text. Nothing here decides what is wrong.
//
// The text gives any questions, the verdict on the best reading, its conditions, what the camera
// is, any hints, and the call that builds what was meant. Other readings follow, each after a blank
// line.

#ifndef FRUSTA_DETAIL_EXPLAIN_TEXT_HPP
#define FRUSTA_DETAIL_EXPLAIN_TEXT_HPP

#include "advice.hpp"
#include "diagnosis.hpp"

namespace frusta::detail {

// The C++ expression for a convention.
inline std::string textOf(Convention c) {
    const bool isUp = c.clipY == ClipY::Up;
    const bool isOpenGL = c.firstRow == PixelOrigin::BottomLeft;
    std::string name = !isUp ? "vulkan" : isOpenGL ? "openGL.zeroToOne()" : "direct3D";
    if (c.depthRange == DepthRange::MinusOneToOne) {
        name =
            isUp ? "openGL" : "Convention{frusta::ClipY::Down, frusta::DepthRange::MinusOneToOne}";
    }
    name += c.depthOrder == DepthOrder::Reversed ? ".reversedZ()" : "";
    return "frusta::" + name + (c.handedness == Handedness::Left ? ".leftHanded()" : "");
}

// A C++ literal that initializes a float in braces. An integer does so only if the float holds it
// exactly, as it holds any of up to seven digits.
inline std::string floatLiteral(double rounded) {
    const std::string text = textOf(rounded);
    if (text.find_first_of(".e") != std::string::npos) {
        return text + "f";
    }
    return magnitude(rounded) < 1e7 ? text : text + ".0f";
}

inline std::string textOf(const AdvisedCall& call) {
    const auto field = [](const std::string& name, const std::string& value) {
        return "    ." + name + " = " + value + ",\n";
    };
    std::string text = call.builder == AdvisedCall::Builder::Orthographic
                           ? "frusta::orthographic({\n"
                           : "frusta::perspective({\n";
    if (call.builder == AdvisedCall::Builder::Symmetric) {
        text +=
            field("verticalFieldOfView", "frusta::Degrees{" + textOf(call.verticalDegrees) + "}");
        text += field("aspectRatio", floatLiteral(call.aspectRatio));
    } else {
        text += field("left", floatLiteral(call.left)) + field("right", floatLiteral(call.right));
        text += field("bottom", floatLiteral(call.bottom)) + field("top", floatLiteral(call.top));
    }
    text += field("nearPlane", floatLiteral(call.nearPlane));
    text += field("farPlane", call.farPlane >= double(infiniteFar) ? "frusta::infiniteFar"
                                                                   : floatLiteral(call.farPlane));
    if (call.applyPostViewCorrection == ApplyPostViewCorrection::No) {
        text += field("applyPostViewCorrection", "frusta::ApplyPostViewCorrection::No");
    }
    return text + field("convention", textOf(call.convention)) + "})\n";
}

// The findings that have one role, each on its own lines.
inline std::string textOf(const std::vector<Finding>& findings, Role role) {
    std::string text;
    for (const Finding& finding : findings) {
        text += finding.role == role ? finding.text + "\n" : "";
    }
    return text;
}

// A reading's faults or its clean bill of health, then its conditions and its camera.
inline std::string textOf(const Reading& reading) {
    std::string text = textOf(reading.findings, Role::Fault);
    if (reading.count(Role::Fault) == int(reading.isTransposed)) {
        text += reading.isTransposed ? "No other problems found" : "No problems found";
        text += reading.count(Role::Condition) == 0 ? ".\n" : ", if what follows is meant.\n";
    }
    return text + textOf(reading.findings, Role::Condition) + descriptionOf(reading) +
           textOf(reading.findings, Role::Hint);
}

inline std::string textOf(const Diagnosis& diagnosis) {
    const auto advice = [](const Reading& reading, const char* opening) {
        const std::optional<AdvisedCall> call = adviceFor(reading);
        return call ? opening + textOf(*call) : "";
    };
    std::optional<Reading> best = diagnosis.best;
    std::vector<Finding> findings = best ? best->findings : std::vector<Finding>();
    findings.insert(findings.end(), diagnosis.findings.begin(), diagnosis.findings.end());

    std::string text = textOf(findings, Role::Question);
    text += text.empty() ? "" : "If it is meant as a projection:\n";
    if (best) {
        best->findings = findings;
        text += textOf(*best) +
                advice(*best, best->isSound() ? "In frusta, that is:\n" : "Call this instead:\n");
    } else {
        text += textOf(findings, Role::Fault) + textOf(findings, Role::Condition) +
                textOf(findings, Role::Hint);
    }
    for (const Reading& other : diagnosis.alternatives) {
        // The other depth range alone leaves the camera as it was described above.
        const bool isSameCamera = other.isForOtherDepthRange && other.count(Role::Fault) == 1;
        text += "\nAnother reading also fits:\n" +
                (isSameCamera ? textOf(other.findings, Role::Fault) : textOf(other)) +
                advice(other, "If that is so, call:\n");
    }
    return text;
}

} // namespace frusta::detail

#endif
