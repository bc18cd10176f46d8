// Measures how often the first line of explain() names a fix that would not help. It makes mistakes
// that explain() knows, mistakes that it does not know, and every pair of mistakes.

#include "support/ordinary_cameras.hpp"

#include <algorithm>
#include <string_view>

using namespace frusta;
using namespace test;

namespace {

// The words with which a first line names each fix.
constexpr std::string_view transposing = "is transposed", inverting = "Is this an inverse",
                           reordering = "wrong order", negating = "matrix negated",
                           otherMatrix = "Is this a view", otherRange = "made for a depth range",
                           otherOrder = "depth order", flippingX = "mirrored",
                           flippingY = "upside down";
// A correction is a guess at the cause. The other fixes follow from what the GPU is seen to do.
const std::vector corrections{transposing, inverting,   reordering,
                              negating,    otherMatrix, otherRange};
const std::vector symptoms{otherOrder, flippingX, flippingY};

// The first lines that name no fix. Every first line must be in one of these three lists.
const std::vector<std::string_view> descriptions{
    "No problems found", "nothing is drawn", "no ordinary camera", "It never uses",
    "is 180 degrees",    "is singular",      "is the identity"};

// Applies a fix to a matrix. Those that need more than the matrix leave it as it is.
glm::dmat4 withFix(const glm::dmat4& m, std::string_view fix, const Camera& meant) {
    if (fix == transposing) {
        return glm::transpose(m);
    }
    if (fix == inverting) {
        return glm::inverse(m);
    }
    glm::dmat4 change(fix == negating ? -1 : 1);
    if (fix == flippingX) {
        change[0][0] = -1;
    } else if (fix == flippingY) {
        change[1][1] = -1;
    } else if (fix == otherOrder) {
        change[2][2] = -1;
        change[3][2] = meant.nearZ() + meant.farZ();
    }
    return change * m;
}

// Scores one point of a camera's scene, given as (u, v, distance). If it is drawn, each of the
// three axes earns a third if a step along it moves the point the right way in NDC.
double scoreAt(const glm::dvec3& place, const glm::dmat4& clipFromEye, const Camera& meant) {
    const auto pointAt = [&](const glm::dvec3& p) { return meant.pointAt(p.x, p.y, p.z); };
    const auto ndcAt = [&](const glm::dvec3& p) { return meant.ndcAt(p.x, p.y, p.z); };
    const glm::dvec4 clip = clipFromEye * glm::dvec4(pointAt(place), 1);
    const bool isDrawn = std::max({std::abs(clip.x), std::abs(clip.y), clip.z}) < clip.w &&
                         clip.z > std::min(meant.nearZ(), meant.farZ()) * clip.w;
    double score = 0;
    for (int axis = 0; isDrawn && axis < 3; ++axis) {
        glm::dvec3 next = place;
        next[axis] *= 1.01;
        const glm::dvec3 step =
            ndcOf(clipFromEye, pointAt(next)) - ndcOf(clipFromEye, pointAt(place));
        score += step[axis] * (ndcAt(next) - ndcAt(place))[axis] > 0 ? 1.0 / 3 : 0;
    }
    return score;
}

// How much of a camera's scene a matrix draws rightly, from 0 to 1.
double shareDrawnRightly(const glm::dmat4& clipFromEye, const Camera& meant) {
    double sum = 0;
    int count = 0;
    for (const double u : {0.2, 0.5, 0.8}) {
        for (const double v : {0.2, 0.5, 0.8}) {
            for (const double depth : {0.001, 0.01, 0.1, 0.3, 0.7}) {
                sum += scoreAt({u, v, glm::mix(meant.nearPlane, meant.farPlane, depth)},
                               clipFromEye, meant);
                ++count;
            }
        }
    }
    return sum / count;
}

// A program that computes a matrix. Mistakes change its factors, or their product.
struct Program {
    Camera camera;
    glm::dmat4 projection, view;
    bool isViewFirst = false, isInverted = false, isTransposed = false;

