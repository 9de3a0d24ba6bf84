criba_test(automata)
target_compile_definitions(automata_test PRIVATE FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures/")
target_link_libraries(automata_test PRIVATE GTest::gmock)
