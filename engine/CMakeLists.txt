find_package(TBB REQUIRED)
find_package(pugixml REQUIRED)
set(dependencies TBB::tbb pugixml::pugixml)
# Only Highway's headers are used: kernels/dispatch.cc says why.
find_path(CRIBA_HIGHWAY_INCLUDE hwy/highway.h REQUIRED)

set(CRIBA_UNICODE_DATA /usr/share/unicode CACHE PATH "The Unicode Character Database")
if(NOT EXISTS ${CRIBA_UNICODE_DATA}/CaseFolding.txt)
  message(FATAL_ERROR "No Unicode Character Database is in ${CRIBA_UNICODE_DATA}. "
                      "Install Debian's unicode-data, or set CRIBA_UNICODE_DATA.")
endif()
set(unicode_tables ${CMAKE_CURRENT_BINARY_DIR}/unicode_tables.cc)
set(unicode_script ${PROJECT_SOURCE_DIR}/cmake/unicode_tables.py)
add_custom_command(OUTPUT ${unicode_tables}
  COMMAND Python3::Interpreter ${unicode_script} ${CRIBA_UNICODE_DATA} ${unicode_tables}
  DEPENDS ${unicode_script} ${CRIBA_UNICODE_DATA}/CaseFolding.txt VERBATIM)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc ${PROJECT_SOURCE_DIR}/kernels/*.cc)
add_library(criba_objects OBJECT ${sources} ${unicode_tables})
set_target_properties(criba_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(criba_objects PRIVATE ${PROJECT_SOURCE_DIR} include)
target_include_directories(criba_objects SYSTEM PRIVATE ${CRIBA_HIGHWAY_INCLUDE})
target_compile_definitions(criba_objects PRIVATE CRIBA_VERSION="${PROJECT_VERSION}")
# A search passes small structs that it has just written field by field. Reading two fields as one
# vector would stall on those stores.
target_compile_options(criba_objects PRIVATE -fno-tree-slp-vectorize)
target_link_libraries(criba_objects PRIVATE ${dependencies})

add_library(criba SHARED $<TARGET_OBJECTS:criba_objects>)
add_library(criba_static STATIC $<TARGET_OBJECTS:criba_objects>)
add_library(criba::criba ALIAS criba)
add_library(criba::static ALIAS criba_static)
foreach(library criba criba_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME criba)
  target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  # A project in C alone cannot be asked for a C++ standard.
  target_compile_features(${library} INTERFACE $<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_20>)
  target_link_libraries(${library} PRIVATE ${dependencies})
endforeach()

set(version_script ${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_link_options(criba PRIVATE LINKER:--version-script=${version_script})
set_target_properties(criba PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LINK_DEPENDS ${version_script})

# A thread that has searched runs code of the library as it ends, so dlclose must leave that in place.
target_link_options(criba PRIVATE LINKER:-z,nodelete)
target_link_options(criba_static INTERFACE LINKER:-z,nodelete)

set_target_properties(criba_static PROPERTIES EXPORT_NAME static)
target_link_libraries(criba_static INTERFACE "$<$<LINK_LANGUAGE:C>:stdc++;m>")
