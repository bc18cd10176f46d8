# Takes the blocks of code out of one page of the manual, for the tests to use as a reader would.
#
# A block is found by its page and the heading above it. The heading is put in lower case, with an
# underscore for each run of other characters than letters and digits. For "In a shader", in depth.md:
#   manual/depth/in_a_shader.inc    has the section's C++ blocks, to be included inside a function
#   shaders/depth.in_a_shader.frag  has its GLSL, with the one change that the block asks of OpenGL
#   shaders/depth.in_a_shader.frag.spv is that block unchanged, compiled for Vulkan
#   manual/depth/in_a_shader.cmake  would have its CMake block
# HLSL and WGSL are written unchanged, with .hlsl or .wgsl in place of .spv. A test must already have
# included the headers that a .inc names, since they cannot be read inside a function.

set(manual_folder "${PROJECT_BINARY_DIR}/generated/manual")
set(shader_folder "${PROJECT_BINARY_DIR}/shaders")
set(glsl_library "${PROJECT_SOURCE_DIR}/include/frusta/frusta.glsl")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${glsl_library}")

# Writes a file unless it has that text already, and records it in the global property
# frusta_extracted.
function(write_extracted path text)
    get_property(written GLOBAL PROPERTY frusta_extracted)
    if(path IN_LIST written)
        message(FATAL_ERROR "Two blocks under one heading would both be ${path}")
    endif()
    file(CONFIGURE OUTPUT "${path}" CONTENT "@text@" @ONLY)
    set_property(GLOBAL APPEND PROPERTY frusta_extracted "${path}")
endfunction()

# Stops unless a file in tests/gpu has this name in it. Compiling is no test of a shader, or of a
# block that calls OpenGL.
function(require_driver_test name)
    file(GLOB sources "${PROJECT_SOURCE_DIR}/tests/gpu/*pp")
    foreach(source IN LISTS sources)
        file(STRINGS "${source}" lines REGEX "${name}")
        if(lines)
            return()
        endif()
    endforeach()
    message(FATAL_ERROR "No test in tests/gpu uses ${name}, from the manual")
endfunction()

# Writes the GLSL in the variable `block` for each API, and checks that it compiles there.
function(write_glsl name)
    require_driver_test(${name})
    set(instruction "// In OpenGL, replace the next two lines with the text of frusta.glsl.")
    set(for_opengl "${block}")
    if(block MATCHES "${instruction}\n([^\n]*\n[^\n]*\n)")
        set(two_lines "${CMAKE_MATCH_1}")
        file(READ "${glsl_library}" library)
        string(REPLACE "${two_lines}" "${library}" for_opengl "${block}")
    endif()
    string(REGEX REPLACE "^#version 450" "#version 320 es" for_es "${for_opengl}")

    set(vulkan "${manual_folder}/vulkan/${name}")
    write_extracted("${vulkan}" "${block}")
    write_extracted("${shader_folder}/${name}" "${for_opengl}")
    write_extracted("${manual_folder}/es/${name}" "${for_es}")
    if(NOT FRUSTA_GLSLANG)
        frusta_leave_out("the shader ${name}" glslangValidator)
        return()
    endif()
    set(spirv "${shader_folder}/${name}.spv")
    add_custom_command(OUTPUT "${spirv}" DEPENDS "${vulkan}" "${glsl_library}" VERBATIM
        COMMAND "${FRUSTA_GLSLANG}" "${shader_folder}/${name}" "${manual_folder}/es/${name}"
        COMMAND "${FRUSTA_GLSLANG}" -V "-I${PROJECT_SOURCE_DIR}/include" "${vulkan}" -o "${spirv}")
    set_property(GLOBAL APPEND PROPERTY frusta_extracted "${spirv}")
endfunction()

# Writes the shader in the variable `block`. Its name ends in .comp if it has a workgroup size, in
# .vert if it writes gl_Position, reads a POSITION or is marked @vertex, and otherwise in .frag.
function(write_shader name language)
    if(block MATCHES "local_size_x")
        string(APPEND name .comp)
    elseif(block MATCHES "gl_Position =|: POSITION|@vertex")
        string(APPEND name .vert)
    else()
        string(APPEND name .frag)
    endif()
    if(language STREQUAL "glsl")
        write_glsl(${name})
    else()
        write_extracted("${shader_folder}/${name}.${language}" "${block}")
    endif()
endfunction()

# Writes the files of a page's sections. It also joins the whole page's blocks of each kind, into
# the variables page_cpp, page_cpp_function, page_hpp and page_output.
function(extract_page path page)
    file(READ "${path}" rest)
    string(PREPEND rest "\n")
    if(rest MATCHES "\n[ >]+```")
        message(FATAL_ERROR "${path}: a block is indented or quoted, so no test would find it")
    endif()
    set(kinds page_cpp page_cpp_function page_hpp page_output)
    foreach(kind IN LISTS kinds)
        set(${kind} "")
    endforeach()
    set(sections "")

    # Each pass takes the next heading, or the next fence that opens a block.
    while(rest MATCHES "\n(#+ |```)([^\n]*)(\n.*)")
        set(marker "${CMAKE_MATCH_1}")
        set(rest "${CMAKE_MATCH_3}")
        string(TOLOWER "${CMAKE_MATCH_2}" label)
        string(REGEX REPLACE "[^a-z0-9]+" _ label "${label}")
        if(NOT marker STREQUAL "```")
            set(section ${label})
            continue()
        endif()
        if(NOT rest MATCHES "^\n([^`]*(`[^`]+)*)```(\n.*)")
            message(FATAL_ERROR "${path}: a block in \"${section}\" has no end")
        endif()
        set(block "${CMAKE_MATCH_1}")
        set(rest "${CMAKE_MATCH_3}")

        string(APPEND page_${label} "${block}")
        if(label STREQUAL "cpp_opengl")
            require_driver_test(${page}/${section}.inc)
        endif()
        if(label MATCHES "^(cpp|cpp_opengl)$")
            list(APPEND sections ${section})
            string(APPEND code_of_${section} "${block}")
        elseif(label MATCHES "^(glsl|hlsl|wgsl)$")
            write_shader(${page}.${section} ${label})
        elseif(label STREQUAL "cmake")
            write_extracted("${manual_folder}/${page}/${section}.cmake" "${block}")
        elseif(NOT label MATCHES "^(cpp_function|hpp|output|math|sh)$")
            message(FATAL_ERROR "${path}: no test knows a block that is marked \"${label}\"")
        endif()
    endwhile()

    list(REMOVE_DUPLICATES sections)
    foreach(section IN LISTS sections)
        write_extracted("${manual_folder}/${page}/${section}.inc" "${code_of_${section}}")
    endforeach()
    foreach(kind IN LISTS kinds)
        set(${kind} "${${kind}}" PARENT_SCOPE)
    endforeach()
endfunction()

# Removes the files of sections that have been renamed or cut, so that no test runs an old block.
function(remove_stale_extracts)
    get_property(current GLOBAL PROPERTY frusta_extracted)
    foreach(path IN LISTS FRUSTA_EXTRACTED)
        if(NOT path IN_LIST current)
            file(REMOVE "${path}")
        endif()
    endforeach()
    set(FRUSTA_EXTRACTED "${current}" CACHE INTERNAL "The files that came from the manual")
endfunction()
