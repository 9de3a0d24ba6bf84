# These limit the address space, of which sanitizers and emulators need a great deal.
if(NOT CMAKE_CROSSCOMPILING AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  criba_test(limits)
  if(TARGET criba-cli)
    criba_script_test(limits_command command_test.py $<TARGET_FILE:criba-cli>)
  endif()
endif()
