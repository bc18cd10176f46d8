// decompose and explain.

#include "support/rules.hpp"
#include "support/world.hpp"

#include <frusta/cameras.hpp>
#include <frusta/inspect.hpp>
#include <frusta/shadows.hpp>

#include <glm/ext/matrix_clip_space.hpp>

using namespace frusta;
using namespace test;

namespace {

// Which of the faults that explain() can name are in its text.
std::string faultsIn(const std::string& text) {
    std::string faults;
    for (const char* fault :
         {"upside down", "mirrored", "is reversed", "transposed", "not finite", "singular"}) {
        faults += contains(text, fault) ? std::string(faults.empty() ? "" : ", ") + fault : "";
    }
    return faults;
}

template <class T>
void checkSays(const Mat<T>& m, Convention convention, std::initializer_list<const char*> parts) {
    const std::string text = explain(m, convention);
    for (const char* part : parts) {
        CAPTURE(text, part);
        CHECK(contains(text, part));
    }
}

} // namespace

TEMPLATE_TEST_CASE("decompose gives back the options", "", float, double) {
    Random random;
    for (const Camera& base : allCameras()) {
        for (int round = 0; round < 5; ++round) {
            const Camera c = reshaped(base, random);
            CAPTURE(c);
            const auto v = decompose(c.projection<TestType>(), c.convention).value();
            const double limit =
                tolerance<TestType> * (c.isPerspective() ? c.nearPlane : c.farPlane);
            CHECK((v.isPerspective == c.isPerspective() && v.convention == c.convention &&
                   v.applyPostViewCorrection == c.correction));
            CHECK(within(limit, glm::dvec4(v.left, v.right, v.bottom, v.top),
                         glm::dvec4(c.left, c.right, c.up() * c.bottom, c.up() * c.top)));
            CHECK(within(limit, v.nearPlane, c.nearPlane));
            CHECK(within(tolerance<TestType> * c.farPlane * c.farPlane / c.nearPlane, v.farPlane,
                         c.kind == Kind::Infinite ? infiniteFar : c.farPlane));
            CHECK(within(tolerance<TestType>, v.aspectRatio,
                         std::abs((c.right - c.left) / (c.top - c.bottom))));
            CHECK(within(limit + 10 * tolerance<TestType> / c.nearPlane, v.matrix(),
                         c.projection<TestType>()));
        }
    }
}

TEST_CASE("decompose gives back glm's arguments") {
    // The two cameras of the Khronos glTF sample "Cameras".
    const ViewVolume lens =
        decompose(glm::perspectiveRH_NO(0.7f, 1.f, 0.01f, 100.f), openGL).value();
    CHECK(within(1e-6,
                 glm::dvec3(lens.verticalFieldOfView.radians(), lens.aspectRatio, lens.nearPlane),
                 glm::dvec3(0.7, 1, 0.01)));
    CHECK(within(0.1, lens.farPlane, 100));
    const ViewVolume ortho =
        decompose(glm::orthoRH_NO(-1.f, 1.f, -1.f, 1.f, 0.01f, 100.f), openGL).value();
    CHECK(within(1e-5, glm::dvec4(ortho.left, ortho.top, ortho.nearPlane, ortho.farPlane),
                 glm::dvec4(-1, 1, 0.01, 100)));
    CHECK((!ortho.isPerspective && ortho.verticalFieldOfView.degrees() == 0));

    // tan 60 degrees = 3 tan 30 degrees.
    const ViewVolume left =
        decompose(glm::perspectiveLH_ZO(glm::radians(60.f), 3.f, 1.f, 9.f), direct3D.leftHanded())
            .value();
    CHECK(within(1e-4, glm::dvec2(left.horizontalFieldOfView.degrees(), left.nearPlane),
                 glm::dvec2(120, 1)));
    CHECK(left.applyPostViewCorrection == yes);

    CHECK(decompose(glm::infinitePerspective(1.f, 2.f, 0.1f), openGL)->farPlane == infiniteFar);
    CHECK(decompose(glm::tweakedInfinitePerspective(1.f, 2.f, 0.1f), openGL)->farPlane ==
          infiniteFar);
    CHECK(decompose(glm::ortho(0.f, 800.f, 600.f, 0.f), openGL)->nearPlane == -1);
}

