if(NOT TARGET criba-cli)
  return()
endif()

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
foreach(script ${scripts})
  string(REPLACE _test.py "" name command_${script})
  criba_script_test(${name} ${script})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT CRIBA=$<TARGET_FILE:criba-cli>)
endforeach()

# Sanitizers allow neither a preloaded library nor a limit on address space.
add_library(many_cores MODULE many_cores.cc)
target_link_libraries(many_cores PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(many_cores PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  set_property(TEST command_threads APPEND PROPERTY
               ENVIRONMENT MANY_CORES=$<TARGET_FILE:many_cores>)
endif()
