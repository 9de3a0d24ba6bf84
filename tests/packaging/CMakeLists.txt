# These build and run programs of their own, which a sanitized or cross-compiled library cannot serve.
if(CRIBA_INSTALL AND NOT CMAKE_CROSSCOMPILING AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  criba_script_test(packaging packaging_test.py ${PROJECT_BINARY_DIR} ${CMAKE_INSTALL_LIBDIR})
endif()
