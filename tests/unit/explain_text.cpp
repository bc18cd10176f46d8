// What explain() prints for each kind of matrix: its verdict, and its description of the camera.

#include "support/rules.hpp"
#include "support/world.hpp"

#include <frusta/adjust.hpp>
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

TEST_CASE("the advised call names the preset that was asked about") {
    const glm::mat4 m = glm::perspectiveRH_NO(1.0f, 1.5f, 0.1f, 100.0f);
    checkSays(m, direct3D.reversedZ(), {"= frusta::direct3D.reversedZ(),"});
    checkSays(m, openGL.zeroToOne().reversedZ(), {"= frusta::openGL.zeroToOne().reversedZ(),"});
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
