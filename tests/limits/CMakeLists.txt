# These limit the address space, of which sanitizers and emulators need a great deal.
if(NOT CMAKE_CROSSCOMPILING AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  criba_test(limits)
  if(TARGET criba-cli)
    criba_script_test(limits_command command_test.py $<TARGET_FILE:criba-cli>)
    add_test(NAME limits_many_cores COMMAND limits_test --gtest_filter=*InParallel)
    set_tests_properties(limits_many_cores PROPERTIES
      ENVIRONMENT LD_PRELOAD=$<TARGET_FILE:many_cores>)
  endif()
endif()
