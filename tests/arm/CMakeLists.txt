# Under emulation, the other suites run on NEON. This one runs the tests that depend on the kernels
# on more processors, and checks that the library picks the right target on each.
add_executable(print_target print_target.cc)
target_link_libraries(print_target PRIVATE criba_static)
set_target_properties(print_target PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
if(NOT CMAKE_CROSSCOMPILING_EMULATOR MATCHES "qemu-aarch64")
  return()
endif()

add_test(NAME arm_NEON_target COMMAND print_target)
set_tests_properties(arm_NEON_target PROPERTIES PASS_REGULAR_EXPRESSION "^NEON\n$")

function(test_scalable target bits cpu)
  set(name arm_${target}_${bits})
  math(EXPR bytes "${bits} / 8")
  set(emulator qemu-aarch64 -L ${CMAKE_SYSROOT} -cpu ${cpu},sve-default-vector-length=${bytes})
  add_test(NAME ${name}_target COMMAND ${emulator} $<TARGET_FILE:print_target>)
  set_tests_properties(${name}_target PROPERTIES PASS_REGULAR_EXPRESSION "^${target} ${bits}\n$")
  add_test(NAME ${name} COMMAND ${emulator} $<TARGET_FILE:engine_test> --gtest_filter=*/${target})
  set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "Running 0 tests")
endfunction()

# The A64FX has no SVE2.
test_scalable(SVE 256 a64fx)
test_scalable(SVE 512 a64fx)
test_scalable(SVE2 128 max,pauth=off)
