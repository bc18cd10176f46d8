// Runs the test card on WebGPU. Each pass goes to webgpu.mjs, in one long-lived Node process.

#include "plain_renderer.hpp"

#include <unistd.h>

#include <span>
#include <sstream>

using namespace test;

namespace {

class WebGPURenderer final : public PlainRenderer {
public:
    WebGPURenderer() {
        std::array<int, 2> ends{};
        REQUIRE(pipe(ends.data()) == 0);
        const std::string command = "exec node webgpu.mjs 3>&" + std::to_string(ends[1]);
        requests_ = popen(command.c_str(), "w");
        close(ends[1]);
        answers_ = fdopen(ends[0], "r");
        REQUIRE((requests_ != nullptr && answers_ != nullptr));
    }
    ~WebGPURenderer() override {
        pclose(requests_);
        std::fclose(answers_);
    }

    [[nodiscard]] std::string deviceName() const override { return "Dawn"; }

    gpu::Image draw(const gpu::Pass& pass, const gpu::Mesh& mesh) override {
        std::ostringstream json;
        json.precision(9);
        const auto list = [&](const char* name, std::span<const float> values) {
            json << ",\"" << name << "\":";
            for (const float& value : values) {
                json << (&value == values.data() ? '[' : ',') << value;
            }
            json << ']';
        };
        json << R"({"width":)" << pass.width << R"(,"height":)" << pass.height
             << R"(,"clearDepth":)" << pass.convention.clearDepth() << R"(,"hasClockwiseFronts":)"
             << pass.hasClockwiseFronts << R"(,"vertexShader":")" << pass.vertexShader
             << R"(","fragmentShader":")" << pass.fragmentShader << '"';
        list("background", {&pass.background.x, 4});
        list("uniforms", uniforms);
        list("mesh", {&mesh.front().position.x, 8 * mesh.size()});
        json << "}\n";
        std::fputs(json.str().c_str(), requests_);
        std::fflush(requests_);

        gpu::Image image(pass.width, pass.height);
        const std::size_t count = image.depth.size();
        REQUIRE(std::fread(image.color.data(), sizeof(glm::vec4), count, answers_) == count);
        REQUIRE(std::fread(image.depth.data(), sizeof(float), count, answers_) == count);
        return image;
    }

private:
    std::FILE* requests_ = nullptr;
    std::FILE* answers_ = nullptr;
};

} // namespace

std::unique_ptr<gpu::Renderer> test::makeRenderer() {
    return std::make_unique<WebGPURenderer>();
}

bool test::driverSupports(frusta::Convention convention) {
    return isVariantOf(frusta::webGPU, convention);
}

frusta::PixelOrigin test::fragmentOrigin() {
    return frusta::PixelOrigin::TopLeft;
}
