# Where the library is built for libFuzzer, these are fuzzers. Elsewhere they only replay the files
# that they are given. Either way, the seeds are a test.
find_package(TBB REQUIRED)

add_library(fuzz_support STATIC search_case.cc examples.cc
  ../engine/support/generator.cc ../engine/support/oracle.cc)
target_include_directories(fuzz_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(fuzz_support PUBLIC criba_static TBB::tbb)
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  target_link_options(fuzz_support PUBLIC -fsanitize=fuzzer)
  # Only the library's coverage counts.
  target_compile_options(fuzz_support PUBLIC -fno-sanitize=fuzzer-no-link)
else()
  target_sources(fuzz_support PRIVATE replay.cc)
  target_compile_options(fuzz_support PUBLIC -O0)
endif()

foreach(name patterns automata search)
  add_executable(${name}_fuzzer ${name}_fuzzer.cc)
  target_link_libraries(${name}_fuzzer PRIVATE fuzz_support)
  set_target_properties(${name}_fuzzer PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  file(GLOB seeds CONFIGURE_DEPENDS seeds/${name}/*)
  add_test(NAME fuzz_${name} COMMAND ${name}_fuzzer ${seeds})
endforeach()
