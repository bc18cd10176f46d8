# Tests that draw on a real driver. The same tests run on each one: vulkan.cpp and opengl.cpp supply
# the renderer, and the tests specific to that API. The test card and the shader function tests also
# run on the APIs in ../apis.

# Most of the time goes into the driver, so optimizing these further would only slow the build.
add_compile_options($<$<NOT:$<BOOL:${MSVC}>>:-O1>)
include_directories(.)

frusta_join(test_card_joined projection.cpp shaders.cpp manual_uniforms.cpp)
add_library(frusta_test_card OBJECT driver.cpp "${test_card_joined}")
target_link_libraries(frusta_test_card PUBLIC frusta_test_main frusta_gpu frusta_manual)
frusta_add_shaders(frusta_test_card backwards.vert faulty.frag reconstruct.frag wasteful.frag)
add_dependencies(frusta_test_card frusta_manual_shaders)

# These run on each API that takes GLSL.
add_library(frusta_glsl_tests OBJECT manual_depth.cpp manual_temporal.cpp)
target_link_libraries(frusta_glsl_tests PUBLIC frusta_test_card)
frusta_add_shaders(frusta_glsl_tests full_screen.vert lookup.frag moving.vert)

frusta_join(driver_tests_joined unprojection.cpp cameras.cpp adjust.cpp culling.cpp shadows.cpp
    manual_shadows.cpp bounds.cpp)
add_library(frusta_driver_tests OBJECT "${driver_tests_joined}")
frusta_add_shaders(frusta_driver_tests cube.frag ground.vert shadow.frag)
target_link_libraries(frusta_driver_tests PUBLIC frusta_test_card)

foreach(api vulkan opengl)
    if(TARGET frusta_gpu_${api})
        frusta_add_test(${api} frusta_test_card frusta_glsl_tests frusta_driver_tests
            frusta_gpu_${api})
        set_tests_properties(${api} PROPERTIES ENVIRONMENT LIBGL_ALWAYS_SOFTWARE=1)
    endif()
endforeach()

if(TARGET test_vulkan)
    # A draw throws on a validation message. This also catches messages that come at shutdown.
    set_tests_properties(vulkan PROPERTIES FAIL_REGULAR_EXPRESSION "Vulkan validation:")
    frusta_expect(vulkan_validation_is_on 0 "Vulkan validation:.*All tests passed"
        $<TARGET_FILE:test_vulkan> [provoke])
endif()
