# Tests that need no driver. A file is named after the header that it tests, or after explain(). The
# across_headers_*.cpp files each test one rule in all the headers that share it.
# tests/toolchains/run builds them with other compilers and flags too.

file(GLOB sources CONFIGURE_DEPENDS *.cpp)

add_library(frusta_unit_support INTERFACE)
target_link_libraries(frusta_unit_support INTERFACE frusta_test_main)

find_path(FRUSTA_MPFR_FOLDER mpfr.h)
find_library(FRUSTA_MPFR mpfr)
if(FRUSTA_MPFR_FOLDER AND FRUSTA_MPFR)
    add_library(frusta_mpfr INTERFACE)
    target_include_directories(frusta_mpfr SYSTEM INTERFACE "${FRUSTA_MPFR_FOLDER}")
    target_link_libraries(frusta_mpfr INTERFACE "${FRUSTA_MPFR}")
    target_link_libraries(frusta_unit_support INTERFACE frusta_mpfr)
else()
    list(FILTER sources EXCLUDE REGEX "/projection_accuracy.cpp$")
    frusta_leave_out("the accuracy tests" MPFR)
endif()

# All the files make one program, in two halves that compile side by side. The frustum*.cpp and
# across_headers*.cpp files take about as long as the rest.
set(frustum_sources ${sources})
set(other_sources ${sources})
list(FILTER frustum_sources INCLUDE REGEX "/(frustum|across_headers)[^/]*$")
list(FILTER other_sources EXCLUDE REGEX "/(frustum|across_headers)[^/]*$")
frusta_join(frustum_joined ${frustum_sources})
frusta_join(others_joined ${other_sources})
add_executable(test_unit "${frustum_joined}" "${others_joined}")
target_link_libraries(test_unit PRIVATE frusta_unit_support)

# This builds what `ctest -L unit` runs.
add_custom_target(frusta_unit_tests)
add_dependencies(frusta_unit_tests test_unit)

foreach(source IN LISTS sources)
    get_filename_component(name "${source}" NAME_WE)
    add_test(NAME ${name} COMMAND test_unit --filenames-as-tags "[#${name}]")
    set_tests_properties(${name} PROPERTIES LABELS unit FAIL_REGULAR_EXPRESSION "No test")

    # While you work on one file, this target is quicker to rebuild.
    add_executable(test_${name} EXCLUDE_FROM_ALL "${source}")
    target_link_libraries(test_${name} PRIVATE frusta_unit_support)
endforeach()
