// The shader side of depth.hpp and projector.hpp. The C++ side computes the constants, so the same
// code serves every convention.

#ifndef FRUSTA_HLSL
#define FRUSTA_HLSL

// The distance along the view direction, from a value in the depth buffer and
// frusta::depthCoefficients(). Test for the clear depth first: under an infinite far plane it
// divides by 0.
float frustaDistanceFromDepth(float depth, float4 coefficients)
{
    float2 fraction = coefficients.xz * depth + coefficients.yw;
    return fraction.x / max(fraction.y, 0.0);
}

// The position in the space that the projection takes in, from SV_Position.xy, a value in the depth
// buffer and frusta::eyeFromFragment(), which your cbuffer declares column_major. An infinite far
// plane has none: skip the clear depth.
float3 frustaEyeFromFragment(float2 fragCoord, float depth, float4x4 eyeFromFragment)
{
    float4 eye = mul(eyeFromFragment, float4(fragCoord, depth, 1.0));
    return eye.xyz / eye.w;
}

#endif
