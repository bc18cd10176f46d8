#version 450

// The reader's own vertex shader, for "An object that moves" in docs/temporal.md.
layout(std140, binding = 7) uniform Object { mat4 object[3]; };
layout(location = 0) in vec4 position;
layout(location = 0) out vec4 current;
layout(location = 1) out vec4 previous;

void main() {
    gl_Position = object[0] * position;
    current = object[1] * position;
    previous = object[2] * position;
}
