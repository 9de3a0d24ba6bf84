find_package(GTest REQUIRED)

# criba_test(FOLDER): the program FOLDER_test, from the sources in that folder and below.
function(criba_test folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/*.cc)
  add_executable(${folder}_test ${sources})
  target_include_directories(${folder}_test PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${folder}_test PRIVATE criba_static GTest::gtest_main)
  # The tests' own code need not be fast, and builds in half the time this way.
  target_compile_options(${folder}_test PRIVATE -O0)
  set_target_properties(${folder}_test PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  add_test(NAME ${folder} COMMAND ${folder}_test)
endfunction()

# criba_script_test(NAME SCRIPT ARGS...): a Python script in the suite's folder. The interpreter goes
# by its path, since a cross build would run a target under the emulator.
function(criba_script_test name script)
  add_test(NAME ${name}
           COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
