# Tests that draw on a real driver. The same tests run on each one: vulkan.cpp and opengl.cpp supply
# the renderer, and the tests specific to that API. The test card and the shader function tests also
# run on the APIs in ../apis.

# Most of the time goes into the driver, so optimizing these further would only slow the build.
add_compile_options($<$<NOT:$<BOOL:${MSVC}>>:-O1>)
include_directories(.)

frusta_join(test_card_joined projection.cpp shaders.cpp manual_uniforms.cpp)
add_library(frusta_test_card OBJECT driver.cpp "${test_card_joined}")
target_link_libraries(frusta_test_card PUBLIC frusta_test_main frusta_gpu frusta_manual)
frusta_add_shaders(frusta_test_card backwards.vert faulty.frag reconstruct.frag)
add_dependencies(frusta_test_card frusta_manual_shaders)

# These run on each API that takes GLSL.
frusta_join(glsl_tests_joined manual_depth.cpp manual_temporal.cpp manual_frame.cpp)
add_library(frusta_glsl_tests OBJECT "${glsl_tests_joined}")
# Some of the manual's blocks leave their result unused.
target_compile_options(frusta_glsl_tests PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-Wno-unused>)
target_link_libraries(frusta_glsl_tests PUBLIC frusta_test_card)
frusta_add_shaders(frusta_glsl_tests full_screen.vert ground.vert moving.vert)

frusta_join(driver_tests_joined unprojection.cpp cameras.cpp adjust.cpp culling.cpp shadows.cpp
    manual_shadows.cpp bounds.cpp)
add_library(frusta_driver_tests OBJECT "${driver_tests_joined}")
frusta_add_shaders(frusta_driver_tests cube.frag shadow.frag)
target_link_libraries(frusta_driver_tests PUBLIC frusta_test_card)

set(all_driver_tests frusta_test_card frusta_glsl_tests frusta_driver_tests)

if(TARGET frusta_gpu_opengl)
    frusta_add_test(opengl ${all_driver_tests} frusta_gpu_opengl)
    # Only Mesa reads the first variable. The second keeps libglvnd from choosing another vendor.
    set(on_llvmpipe LIBGL_ALWAYS_SOFTWARE=1)
    find_file(FRUSTA_MESA_EGL 50_mesa.json PATH_SUFFIXES share/glvnd/egl_vendor.d)
    if(FRUSTA_MESA_EGL)
        list(APPEND on_llvmpipe "__EGL_VENDOR_LIBRARY_FILENAMES=${FRUSTA_MESA_EGL}")
    endif()
    set_tests_properties(opengl PROPERTIES ENVIRONMENT "${on_llvmpipe}")
endif()

if(TARGET frusta_gpu_vulkan)
    add_executable(test_vulkan vulkan.cpp)
    target_link_libraries(test_vulkan PRIVATE frusta_test_main ${all_driver_tests} frusta_gpu_vulkan)

    # Runs the tests that `filter` selects. A draw throws on a validation error, and the regex also
    # catches those that come at shutdown.
    function(frusta_add_vulkan_test name filter)
        add_test(NAME ${name} COMMAND test_vulkan "${filter}")
        set_tests_properties(${name} PROPERTIES LABELS vulkan
            FAIL_REGULAR_EXPRESSION "Vulkan validation:;No test")
    endfunction()

    # Vulkan does not promise some features. Each has a tagged test that CTest runs on its own, and
    # lists as skipped if it reports that very feature missing. A skip would hide a failure, so such
    # a test must then run nothing.
    function(frusta_add_feature_test tag feature)
        frusta_add_vulkan_test(vulkan_${tag} "[${tag}]")
        set_tests_properties(vulkan_${tag} PROPERTIES
            SKIP_REGULAR_EXPRESSION "NOT RUN the use of ${feature}")
    endfunction()
    frusta_add_feature_test(24_bit_depth "24-bit depth")
    frusta_add_feature_test(comparison_samplers "comparison samplers")
    frusta_add_feature_test(depth_clamp "(depth clamping|comparison samplers)")
    frusta_add_feature_test(depth_clip_control VK_EXT_depth_clip_control)
    frusta_add_vulkan_test(vulkan
        "~[24_bit_depth]~[comparison_samplers]~[depth_clamp]~[depth_clip_control]~[provoke]")

    frusta_expect(vulkan_validation_is_on 0 "Vulkan validation:" $<TARGET_FILE:test_vulkan> [provoke])
    set_tests_properties(vulkan_validation_is_on PROPERTIES LABELS vulkan)
endif()
