# Tests that need a process or a compiler run of their own, and the examples as a user runs them.

add_library(frusta_compiles OBJECT must_not_compile.cpp)
target_link_libraries(frusta_compiles PRIVATE frusta::frusta)

# Builds must_not_compile.cpp with one mistake. The compiler must fail, and stops at its first
# error, which must match `diagnostic`.
function(frusta_must_not_compile name mistake diagnostic)
    add_library(frusta_${name} OBJECT EXCLUDE_FROM_ALL must_not_compile.cpp)
    target_link_libraries(frusta_${name} PRIVATE frusta::frusta)
    target_compile_definitions(frusta_${name} PRIVATE "MISTAKE=${mistake}")
    target_compile_options(frusta_${name} PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-Wfatal-errors>)
    set_target_properties(frusta_${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    # Without a build type the configuration is empty, and --config must go with it.
    frusta_expect(${name} "[1-9][0-9]*" "${diagnostic}" "${CMAKE_COMMAND}"
        --build "${PROJECT_BINARY_DIR}" $<$<BOOL:$<CONFIG>>:--config> $<CONFIG>
        --target frusta_${name})
    set_tests_properties(${name} PROPERTIES RESOURCE_LOCK build)
endfunction()
frusta_must_not_compile(bad_constant_does_not_compile
    "constexpr auto bad=perspective({.nearPlane=0})" "error( C[0-9]+)?: [^\n]*(constexpr|constant)")

# Each line has a name and a statement. tests/toolchains gives them to other compilers.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS bare_angles)
file(STRINGS bare_angles lines)
foreach(line IN LISTS lines)
    string(REGEX MATCH "([^ ]+) (.+)" line "${line}")
    frusta_must_not_compile(bare_angle_${CMAKE_MATCH_1}_does_not_compile "${CMAKE_MATCH_2}"
        "error[^\n]*Degrees[^\n]*Radians")
endforeach()

if(MSVC)
    frusta_leave_out("the abort tests" "GCC or Clang")
else()
    # Builds no_exceptions.cpp with any further arguments as definitions, and runs it.
    function(frusta_without_exceptions name status output)
        add_executable(test_${name} no_exceptions.cpp)
        target_link_libraries(test_${name} PRIVATE frusta::frusta)
        target_compile_options(test_${name} PRIVATE -fno-exceptions -fno-rtti)
        target_compile_definitions(test_${name} PRIVATE NDEBUG ${ARGN})
        frusta_expect(${name} "${status}" "${output}" $<TARGET_FILE:test_${name}>)
    endfunction()
    set(error "frusta::perspective: nearPlane must be greater than 0 [^\n]* got nearPlane = 0\n")
    frusta_without_exceptions(no_exceptions ".*[Aa]borted" "^${error}$")
    frusta_without_exceptions(hook_before_abort ".*[Aa]borted" "^hook: ${error}${error}$"
        WITH_LOGGING_HOOK)
    frusta_without_exceptions(hook_instead_of_abort 42 "^$" WITH_EXITING_HOOK)
endif()

frusta_add_test(on_error)

if(NOT FRUSTA_BUILD_EXAMPLES)
    return()
endif()

# At a distance of 4, the frustum extends 4 tan 30 = 2.309 up and 4.106 right. So x is 2 / 4.106 and
# y is -1 / 2.309. Depth is (1 / 0.1 - 1 / 4) / (1 / 0.1 - 1 / 100).
frusta_expect(example_minimal 0 "x = 0.487, y = -0.433, depth = 0.976"
    $<TARGET_FILE:frusta_example_minimal>)
# The focal length is 540 pixels, and the mouse is 540 right of the center and 270 below it.
frusta_expect(example_picking 0 "x = 4.00, z = -4.00\n.*pixel 1500, 675, at a distance of 4.00"
    $<TARGET_FILE:frusta_example_picking>)

include(explain.cmake)

if(TARGET frusta_example_vulkan)
    set(vulkan $<TARGET_FILE:frusta_example_vulkan>)
    frusta_expect(example_vulkan 0
        "Projection[^\n]*\n +0.5 +0 +0 +0\n +0 +-1 +0 +0\n +0 +0 +0 +2\n +0 +0 +-1 +0\nDrew on [^\n]*\nWrote flags.png\n"
        ${vulkan} --width 200 --height 100 --fov 90 --near 2 --far inf --reversed -o flags.png)
    set_tests_properties(example_vulkan PROPERTIES LABELS vulkan
        FAIL_REGULAR_EXPRESSION "Vulkan validation:")
    frusta_expect(example_help 0 "--width.*--fov.*--near.*--far.*--reversed.*--output" ${vulkan} --help)
    frusta_expect(example_bad_size "[1-9][0-9]*" "--width.*range" ${vulkan} --width 0)
    frusta_expect(example_bad_number "[1-9][0-9]*" "--fov.*wide" ${vulkan} --fov wide)
    frusta_expect(example_bad_plane 1 "got nearPlane = 0" ${vulkan} --near 0)
    frusta_expect(example_bad_output 1 "cannot write no/such.png" ${vulkan} --width 8 -o no/such.png)

    include(portability.cmake)
endif()

if(TARGET frusta_example_z_fighting)
    frusta_expect(example_z_fighting 0 "Standard depth: [1-9][0-9].[0-9]% wrong\nReversed depth: 0.0% wrong"
        $<TARGET_FILE:frusta_example_z_fighting>)
    set_tests_properties(example_z_fighting PROPERTIES LABELS vulkan)
endif()

if(TARGET frusta_example_vulkan AND TARGET frusta_example_opengl)
    frusta_add_stb(stb_image)
    target_compile_definitions(frusta_stb_image PRIVATE STBI_ONLY_PNG)
    frusta_add_test(images frusta_stb_image frusta_gpu_vulkan frusta_gpu_opengl)
    set_tests_properties(images PROPERTIES FIXTURES_REQUIRED images LABELS vulkan)
    add_test(NAME draw_shadows COMMAND frusta_example_shadows)
    add_test(NAME draw_shadows_reversed
        COMMAND frusta_example_shadows --reversed --far inf --output shadows_reversed.png)
    add_test(NAME draw_shadows_tinted COMMAND frusta_example_shadows --tint --output tinted.png)
    set_tests_properties(draw_shadows draw_shadows_reversed draw_shadows_tinted
        PROPERTIES FIXTURES_SETUP images SKIP_REGULAR_EXPRESSION "lacks mutableComparisonSamplers")
    foreach(api vulkan opengl)
        add_test(NAME draw_${api} COMMAND frusta_example_${api})
        add_test(NAME draw_${api}_reversed
            COMMAND frusta_example_${api} --reversed --far inf --output ${api}_reversed.png)
        set_tests_properties(draw_${api} draw_${api}_reversed PROPERTIES FIXTURES_SETUP images)
    endforeach()
endif()
