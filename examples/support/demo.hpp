// The frame around the examples that draw: flags in, a PNG and a report out.
#pragma once

#include "scene.hpp"

#include <string>

namespace demo {

struct Flags {
    int width = 960;
    int height = 540;
    double fieldOfView = 50; ///< Vertical, in degrees.
    float nearPlane = 0.1f;
    float farPlane = 200;
    bool reversed = false;
    bool tint = false; ///< Colours each shadow cascade.
    std::string output;

    /// Small pictures are drawn at twice the size and averaged down, which smooths their edges.
    [[nodiscard]] int supersampling() const { return width <= 2048 && height <= 2048 ? 2 : 1; }
};

/// Parses the flags and calls `example`. Returns the exit status, having printed any error.
int run(int argc, char** argv, const std::string& name, void (*example)(const Flags&),
        Lighting lighting = Lighting::Painted);

/// The same for an example whose only flag is the file to write.
int run(int argc, char** argv, const std::string& about, std::string output,
        void (*example)(const std::string& output));

/// Draws the scene with the uniforms now in the renderer's buffer, writes the PNG and says so.
void drawScene(gpu::Renderer& renderer, const Flags& flags, frusta::Convention convention,
               Lighting lighting = Lighting::Painted);

/// Prints the matrix row by row.
void print(const glm::mat4& matrix);

} // namespace demo
