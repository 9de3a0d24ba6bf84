# criba_defer_library(TARGET LIBRARY PREFIX): gives TARGET a stand-in for each function of the shared
# LIBRARY whose symbol starts with PREFIX. library.h says why. The linker drops those that
# are not called, and links the library as usual if anything else in it is used.
function(criba_defer_library target library prefix)
  execute_process(COMMAND ${CMAKE_OBJDUMP} --private-headers --dynamic-syms ${library}
                  OUTPUT_VARIABLE dump ERROR_QUIET)
  if(NOT dump MATCHES "SONAME +([^\n]+)")
    return()
  endif()
  set(soname ${CMAKE_MATCH_1})
  string(REGEX MATCHALL "DF \\.text[^\n]* ${prefix}[A-Za-z0-9_]*" functions "${dump}")
  list(TRANSFORM functions REPLACE ".* " "")
  list(REMOVE_DUPLICATES functions)
  list(TRANSFORM functions REPLACE ".+" "CRIBA_STAND_IN(\"${soname}\", \\0)\n")
  string(JOIN "" stand_ins ${functions})
  set(source ${CMAKE_CURRENT_BINARY_DIR}/stand_ins/${soname}.cc)
  file(CONFIGURE OUTPUT ${source} CONTENT "#include \"deferred/library.h\"\n${stand_ins}")
  set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS -ffunction-sections)
  target_sources(${target} PRIVATE ${source})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${library})
endfunction()