TEST_CASE("decompose takes view frusta at the limit of what a float holds") {
    Random random;
    for (Camera c : allCameras()) {
        for (int round = 0; round < 50; ++round) {
            const auto next = [&](double x) { return std::nextafter(float(x), 1e30f); };
            c.nearPlane = float(random.logBetween(1e-6, 1e6));
            c.farPlane = round % 2 == 0 ? next(c.nearPlane) : c.nearPlane * 1e12;
            c.left = float(random.between(-1000, 1000));
            c.right = next(c.left);
            CAPTURE(c);
            CHECK(decompose(c.projection(), c.convention).has_value());
        }
    }
}

TEST_CASE("decompose has no value for a matrix that no builder makes") {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const glm::mat4 p = c.projection();
        for (int i = 0; i < 16; ++i) {
            glm::mat4 m = p;
            float& entry = m[i / 4][i % 4];
            const bool isFree = i == 0 || i == 5 || i == 10 || i == 14 ||
                                (c.isPerspective() ? i / 2 == 4 : i / 2 == 6);
            // Any positive w is a factor on the rest.
            const bool isFactor = i == (c.isPerspective() ? 11 : 15);
            entry = isFree ? notANumber : isFactor ? 0 : entry + 0.5f;
            CHECK_FALSE(decompose(m, c.convention));
        }
        CHECK_FALSE(decompose(glm::transpose(p), c.convention));
    }
    CHECK_FALSE(decompose(glm::mat4(0), vulkan));
    CHECK_FALSE(decompose(Camera{}.projection(), vulkan.reversedZ()));
    CHECK_FALSE(decompose(Camera{vulkan.reversedZ(), yes, Kind::Infinite}.projection(),
                          openGL.reversedZ()));
}

TEST_CASE("glm's default matrix in Vulkan is upside down and clips too near") {
    // 0..1 starts where OpenGL's depth is 0, at 2nf / (f + n) = 0.1998.
    CHECK(explain(glm::perspectiveRH_NO(1.0f, 1.5f, 0.1f, 100.0f), vulkan) ==
          "The image is upside down. That also reverses the winding, so culling removes the front "
          "faces.\n"
          "It looks made for a depth range of -1..1, so the near plane was meant to be at 0.1.\n"
          "A perspective with a field of view of 57.296 degrees vertically and 78.666 horizontally "
          "(aspect ratio 1.5).\n"
          "The near plane really lies at 0.1998 and the far plane at 100.\n"
          "Call this instead:\n"
          "frusta::perspective({\n"
          "    .verticalFieldOfView = frusta::Degrees{57.296},\n"
          "    .aspectRatio = 1.5f,\n"
          "    .nearPlane = 0.1f,\n"
          "    .farPlane = 100,\n"
          "    .convention = frusta::vulkan,\n"
          "})\n");
    checkSays(glm::orthoRH_NO(0.f, 800.f, 0.f, 600.f, 0.1f, 100.f), vulkan.leftHanded().reversedZ(),
              {"800 wide and 600 high"});
    checkSays(glm::orthoRH_NO(0.f, 800.f, 0.f, 600.f, 0.1f, 100.f), vulkan,
              {"really lies at 50.05", "frusta::orthographic",
               ".bottom = 0,\n    .top = 600,\n    .nearPlane = 0.1f"});
    checkSays(glm::frustumRH_ZO(-1., 3., -2., 1., 2., 1e4), openGL.reversedZ(),
              {".left = -1,\n    .right = 3,\n    .bottom = -2,\n    .top = 1,\n    .nearPlane = "
               "2,\n    .farPlane = 10000",
               "frusta::openGL.reversedZ()"});
}

