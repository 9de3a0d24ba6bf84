cmake_minimum_required(VERSION 3.22)
project(criba VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A SIMD regular-expression and automata engine")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  find_package(GTest QUIET)
endif()

set(tests_by_default OFF)
if(PROJECT_IS_TOP_LEVEL AND GTest_FOUND)
  set(tests_by_default ON)
endif()
option(CRIBA_BUILD_TOOLS "Build criba, criba-fa and criba-rebar" ${PROJECT_IS_TOP_LEVEL})
option(CRIBA_BUILD_TESTS "Build the tests" ${tests_by_default})
option(CRIBA_BUILD_BENCH "Offer the target criba-bench" OFF)
option(CRIBA_INSTALL "Offer the install and package targets" ${PROJECT_IS_TOP_LEVEL})
option(CRIBA_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers $<$<BOOL:${CRIBA_WERROR}>:-Werror>)

include(GNUInstallDirs)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

add_subdirectory(engine)
# The kernels are inlined and unrolled for each SIMD target, which takes Clang many minutes once they
# are instrumented. These options keep the checks of memory and of arithmetic.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  set_property(SOURCE kernels/targets.cc TARGET_DIRECTORY criba_objects APPEND PROPERTY COMPILE_OPTIONS
    -mllvm -pragma-unroll-threshold=1
    -fno-sanitize=null,alignment,pointer-overflow,object-size,fuzzer-no-link
    -fno-sanitize-address-use-after-scope -fsanitize-address-outline-instrumentation
    -Wno-pass-failed -Wno-unused-command-line-argument)
endif()
if(CRIBA_BUILD_TOOLS)
  add_subdirectory(tools)
endif()
if(CRIBA_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(CRIBA_BUILD_BENCH)
  add_subdirectory(bench EXCLUDE_FROM_ALL)
endif()
if(CRIBA_INSTALL)
  include(cmake/install.cmake)
endif()
