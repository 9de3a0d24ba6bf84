file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*.md ${PROJECT_SOURCE_DIR}/docs/*.md)
set(script ${CMAKE_CURRENT_SOURCE_DIR}/examples.py)
add_custom_command(OUTPUT examples.cc examples.c
  COMMAND Python3::Interpreter ${script} extract ${CMAKE_CURRENT_BINARY_DIR} ${pages}
  DEPENDS ${script} ${pages} VERBATIM)

# With the shared library, so that all that the manual uses is known to be exported.
add_executable(docs_examples examples.cc examples.c)
target_link_libraries(docs_examples PRIVATE criba::criba)
target_compile_options(docs_examples PRIVATE -O0)
set_target_properties(docs_examples PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

if(NOT CMAKE_CROSSCOMPILING)
  criba_script_test(docs examples.py check $<TARGET_FILE:docs_examples> ${pages})
  set_tests_properties(docs PROPERTIES WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endif()
criba_script_test(chart ../../bench/chart.py --check)
