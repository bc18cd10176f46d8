# Draws the test card on OpenGL ES, Direct3D 12 and WebGPU. Only ./run builds these, after
# .ci/install has added what they need.
foreach(api gles direct3d webgpu)
    add_executable(test_${api} EXCLUDE_FROM_ALL ${api}.cpp)
    target_link_libraries(test_${api} PRIVATE frusta_test_card)
endforeach()
target_link_libraries(test_gles PRIVATE frusta_glsl_tests EGL GLESv2)
target_include_directories(test_direct3d SYSTEM PRIVATE /usr/include/vkd3d)
target_link_libraries(test_direct3d PRIVATE vkd3d-utils vkd3d)
