# Tests the explain program as a user runs it, its parser, and the manual's table of mistakes.

frusta_add_test(pasted frusta_pasted)
set(explain $<TARGET_FILE:frusta_example_explain>)
frusta_expect(example_explain 0 "^The image is upside down.*really lies at 0.1998 .*nearPlane = 0.1f.*column by column"
    ${explain} vulkan "mat4x4((1.220325, 0.000000, 0.000000, 0.000000), (0.000000, 1.830488, 0.000000, \
0.000000), (0.000000, 0.000000, -1.002002, -1.000000), (0.000000, 0.000000, -0.200200, 0.000000))")
frusta_expect(example_explain_rows 0 "^No problems found.\nA perspective[^\n]* 90 degrees[^\n]*\nThe near plane lies at 2 and the far plane at infinity.\n\nRead 16 numbers row by row"
    ${explain} "vulkan.reversedZ()" --rows 1 0 0 0  0 -1 0 0  0 0 0 2  0 0 -1 0)
frusta_expect(example_explain_overlay 0 "^No problems found, if.*pixel overlay.*right = 1920,\n *.bottom = 1080,\n *.top = 0,"
    ${explain} openGL "0.001042 0 0 0  0 -0.001852 0 0  0 0 -1.000000 0  -1.000000 1.000000 0 1")
# The depth row's first entry is under 0.000005, and is near / (far - near): 0.09142 / 0.000005 = 18284.
frusta_expect(example_explain_distant 0 "lies at 0.09142 and the far plane at least 18000 away"
    ${explain} vulkan.reversedZ --rows "0.97428 0 0 0  0 -1.73205 0 0  0 0 0.00000 0.09142  0 0 -1 0")
# glm::perspective(60 degrees, 1.5, 0.5, 20) times glm::lookAt from (3, 0, 4) to the origin, to four decimals.
frusta_expect(example_explain_combined 0
    "^No problems found.*at .3, 0, 4., and it looks along .-0.6, 0, -0.8.*\nA perspective[^\n]* 60 degrees.* 1.5.*at 0.5 and the far plane at 20\\."
    ${explain} openGL "0.9238 0 -0.6308 -0.6000  0 1.7321 0 0  -0.6928 0 -0.8410 -0.8000  0 0 4.2308 5.0000")
# 60 degrees, an aspect ratio of 1.5 and planes at 0.3 and 1000: as Unity prints it, and as a loop over glm's columns does.
set(unity_rows "1.15470 0.00000 0.00000 0.00000" "0.00000 1.73205 0.00000 0.00000"
    "0.00000 0.00000 -1.00060 -0.60018" "0.00000 0.00000 -1.00000 0.00000")
frusta_expect(example_explain_grid_of_rows 0
    "^No problems found.\n.* 60 degrees.*lies at 0.3 .*row by row.* As columns, the matrix would be transposed"
    ${explain} openGL ${unity_rows})
frusta_expect(example_explain_columns 0 "^The matrix is transposed.*column by column" ${explain} openGL --columns ${unity_rows})
frusta_expect(example_explain_grid_of_columns 0
    "^No problems found.\n.* 60 degrees.*lies at 0.3 .*column by column.* As rows, the matrix would be transposed"
    ${explain} openGL "1.1547 0 0 0" "0 1.73205 0 0" "0 0 -1.0006 -1" "0 0 -0.60018 0")
# As MATLAB, Octave and Julia write a matrix. Semicolons, which CMake takes for a list's, need a file.
if(UNIX)
    file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/matlab.txt"
        "M = [1.1547 0 0 0; 0 1.7321 0 0; 0 0 -1.0101 -1.0051; 0 0 -1 0]")
    frusta_expect(example_explain_semicolons 0 "^No problems found.\n.* 60 degrees.*lies at 0.5 .*row by row"
        sh -c [["$0" openGL <matlab.txt]] ${explain})
endif()
frusta_expect(example_explain_both_orders 1 "not both" ${explain} openGL --rows --columns ${unity_rows})
# near / (far - near) is 0.00001 give or take 0.000005, so the far plane is beyond 0.1 / 0.000015 = 6667.
frusta_expect(example_explain_own_digits 0 "lies at 0.1 and the far plane at least 6600 away"
    ${explain} direct3D.reversedZ.leftHanded --rows "0.974279 0 4.31592E-06 0  0 1.73205 0 0  0 0 -0.00001 0.100001  0 0 1 0")
