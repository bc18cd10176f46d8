// The largest error of any entry, against MPFR, over random cameras.

#include "support/oracle.hpp"

#include <cglm/cglm.h>
#include <cglm/clipspace/persp_rh_zo.h>
#include <glm/ext/matrix_clip_space.hpp>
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
        const test::RealMatrix symmetric = trueMatrix(camera, radians, aspect);
        const test::RealMatrix asymmetric = trueMatrix(camera);
        const auto note = [&](const std::string& library, const glm::mat<4, 4, T>& centred,
                              const glm::mat<4, 4, T>& lopsided) {
            double& first = worst["symmetric  " + library];
            double& second = worst["asymmetric " + library];
            first = std::max(first, test::worstUlps(centred, symmetric));
            second = std::max(second, test::worstUlps(lopsided, asymmetric));
        };

        const frusta::BasicPerspectiveOptions<T> options{frusta::Radians{radians}, aspect};
        note("frusta", perspective(camera.complete(options)), camera.projection<T>());
        note("glm", glm::perspectiveRH_ZO(radians, aspect, n, f),
             glm::frustumRH_ZO(l, r, b, t, n, f));
        if constexpr (std::is_same_v<T, float>) {
            mat4 centred, lopsided;
            glm_perspective_rh_zo(radians, aspect, n, f, centred);
            glm_frustum_rh_zo(l, r, b, t, n, f, lopsided);
            note("cglm", glm::make_mat4(centred[0]), glm::make_mat4(lopsided[0]));
        }
    }
    for (const auto& [name, ulps] : worst) {
        std::printf("%-6s %-17s %12.3f ulp\n", type, name.c_str(), ulps);
    }
}

} // namespace

int main() {
    measure<float>("float");
    measure<double>("double");
}
