// Measures explain(): how often its text names each classic mistake, and how often it accuses a
// sound camera. explain_wrong_fixes.cpp measures how often it names a mistake that was not made.

#include "support/ordinary_cameras.hpp"
#include "support/sound_cameras.hpp"

#include <optional>

using namespace frusta;
using namespace test;

namespace {

// A matrix with a mistake in it, and the words that name the mistake. All of them must be said.
struct MistakenMatrix {
    glm::dmat4 matrix;
    std::vector<std::string> words;
};

// Each function below makes one mistake with a camera. It returns no value where the result is
// exactly what another ordinary camera gives, so that no matrix could show the mistake.
using MakeMistake = std::optional<MistakenMatrix> (*)(OrdinaryCamera, Random&);

std::optional<MistakenMatrix> openGlElsewhere(OrdinaryCamera made, Random& /*random*/) {
    const Convention asked = made.camera.convention;
    made.camera.convention = asked.handedness == Handedness::Right ? openGL : openGL.leftHanded();
    MistakenMatrix mistaken{made.matrix(), {}};
    const bool isFlipped = asked.clipY == ClipY::Down,
               isReversed = asked.depthOrder == DepthOrder::Reversed;
    if (isFlipped && isReversed && !made.camera.isPerspective() && made.hasView) {
        return std::nullopt; // The two faults make an orthographic camera that looks the other way.
    }
    if (isFlipped) {
        mistaken.words.emplace_back("upside down");
    }
    if (isReversed) {
        mistaken.words.emplace_back("depth order");
    }
    // The depth range only moves the near plane. That shows if it was round, and no longer is.
    const bool isNearPlaneKnown = made.camera.isPerspective() || !made.hasView;
    if (asked.depthRange == DepthRange::ZeroToOne && made.isRound && isNearPlaneKnown &&
        made.camera.kind != Kind::Infinite) {
        mistaken.words.emplace_back("made for a depth range of -1..1");
    }
    return mistaken.words.empty() ? std::nullopt : std::optional(mistaken);
}

std::optional<MistakenMatrix> negatedScale(OrdinaryCamera made, Random& random) {
    const int axis = int(random.bits() % 2);
    glm::dmat4 projection = made.projection();
    projection[axis][axis] *= -1;
    return MistakenMatrix{made.timesView(projection), {axis == 0 ? "mirrored" : "upside down"}};
}

std::optional<MistakenMatrix> negatedDepthEntry(OrdinaryCamera made, Random& random) {
    const auto [column, row] =
        std::array{std::pair(2, 2), std::pair(3, 2), std::pair(2, 3)}[random.bits() % 3];
    glm::dmat4 projection = made.projection();
    // An orthographic projection stays one, with other planes. Where a perspective's [2][2] is 0,
    // negating that does nothing, and negating [2][3] only changes the handedness.
    if (!made.camera.isPerspective() || (projection[2][2] == 0 && column == 2)) {
        return std::nullopt;
    }
    projection[column][row] *= -1;
    return MistakenMatrix{
        projection,
        {"[" + std::to_string(column) + "][" + std::to_string(row) + "] have the wrong sign"}};
}

std::optional<MistakenMatrix> transposedCamera(OrdinaryCamera made, Random& /*random*/) {
    const glm::dmat4 m = glm::transpose(made.matrix());
    return m == made.matrix() ? std::nullopt : std::optional(MistakenMatrix{m, {"is transposed"}});
}

std::optional<MistakenMatrix> transposedWithModel(OrdinaryCamera made, Random& random) {
    addModel(made, allModels[random.bits() % allModels.size()], random);
    return transposedCamera(made, random);
}

std::optional<MistakenMatrix> transposedHeadOn(OrdinaryCamera made, Random& random) {
    addModel(made, Model::HeadOn, random);
    return transposedCamera(made, random);
}

std::optional<MistakenMatrix> wrongDepthOrder(OrdinaryCamera made, Random& /*random*/) {
    made.camera.convention.depthOrder = opposite(made.camera.convention.depthOrder);
    return MistakenMatrix{made.matrix(), {"depth order"}};
}

std::optional<MistakenMatrix> degreesAsRadians(OrdinaryCamera made, Random& random) {
    Camera& c = made.camera;
    const int degrees = 20 + int(random.bits() % 101);
    const double aspectRatio = c.right / c.top;
    c.top = c.nearPlane * std::tan(degrees / 2.0);
    c.right = c.top * aspectRatio;
    c.left = -c.right;
    c.bottom = -c.top;
    const MistakenMatrix mistaken{made.matrix(), {"is what " + std::to_string(degrees) + " gives"}};
    return c.isPerspective() ? std::optional(mistaken) : std::nullopt;
}

std::optional<MistakenMatrix> wrongOrder(OrdinaryCamera made, Random& /*random*/) {
    // A view that only translates leaves a plain projection's zeros, and so no trace of itself.
    if (made.view[2][0] == 0) {
        return std::nullopt;
    }
    return MistakenMatrix{made.view * made.projection(), {"wrong order"}};
}

std::optional<MistakenMatrix> strayOne(OrdinaryCamera made, Random& /*random*/) {
    // This only moves the camera back by one unit, so a view would hide it.
    MistakenMatrix mistaken{made.projection(), {"[3][3] left at 1"}};
    mistaken.matrix[3][3] = 1;
    return made.camera.isPerspective() ? std::optional(mistaken) : std::nullopt;
}

std::optional<MistakenMatrix> viewAlone(OrdinaryCamera made, Random& /*random*/) {
    return MistakenMatrix{made.view, {"Is this a view matrix"}};
}

std::optional<MistakenMatrix> invertedPerspective(OrdinaryCamera made, Random& /*random*/) {
    // The inverse of an orthographic projection is another one.
    const MistakenMatrix mistaken{glm::inverse(made.matrix()), {"Is this an inverse"}};
    return made.camera.isPerspective() ? std::optional(mistaken) : std::nullopt;
}

// A row of the table in docs/internals.md. tests/programs/explain.cmake compares the two.
struct ClassicMistake {
    const char* name;
    MakeMistake make;
    int percentNamed, percentInFirstLine;
};

const std::vector<ClassicMistake> classicMistakes{
    {"OpenGL's matrix in another convention", openGlElsewhere, 99, 91},
    {"A negated x or y scale", negatedScale, 99, 98},
    {"A negated z or w entry", negatedDepthEntry, 99, 0},
    {"A transpose", transposedCamera, 99, 98},
    {"A transpose, with a model matrix", transposedWithModel, 97, 96},
    {"A transpose, with a scaled model seen head-on", transposedHeadOn, 95, 92},
    {"The wrong depth order", wrongDepthOrder, 99, 99},
    {"Degrees passed as radians", degreesAsRadians, 100, 0},
    {"`view * projection`", wrongOrder, 99, 51},
    {"`[3][3]` left at 1", strayOne, 100, 0},
    {"A view matrix", viewAlone, 100, 100},
    {"An inverse", invertedPerspective, 99, 82},
};

// Makes a mistake with 1,600 cameras, and counts the texts that name it.
struct MistakeTally {
    int cases = 0, named = 0, inFirstLine = 0;

