// scene.frag and reconstruct.frag in WGSL. The vertex shader is the manual's.

struct Reconstruction {
    projectionAndView: array<mat4x4f, 2>,
    eyeFromFragment: mat4x4f,
    depthCoefficients: vec4f,
}
@group(0) @binding(0) var<uniform> given: Reconstruction;

@fragment
fn scene(@location(0) shade: vec4f) -> @location(0) vec4f {
    return shade;
}

@fragment
fn reconstruct(@builtin(position) position: vec4f) -> @location(0) vec4f {
    return vec4f(frustaEyeFromFragment(position.xy, position.z, given.eyeFromFragment),
                 frustaDistanceFromDepth(position.z, given.depthCoefficients));
}