TEMPLATE_TEST_CASE("explain names each fault, and no other", "", float, double) {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        const auto p = c.projection<TestType>();
        const std::string healthy = explain(p, c.convention);
        CAPTURE(healthy);
        CHECK(faultsIn(healthy).empty());
        CHECK(healthy.starts_with(c.correction == yes ? "No problems found.\n"
                                                      : "No problems found, if"));
        CHECK_FALSE((contains(healthy, "instead") || contains(healthy, "depth range")));
        CHECK(contains(healthy, c.isPerspective() ? "asymmetric perspective" : "orthographic"));
        CHECK(contains(healthy, c.kind == Kind::Infinite ? "at 2 and the far plane at infinity."
                                                         : "at 2 and the far plane at 10."));
        CHECK(contains(healthy, "postViewCorrection") == (c.correction == no));

        Camera other = c;
        std::swap(other.left, other.right);
        CHECK(faultsIn(explain(other.projection<TestType>(), c.convention)) == "mirrored");
        std::swap(other.bottom, other.top);
        // Both flips together are a rotation by 180 degrees, which may be meant.
        const std::string rotated = explain(other.projection<TestType>(), c.convention);
        CHECK(rotated.starts_with("No problems found"));
        CHECK(contains(rotated, c.correction == yes ? "upside down and mirrored"
                                                    : "a view is multiplied in"));

        Convention wrong = c.convention;
        wrong.clipY = opposite(wrong.clipY);
        // Without the correction, this is also an upright camera of the other handedness.
        CHECK(faultsIn(explain(p, wrong)) == (c.correction == yes ? "upside down" : ""));
        CHECK(contains(explain(p, wrong),
                       c.correction == yes ? "The image is upside down." : "flipped vertically"));
        wrong = c.convention;
        wrong.depthOrder = opposite(wrong.depthOrder);
        CHECK(faultsIn(explain(p, wrong)) == "is reversed");
        CHECK(faultsIn(explain(glm::transpose(p), c.convention)) == "transposed");
        CHECK(faultsIn(explain(p * TestType(infinity), c.convention)) == "not finite");
        CHECK(explain(p * TestType(4), c.convention) == healthy);
    }
}

TEST_CASE("a centered matrix is seen to be transposed too") {
    for (const Camera& c : allPerspectives()) {
        CAPTURE(c);
        const glm::mat4 p = perspective(c.complete(PerspectiveOptions{Degrees{60}, 1.5f}));
        checkSays(glm::transpose(p), c.convention, {"transposed", "60 degrees"});
        CHECK(faultsIn(explain(p, c.convention)).empty());
    }
}

TEST_CASE("explain names adjustments, and matrices that are no projection") {
    for (const Camera& c : allCameras()) {
        const glm::mat4 p = c.projection();
        const glm::mat4 rotated = preRotated(p, SurfaceRotation::Rotate90, c.convention);
        checkSays(rotated, c.convention, {"by 90 degrees clockwise", "lies at 2 "});
        checkSays(preRotated(p, SurfaceRotation::Rotate270, c.convention), c.convention,
                  {"counter-clockwise"});
        checkSays(obliqueProjection<float>(c), c.convention,
                  {"oblique", "(0.19518, ", ", -3.9036)"});
        checkSays(p * viewFrom<float>(), c.convention, {"not a projection alone"});
        CHECK(faultsIn(explain(rotated, c.convention) +
                       explain(obliqueProjection<float>(c), c.convention))
                  .empty());
    }
    checkSays(perspectiveFromIntrinsics({500, 500, 320, 240, 640, 480, 3}), vulkan, {"skewed"});
    checkSays(glm::perspectiveRH_ZO(1.f, 1.f, 0.f, 9.f), direct3D, {"singular"});
    checkSays(glm::perspectiveRH_ZO(1.f, 1.f, -1.f, -9.f), direct3D, {"nothing is drawn"});
    checkSays(glm::perspectiveRH_ZO(60.f, 1.f, 1.f, 9.f), direct3D, {"degrees given as radians"});
    checkSays(glm::perspectiveLH_ZO(1.f, 1.f, 1.f, 9.f), direct3D, {"is left-handed"});
    checkSays(Camera{direct3D.reversedZ(), yes, Kind::Infinite}.projection(), openGL.reversedZ(),
              {"never uses 50%", "made for a depth range of 0..1"});
}

