#version 450

// scene.vert has no such output, which Vulkan's validation layers must report.
layout(location = 7) in vec4 unwritten;
layout(location = 0) out vec4 pixel;

void main() {
    pixel = unwritten;
}
