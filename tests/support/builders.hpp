// The one list of the library's cameras, for the tests that go through all of them. CMake stops if
// a header has an options struct that is not listed here. This needs no Catch2.
#pragma once

#include <frusta/cameras.hpp>
#include <frusta/shadows.hpp>

namespace test {

/// Calls `visit(name, options)` with valid options for each camera.
template <class T, class Visit>
void forEachBuilder(Visit visit) {
    using namespace frusta;
    visit("symmetric", BasicPerspectiveOptions<T>{});
    visit("asymmetric", BasicAsymmetricPerspectiveOptions<T>{-1, 3, -2, 1});
    visit("orthographic", BasicOrthographicOptions<T>{-1, 3, -2, 1});
    visit("angles", BasicFieldOfViewOptions<T>{});
    visit("intrinsics", BasicIntrinsicsOptions<T>{500, 510, 300, 250, 640, 480});
    visit("lens", BasicLensOptions<T>{});
    visit("screen", BasicScreenOptions<T>{{-2, 0, -1}, {2, 0, -1}, {-2, 2, -1}, {1, 1, 1}});
    visit("cascade", BasicCascadeOptions<T>{{1, -2, 1}, 3, 7, 2048, 0});
    visit("cube face", BasicCubeOptions<T>{});
}

/// Returns the projection from whichever builder takes these options.
template <class Options>
auto build(const Options& options) {
    if constexpr (requires { perspective(options); }) {
        return perspective(options);
    } else if constexpr (requires { orthographic(options); }) {
        return orthographic(options);
    } else if constexpr (requires { perspectiveFromAngles(options); }) {
        return perspectiveFromAngles(options);
    } else if constexpr (requires { perspectiveFromIntrinsics(options); }) {
        return perspectiveFromIntrinsics(options);
    } else if constexpr (requires { perspectiveFromLens(options); }) {
        return perspectiveFromLens(options);
    } else if constexpr (requires { options.lightDirection; }) {
        const glm::mat4 viewer = perspective(frusta::AsymmetricPerspectiveOptions{-1, 3, -2, 1, 2});
        return cascadeCamera(viewer, glm::mat4(1), frusta::vulkan, options).projection;
    } else if constexpr (requires { cubeFaceCamera({}, {}, options); }) {
        return cubeFaceCamera(frusta::CubeFace::PositiveX, frusta::PixelOrigin::TopLeft, options)
            .projection;
    } else {
        return screenCamera(options).projection;
    }
}

/// Returns the options with a view frustum of no depth, which every builder rejects.
template <class Options>
Options withNoDepth(Options options) {
    if constexpr (requires { options.toDistance; }) {
        options.toDistance = options.fromDistance;
    } else {
        options.farPlane = options.nearPlane;
    }
    return options;
}

} // namespace test
