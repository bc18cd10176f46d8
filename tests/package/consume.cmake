# Prepares frusta for one WAY of consuming it, then builds and runs consumer/ against it.

# Runs a command, which must succeed without a warning from CMake. Sets `output`.
function(run)
    execute_process(COMMAND ${ARGN} RESULT_VARIABLE status OUTPUT_VARIABLE output
        ERROR_VARIABLE errors)
    if(NOT status EQUAL 0 OR errors MATCHES "CMake [A-Za-z ]*Warning")
        message(FATAL_ERROR "Failed: ${ARGN}\n${output}${errors}")
    endif()
    set(output "${output}" PARENT_SCOPE)
endfunction()

file(REMOVE_RECURSE "${WORK}")
file(COPY "${GLM}/glm" DESTINATION "${WORK}/glm")
if(NOT GLM_DIR OR WAY MATCHES "^pkg_config")
    # A copy stands in for an installed glm, where this build fetched its own or a test needs one.
    set(GLM_DIR "${WORK}/glm")
    file(WRITE "${GLM_DIR}/glmConfig.cmake" "add_library(glm::glm INTERFACE IMPORTED)
        target_include_directories(glm::glm INTERFACE \"${GLM_DIR}\")")
endif()
# This stands in for a parent project's own glm. It has the same targets as the real one, and an
# extra header by which the consumer can tell that it was chosen.
file(WRITE "${WORK}/pinned/CMakeLists.txt" "add_library(glm INTERFACE)
    add_library(glm::glm ALIAS glm)
    target_include_directories(glm INTERFACE .)")
file(WRITE "${WORK}/pinned/glm/pinned.hpp" "")
file(COPY "${GLM}/glm" DESTINATION "${WORK}/pinned")
file(WRITE "${WORK}/libraries/CMakeLists.txt" "add_subdirectory(\"${FRUSTA}\" frusta)")

set(configure "${CMAKE_COMMAND}" -G "${GENERATOR}" "-DCMAKE_CXX_COMPILER=${COMPILER}"
    --no-warn-unused-cli "-Dglm_DIR=${GLM_DIR}")
if(NOT WAY MATCHES "^glm_")
    list(APPEND configure "-DFETCHCONTENT_SOURCE_DIR_GLM=${WORK}/glm")
endif()

if(WAY MATCHES "^pkg_config")
    # The machine's glm.pc describes either the glm that frusta is configured with, or another.
    set(described "${WORK}/glm")
    if(WAY STREQUAL "pkg_config_unrelated_pc")
        set(described "${WORK}/pinned")
    endif()
    file(WRITE "${WORK}/pc/glm.pc" "includedir=${described}
Name: glm
Description: glm
Version: 1.0.0
Cflags: -I\"\${includedir}\"")
    set(ENV{PKG_CONFIG_PATH} "${WORK}/pc")
endif()

if(WAY STREQUAL "copied_header")
    file(COPY "${FRUSTA}/include/frusta/projection.hpp" DESTINATION "${WORK}/copy/frusta")
elseif(WAY MATCHES "installed|pkg_config")
    set(options -DFRUSTA_BUILD_TESTS=OFF -DFRUSTA_BUILD_EXAMPLES=OFF)
    if(WAY MATCHES "after_fetch")
        list(APPEND options -DCMAKE_DISABLE_FIND_PACKAGE_glm=ON)
    elseif(WAY STREQUAL "pkg_config")
        list(APPEND options "-DCMAKE_INSTALL_INCLUDEDIR=my headers")
    endif()
    run(${configure} -S "${FRUSTA}" -B "${WORK}/frusta" ${options})
    run("${CMAKE_COMMAND}" --install "${WORK}/frusta" --prefix "${WORK}/first")
    if(WAY MATCHES "after_fetch" AND NOT output MATCHES "the install has no glm")
        message(FATAL_ERROR "The install did not say that it lacks glm:\n${output}")
    endif()
    file(RENAME "${WORK}/first" "${WORK}/moved")
    file(REMOVE_RECURSE "${WORK}/frusta")
elseif(WAY STREQUAL "fetch_content")
    # Make a repository from the working tree, so that uncommitted changes are tested too.
    file(COPY "${FRUSTA}/CMakeLists.txt" "${FRUSTA}/LICENSE" "${FRUSTA}/include"
        DESTINATION "${WORK}/repository")
    set(git "${GIT}" -C "${WORK}/repository" -c user.name=test -c user.email=test@example.invalid
        -c commit.gpgsign=false -c tag.gpgsign=false)
    run(${git} init --quiet)
    run(${git} add .)
    run(${git} commit --quiet --message frusta)
    run(${git} tag tested)

    # Fill in the placeholders of the README's block, as its reader does.
    file(READ "${MANUAL}/README/add_it_to_a_project.cmake" block)
    string(REPLACE "<address>" "\"file://${WORK}/repository\"" block "${block}")
    string(REPLACE "<commit>" tested block "${block}")
    file(WRITE "${WORK}/readme.cmake" "${block}")
endif()

run(${configure} -S "${CMAKE_CURRENT_LIST_DIR}/consumer" -B "${WORK}/consumer" -DWAY=${WAY}
    "-DFRUSTA=${FRUSTA}" "-DWORK=${WORK}" "-DCMAKE_PREFIX_PATH=${WORK}/moved")
run("${CMAKE_COMMAND}" --build "${WORK}/consumer")
