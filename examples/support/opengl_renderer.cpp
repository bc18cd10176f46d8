// Implements gpu::Renderer on OpenGL 4.5, through surfaceless EGL.
#include "renderer.hpp"

#include <epoxy/egl.h>
#include <epoxy/gl.h>

#include <array>
#include <stdexcept>

namespace gpu {
namespace {

// Owns the context, and with it every OpenGL object.
class Context {
public:
    Context() {
        if (epoxy_has_egl() &&
            epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless")) {
            display_ = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
        }
        if (display_ == EGL_NO_DISPLAY || eglInitialize(display_, nullptr, nullptr) == EGL_FALSE) {
            throw std::runtime_error("no surfaceless EGL driver; Mesa's llvmpipe needs no GPU");
        }
        // Use the compatibility profile, so that the tests can call the driver's own glFrustum.
        const std::array<EGLint, 7> attributes{EGL_CONTEXT_MAJOR_VERSION,
                                               4,
                                               EGL_CONTEXT_MINOR_VERSION,
                                               5,
                                               EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                               EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT,
                                               EGL_NONE};
        eglBindAPI(EGL_OPENGL_API);
        EGLContext context =
            eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes.data());
        if (context == EGL_NO_CONTEXT ||
            eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context) == EGL_FALSE) {
            eglTerminate(display_);
            throw std::runtime_error("the driver has no OpenGL 4.5");
        }
    }
    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;
    ~Context() {
        eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglTerminate(display_);
    }

private:
    EGLDisplay display_ = EGL_NO_DISPLAY;
};

void useShaders(const Pass& pass) {
    const GLuint program = glCreateProgram();
    const auto attach = [&](GLenum stage, const std::string& name) {
        const std::string source = readShader(name);
        const char* const text = source.c_str();
        const GLuint shader = glCreateShader(stage);
        glShaderSource(shader, 1, &text, nullptr);
        glCompileShader(shader);
        GLint compiled = GL_FALSE;
        glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
        if (compiled == GL_FALSE) {
            std::array<char, 2048> log{};
            glGetShaderInfoLog(shader, GLsizei(log.size()), nullptr, log.data());
            throw std::runtime_error(name + ": " + log.data());
        }
        glAttachShader(program, shader);
        glDeleteShader(shader);
    };
    attach(GL_VERTEX_SHADER, pass.vertexShader);
    attach(GL_FRAGMENT_SHADER, pass.fragmentShader);
    glLinkProgram(program);
    glUseProgram(program);
    glDeleteProgram(program); // Takes effect once another one is in use.
}

GLenum depthTestOf(frusta::Convention convention) {
    return convention.depthOrder == frusta::DepthOrder::Reversed ? GL_GEQUAL : GL_LEQUAL;
}

