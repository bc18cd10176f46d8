// Draws the cube map of docs/shadows.md with its block. manual_frame.cpp draws the cascades.

#include "manual.hpp"
#include "shadow_scenes.hpp"

using namespace test;

namespace {

const glm::dvec3 cubeCenter(0, 3, 0); // The block has this written in it.

struct Shadows : docs::Context {
    void pasteCubeMap() const {
#include "manual/shadows/draw_a_cube_map.inc"
    }
};

} // namespace

TEST_CASE("the manual's cube map shows each wall in its own direction") {
    for (Camera c : onDriver(allCameras({Kind::Finite}))) {
        c.nearPlane = 0.1;
        c.farPlane = 50;
        CAPTURE(c);
        std::vector<frusta::CubeFaceCamera> faces(6);
        Shadows reader{readerOf(c)};
        reader.drawCubeFace = [&](int layer, const glm::mat4& projection, const glm::mat4& view,
                                  bool isMirrored) {
            // The test's room lies around `probe`, so move it to the block's eye.
            faces.at(std::size_t(layer)) = {
                projection, glm::translate(view, glm::vec3(cubeCenter - probe)), isMirrored};
        };
        reader.pasteCubeMap();
        CHECK(wrongDirections(c, {c.convention}, [&](frusta::CubeFace face) {
                  return faces.at(std::size_t(face));
              }) == 0);
    }
}
