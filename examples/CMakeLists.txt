# Builds the examples. Those that draw are left out if their dependencies are missing.

function(frusta_add_example name)
    add_executable(frusta_example_${name} ${name}.cpp)
    set_target_properties(frusta_example_${name} PROPERTIES OUTPUT_NAME ${name})
    target_link_libraries(frusta_example_${name} PRIVATE frusta::frusta ${ARGN})
endfunction()

frusta_add_example(minimal)
frusta_add_example(picking)
frusta_add_example(depth_plot)
add_subdirectory(explain)

find_package(CLI11 CONFIG QUIET)
find_path(FRUSTA_STB_FOLDER stb_image_write.h PATH_SUFFIXES stb)
if(NOT CLI11_FOUND OR NOT FRUSTA_STB_FOLDER)
    frusta_leave_out("the examples that draw" "CLI11 and stb")
    return()
endif()

# Compiles one of stb's single-file libraries as frusta_NAME. Its warnings are not ours to mend, and
# GCC gives some of them even in a system header.
function(frusta_add_stb name)
    string(TOUPPER "${name}_IMPLEMENTATION" macro)
    set(source "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")
    file(GENERATE OUTPUT "${source}" CONTENT "#define ${macro}\n#include \"${name}.h\"\n")
    add_library(frusta_${name} STATIC "${source}")
    target_include_directories(frusta_${name} SYSTEM PUBLIC "${FRUSTA_STB_FOLDER}")
    target_compile_options(frusta_${name} PRIVATE -w)
endfunction()
frusta_add_stb(stb_image_write)

add_library(frusta_demo STATIC support/demo.cpp support/png.cpp support/scene.cpp)
target_link_libraries(frusta_demo PUBLIC frusta_gpu PRIVATE CLI11::CLI11 frusta_stb_image_write)

if(TARGET frusta_gpu_vulkan)
    frusta_add_example(vulkan frusta_demo frusta_gpu_vulkan)
    frusta_add_example(shadows frusta_demo frusta_gpu_vulkan)
    frusta_add_example(z_fighting frusta_demo frusta_gpu_vulkan)
endif()
if(TARGET frusta_gpu_opengl)
    frusta_add_example(opengl frusta_demo frusta_gpu_opengl)
endif()