if(UNIX)
    frusta_expect(example_explain_endless 1 "far more text"
        sh -c [[yes 1 2>/dev/null | "$0" vulkan]] ${explain})
endif()
frusta_expect(example_explain_count 1 "has 16 numbers, but this has 3: 1 2 3" ${explain} metal 1,2,3)
frusta_expect(example_explain_intrinsics 1 "has 9:.*perspectiveFromIntrinsics" ${explain} vulkan "500 0 320  0 500 240  0 0 1")
frusta_expect(example_explain_3x3 1 "has 9: [-0-9. ]*\n$" ${explain} openGL "2.78 0 0  0 4.17 0  0 0 -1.00002")
frusta_expect(example_explain_3x4 1 "has 12:.*3 x 4.*recipes.md" ${explain} vulkan "500 0 320 0  0 500 240 0  0 0 1 0")
# The inverse of OpenGL's projection for 60 degrees, 1.5 and planes at 0.1 and 100, as on paper.
frusta_expect(example_explain_inverse 0 "^Is this an inverse.*row by row"
    ${explain} openGL "0.866 0 0 0" "0 0.57735 0 0" "0 0 0 -1" "0 0 -4.995 5.005")
# glm::lookAt from (3, 2, 5) to the origin, a column to a line.
frusta_expect(example_explain_view 0 "^Is this a view matrix.*column by column"
    ${explain} openGL "0.857 -0.167 0.487 0" "0 0.946 0.324 0" "-0.514 -0.278 0.811 0" "0 0 -6.164 1")
# A view matrix as .NET holds it, for row vectors.
frusta_expect(example_explain_transposed_view 0 "^Is this a view matrix[^\n]*Its transpose.*row by row"
    ${explain} direct3D --rows "1 0 0 0  0 0.6 -0.8 0  0 0.8 0.6 0  0 -80 -60 1")
# glm::ortho(0, 800, 0, 600) times a sprite of 300 by 400 at (200, 150), rotated by atan(3 / 4). A column to a line.
frusta_expect(example_explain_sprite 0 "^No problems found.*column by column.* As rows, the matrix would be transposed"
    ${explain} openGL "0.6 0.6 0 0" "-0.6 1.06667 0 0" "0 0 -1 0" "-0.5 -0.5 0 1")
# 60 degrees, 16:9 and planes at 0.1 and 100, times a quad that is 3 away, scaled by 0.5 and spun by 30 degrees.
frusta_expect(example_explain_spinning_quad 0 "^No problems found.\n.*at .0, 0, -6.,.* 60 degrees.*column by column"
    ${explain} direct3D.leftHanded "0.421875 0.4330127 0 0" "-0.2435696 0.75 0 0" "0 0 0.5005005 0.5" "0 0 2.902903 3")
# glm::ortho(0, 800, 600, 0) times a sprite of 100 by 20 at (350, 580). A column to a line.
frusta_expect(example_explain_y_down_sprite 0 "^No problems found, if.*may be meant.*column by column"
    ${explain} openGL "0.25 0 0 0" "0 -0.0666667 0 0" "0 0 -1 0" "-0.125 -0.933333 0 1")
frusta_expect(example_explain_convention 1 "unknown convention .vulcan." ${explain} vulcan 1)

# The manual's table must have the rows that unit/explain_mistakes.cpp measures.
set(manual "${PROJECT_SOURCE_DIR}/docs/internals.md")
set(measured "${PROJECT_SOURCE_DIR}/tests/unit/explain_mistakes.cpp")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${manual}" "${measured}")
set(row "^ *{\"(.*)\", [A-Za-z0-9]+, ([0-9]+), ([0-9]+)},$")
file(STRINGS "${measured}" measured_rows REGEX "${row}")
list(TRANSFORM measured_rows REPLACE "${row}" "| \\1 | \\2% | \\3% |")
file(STRINGS "${manual}" manual_rows ENCODING UTF-8 REGEX "% \\|")
list(TRANSFORM manual_rows REPLACE "% \\|[^%]*$" "% |")
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/mistakes_measured.txt" "${measured_rows}")
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/mistakes_in_manual.txt" "${manual_rows}")
add_test(NAME manual_table_of_mistakes
    COMMAND "${CMAKE_COMMAND}" -E compare_files mistakes_measured.txt mistakes_in_manual.txt)
