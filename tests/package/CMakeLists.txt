# Tests every way in which another project can consume frusta, each from outside this build.

find_package(Git QUIET)
find_package(PkgConfig QUIET)
if(TARGET glm::glm-header-only)
    set(glm_target glm::glm-header-only)
endif()
get_target_property(glm_folders ${glm_target} INTERFACE_INCLUDE_DIRECTORIES)
find_path(FRUSTA_GLM_FOLDER glm/glm.hpp HINTS ${glm_folders})

set(ways copied_header installed installed_parent_glm installed_after_fetch_parent_glm
    subdirectory parent_glm fetched_glm
    glm_added_before glm_added_after glm_added_in_sibling glm_fetched_before glm_fetched_after
    glm_declared_first)
if(GIT_FOUND)
    list(APPEND ways fetch_content)
else()
    frusta_leave_out("the FetchContent test" git)
endif()
if(PKG_CONFIG_FOUND)
    list(APPEND ways pkg_config pkg_config_unrelated_pc)
else()
    frusta_leave_out("the pkg-config test" pkg-config)
endif()

# Each works in a folder with a space in its name, which any unquoted path trips over.
foreach(way IN LISTS ways)
    add_test(NAME package_${way} COMMAND "${CMAKE_COMMAND}" -DWAY=${way}
        "-DFRUSTA=${PROJECT_SOURCE_DIR}" "-DWORK=${CMAKE_CURRENT_BINARY_DIR}/My Projects/${way}"
        "-DGLM=${FRUSTA_GLM_FOLDER}" "-DGLM_DIR=${glm_DIR}" "-DGIT=${GIT_EXECUTABLE}"
        "-DGENERATOR=${CMAKE_GENERATOR}" "-DCOMPILER=${CMAKE_CXX_COMPILER}"
        "-DMANUAL=${PROJECT_BINARY_DIR}/generated/manual" -P "${CMAKE_CURRENT_SOURCE_DIR}/consume.cmake")
endforeach()

# CMake 3.18 cannot defer frusta's choice of glm, so there a parent must add its own glm first.
if(CMAKE_VERSION VERSION_LESS 3.19)
    set_tests_properties(package_glm_added_after package_glm_added_in_sibling
        package_glm_fetched_after package_glm_declared_first PROPERTIES DISABLED ON)
endif()
