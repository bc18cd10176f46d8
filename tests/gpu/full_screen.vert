#version 450

// Passes a clip-space position on. It reads no uniform, so the fragment shader has the buffer.
layout(location = 0) in vec4 position;

void main() {
    gl_Position = position;
}
