# Tests the code in the README and the manual, which extract.cmake takes from the pages.
#
#   cpp           A page's blocks become one program, which runs for each API and depth order, and
#                 must print what the page's `output` blocks show. blocks.cpp checks their results,
#                 and ../gpu/manual_*.cpp draw with those that feed a shader.
#   cpp function  These go to a header, docs_PAGE.hpp, which that program and other tests include.
#   cpp opengl    These call OpenGL, so only ../gpu/opengl.cpp runs them.
#   hpp           These declarations compile only if the headers declare the same functions.

include(extract.cmake)

find_path(FRUSTA_OPENXR_FOLDER openxr/openxr.h)
find_path(FRUSTA_OPENCV_FOLDER opencv2/core.hpp PATH_SUFFIXES opencv4)
find_library(FRUSTA_OPENCV opencv_core)

set(has_sdks OFF)
if(FRUSTA_OPENXR_FOLDER AND FRUSTA_OPENCV_FOLDER AND FRUSTA_OPENCV)
    set(has_sdks ON)
    add_library(frusta_sdks INTERFACE)
    target_include_directories(frusta_sdks SYSTEM INTERFACE
        "${FRUSTA_OPENXR_FOLDER}" "${FRUSTA_OPENCV_FOLDER}")
    target_link_libraries(frusta_sdks INTERFACE "${FRUSTA_OPENCV}")
    target_compile_definitions(frusta_sdks INTERFACE WITH_SDKS)
endif()

