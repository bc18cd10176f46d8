#version 450

// Leaves scene.vert's colour unread, which the validation layers call a waste.
layout(location = 0) out vec4 pixel;

void main() {
    pixel = vec4(1.0);
}
