cmake_minimum_required(VERSION 3.18...3.25)

# The version is kept in projection.hpp, so that a copy of that header alone still has it.
set(version_header "${CMAKE_CURRENT_SOURCE_DIR}/include/frusta/projection.hpp")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${version_header}")
file(READ "${version_header}" header_text)
foreach(part MAJOR MINOR PATCH)
    string(REGEX MATCH "#define FRUSTA_VERSION_${part} ([0-9]+)" definition "${header_text}")
    set(version_${part} "${CMAKE_MATCH_1}")
endforeach()

project(frusta VERSION "${version_MAJOR}.${version_MINOR}.${version_PATCH}" LANGUAGES CXX
        DESCRIPTION "Projection matrices for Vulkan, OpenGL, Direct3D, Metal and WebGPU")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(FRUSTA_BUILD_TESTS "Build frusta's tests" ${top_level})
option(FRUSTA_BUILD_EXAMPLES "Build frusta's examples" ${top_level})
option(FRUSTA_INSTALL "Install frusta's headers and package files" ${top_level})
option(FRUSTA_REQUIRE_ALL "Stop rather than leave out a test or an example" OFF)

add_library(frusta INTERFACE)
add_library(frusta::frusta ALIAS frusta)
target_include_directories(frusta INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_compile_features(frusta INTERFACE cxx_std_17)

# Has frusta.pc require glm.pc, but only if that describes the glm in use. Not every glm comes with
# one, and the host's may belong to another glm.
function(frusta_find_glm_pc glm_target)
    find_package(PkgConfig QUIET)
    if(NOT PKG_CONFIG_FOUND)
        return()
    endif()
    pkg_check_modules(FRUSTA_GLM_PC QUIET glm)
    # From glm 1.0 on, the include folder is on a second target.
    if(TARGET glm::glm-header-only)
        set(glm_target glm::glm-header-only)
    endif()
    get_target_property(folders ${glm_target} INTERFACE_INCLUDE_DIRECTORIES)
    # FindPkgConfig splits a folder's name into a list at each space that glm.pc does not escape.
    list(JOIN FRUSTA_GLM_PC_INCLUDEDIR " " pc_folder)
    get_filename_component(pc_folder "${pc_folder}" REALPATH)
    foreach(folder IN LISTS folders)
        get_filename_component(folder "${folder}" REALPATH)
        if(FRUSTA_GLM_PC_FOUND AND folder STREQUAL pc_folder)
            set_property(TARGET frusta PROPERTY _pc_requires glm)
        endif()
    endforeach()
endfunction()

# Links frusta to the parent project's glm, or else to the system's, or else to the headers of glm
# 1.0.3, which it fetches. Sets `glm_target` to the target that it chose.
function(frusta_link_glm)
    if(NOT TARGET glm::glm AND NOT TARGET glm)
        find_package(glm CONFIG QUIET)
    endif()
    if(NOT TARGET glm::glm AND NOT TARGET glm)
        message(STATUS "frusta: glm is not installed; fetching it")
        if(FRUSTA_INSTALL)
            set(notice "frusta: the install has no glm, so a project that uses it needs its own")
            message(STATUS "${notice}")
            install(CODE "message(STATUS \"${notice}\")")
        endif()
        include(FetchContent)
        # glm's own build must not run: only its headers are needed, and a deferred call cannot add
        # a directory. FetchContent skips that step if SOURCE_SUBDIR names no existing folder.
        FetchContent_Declare(glm
            GIT_REPOSITORY https://github.com/g-truc/glm.git
            GIT_TAG 8d1fd52e5ab5590e2c81768ace50c72bae28f2ed
            SOURCE_SUBDIR headers-only)
        FetchContent_MakeAvailable(glm)
    endif()
    # FetchContent made no target, unless the parent had declared a glm of its own.
    if(NOT TARGET glm::glm AND NOT TARGET glm)
        add_library(glm::glm INTERFACE IMPORTED GLOBAL)
        target_include_directories(glm::glm INTERFACE "${glm_SOURCE_DIR}")
    endif()
    set(glm_target glm)
    if(TARGET glm::glm)
        set(glm_target glm::glm)
    endif()
    target_link_libraries(frusta INTERFACE "$<BUILD_INTERFACE:${glm_target}>")
    set(glm_target ${glm_target} PARENT_SCOPE)
    if(FRUSTA_INSTALL)
        frusta_find_glm_pc(${glm_target})
    endif()
endfunction()

# A parent project may still add its own glm. So unless glm is needed now, defer the choice to the
# end of the top-level directory, which CMake can do from 3.19 on.
if(top_level OR TARGET glm::glm OR TARGET glm OR FRUSTA_BUILD_TESTS OR FRUSTA_BUILD_EXAMPLES
        OR CMAKE_VERSION VERSION_LESS 3.19)
    frusta_link_glm()
else()
    cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}" CALL frusta_link_glm)
