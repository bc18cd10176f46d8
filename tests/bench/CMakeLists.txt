# The benchmarks. They are built with the tests so that they keep compiling, but only
# tests/bench/run runs them.
find_package(benchmark CONFIG QUIET)
find_path(FRUSTA_CGLM_FOLDER cglm/clipspace/persp_rh_zo.h)
if(NOT benchmark_FOUND OR NOT FRUSTA_CGLM_FOLDER OR NOT TARGET frusta_mpfr)
    frusta_leave_out("the benchmarks" "Google Benchmark, cglm and MPFR")
    return()
endif()

include_directories(..)
include_directories(SYSTEM "${FRUSTA_CGLM_FOLDER}")
# The level is -O2, whatever the build type, unless CXXFLAGS names another.
string(REGEX MATCH "-O[0-3]" named_level "${CMAKE_CXX_FLAGS}")
add_compile_options(-O2 ${named_level})

add_executable(bench_speed builders.cpp construction.cpp culling.cpp depth.cpp unprojection.cpp
    ratios.cpp)
target_link_libraries(bench_speed PRIVATE frusta::frusta benchmark::benchmark)

add_executable(bench_accuracy accuracy.cpp)
target_link_libraries(bench_accuracy PRIVATE frusta::frusta frusta_mpfr)
