if(TARGET criba-fa)
  criba_script_test(criba-fa command_test.py $<TARGET_FILE:criba-fa>)
endif()
