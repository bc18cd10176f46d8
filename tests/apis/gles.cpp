// Runs the test card on OpenGL ES 3.2, through surfaceless EGL. The shaders are the desktop ones
// with an ES version line, or with the manual's changes for WebGL 2 if FRUSTA_WEBGL2 is set. Depth
// from 0 to 1 comes from EXT_clip_control.

#include "gpu/manual.hpp"
#include "plain_renderer.hpp"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl32.h>

#include <GLES2/gl2ext.h> // This serves ES 3 too, and must follow its header.

#include <regex>

using namespace test;

namespace {

// This vertex shader covers the viewport with one triangle.
const char* const fullScreenTriangle = R"(#version 450
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.5, 1.0); })";

// ES cannot read depth back, except through a shader.
const char* const depthAsColor = R"(#version 450
layout(binding = 3) uniform highp sampler2D depths;
out highp vec4 pixel;
void main() { pixel = texelFetch(depths, ivec2(gl_FragCoord.xy), 0); })";

const bool isWebGL2 = std::getenv("FRUSTA_WEBGL2") != nullptr;

std::string replaced(std::string text, const std::string& part, const std::string& with) {
    REQUIRE(contains(text, part));
    return text.replace(text.find(part), part.size(), with);
}

// Makes the changes that docs/conventions.md asks of a desktop shader.
std::string forES(std::string text, GLenum stage) {
    if (!isWebGL2) {
        return replaced(text, "#version 450", "#version 320 es");
    }
    const std::string between = stage == GL_VERTEX_SHADER ? "out " : "in ";
    text = replaced(text, "#version 450", "#version 300 es");
    text = std::regex_replace(text, std::regex(R"(, binding = \d|layout\(binding = \d\))"), "");
    return std::regex_replace(text, std::regex(R"(layout\(location = \d\) )" + between), between);
}

// Gives each block and sampler of the current program the binding that its desktop shader names.
void setBindings(GLuint program, const std::string& text) {
    static const std::regex declaration(
        R"(binding = (\d)\) uniform (?:highp )?(sampler\w+ )?(\w+))");
    for (std::sregex_iterator found(text.begin(), text.end(), declaration), end; found != end;
         ++found) {
        const int binding = std::stoi(found->str(1));
        const std::string name = found->str(3);
        if ((*found)[2].matched) {
            glUniform1i(glGetUniformLocation(program, name.c_str()), binding);
        } else {
            glUniformBlockBinding(program, glGetUniformBlockIndex(program, name.c_str()),
                                  GLuint(binding));
        }
    }
}

// Both are desktop GLSL.
struct Shaders {
    std::string vertex, fragment;
};

Shaders shadersOf(const gpu::Pass& pass) {
    return {gpu::readShader(pass.vertexShader), gpu::readShader(pass.fragmentShader)};
}

void useShaders(const Shaders& shaders) {
    const GLuint program = glCreateProgram();
    for (const GLenum stage : std::array<GLenum, 2>{GL_VERTEX_SHADER, GL_FRAGMENT_SHADER}) {
        const std::string source =
            forES(stage == GL_VERTEX_SHADER ? shaders.vertex : shaders.fragment, stage);
        const char* const text = source.c_str();
        const GLuint shader = glCreateShader(stage);
        glShaderSource(shader, 1, &text, nullptr);
        glCompileShader(shader);
        std::array<char, 2048> log{};
        glGetShaderInfoLog(shader, GLsizei(log.size()), nullptr, log.data());
        REQUIRE(std::string(log.data()).empty());
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    GLint isLinked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &isLinked);
    REQUIRE(isLinked == GL_TRUE);
    glUseProgram(program);
    if (isWebGL2) {
        setBindings(program, shaders.vertex + shaders.fragment);
    }
}

GLenum depthTestOf(frusta::Convention convention) {
    return convention.depthOrder == frusta::DepthOrder::Reversed ? GL_GEQUAL : GL_LEQUAL;
}

