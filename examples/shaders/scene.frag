#version 450

// Writes the interpolated vertex color. Only OpenGL ES needs the precision.
precision highp float;

layout(location = 0) in vec4 shade;
layout(location = 0) out vec4 pixel;

void main() {
    pixel = shade;
}
