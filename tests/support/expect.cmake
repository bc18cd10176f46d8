# Runs COMMAND, and checks its exit status and output against the regexes STATUS and OUTPUT.
execute_process(COMMAND ${COMMAND} RESULT_VARIABLE status OUTPUT_VARIABLE text ERROR_VARIABLE text)
message("${text}")
if(NOT status MATCHES "^(${STATUS})$" OR NOT text MATCHES "${OUTPUT}")
    message(FATAL_ERROR "Expected status ${STATUS} and \"${OUTPUT}\"; got ${status} and the above")
endif()
