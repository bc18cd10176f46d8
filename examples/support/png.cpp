// Implements png.hpp with stb_image_write.
#include "png.hpp"

#include <stb_image_write.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <stdexcept>

namespace demo {

void writePng(const std::string& path, const gpu::Image& image, int downsampling) {
    const int width = image.width / downsampling;
    const int height = image.height / downsampling;
    std::vector<std::uint8_t> bytes;
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            glm::vec4 sum(0);
            for (int i = 0; i < downsampling * downsampling; ++i) {
                sum += image.color[image.index(x * downsampling + i % downsampling,
                                               y * downsampling + i / downsampling)];
            }
            for (int channel = 0; channel < 3; ++channel) {
                const float mean =
                    std::clamp(sum[channel] / float(downsampling * downsampling), 0.0f, 1.0f);
                bytes.push_back(std::uint8_t(std::lround(255 * mean)));
            }
        }
    }

    // Write through a stream, because stbi_write_png does not notice a full disk.
    std::ofstream file(path, std::ios::binary);
    const auto append = [](void* stream, void* data, int size) {
        static_cast<std::ofstream*>(stream)->write(static_cast<const char*>(data), size);
    };
    if (stbi_write_png_to_func(append, &file, width, height, 3, bytes.data(), 0) == 0 ||
        !file.flush()) {
        throw std::runtime_error("cannot write " + path);
    }
}

} // namespace demo
