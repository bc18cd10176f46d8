// The shader side of depth.hpp and projector.hpp. The C++ side computes the uniforms, so the same
// code serves every convention. In GLSL ES, declare `precision highp float;` first.

#ifndef FRUSTA_GLSL
#define FRUSTA_GLSL

// The distance along the view direction, from a value in the depth buffer and
// frusta::depthCoefficients(). At an infinite far plane it divides by 0, which gives infinity.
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
