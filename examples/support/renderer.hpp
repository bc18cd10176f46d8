// A headless renderer that draws colored triangles and reads the result back.
#pragma once

#include <frusta/projection.hpp>

#include <glm/vec2.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace gpu {

struct Vertex {
    glm::vec4 position;
    glm::vec4 color;
};

/// A triangle list, wound counterclockwise as seen from the front.
using Mesh = std::vector<Vertex>;

/// Adds the quadrilateral a, b, c, d.
void addQuad(Mesh& mesh, glm::vec4 a, glm::vec4 b, glm::vec4 c, glm::vec4 d, glm::vec4 color);

/// The uniform block of scene.vert.
struct Uniforms {
    glm::mat4 projection;
    glm::mat4 view;
};
/// The bindings of the uniform blocks. Each has `uniformBlockSize` bytes of the uniform buffer to
/// itself, at the offset of its binding times that size.
inline constexpr std::array<unsigned, 6> uniformBindings{0, 2, 4, 5, 6, 7};
inline constexpr std::size_t uniformBlockSize = 512;
inline constexpr std::size_t uniformBufferSize = (uniformBindings.back() + 1) * uniformBlockSize;

/// A rectangle of a target. `y` counts from the API's first row: the bottom one in OpenGL.
struct Rectangle {
    int x = 0, y = 0, width = 0, height = 0;
};

/// The state for one draw. Depth testing and back-face culling are always on.
struct Pass {
    int width = 0;
    int height = 0;
    /// Selects the API's state: viewport sign, clip control, depth clear and compare.
    frusta::Convention convention = frusta::vulkan;
    glm::vec4 background{0, 0, 0, 1};
    int depthBits = 32; ///< 16 or 24 for fixed point, 32 for float.
    std::string fragmentShader = "scene.frag";
    std::string vertexShader = "scene.vert";
    bool hasClockwiseFronts = false;
    /// Whether depth is clamped to the near and far planes, instead of being clipped by them.
    bool clampsDepth = false;
    /// Whether OpenGL draws with `glClipControl(GL_UPPER_LEFT, ...)`. Other APIs ignore it.
    bool hasUpperLeftOrigin = false;
    /// The part of the target to draw to, if not all of it. Direct3D and WebGPU ignore it.
    std::optional<Rectangle> viewport = std::nullopt;

    [[nodiscard]] Rectangle area() const {
        return viewport.value_or(Rectangle{0, 0, width, height});
    }
};

/// A layered, float depth texture, which fragment shaders sample.
struct DepthMap {
    enum Kind : std::uint8_t {
        Shadows, ///< A `sampler2DArrayShadow`, filtered, that gives 1 where nothing is nearer.
        Cube,    ///< A `samplerCube` of six layers, unfiltered.
        Plain, ///< A `sampler2D` of one layer, unfiltered: a depth buffer that a later pass reads.
    };
    Kind kind = Shadows;
    glm::ivec2 size{0};
    int layers = 0;
    frusta::Convention convention = frusta::vulkan;
    bool clampsDepth = false;        ///< Whether the layers are drawn with depth clamping.
    bool hasUpperLeftOrigin = false; ///< Whether OpenGL draws the layers with `GL_UPPER_LEFT`.
    std::optional<Rectangle> viewport = std::nullopt; ///< The part to draw to, if not all.

    /// Returns the binding at which a shader finds this kind of map.
    [[nodiscard]] unsigned binding() const { return kind == Plain ? 3 : 1; }

    /// Returns the state for drawing into a layer.
    [[nodiscard]] Pass pass(bool hasClockwiseFronts) const {
        return {.width = size.x,
                .height = size.y,
                .convention = convention,
                .hasClockwiseFronts = hasClockwiseFronts,
                .clampsDepth = clampsDepth,
                .hasUpperLeftOrigin = hasUpperLeftOrigin,
                .viewport = viewport};
    }
};

/// The color and depth buffers that a draw produced. The top row comes first, in every API.
struct Image {
    int width = 0;
    int height = 0;
    std::vector<glm::vec4> color;
    std::vector<float> depth;

    Image(int columns, int rows)
        : width(columns), height(rows), color(index(0, rows)), depth(index(0, rows)) {}

    [[nodiscard]] std::size_t index(int x, int y) const {
        return std::size_t(y) * std::size_t(width) + std::size_t(x);
    }
};

/// What differs from one device to another. The defaults are those of most desktop GPUs.
struct Capabilities {
    int subpixelBits = 8; ///< The fractional bits of a pixel to which vertices are snapped.
    int subtexelBits = 8; ///< The fractional bits of a texel in a texture filter's weights.
    bool has24BitDepth = true;
    bool hasDepthClamp = true;
    bool hasDepthClipControl = false;  ///< Whether Vulkan can take depth from -1 to 1.
    bool hasComparisonSamplers = true; ///< Whether a `DepthMap::Shadows` can be made.
};

/// Draws with one graphics API. A failure or a validation error is thrown as a std::exception.
class Renderer {
public:
    virtual ~Renderer() = default;
    [[nodiscard]] virtual std::string deviceName() const = 0;
    [[nodiscard]] virtual Capabilities capabilities() const { return {}; }
    /// The mapped memory of the uniform buffer, `uniformBufferSize` bytes.
    [[nodiscard]] virtual void* uniformBuffer() = 0;
    [[nodiscard]] virtual Image draw(const Pass& pass, const Mesh& mesh) = 0;

    /// Replaces the depth map. Direct3D and WebGPU have none, and throw.
    virtual void makeDepthMap(const DepthMap& map);
    /// Clears one layer of the depth map and draws into it, with the current uniforms.
    virtual void drawDepthLayer(int layer, const Mesh& mesh, bool hasClockwiseFronts);

    /// Runs `groups` workgroups of a compute shader. Each of `buffers` is copied to the storage
    /// buffer whose binding is its index, and back again. Only Vulkan does this; the others throw.
    virtual void compute(const std::string& shader, std::uint32_t groups,
                         const std::vector<std::span<std::byte>>& buffers);
};

enum class Purpose : std::uint8_t {
    /// Prefers a real GPU, accepts any depth format, and enables validation if it is installed.
    Example,
    /// Prefers the software driver. Requires validation, and the depth format that is asked for.
    Test,
};

std::unique_ptr<Renderer> makeVulkanRenderer(Purpose purpose = Purpose::Example);

/// Creates an OpenGL 4.5 renderer on surfaceless EGL, for y-up conventions. Its context stays
/// current.
std::unique_ptr<Renderer> makeOpenGLRenderer();

/// Returns the bytes of a file in the build's shaders/ folder.
std::string readShader(const std::string& name);

} // namespace gpu