    [[nodiscard]] glm::dmat4 matrix() const {
        glm::dmat4 m = isViewFirst ? view * projection : projection * view;
        m = isInverted ? glm::inverse(m) : m;
        return isTransposed ? glm::transpose(m) : m;
    }
    template <class Enum>
    void buildWithOther(Enum Convention::* field) {
        camera.convention.*field = opposite(camera.convention.*field);
        projection = camera.projection<double>();
    }
    // Writes a perspective's depth row as an unchecked formula does: depth = a + b / distance.
    void setPlanes(double nearPlane, double farPlane) {
        if (camera.isPerspective()) {
            const double b = (camera.nearZ() - camera.farZ()) / (1 / nearPlane - 1 / farPlane);
            projection[2][2] = camera.forward() * (camera.farZ() - b / farPlane);
            projection[3][2] = b;
        }
    }
};

// Takes depth from -1..1 to 0..1. Code that was ported from OpenGL multiplies by it.
const glm::dmat4 toZeroToOne = rows({1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 0.5, 0.5}, {0, 0, 0, 1});

struct Mistake {
    const char* name;
    std::string_view fix; // Empty if none of the fixes undoes it.
    void (*make)(Program&);
};

// In the order in which a program would make them.
const std::vector<Mistake> mistakes{
    {"the other depth range", otherRange,
     [](Program& p) { p.buildWithOther(&Convention::depthRange); }},
    {"the other depth order", otherOrder,
     [](Program& p) { p.buildWithOther(&Convention::depthOrder); }},
    {"the other y axis", flippingY, [](Program& p) { p.buildWithOther(&Convention::clipY); }},
    {"a negative near plane",
     {},
     [](Program& p) { p.setPlanes(-p.camera.nearPlane, p.camera.farPlane); }},
    {"a negative far plane",
     {},
     [](Program& p) { p.setPlanes(p.camera.nearPlane, -p.camera.farPlane); }},
    {"both planes negative",
     {},
     [](Program& p) { p.setPlanes(-p.camera.nearPlane, -p.camera.farPlane); }},
    {"a negated x scale", flippingX, [](Program& p) { p.projection[0][0] *= -1; }},
    {"a negated [2][2]", {}, [](Program& p) { p.projection[2][2] *= -1; }},
    {"a negated [3][2]", {}, [](Program& p) { p.projection[3][2] *= -1; }},
    {"a negated [2][3]", {}, [](Program& p) { p.projection[2][3] *= -1; }},
    {"[3][3] left at 1", {}, [](Program& p) { p.projection[3][3] = 1; }},
    {"the w row left as the identity's",
     {},
     [](Program& p) {
         p.projection[2][3] = 0;
         p.projection[3][3] = 1;
     }},
    {"[2][2] and [3][2] swapped",
     {},
     [](Program& p) { std::swap(p.projection[2][2], p.projection[3][2]); }},
    {"the offsets in the other column",
     {},
     [](Program& p) {
         std::swap(p.projection[2].x, p.projection[3].x);
         std::swap(p.projection[2].y, p.projection[3].y);
     }},
    {"y and z swapped", {}, [](Program& p) { std::swap(p.projection[1], p.projection[2]); }},
    {"a projection read one column late",
     {},
     [](Program& p) {
         p.projection = {p.projection[1], p.projection[2], p.projection[3], {1, 0, 0, 0}};
     }},
    {"a transposed depth correction",
     {},
     [](Program& p) { p.projection = glm::transpose(toZeroToOne) * p.projection; }},
    {"a depth correction on the wrong side", {}, [](Program& p) { p.projection *= toZeroToOne; }},
    {"the projection applied twice", {}, [](Program& p) { p.projection *= p.projection; }},
    {"a negated projection", negating, [](Program& p) { p.projection = -p.projection; }},
    {"a transposed projection in a product",
     {},
     [](Program& p) {
         // Without a view, this would be the last mistake of the list.
         if (p.view != glm::dmat4(1)) {
             p.projection = glm::transpose(p.projection);
         }
     }},
    {"a transposed view", {}, [](Program& p) { p.view = glm::transpose(p.view); }},
    {"view * projection", reordering, [](Program& p) { p.isViewFirst = true; }},
    {"an inverse", inverting, [](Program& p) { p.isInverted = true; }},
    {"a transpose", transposing, [](Program& p) { p.isTransposed = true; }},
};

// Counts the first lines that name only fixes that would not help.
struct Tally {
    int matrices = 0, wrongCorrections = 0, wrongSymptoms = 0;

