# Finds or fetches Catch2, defines the helpers that register tests, and adds each test folder.

find_package(Catch2 CONFIG QUIET)
if(NOT Catch2_FOUND)
    message(STATUS "frusta: Catch2 is not installed; fetching it")
    include(FetchContent)
    FetchContent_Declare(Catch2
        GIT_REPOSITORY https://github.com/catchorg/Catch2.git
        GIT_TAG fa43b77429ba76c462b1898d6cd2f2d7a9416b14)
    FetchContent_MakeAvailable(Catch2)
    # Silence warnings in Catch2's own code, as they would be in an installed copy.
    target_compile_options(Catch2 PRIVATE -w)
    set_target_properties(Catch2WithMain PROPERTIES EXCLUDE_FROM_ALL ON)
    get_target_property(folders Catch2 INTERFACE_INCLUDE_DIRECTORIES)
    set_target_properties(Catch2 PROPERTIES INTERFACE_SYSTEM_INCLUDE_DIRECTORIES "${folders}")
endif()

add_library(frusta_test_main STATIC support/main.cpp)
target_include_directories(frusta_test_main PUBLIC .)
target_link_libraries(frusta_test_main PUBLIC frusta::frusta Catch2::Catch2)
# Catch2's own code takes half a minute to optimize, and the tests spend little time in it.
target_compile_options(frusta_test_main PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O0>)

# Joins the further arguments into one source file, as support/unity.cmake describes, and puts its
# path in the variable `name`. .ci/lint finds it by that name, which must end in _joined.
function(frusta_join name)
    set(output "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")
    set(script "${PROJECT_SOURCE_DIR}/tests/support/unity.cmake")
    add_custom_command(OUTPUT "${output}" DEPENDS ${ARGN} "${script}" VERBATIM
        COMMAND "${CMAKE_COMMAND}" "-DOUTPUT=${output}" "-DSOURCES=${ARGN}" -P "${script}"
        WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
    set(${name} "${output}" PARENT_SCOPE)
endfunction()

# Adds the Catch2 tests in NAME.cpp, linked with any further arguments.
function(frusta_add_test name)
    add_executable(test_${name} ${name}.cpp)
    target_link_libraries(test_${name} PRIVATE frusta_test_main ${ARGN})
    add_test(NAME ${name} COMMAND test_${name})
endfunction()

# Adds a test that runs the further arguments, and matches the exit status and output to two regexes.
function(frusta_expect name status output)
    add_test(NAME ${name} COMMAND "${CMAKE_COMMAND}" "-DCOMMAND=${ARGN}" "-DSTATUS=${status}"
        "-DOUTPUT=${output}" -P "${PROJECT_SOURCE_DIR}/tests/support/expect.cmake")
endfunction()

# Stops if a camera is missing from the list that the tests go through, or from the program that
# other compilers and flags are tested with.
function(frusta_require_every_camera)
    file(GLOB headers "${PROJECT_SOURCE_DIR}/include/frusta/*.hpp")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
    foreach(header IN LISTS headers)
        file(STRINGS "${header}" structs REGEX "^struct Basic[A-Za-z0-9]+Options {")
        string(REGEX MATCHALL "Basic[A-Za-z0-9]+Options" cameras "${structs}")
        foreach(camera IN LISTS cameras)
            foreach(source support/builders.hpp toolchains/use.cpp)
                file(STRINGS ${source} uses REGEX "${camera}<T>")
                if(NOT uses)
                    message(FATAL_ERROR "tests/${source} does not use ${camera}<T>")
                endif()
            endforeach()
        endforeach()
    endforeach()
endfunction()
frusta_require_every_camera()

add_subdirectory(unit)
add_subdirectory(docs)
add_subdirectory(gpu)
add_subdirectory(apis)
add_subdirectory(bench)
add_subdirectory(programs)
add_subdirectory(package)
