find_package(benchmark REQUIRED)
find_package(PkgConfig REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(criba-bench ${sources})
target_include_directories(criba-bench PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(criba-bench PRIVATE criba_static benchmark::benchmark)

# Each peer takes part where it is installed.
foreach(peer re2:RE2 libpcre2-8:PCRE2 libhs:HYPERSCAN)
  string(REPLACE ":" ";" peer ${peer})
  list(GET peer 0 package)
  list(GET peer 1 name)
  pkg_check_modules(${name} QUIET IMPORTED_TARGET ${package})
  if(${name}_FOUND)
    target_link_libraries(criba-bench PRIVATE PkgConfig::${name})
    target_compile_definitions(criba-bench PRIVATE CRIBA_HAVE_${name})
  endif()
endforeach()
