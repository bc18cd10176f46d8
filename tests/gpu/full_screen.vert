#version 450

// Passes a clip-space position on.
layout(location = 0) in vec4 position;

void main() {
    gl_Position = position;
}