class GlesRenderer final : public PlainRenderer {
public:
    GlesRenderer() {
        EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
        REQUIRE((eglInitialize(display, nullptr, nullptr) && eglBindAPI(EGL_OPENGL_ES_API)));
        const std::array<EGLint, 5> version{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION,
                                            2, EGL_NONE};
        EGLContext context = eglCreateContext(display, nullptr, nullptr, version.data());
        REQUIRE((context != nullptr && eglMakeCurrent(display, nullptr, nullptr, context)));
        REQUIRE(contains(reinterpret_cast<const char*>(glGetString(GL_EXTENSIONS)),
                         "GL_EXT_clip_control"));
        clipControl_ =
            reinterpret_cast<PFNGLCLIPCONTROLEXTPROC>(eglGetProcAddress("glClipControlEXT"));

        GLuint framebuffer = 0;
        std::array<GLuint, 2> buffers{};
        glGenFramebuffers(1, &framebuffer);
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        glGenBuffers(2, buffers.data());
        for (const GLuint binding : gpu::uniformBindings) {
            glBindBufferRange(GL_UNIFORM_BUFFER, binding, buffers[0],
                              GLintptr(binding * gpu::uniformBlockSize), gpu::uniformBlockSize);
        }
        glBindBuffer(GL_ARRAY_BUFFER, buffers[1]);
        GLuint layout = 0;
        glGenVertexArrays(1, &layout);
        glBindVertexArray(layout);
        glBindVertexBuffer(0, buffers[1], 0, sizeof(gpu::Vertex));
        for (const GLuint attribute : {0U, 1U}) {
            glEnableVertexAttribArray(attribute);
            glVertexAttribFormat(attribute, 4, GL_FLOAT, GL_FALSE, 16 * attribute);
            glVertexAttribBinding(attribute, 0);
        }
        glActiveTexture(GL_TEXTURE3); // The unit of a plain depth map.
        glEnable(GL_DEPTH_TEST);
        glEnable(GL_CULL_FACE);
    }

    [[nodiscard]] std::string deviceName() const override {
        return reinterpret_cast<const char*>(glGetString(GL_VERSION));
    }

    gpu::Image draw(const gpu::Pass& pass, const gpu::Mesh& mesh) override {
        const GLuint depths = drawToNewTextures(shadersOf(pass), pass, mesh);
        gpu::Image image = colors();
        const gpu::Image asColors = overDepths(depths, depthAsColor);
        std::ranges::transform(asColors.color, image.depth.begin(),
                               [](glm::vec4 c) { return c.x; });
        return image;
    }

    void makeDepthMap(const gpu::DepthMap& map) override {
        REQUIRE(map.kind != gpu::DepthMap::Cube);
        map_ = map;
        if (map.kind == gpu::DepthMap::Shadows) {
            constexpr GLenum array = GL_TEXTURE_2D_ARRAY;
            glActiveTexture(GL_TEXTURE0 + map.binding());
            glDeleteTextures(1, &shadowMap_);
            glGenTextures(1, &shadowMap_);
            glBindTexture(array, shadowMap_);
            glTexStorage3D(array, 1, GL_DEPTH_COMPONENT32F, map.size.x, map.size.y, map.layers);
            glTexParameteri(array, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
            glTexParameteri(array, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
            glTexParameteri(array, GL_TEXTURE_COMPARE_FUNC, GLint(depthTestOf(map.convention)));
            glActiveTexture(GL_TEXTURE3);
        }
    }

    void drawDepthLayer(int layer, const gpu::Mesh& mesh, bool hasClockwiseFronts) override {
        const gpu::Pass pass = map_.pass(hasClockwiseFronts);
        if (map_.kind == gpu::DepthMap::Plain) {
            mapTexture_ = drawToNewTextures(shadersOf(pass), pass, mesh);
            return;
        }
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 0, 0);
        glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, shadowMap_, 0, layer);
        clearAndDraw(shadersOf(pass), pass, mesh);
    }

