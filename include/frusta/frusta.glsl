// Linearizes depth and reconstructs eye-space (view-space) positions in GLSL. depth.hpp and
// projector.hpp compute the uniforms, so the same code serves every convention. Put this file
// before your own declarations.

#ifndef FRUSTA_GLSL
#define FRUSTA_GLSL

// In GLSL ES a sampler is lowp by default, which is far too coarse for depth. If you read depth
// through any other type of sampler, declare it `highp` yourself.
#ifdef GL_ES
precision highp float;
precision highp sampler2D;
#endif

// Linearizes a depth-buffer value (0 to 1): returns its eye-space distance along the view
// direction. `coefficients` comes from frusta::depthCoefficients(). Test for the sky first: with an
// infinite far plane it divides by 0, and Vulkan and older GLSL leave that result undefined.
float frustaDistanceFromDepth(float depth, vec4 coefficients) {
    vec2 fraction = coefficients.xz * depth + coefficients.yw;
    return fraction.x / max(fraction.y, 0.0);
}

// Returns a fragment's eye-space position, from gl_FragCoord.xy and its depth-buffer value.
// `eyeFromFragment` comes from frusta::eyeFromFragment(). Skip the sky: a point on an infinite far
// plane has no position.
vec3 frustaEyeFromFragment(vec2 fragCoord, float depth, mat4 eyeFromFragment) {
    vec4 eye = eyeFromFragment * vec4(fragCoord, depth, 1.0);
    return eye.xyz / eye.w;
}

#endif