TEST_CASE("explain splits a view-projection matrix, and sees when that is transposed") {
    for (const Camera& c : allCameras()) {
        CAPTURE(c);
        // From (3, -2, 5), along (0.6, 0, 0.8). An orthographic near plane has its center 2 ahead,
        // 1 right and 1 down.
        const glm::dvec3 z = c.forward() * glm::dvec3(0.6, 0, 0.8), y(0, c.up(), 0),
                         x = glm::cross(y, z);
        const glm::dvec3 eye =
            glm::dvec3(3, -2, 5) -
            (c.isPerspective() ? glm::dvec3(0) : x - c.up() * y + 2 * c.forward() * z);
        const glm::mat4 m(glm::translate(
            c.projection<double>() * rows({x, 0}, {y, 0}, {z, 0}, {0, 0, 0, 1}), -eye));
        checkSays(m, c.convention,
                  {"No problems found.\n", "at (3, -2, 5), and it looks along (0.6, 0, 0.8).",
                   !c.isPerspective()       ? "at 0 and the far plane at 8."
                   : c.kind == Kind::Finite ? "at 2 and the far plane at 10."
                                            : "at 2 and the far plane at infinity."});
        checkSays(glm::transpose(m), c.convention,
                  {"transposed", "No other problems found", "(3, -2, 5)"});
    }
    // A lens tilted so that w = 0.6 y - 0.8 z.
    glm::mat4 tilted = perspective({Degrees{60}, 1, 1, 9});
    tilted[1][3] = 0.6f;
    tilted[2][3] = -0.8f;
    checkSays(tilted, vulkan,
              {"at (0, 0, 0), and it looks along (0, 0.6, -0.8)", "oblique", "degrees vertically",
               "Straight ahead"});
    checkSays(tilted * viewFrom<float>(), vulkan, {"(3, -2, 5)"});
    checkSays(glm::mat4(-1), vulkan, {"not a camera"});
    CHECK(explain(glm::mat4(1), vulkan).starts_with("This is the identity"));
}

TEST_CASE("a flip that may be meant is not called a fault") {
    checkSays(glm::orthoRH_NO(0.f, 1920.f, 1080.f, 0.f, -1.f, 1.f), openGL,
              {"No problems found, if", "pixel overlay", ".bottom = 1080,\n    .top = 0,"});
    checkSays(cubeFaceCamera(CubeFace::PositiveX, PixelOrigin::TopLeft, {}).projection, vulkan,
              {"No problems found, if", "cube face", ".left = 0.1f,\n    .right = -0.1f,"});
    CHECK(explain(glm::perspectiveRH_NO(glm::radians(90.f), 1.f, 0.1f, 100.f), vulkan)
              .starts_with("The image is upside down."));
}

TEMPLATE_TEST_CASE("explain and decompose take any bit patterns", "", float, double) {
    Random random;
    for (const Camera& c : allCameras()) {
        for (int round = 0; round < 100; ++round) {
            auto m = preRotated(c.projection<TestType>(), SurfaceRotation(round % 2), c.convention);
            for (int change = 0; change <= round % 5; ++change) {
                const int entry = int(random.bits() % 16);
                m[entry / 4][entry % 4] = anyNumber<TestType>(random);
            }
            CHECK(explain(m, c.convention).ends_with("\n"));
            if (round % 10 == 0) {
                Mat<TestType> uncertainty(TestType(1e-3));
                uncertainty[round % 4][round / 10 % 4] = anyNumber<TestType>(random);
                CHECK(explain(m, c.convention, uncertainty).ends_with("\n"));
            }
            if (const auto volume = decompose(m, c.convention)) {
                CHECK_NOTHROW(volume->matrix());
            }
        }
    }
}
