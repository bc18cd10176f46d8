// The shader side of depth.hpp and projector.hpp. The C++ side computes the uniforms, so the same
// code serves every convention. WGSL has no includes: join this file to your shader's text.

// The distance along the view direction, from a value in the depth buffer and
// frusta::depthCoefficients(). Test for the clear depth first: under an infinite far plane it
// divides by 0, and WGSL leaves that result open.
fn frustaDistanceFromDepth(depth: f32, coefficients: vec4f) -> f32 {
    let fraction = coefficients.xz * depth + coefficients.yw;
    return fraction.x / max(fraction.y, 0.0);
}

// The position in the space that the projection takes in, from @builtin(position).xy, a value in
// the depth buffer and frusta::eyeFromFragment(). An infinite far plane has none: skip the clear
// depth.
fn frustaEyeFromFragment(fragCoord: vec2f, depth: f32, eyeFromFragment: mat4x4f) -> vec3f {
    let eye = eyeFromFragment * vec4f(fragCoord, depth, 1.0);
    return eye.xyz / eye.w;
}
