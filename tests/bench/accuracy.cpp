// Prints the largest error of a matrix entry against MPFR, and of a pick ray against geometry.

#include "support/oracle.hpp"
#include "support/world.hpp"

#include <frusta/projector.hpp>

#include <cglm/cglm.h>
#include <cglm/clipspace/persp_rh_zo.h>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_projection.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <cstdio>
#include <map>
#include <string>

namespace {

template <class T>
void measure(const char* type) {
    std::map<std::string, double> worst;
    test::Random random;
    for (int round = 0; round < 200000; ++round) {
        const T radians = T(glm::radians(random.between(0.01, 179)));
        const T aspect = T(random.logBetween(0.25, 4));
        const T n = T(random.logBetween(1e-3, 10));
        const T f = n * T(random.logBetween(2, 1e9));
        const T l = T(random.between(-2, 0)), r = T(random.between(0.1, 2));
        const T b = T(random.between(-2, 0)), t = T(random.between(0.1, 2));
        const test::Camera camera{
            frusta::direct3D, test::yes, test::Kind::Finite, l, r, b, t, n, f};
        const test::RealMatrix trueSymmetric = trueMatrix(camera, radians, aspect);
        const test::RealMatrix trueAsymmetric = trueMatrix(camera);
        const auto record = [&](const std::string& library, const glm::mat<4, 4, T>& symmetric,
                                const glm::mat<4, 4, T>& asymmetric) {
            double& first = worst["symmetric  " + library];
            double& second = worst["asymmetric " + library];
            first = std::max(first, test::worstUlps(symmetric, trueSymmetric));
            second = std::max(second, test::worstUlps(asymmetric, trueAsymmetric));
        };

        const frusta::BasicPerspectiveOptions<T> options{frusta::Radians{radians}, aspect};
        record("frusta", perspective(camera.complete(options)), camera.projection<T>());
        record("glm", glm::perspectiveRH_ZO(radians, aspect, n, f),
               glm::frustumRH_ZO(l, r, b, t, n, f));
        if constexpr (std::is_same_v<T, float>) {
            mat4 symmetric, asymmetric;
            glm_perspective_rh_zo(radians, aspect, n, f, symmetric);
            glm_frustum_rh_zo(l, r, b, t, n, f, asymmetric);
            record("cglm", glm::make_mat4(symmetric[0]), glm::make_mat4(asymmetric[0]));
        }
    }
    for (const auto& [name, ulps] : worst) {
        std::printf("%-6s %-17s %12.3f ulp\n", type, name.c_str(), ulps);
    }
}

void measureRays(double offset) {
    const test::Camera c{frusta::direct3D, test::yes, test::Kind::Finite,
                         -0.125,           0.125,     -0.0703125,
                         0.0703125,        0.1f,      1000};
    const glm::dvec2 size(1920, 1080);
    test::Random random;
    double ours = 0, glms = 0;
    for (int round = 0; round < 10000; ++round) {
        const glm::dvec3 toCamera = random.inCube(1);
        const glm::mat4 view = test::viewFrom<float>(offset * glm::normalize(toCamera));
        const glm::vec2 pixel{random.between(0, size.x), random.between(0, size.y)};
        const auto error = [&](glm::vec3 direction) {
            return glm::distance(imagePositionOf(c, test::toEye(view, direction, 0)) * size,
                                 glm::dvec2(pixel));
        };
        const auto unProject = [&](float depth) {
            return glm::unProjectZO(glm::vec3(pixel.x, size.y - pixel.y, depth), view,
                                    c.projection(), glm::vec4(0, 0, size));
        };
        const frusta::Projector projector(c.projection(), view, {0, 0, 1920, 1080}, c.convention);
        ours = std::max(ours, error(projector.ray(pixel).direction));
        glms = std::max(glms, error(unProject(1) - unProject(0)));
    }
    std::printf("pick ray %7.0f from the origin: frusta %.4f, glm %.4g pixels\n", offset, ours,
                glms);
}

} // namespace

int main() {
    measure<float>("float");
    measure<double>("double");
    for (const double offset : {0.0, 1e3, 1e4, 1e6}) {
        measureRays(offset);
    }
}