    explicit MistakeTally(MakeMistake make, Model model = Model::Absent) {
        const std::vector<Convention> conventions = allConventions();
        Random random;
        for (std::size_t i = 0; i < 1600 * sweepFactor(); ++i) {
            const OrdinaryCamera camera =
                ordinaryCamera(random, conventions[i % conventions.size()], model);
            const std::optional<MistakenMatrix> mistaken = make(camera, random);
            if (!mistaken) {
                continue;
            }
            const std::string text = camera.explanationOf(mistaken->matrix);
            const auto isSaid = [&](const std::string& words) { return contains(text, words); };
            const auto isSaidFirst = [&](const std::string& words) {
                return text.find(words) < text.find('\n');
            };
            ++cases;
            if (std::ranges::all_of(mistaken->words, isSaid)) {
                ++named;
                inFirstLine += int(std::ranges::any_of(mistaken->words, isSaidFirst));
            }
        }
    }
};

// Counts what explain() says about sound cameras.
struct SoundTally {
    int cameras = 0, withOtherReading = 0, perspectives = 0, perspectivesWithHint = 0;

    template <class Matrix>
    void add(const Matrix& m, Convention convention, bool isThin = false) {
        const std::string text = explain(m, convention);
        // A few orthographic projections are also rigid motions, and are asked about as such.
        const bool isRigid =
            text.starts_with("Is this a view") || text.starts_with("This is the identity");
        CAPTURE(text);
        CHECK((isRigid ? contains(text, "\nNo problems found")
                       : text.starts_with("No problems found")));
        ++cameras;
        withOtherReading += int(contains(text, "Another reading"));
        if (text.find("perspective with a field of view") < text.find("Another reading")) {
            ++perspectives;
            const detail::Diagnosis diagnosis = detail::diagnose(glm::dmat4(m), convention);
            const std::string hints =
                detail::textOf(diagnosis.findings, detail::Role::Hint) +
                detail::textOf(diagnosis.best.value().findings, detail::Role::Hint);
            // A thin model is expected to get the hint about its field of view, and no other.
            const bool isExpected =
                isThin && hints.ends_with("a ground.\n") && std::ranges::count(hints, '\n') == 1;
            perspectivesWithHint += int(!hints.empty() && !isExpected);
        }
    }
};

} // namespace

