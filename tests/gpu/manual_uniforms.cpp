// Draws with the uniform buffer of docs/conventions.md, in the driver's own shading language.
#include "manual.hpp"

using namespace test;

namespace {

struct UniformBuffer : docs::Context {
    void paste() const {
#include "manual/conventions/into_a_uniform_buffer.inc"
    }
};

} // namespace

TEST_CASE("the manual's uniform struct feeds its vertex shader, and the examples' too") {
    for (const Camera& c : onDriver()) {
        CAPTURE(c);
        const UniformBuffer reader{readerOf(c)};
        reader.paste();
        for (const char* shader : {"conventions.into_a_uniform_buffer.vert", "scene.vert"}) {
            CAPTURE(shader);
            checkDrawsRoom(c, reader.view,
                           {.width = width,
                            .height = height,
                            .convention = c.convention,
                            .vertexShader = shader});
        }
    }
}
