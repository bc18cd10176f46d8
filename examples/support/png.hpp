#pragma once

#include "renderer.hpp"

#include <string>

namespace demo {

/// Writes the colours, averaging blocks of `shrink` by `shrink` pixels. Throws if it cannot.
void writePng(const std::string& path, const gpu::Image& image, int shrink = 1);

} // namespace demo