endif()

if(FRUSTA_INSTALL)
    include(GNUInstallDirs)
    include(CMakePackageConfigHelpers)
    set(package_dir "${CMAKE_INSTALL_DATADIR}/cmake/frusta")

    # The next two files do not use file(CONFIGURE), which drops their line breaks in CMake 3.18.
    file(WRITE "${PROJECT_BINARY_DIR}/frustaConfig.cmake" [[
if(NOT TARGET glm::glm AND NOT TARGET glm)
    include(CMakeFindDependencyMacro)
    find_dependency(glm CONFIG)
endif()
if(NOT TARGET frusta::frusta)
    include("${CMAKE_CURRENT_LIST_DIR}/frustaTargets.cmake")
    if(TARGET glm::glm)
        target_link_libraries(frusta::frusta INTERFACE glm::glm)
    else()
        target_link_libraries(frusta::frusta INTERFACE glm)
    endif()
endif()
]])
    # Most programs need no change even for a major release, so it satisfies any earlier request.
    write_basic_package_version_file(frustaConfigVersion.cmake
        COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)

    file(RELATIVE_PATH pc_to_include
        "${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
    # Only this quoting keeps a space in the path under both pkg-config, which does not escape
    # pcfiledir, and pkgconf, which does. Quotes around the flag itself would break pkgconf.
    string(REPLACE " " "\\ " pc_to_include "${pc_to_include}")
    string(CONFIGURE [[
includedir="${pcfiledir}"/@pc_to_include@

Name: frusta
Description: @PROJECT_DESCRIPTION@
Version: @PROJECT_VERSION@
Requires: $<TARGET_PROPERTY:frusta,_pc_requires>
Cflags: -I${includedir}
]] pc_text @ONLY)
    # This is written last of all, because the choice of glm may be deferred.
    file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/frusta.pc" CONTENT "${pc_text}")

    install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
    install(TARGETS frusta EXPORT frustaTargets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
    install(EXPORT frustaTargets NAMESPACE frusta:: DESTINATION "${package_dir}")
    install(FILES "${PROJECT_BINARY_DIR}/frustaConfig.cmake"
                  "${PROJECT_BINARY_DIR}/frustaConfigVersion.cmake" DESTINATION "${package_dir}")
    install(FILES "${PROJECT_BINARY_DIR}/frusta.pc" DESTINATION "${CMAKE_INSTALL_DATADIR}/pkgconfig")
    install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DOCDIR}")
endif()

if(NOT FRUSTA_BUILD_TESTS AND NOT FRUSTA_BUILD_EXAMPLES)
    return()
endif()

# The rest is for the tests and examples, and does not reach frusta's users.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
if(MSVC)
    add_compile_options(/utf-8 /bigobj)
else()
    # tests/toolchains/common.sh reads this line.
    set(strict_warnings -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wold-style-cast -Wformat=2)
    add_compile_options(${strict_warnings})
endif()
if(FRUSTA_BUILD_TESTS)
    enable_testing()
endif()

# Reports that a part is not built because something is missing, and has CTest list it as not run.
function(frusta_leave_out part needs)
    if(FRUSTA_REQUIRE_ALL)
        message(SEND_ERROR "frusta: cannot build ${part} without ${needs}")
    endif()
    message(STATUS "frusta: leaving out ${part}, which needs ${needs}")
    string(REPLACE " " "-" test "${part}")
    add_test(NAME "${test}" COMMAND "${CMAKE_COMMAND}" -E false)
    set_tests_properties("${test}" PROPERTIES DISABLED ON)
endfunction()

add_subdirectory(examples/support)
if(FRUSTA_BUILD_EXAMPLES)
    add_subdirectory(examples)
endif()
if(FRUSTA_BUILD_TESTS)
    add_subdirectory(tests)
endif()
