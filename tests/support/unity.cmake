# Joins test files into one translation unit, so that the templates that they share are compiled and
# optimized once:
#
#     cmake -DOUTPUT=<file> -DSOURCES=<list> -P unity.cmake
#
# The headers of all the files come first. Each file then follows in a namespace of its own, so two
# of them may have helpers of the same name. Messages and failures name the original file and line.
# So no header in a test file may depend on an #if or a #define before it. A section of the manual,
# whose name ends in .inc, stays where it is included.

set(header "\n#include (<[^\n]*|\"[^\n]*\\.hpp\")")
set(includes "")
set(bodies "")
foreach(source IN LISTS SOURCES)
    get_filename_component(source "${source}" ABSOLUTE)
    get_filename_component(name "${source}" NAME_WE)
    file(READ "${source}" text)
    string(PREPEND text "\n")
    string(REGEX MATCHALL "${header}" own_includes "${text}")
    list(APPEND includes ${own_includes})
    string(REGEX REPLACE "${header}" "\n" text "${text}")
    string(APPEND bodies "namespace in_${name} {\n#line 1 \"${source}\"${text}}\n")
endforeach()
list(REMOVE_DUPLICATES includes)
list(JOIN includes "" includes)
file(WRITE "${OUTPUT}" "${includes}\n${bodies}")
