add_executable(criba-rebar job.cc main.cc models.cc)
target_link_libraries(criba-rebar PRIVATE criba_static)
