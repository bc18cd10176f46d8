# Runs an example and some driver tests on portability_driver.cpp, which stands in for MoltenVK.

find_library(FRUSTA_LAVAPIPE vulkan_lvp)
if(NOT FRUSTA_LAVAPIPE OR NOT UNIX)
    frusta_leave_out("the portability tests" "lavapipe and dlopen")
    return()
endif()

add_library(frusta_portability_driver MODULE portability_driver.cpp)
target_include_directories(frusta_portability_driver SYSTEM PRIVATE ${Vulkan_INCLUDE_DIR})
target_link_libraries(frusta_portability_driver PRIVATE ${CMAKE_DL_LIBS})
target_compile_definitions(frusta_portability_driver PRIVATE "LAVAPIPE=\"${FRUSTA_LAVAPIPE}\"")

set(manifest "${CMAKE_CURRENT_BINARY_DIR}/portability$<CONFIG>.json")
file(GENERATE OUTPUT "${manifest}" CONTENT [[{"file_format_version": "1.0.1", "ICD": {
    "library_path": "$<TARGET_FILE:frusta_portability_driver>",
    "api_version": "1.1.0", "is_portability_driver": true}}]])
# Newer loaders read the first of these variables, and older ones only the second.
set(on_driver "${CMAKE_COMMAND}" -E env "VK_DRIVER_FILES=${manifest}" "VK_ICD_FILENAMES=${manifest}")
set(without_feature ${on_driver} FRUSTA_WITHOUT_COMPARISON_SAMPLERS=1)

# An example turns the validation layers on only if they are installed. test_vulkan fails without
# them, so these tests cannot all pass unvalidated.
set(shadows $<TARGET_FILE:frusta_example_shadows> --width 8 -o portability.png)
frusta_expect(example_portability 0 "subset is enabled.*Drew on llvmpipe" ${on_driver} ${shadows})
frusta_expect(example_portability_without_feature 1 "lacks mutableComparisonSamplers"
    ${without_feature} ${shadows})
frusta_expect(portability_reports_not_run 0
    "subset is enabled.*NOT RUN the use of comparison samplers.*All tests passed"
    ${without_feature} $<TARGET_FILE:test_vulkan>
    "[comparison_samplers],[depth_clamp],the README's first call*")
set_tests_properties(example_portability example_portability_without_feature
    portability_reports_not_run PROPERTIES FAIL_REGULAR_EXPRESSION "Vulkan validation:")