TEST_CASE("explain names each classic mistake as often as the manual says") {
    for (const ClassicMistake& mistake : classicMistakes) {
        const MistakeTally tally(mistake.make);
        const std::string name = mistake.name;
        CAPTURE(name, tally.cases, tally.named, tally.inFirstLine);
        const double percentNamed = percentOfSweep(name, tally.named, tally.cases);
        const double percentInFirstLine =
            percentOfSweep("In the first line", tally.inFirstLine, tally.cases);
        // The table is rounded down. Half a point either side of that allows for another compiler's
        // rounding. A longer run or another seed draws other cameras, so the table does not hold
        // for it.
        CHECK(percentNamed >= (mistake.make == transposedHeadOn ? 90 : 95));
        if (sweepFactor() == 1 && Random::seed() == Random::usualSeed) {
            CHECK(within(1, percentNamed, mistake.percentNamed + 0.5));
            CHECK(within(1, percentInFirstLine, mistake.percentInFirstLine + 0.5));
        }
    }
}

TEST_CASE("explain starts with a transpose or a flip behind every kind of model matrix") {
    const MakeMistake transposedAndFlipped = [](OrdinaryCamera made, Random& random) {
        made.camera.convention.clipY = opposite(made.camera.convention.clipY);
        return transposedCamera(made, random);
    };
    for (const Model model : allModels) {
        for (const auto& [name, make] : {std::pair("A transpose", MakeMistake(transposedCamera)),
                                         {"A flip", negatedScale},
                                         {"Both", transposedAndFlipped}}) {
            // Flipped once more, a y-down sprite's image is upright.
            if (model == Model::YDownSprite && make == negatedScale) {
                continue;
            }
            const MistakeTally tally(make, model);
            const std::string what = std::string(name) + ", model " + std::to_string(int(model));
            CAPTURE(what);
            // A thin model, or a flipped one that is seen head-on, leaves less to go by.
            const bool isHard = (model == Model::Thin && make != negatedScale) ||
                                (model == Model::HeadOn && make == transposedAndFlipped);
            CHECK(percentOfSweep(what, tally.inFirstLine, tally.cases) >= (isHard ? 85 : 90));
        }
    }
}

TEST_CASE("explain names the transpose of a head-on model under reverse-Z too") {
    const MakeMistake transposedWithReverseZ = [](OrdinaryCamera made, Random& random) {
        return made.camera.isReversed() ? transposedCamera(made, random) : std::nullopt;
    };
    const MistakeTally tally(transposedWithReverseZ, Model::HeadOn);
    CHECK(percentOfSweep("Head-on, with reverse-Z", tally.named, tally.cases) >= 90);
}

TEST_CASE("explain accuses no sound camera, and seldom doubts one") {
    SoundTally tally;
    const auto add = [&](const auto& m, Convention convention, const char* camera,
                         const char* view) {
        CAPTURE(camera, view);
        tally.add(m, convention);
    };
    forEachSoundCamera<float>(3136 * sweepFactor(), add);
    forEachSoundCamera<double>(3136 * sweepFactor(), add);
    Random random;
    for (std::size_t round = 0; round < 350 * sweepFactor(); ++round) {
        const Model model =
            round % 2 == 0 ? Model::Absent : allModels[round / 2 % allModels.size()];
        for (const Convention convention : allConventions()) {
            const OrdinaryCamera made = ordinaryCamera(random, convention, model);
            CAPTURE(made.camera, model);
            if (made.isFloat) {
                tally.add(glm::mat4(made.matrix()), convention, model == Model::Thin);
            } else {
                tally.add(made.matrix(), convention, model == Model::Thin);
            }
        }
    }
    CHECK(percentOfSweep("With another reading", tally.withOtherReading, tally.cameras) < 2);
    CHECK(percentOfSweep("Perspectives with a hint", tally.perspectivesWithHint,
                         tally.perspectives) < 0.5);
}

TEST_CASE("a negated projection is not taken for a mistake in one entry or in a product") {
    for (const Camera& c : allPerspectives()) {
        if (c.correction == ApplyPostViewCorrection::Yes) {
            const std::string text = explain(-c.projection(), c.convention);
            CAPTURE(c, text);
            CHECK(contains(text, "whole matrix negated?"));
            CHECK_FALSE((contains(text, "wrong sign") || contains(text, "wrong order")));
        }
    }
}

TEST_CASE("a finding of any role is printed, and a fault takes the place of a clean verdict") {
    using enum detail::Role;
    for (const detail::Role role : {Fault, Condition, Question, Hint}) {
        for (const glm::dmat4& m : {Camera{}.projection<double>(), glm::dmat4(0)}) {
            detail::Diagnosis diagnosis = detail::diagnose(m, vulkan);
            const bool staysSound = diagnosis.isSound() && role != Fault;
            diagnosis.add(role, "A new finding.");
            const std::string text = detail::textOf(diagnosis);
            CAPTURE(role, text);
            CHECK(contains(text, "A new finding."));
            CHECK(contains(text, "No problems found") == staysSound);
        }
    }
}
