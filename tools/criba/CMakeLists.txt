# The criba command. main.cc describes its folders.
find_package(TBB REQUIRED)
find_library(CRIBA_ISAL isal REQUIRED)
find_library(CRIBA_ZSTD zstd REQUIRED)
find_library(CRIBA_LZMA lzma REQUIRED)
find_library(CRIBA_BZ2 bz2 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS
     main.cc run/*.cc print/*.cc select/*.cc options/*.cc io/*.cc settings/*.cc text/*.cc)
add_executable(criba-cli ${sources})
set_target_properties(criba-cli PROPERTIES OUTPUT_NAME criba)
target_include_directories(criba-cli PRIVATE . ${PROJECT_SOURCE_DIR})
target_link_libraries(criba-cli PRIVATE criba_static TBB::tbb
  ${CRIBA_ISAL} ${CRIBA_ZSTD} ${CRIBA_LZMA} ${CRIBA_BZ2})

# Loading shared libraries is most of the time of a search of a small file. Sanitizers need to see
# them loaded the usual way.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|aarch64)$" AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  include(deferred/library.cmake)
  target_sources(criba-cli PRIVATE deferred/library.cc deferred/math.cc)
  get_target_property(tbb TBB::tbb LOCATION)
  criba_defer_library(criba-cli ${tbb} _ZN3tbb6detail2r1)
  criba_defer_library(criba-cli ${CRIBA_ISAL} isal_)
  criba_defer_library(criba-cli ${CRIBA_ZSTD} ZSTD_)
  criba_defer_library(criba-cli ${CRIBA_LZMA} lzma_)
  criba_defer_library(criba-cli ${CRIBA_BZ2} BZ2_)
  # The unwinder is not linked statically: exceptions may pass through TBB, and must meet only one.
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libgcc_s.so.1
                  OUTPUT_VARIABLE unwinder OUTPUT_STRIP_TRAILING_WHITESPACE)
  criba_defer_library(criba-cli ${unwinder} _Unwind_)
  target_link_libraries(criba-cli PRIVATE -lgcc ${CMAKE_DL_LIBS})
  # The reader of automata passes pugixml more than integers, so that one is linked statically.
  find_library(CRIBA_PUGIXML_ARCHIVE libpugixml.a)
  if(CRIBA_PUGIXML_ARCHIVE)
    target_link_libraries(criba-cli PRIVATE ${CRIBA_PUGIXML_ARCHIVE})
  endif()
  target_link_options(criba-cli PRIVATE -static-libstdc++
    LINKER:--as-needed,--gc-sections,--exclude-libs,ALL,-z,noseparate-code)
  include(CheckLinkerFlag)
  check_linker_flag(CXX LINKER:--fatal-warnings,-z,pack-relative-relocs CRIBA_PACKS_RELOCATIONS)
  if(CRIBA_PACKS_RELOCATIONS)
    target_link_options(criba-cli PRIVATE LINKER:-z,pack-relative-relocs)
  endif()
endif()

install(TARGETS criba-cli)
install(FILES criba.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash RENAME criba
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES completion.zsh RENAME _criba DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
# dpkg-shlibdeps cannot see the libraries that are loaded late.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libbz2-1.0, libgcc-s1, libisal2, liblzma5, libtbb12, libzstd1"
    CACHE INTERNAL "")
