// Linearizes depth and reconstructs eye-space (view-space) positions in WGSL. depth.hpp and
// projector.hpp compute the uniforms, so the same code serves every convention. WGSL has no
// includes, so concatenate this file with your shader's text.

// Linearizes a depth-buffer value (0 to 1): returns its eye-space distance along the view
// direction. `coefficients` comes from frusta::depthCoefficients(). Test for the sky first: with an
// infinite far plane it divides by 0, and WGSL leaves that result undefined.
fn frustaDistanceFromDepth(depth: f32, coefficients: vec4f) -> f32 {
    let fraction = coefficients.xz * depth + coefficients.yw;
    return fraction.x / max(fraction.y, 0.0);
}

// Returns a fragment's eye-space position, from @builtin(position).xy and its depth-buffer value.
// `eyeFromFragment` comes from frusta::eyeFromFragment(). Skip the sky: a point on an infinite far
// plane has no position.
fn frustaEyeFromFragment(fragCoord: vec2f, depth: f32, eyeFromFragment: mat4x4f) -> vec3f {
    let eye = eyeFromFragment * vec4f(fragCoord, depth, 1.0);
    return eye.xyz / eye.w;
}
