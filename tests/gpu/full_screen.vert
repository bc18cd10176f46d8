#version 450

// Passes a clip-space position on. It reads no uniform, so the fragment shader has the buffer.
layout(location = 0) in vec4 position;
layout(location = 1) in vec4 color;

void main() {
    gl_Position = position + 0.0 * color; // Vulkan's validation warns of an unused attribute.
}
