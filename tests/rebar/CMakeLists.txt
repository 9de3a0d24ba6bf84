if(TARGET criba-rebar)
  criba_script_test(rebar runner_test.py $<TARGET_FILE:criba-rebar>)
endif()