// Sets all the OpenGL state that depends on the convention.
void useConvention(frusta::Convention convention, bool hasUpperLeftOrigin) {
    if (convention.clipY != frusta::ClipY::Up) {
        throw std::runtime_error("OpenGL's clip space has y up");
    }
    const bool zeroToOne = convention.depthRange == frusta::DepthRange::ZeroToOne;
    glClipControl(hasUpperLeftOrigin ? GL_UPPER_LEFT : GL_LOWER_LEFT,
                  zeroToOne ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
    glClearDepthf(convention.clearDepth());
    glDepthFunc(depthTestOf(convention));
}

class OpenGLRenderer final : public Renderer {
public:
    OpenGLRenderer() {
        constexpr GLbitfield access =
            GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
        GLuint uniforms = 0;
        glCreateBuffers(1, &uniforms);
        glNamedBufferStorage(uniforms, uniformBufferSize, nullptr, access);
        mapped_ = glMapNamedBufferRange(uniforms, 0, uniformBufferSize, access);
        for (const GLuint binding : uniformBindings) {
            glBindBufferRange(GL_UNIFORM_BUFFER, binding, uniforms,
                              GLintptr(binding * uniformBlockSize), uniformBlockSize);
        }

        GLuint layout = 0;
        glCreateBuffers(1, &vertices_);
        glCreateVertexArrays(1, &layout);
        glBindVertexArray(layout);
        glBindVertexBuffer(0, vertices_, 0, sizeof(Vertex));
        for (const GLuint attribute : {0U, 1U}) {
            glEnableVertexAttribArray(attribute);
            glVertexAttribFormat(attribute, 4, GL_FLOAT, GL_FALSE,
                                 attribute == 0 ? 0 : offsetof(Vertex, color));
            glVertexAttribBinding(attribute, 0);
        }

        glCreateFramebuffers(1, &depthOnly_);
        glCreateFramebuffers(1, &framebuffer_);
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
        glCreateRenderbuffers(1, &color_);
        glCreateRenderbuffers(1, &depth_);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color_);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depth_);

        glEnable(GL_DEPTH_TEST);
        glEnable(GL_CULL_FACE); // Back faces are culled by default.
    }

    [[nodiscard]] std::string deviceName() const override {
        return reinterpret_cast<const char*>(glGetString(GL_RENDERER));
    }

    [[nodiscard]] Capabilities capabilities() const override {
        Capabilities found;
        glGetIntegerv(GL_SUBPIXEL_BITS, &found.subpixelBits);
        return found;
    }

    void* uniformBuffer() override { return mapped_; }

    Image draw(const Pass& pass, const Mesh& mesh) override {
        const GLenum depthFormat = pass.depthBits == 16   ? GL_DEPTH_COMPONENT16
                                   : pass.depthBits == 24 ? GL_DEPTH_COMPONENT24
                                                          : GL_DEPTH_COMPONENT32F;
        glNamedRenderbufferStorage(color_, GL_RGBA32F, pass.width, pass.height);
        glNamedRenderbufferStorage(depth_, depthFormat, pass.width, pass.height);
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
        clearAndDraw(pass, mesh);

        // Image's first row is the top one. OpenGL's is the bottom one, except with GL_UPPER_LEFT.
        Image image(pass.width, pass.height);
        for (int y = 0; y < pass.height; ++y) {
            const std::size_t row =
                image.index(0, pass.hasUpperLeftOrigin ? y : pass.height - 1 - y);
            glReadPixels(0, y, pass.width, 1, GL_RGBA, GL_FLOAT, &image.color[row]);
            glReadPixels(0, y, pass.width, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &image.depth[row]);
        }
        if (const GLenum error = glGetError(); error != GL_NO_ERROR) {
            throw std::runtime_error("OpenGL error " + std::to_string(error));
        }
        return image;
    }

    void makeDepthMap(const DepthMap& map) override {
        map_ = map;
        glDeleteTextures(1, &mapTexture_);
        const bool isShadows = map.kind == DepthMap::Shadows;
        if (isShadows) {
            glCreateTextures(GL_TEXTURE_2D_ARRAY, 1, &mapTexture_);
            glTextureStorage3D(mapTexture_, 1, GL_DEPTH_COMPONENT32F, map.size.x, map.size.y,
                               map.layers);
            glTextureParameteri(mapTexture_, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
            glTextureParameteri(mapTexture_, GL_TEXTURE_COMPARE_FUNC,
                                GLint(depthTestOf(map.convention)));
        } else {
            glCreateTextures(map.kind == DepthMap::Cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D, 1,
                             &mapTexture_);
            glTextureStorage2D(mapTexture_, 1, GL_DEPTH_COMPONENT32F, map.size.x, map.size.y);
        }
        glTextureParameteri(mapTexture_, GL_TEXTURE_MIN_FILTER, isShadows ? GL_LINEAR : GL_NEAREST);
        glTextureParameteri(mapTexture_, GL_TEXTURE_MAG_FILTER, isShadows ? GL_LINEAR : GL_NEAREST);
        glTextureParameteri(mapTexture_, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        glTextureParameteri(mapTexture_, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
        glBindTextureUnit(map.binding(), mapTexture_);
    }

    void drawDepthLayer(int layer, const Mesh& mesh, bool hasClockwiseFronts) override {
        if (map_.kind == DepthMap::Plain) {
            glNamedFramebufferTexture(depthOnly_, GL_DEPTH_ATTACHMENT, mapTexture_, 0);
        } else {
            glNamedFramebufferTextureLayer(depthOnly_, GL_DEPTH_ATTACHMENT, mapTexture_, 0, layer);
        }
        glBindFramebuffer(GL_FRAMEBUFFER, depthOnly_);
        clearAndDraw(map_.pass(hasClockwiseFronts), mesh);
        glFinish(); // The caller is about to write the next uniforms.
    }

private:
    void clearAndDraw(const Pass& pass, const Mesh& mesh) const {
        glNamedBufferData(vertices_, GLsizeiptr(mesh.size() * sizeof(Vertex)), mesh.data(),
                          GL_STREAM_DRAW);
        useShaders(pass);
        useConvention(pass.convention, pass.hasUpperLeftOrigin);
        if (pass.clampsDepth) {
            glEnable(GL_DEPTH_CLAMP);
        } else {
            glDisable(GL_DEPTH_CLAMP);
        }
        glFrontFace(pass.hasClockwiseFronts ? GL_CW : GL_CCW);
        const Rectangle area = pass.area();
        glViewport(area.x, area.y, area.width, area.height);
        glClearColor(pass.background.x, pass.background.y, pass.background.z, pass.background.w);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glDrawArrays(GL_TRIANGLES, 0, GLsizei(mesh.size()));
    }

    Context context_;
    DepthMap map_;
    GLuint mapTexture_ = 0;
    GLuint framebuffer_ = 0;
    GLuint depthOnly_ = 0;
    void* mapped_ = nullptr;
    GLuint vertices_ = 0;
    GLuint color_ = 0;
    GLuint depth_ = 0;
};

} // namespace

std::unique_ptr<Renderer> makeOpenGLRenderer() {
    return std::make_unique<OpenGLRenderer>();
}

} // namespace gpu