    /// Runs a full-screen fragment shader, which reads the plain depth map.
    gpu::Image overDepthMap(const std::string& fragment) {
        return overDepths(mapTexture_, fragment);
    }

private:
    // Draws the mesh, and returns the depth texture.
    GLuint drawToNewTextures(const Shaders& shaders, const gpu::Pass& pass, const gpu::Mesh& mesh) {
        size_ = {pass.width, pass.height};
        attach(GL_COLOR_ATTACHMENT0, GL_RGBA32F);
        const GLuint depths = attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F);
        glBindTexture(GL_TEXTURE_2D, mapTexture_);
        clearAndDraw(shaders, pass, mesh);
        return depths;
    }

    void clearAndDraw(const Shaders& shaders, const gpu::Pass& pass, const gpu::Mesh& mesh) {
        glBufferData(GL_UNIFORM_BUFFER, sizeof uniforms, uniforms.data(), GL_STREAM_DRAW);
        glBufferData(GL_ARRAY_BUFFER, GLsizeiptr(mesh.size() * sizeof mesh[0]), mesh.data(),
                     GL_STREAM_DRAW);
        useShaders(shaders);

        // Set the state that docs/conventions.md prescribes.
        const bool zeroToOne = pass.convention.depthRange == frusta::DepthRange::ZeroToOne;
        clipControl_(GL_LOWER_LEFT_EXT,
                     zeroToOne ? GL_ZERO_TO_ONE_EXT : GL_NEGATIVE_ONE_TO_ONE_EXT);
        const gpu::Rectangle area = pass.area();
        glViewport(area.x, area.y, area.width, area.height);
        glFrontFace(pass.hasClockwiseFronts ? GL_CW : GL_CCW);
        glDepthFunc(depthTestOf(pass.convention));
        glClearDepthf(pass.convention.clearDepth());
        glClearColor(pass.background.x, pass.background.y, pass.background.z, pass.background.w);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glDrawArrays(GL_TRIANGLES, 0, GLsizei(mesh.size()));
    }

    gpu::Image overDepths(GLuint depths, const std::string& fragment) {
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, 0, 0);
        glBindTexture(GL_TEXTURE_2D, depths);
        glBufferData(GL_UNIFORM_BUFFER, sizeof uniforms, uniforms.data(), GL_STREAM_DRAW);
        useShaders({fullScreenTriangle, fragment});
        glViewport(0, 0, size_.x, size_.y);
        glFrontFace(GL_CCW);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        return colors();
    }

    GLuint attach(GLenum attachment, GLenum format) const {
        GLuint texture = 0;
        glGenTextures(1, &texture);
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexStorage2D(GL_TEXTURE_2D, 1, format, size_.x, size_.y);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
        glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture, 0);
        return texture;
    }

    [[nodiscard]] gpu::Image colors() const {
        gpu::Image image(size_.x, size_.y);
        for (int y = 0; y < size_.y; ++y) {
            glReadPixels(0, y, size_.x, 1, GL_RGBA, GL_FLOAT,
                         &image.color[image.index(0, size_.y - 1 - y)]);
        }
        REQUIRE(glGetError() == GL_NO_ERROR);
        return image;
    }

    PFNGLCLIPCONTROLEXTPROC clipControl_ = nullptr;
    glm::ivec2 size_{0}; // Of the last draw.
    gpu::DepthMap map_;
    GLuint mapTexture_ = 0, shadowMap_ = 0;
};

GlesRenderer& gles() {
    return dynamic_cast<GlesRenderer&>(renderer());
}

} // namespace

std::unique_ptr<gpu::Renderer> test::makeRenderer() {
    return std::make_unique<GlesRenderer>();
}

bool test::driverSupports(frusta::Convention convention) {
    return convention.clipY == frusta::ClipY::Up;
}

frusta::PixelOrigin test::fragmentOrigin() {
    return frusta::PixelOrigin::BottomLeft;
}

TEST_CASE("the manual's fog shader recovers a distance of 500, and recognizes the sky") {
    REQUIRE(gles().deviceName().starts_with("OpenGL ES 3.2"));
    const std::string shader = gpu::readShader(FogPass::shader);
    const std::string lowPrecision = replaced(shader, "precision highp sampler2D;", "");
    for (const Camera& c : onDriver(allPerspectives())) {
        const Camera distant{c.convention, c.correction, c.kind, -0.1, 0.2, -0.1, 0.05, 0.1, 1000};
        CAPTURE(distant);
        drawDepthBuffer(distant, {{{0, 0}, {32, height}, 500}});
        FogPass{readerOf(distant)}.paste();

        // At 500, a float depth resolves distance to 0.15.
        const gpu::Image image = gles().overDepthMap(shader);
        CHECK(within(0.5, FogPass::distanceOf(image.color[0].x), 500));
        CHECK(image.color[width - 1].x == 1);
        if (!c.isReversed()) {
            CHECK(FogPass::distanceOf(gles().overDepthMap(lowPrecision).color[0].x) < 250);
        }
    }
}
