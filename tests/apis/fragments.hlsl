// scene.frag and reconstruct.frag in HLSL. The vertex shader is the manual's.

#include "frusta.hlsl"

cbuffer Reconstruction : register(b0)
{
    column_major float4x4 projectionAndView[2];
    column_major float4x4 eyeFromFragment;
    float4 depthCoefficients;
};

float4 scene(float4 position : SV_Position, float4 shade : COLOR) : SV_Target
{
    return shade;
}

float4 reconstruct(float4 position : SV_Position) : SV_Target
{
    return float4(frustaEyeFromFragment(position.xy, position.z, eyeFromFragment),
                  frustaDistanceFromDepth(position.z, depthCoefficients));
}
