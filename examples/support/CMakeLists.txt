# Builds the headless renderers and the shaders that the examples and the tests share.

find_package(Vulkan QUIET)
find_program(FRUSTA_GLSLANG NAMES glslangValidator glslang HINTS "$ENV{VULKAN_SDK}/bin")

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
    pkg_check_modules(FRUSTA_EPOXY QUIET IMPORTED_TARGET epoxy egl)
endif()

# Writes NAME.spv for Vulkan, and NAME for OpenGL, to the build's shaders/ folder. OpenGL has no
# #include, so frusta.glsl is pasted in.
function(frusta_add_shaders target)
    set(library "${PROJECT_SOURCE_DIR}/include/frusta/frusta.glsl")
    file(READ "${library}" library_text)
    foreach(source IN LISTS ARGN)
        get_filename_component(source "${source}" ABSOLUTE)
        get_filename_component(name "${source}" NAME)
        set(output "${PROJECT_BINARY_DIR}/shaders/${name}")
        file(READ "${source}" text)
        string(REPLACE "#include \"frusta/frusta.glsl\"" "${library_text}" text "${text}")
        file(CONFIGURE OUTPUT "${output}" CONTENT "@text@" @ONLY)
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${source}" "${library}")
        if(FRUSTA_GLSLANG)
            add_custom_command(OUTPUT "${output}.spv" DEPENDS "${output}" VERBATIM
                COMMAND "${FRUSTA_GLSLANG}" -V "${output}" -o "${output}.spv")
            target_sources(${target} PRIVATE "${output}.spv")
        endif()
    endforeach()
endfunction()

add_library(frusta_gpu STATIC renderer.cpp)
target_include_directories(frusta_gpu PUBLIC ..)
target_link_libraries(frusta_gpu PUBLIC frusta::frusta)
target_compile_definitions(frusta_gpu PRIVATE SHADER_FOLDER="${PROJECT_BINARY_DIR}/shaders")
frusta_add_shaders(frusta_gpu ../shaders/scene.vert ../shaders/scene.frag ../shaders/world.vert
    ../shaders/sunlit.frag)

if(Vulkan_FOUND AND FRUSTA_GLSLANG)
    add_library(frusta_gpu_vulkan STATIC vulkan_renderer.cpp)
    target_link_libraries(frusta_gpu_vulkan PUBLIC frusta_gpu PRIVATE Vulkan::Vulkan ${CMAKE_DL_LIBS})
else()
    frusta_leave_out("everything on Vulkan" "the Vulkan SDK with glslangValidator")
endif()

if(FRUSTA_EPOXY_FOUND)
    add_library(frusta_gpu_opengl STATIC opengl_renderer.cpp)
    target_link_libraries(frusta_gpu_opengl PUBLIC frusta_gpu PkgConfig::FRUSTA_EPOXY)
else()
    frusta_leave_out("everything on OpenGL" "libepoxy and EGL")
endif()