    // Makes the mistakes in turn. The case is left out if one of them changes nothing.
    void add(const OrdinaryCamera& made, std::initializer_list<const Mistake*> madeMistakes) {
        const glm::dmat4 view = made.hasView ? made.view : glm::dmat4(1);
        Program program{made.camera, made.projection(), view};
        for (const Mistake* mistake : madeMistakes) {
            const glm::dmat4 before = program.matrix();
            mistake->make(program);
            if (program.matrix() == before) {
                return;
            }
        }
        const glm::dmat4 m = program.matrix();
        const std::string text = made.explanationOf(m);
        const auto isNamed = [&](std::string_view fix) { return text.find(fix) < text.find('\n'); };
        // A fix helps if it undoes a mistake that was made, or mends a tenth of the scene anyway.
        const auto isNamedAndHelps = [&](std::string_view fix) {
            const auto undoes = [&](const Mistake* mistake) { return mistake->fix == fix; };
            const auto share = [&](const glm::dmat4& clipFromWorld) {
                return shareDrawnRightly(clipFromWorld * glm::inverse(view), made.camera);
            };
            return isNamed(fix) && (std::ranges::any_of(madeMistakes, undoes) ||
                                    share(withFix(m, fix, made.camera)) >= share(m) + 0.1);
        };
        const auto misleadsWith = [&](const std::vector<std::string_view>& fixes) {
            return std::ranges::any_of(fixes, isNamed) &&
                   std::ranges::none_of(fixes, isNamedAndHelps);
        };
        CAPTURE(text);
        REQUIRE((std::ranges::any_of(corrections, isNamed) ||
                 std::ranges::any_of(symptoms, isNamed) ||
                 std::ranges::any_of(descriptions, isNamed)));
        ++matrices;
        wrongCorrections += int(misleadsWith(corrections));
        wrongSymptoms += int(misleadsWith(symptoms));
    }
};

} // namespace

TEST_CASE("the score of a scene tells a right matrix from a flipped or a negated one") {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const glm::dmat4 p = c.projection<double>();
        CHECK(within(1e-12, shareDrawnRightly(p, c), 1));
        CHECK(shareDrawnRightly(withFix(p, negating, c), c) == 0);
        for (const std::string_view fix : symptoms) {
            CHECK(within(1e-12, shareDrawnRightly(withFix(p, fix, c), c), 2.0 / 3));
        }
    }
}

TEST_CASE("explain seldom starts with a fix that would not help after one mistake") {
    Random random;
    const std::vector<Convention> conventions = allConventions();
    Tally tally;
    for (const Mistake& mistake : mistakes) {
        const int before = tally.wrongCorrections;
        const std::size_t count = 240 * sweepFactor();
        for (std::size_t i = 0; i < count; ++i) {
            tally.add(ordinaryCamera(random, conventions[i % conventions.size()]), {&mistake});
        }
        // No one mistake may hide in the average.
        CAPTURE(mistake.name);
        CHECK(percentOfSweep(mistake.name, tally.wrongCorrections - before, int(count)) < 5);
    }
    CHECK(percentOfSweep("A wrong correction", tally.wrongCorrections, tally.matrices) < 0.5);
    CHECK(percentOfSweep("Only a symptom", tally.wrongSymptoms, tally.matrices) < 9);
}

TEST_CASE("explain seldom starts with a fix that would not help after two mistakes") {
    Random random;
    const std::vector<Convention> conventions = allConventions();
    Tally tally;
    for (std::size_t first = 0; first < mistakes.size(); ++first) {
        for (std::size_t second = first + 1; second < mistakes.size(); ++second) {
            for (std::size_t i = 0; i < 32 * sweepFactor(); ++i) {
                tally.add(ordinaryCamera(random, conventions[i % conventions.size()]),
                          {&mistakes[first], &mistakes[second]});
            }
        }
    }
    CHECK(percentOfSweep("A wrong correction", tally.wrongCorrections, tally.matrices) < 2);
    CHECK(percentOfSweep("Only a symptom", tally.wrongSymptoms, tally.matrices) < 11);
}

TEST_CASE("explain seldom starts with a wrong correction behind a model matrix") {
    Random random;
    const std::vector<Convention> conventions = allConventions();
    Tally afterOne, afterTwo;
    const auto add = [&](Tally& tally, std::initializer_list<const Mistake*> made,
                         std::size_t rounds) {
        for (std::size_t round = 0; round < rounds * sweepFactor(); ++round) {
            for (const Model model : allModels) {
                const Convention convention = conventions[random.bits() % conventions.size()];
                tally.add(ordinaryCamera(random, convention, model), made);
            }
        }
    };
    for (std::size_t first = 0; first < mistakes.size(); ++first) {
        add(afterOne, {&mistakes[first]}, 24);
        for (std::size_t second = first + 1; second < mistakes.size(); ++second) {
            add(afterTwo, {&mistakes[first], &mistakes[second]}, 5);
        }
    }
    CHECK(percentOfSweep("After one", afterOne.wrongCorrections, afterOne.matrices) < 2);
    CHECK(percentOfSweep("After two", afterTwo.wrongCorrections, afterTwo.matrices) < 2);
}
