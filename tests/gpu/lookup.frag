#version 450
precision highp float;
precision highp sampler2D;

// Looks eye-space points up in the depth buffer, as "From eye space to a texture" in
// docs/temporal.md says. Column i of the image gets the stored depth and the depth of point i.
layout(std140, binding = 0) uniform Lookup {
    mat4 textureFromEye;
    vec4 points[16];
};
layout(binding = 1) uniform sampler2D depthBuffer;
layout(location = 0) out vec2 depths;

void main() {
    vec4 projected = textureFromEye * vec4(points[int(gl_FragCoord.x) % 16].xyz, 1.0);
    projected /= projected.w;
    depths = vec2(texture(depthBuffer, projected.xy).r, projected.z);
}
