// The shader side of depth.hpp and projector.hpp. The C++ side computes the uniforms, so the same
// code serves every convention. Put it before your own declarations.

#ifndef FRUSTA_GLSL
#define FRUSTA_GLSL

// In GLSL ES a sampler is lowp unless told, which ruins a depth. Declare any other kind of sampler
// that reads one `highp` yourself.
#ifdef GL_ES
precision highp float;
precision highp sampler2D;
#endif

// The distance along the view direction, from a value in the depth buffer and
// frusta::depthCoefficients(). Test for the clear depth first: under an infinite far plane it
// divides by 0, and Vulkan and older GLSL leave that result open.
float frustaDistanceFromDepth(float depth, vec4 coefficients) {
    vec2 fraction = coefficients.xz * depth + coefficients.yw;
    return fraction.x / max(fraction.y, 0.0);
}

// The position in the space that the projection takes in, from gl_FragCoord.xy, a value in the
// depth buffer and frusta::eyeFromFragment(). An infinite far plane has none: skip the clear depth.
vec3 frustaEyeFromFragment(vec2 fragCoord, float depth, mat4 eyeFromFragment) {
    vec4 eye = eyeFromFragment * vec4(fragCoord, depth, 1.0);
    return eye.xyz / eye.w;
}

#endif