# What a test links, to include a section of the manual.
add_library(frusta_manual INTERFACE)
target_include_directories(frusta_manual INTERFACE
    .. "${PROJECT_BINARY_DIR}/generated" "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(frusta_manual INTERFACE frusta::frusta)

# The page on shadows calls a function of the editor's page.
set(borrowed_by_shadows "#include \"docs_editor.hpp\"\n")

# Writes NAME.cpp, which has the blocks in `code` in one function. Their #includes go before it.
function(write_program name page code)
    string(REGEX MATCHALL "#include [^\n]*\n" includes "${code}")
    list(JOIN includes "" includes)
    string(REGEX REPLACE "#include [^\n]*\n" "" body "${code}")
    configure_file(page.cpp.in ${name}.cpp @ONLY)
endfunction()

# Rewrites the declarations in the variable `page_hpp` as statements that check them, in `checks`.
# Casting a function's address to the declared type compiles only if some overload has that type.
function(check_declarations)
    set(name "[A-Za-z]+")
    set(result "([^;(]+) ")
    set(parameters "(\\([^;)]*\\))")
    set(qualifiers "([a-z ]*)")

    # Comments, constexpr and default arguments are not part of a function's type.
    string(REGEX REPLACE "//[^\n]*|constexpr | = [^,)]+" "" rest "${page_hpp}")
    string(REGEX REPLACE "[\n ]+" " " rest "${rest}")
    string(REGEX REPLACE "(Frustum|Projector)([ :(])" "\\1<>\\2" rest "${rest}")
    string(STRIP "${rest}" declarations) # Each ends in a semicolon, so this is a CMake list.

    set(checks "")
    foreach(declaration IN LISTS declarations)
        string(STRIP "${declaration}" declaration)
        if(declaration MATCHES "^(${name}<>)::${name}<>${parameters}$")
            string(APPEND checks
                "static_assert(hasConstructor<${CMAKE_MATCH_1}, void${CMAKE_MATCH_2}>);\n")
        elseif(declaration MATCHES "^${result}([A-Za-z<>]+::)?(${name})${parameters}${qualifiers}$")
            set(pointer "${CMAKE_MATCH_1} (${CMAKE_MATCH_2}*)${CMAKE_MATCH_4}${CMAKE_MATCH_5}")
            string(APPEND checks "(void)static_cast<${pointer}>(&${CMAKE_MATCH_2}${CMAKE_MATCH_3});\n")
        elseif(NOT declaration STREQUAL "")
            message(FATAL_ERROR "${page}: cannot read the declaration \"${declaration}\"")
        endif()
    endforeach()
    set(checks "${checks}" PARENT_SCOPE)
endfunction()

file(GLOB pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/README.md" "${PROJECT_SOURCE_DIR}/docs/*.md")
foreach(path IN LISTS pages)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${path}")
    get_filename_component(page "${path}" NAME_WE)
    set(name docs_${page})
    extract_page("${path}" ${page})
    if(page_cpp_function)
        write_extracted("${CMAKE_CURRENT_BINARY_DIR}/${name}.hpp" "#pragma once\n${page_cpp_function}")
        string(PREPEND page_cpp "#include \"${name}.hpp\"\n")
    endif()
    if(page_hpp)
        check_declarations()
        string(APPEND page_cpp "#include <frusta/frusta.hpp>\n{\nusing namespace frusta;\n${checks}}\n")
    endif()

    if(page_cpp MATCHES "<open(xr|cv)" AND NOT has_sdks)
        frusta_leave_out("the code of ${name}" "OpenXR and OpenCV")
    elseif(page_cpp)
        write_program(${name} ${page}.md "${borrowed_by_${page}}${page_cpp}")
        if(NOT page_hpp)
            string(APPEND every_block "${page_cpp}")
        endif()
        add_executable(${name} "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")
        target_link_libraries(${name} PRIVATE frusta_manual)
        if(page_cpp MATCHES "<open(xr|cv)")
            target_link_libraries(${name} PRIVATE frusta_sdks)
        endif()
        # The blocks are pasted into engines, so they are built as an engine might build them. Many
        # leave their result unused.
        target_compile_options(${name} PRIVATE
            "$<IF:$<BOOL:${MSVC}>,/fp:fast,-O0;-ffast-math;-fno-exceptions;-Wno-unused>")
        # A page of recipes promises C++17.
        if(page_cpp_function)
            set_target_properties(${name} PROPERTIES CXX_STANDARD 17)
            target_compile_definitions(${name} PRIVATE WITH_WINDOWS_MACROS)
        endif()
        string(REGEX REPLACE "[][().*+?^$|]" "\\\\\\0" output "${page_output}")
        frusta_expect(${name} 0 "^(== [^\n]*\n${output})+$" $<TARGET_FILE:${name}>)
    endif()
endforeach()
remove_stale_extracts()

# A reader pastes several pages into one function. So no two blocks may declare the same name, and
# none may hide a variable of context.hpp. This checks that, and is not run.
write_program(docs_together "every page but the reference" "${every_block}")
add_library(docs_together OBJECT "${CMAKE_CURRENT_BINARY_DIR}/docs_together.cpp")
target_link_libraries(docs_together PRIVATE frusta_manual $<TARGET_NAME_IF_EXISTS:frusta_sdks>)
target_compile_options(docs_together PRIVATE
    $<$<NOT:$<BOOL:${MSVC}>>:-O0 -Wno-unused -Werror=shadow>)

get_property(spirv GLOBAL PROPERTY frusta_extracted)
list(FILTER spirv INCLUDE REGEX "\\.spv$")
add_custom_target(frusta_manual_shaders ALL DEPENDS ${spirv})

# These two take longer to optimize than to run.
frusta_add_test(statements)
target_compile_options(test_statements PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O0>)
frusta_add_test(blocks frusta_manual $<TARGET_NAME_IF_EXISTS:frusta_sdks>)
target_compile_options(test_blocks PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O0 -Wno-unused>)

# The pages' functions are not inline, so the files that test them must be one translation unit.
frusta_join(recipes_joined recipes.cpp editor_selection.cpp editor_framing.cpp editor_session.cpp
    importing.cpp temporal.cpp)
add_executable(test_recipes "${recipes_joined}")
target_link_libraries(test_recipes PRIVATE frusta_test_main frusta_manual)
add_test(NAME recipes COMMAND test_recipes)
