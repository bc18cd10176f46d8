#version 450

// Reads an input that scene.vert does not write, which VUID-RuntimeSpirv-OpEntryPoint-08743 forbids.
layout(location = 7) in vec4 unwritten;
layout(location = 0) out vec4 pixel;

void main() {
    pixel = unwritten;
}
