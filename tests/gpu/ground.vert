#version 450

// Feeds the cascade shader of docs/shadows.md, as a reader's own vertex shader would.
layout(std140, binding = 0) uniform Uniforms {
    mat4 projection;
    mat4 view;
};

layout(location = 0) in vec4 vertex;
layout(location = 1) in vec4 vertexNormal;
layout(location = 0) out vec3 position;
layout(location = 1) out vec3 normal;

void main() {
    gl_Position = projection * (view * vertex);
    position = vertex.xyz;
    normal = vertexNormal.xyz;
}
