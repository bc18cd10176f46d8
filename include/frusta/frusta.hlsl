// Linearizes depth and reconstructs eye-space (view-space) positions in HLSL. depth.hpp and
// projector.hpp compute the constants, so the same code serves every convention.

#ifndef FRUSTA_HLSL
#define FRUSTA_HLSL

// Linearizes a depth-buffer value (0 to 1): returns its eye-space distance along the view
// direction. `coefficients` comes from frusta::depthCoefficients(). Test for the sky first: with an
// infinite far plane it divides by 0.
float frustaDistanceFromDepth(float depth, float4 coefficients)
{
    float2 fraction = coefficients.xz * depth + coefficients.yw;
    return fraction.x / max(fraction.y, 0.0);
}

// Returns a fragment's eye-space position, from SV_Position.xy and its depth-buffer value.
// `eyeFromFragment` comes from frusta::eyeFromFragment(); declare it column_major in your cbuffer.
// Skip the sky: a point on an infinite far plane has no position.
float3 frustaEyeFromFragment(float2 fragCoord, float depth, float4x4 eyeFromFragment)
{
    float4 eye = mul(eyeFromFragment, float4(fragCoord, depth, 1.0));
    return eye.xyz / eye.w;
}

#endif
