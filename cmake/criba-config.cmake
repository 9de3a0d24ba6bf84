# find_package(criba) gives criba::criba, the shared library, which needs no other package.
# Where TBB and pugixml are found, it also gives criba::static; `COMPONENTS static` insists on that.
include("${CMAKE_CURRENT_LIST_DIR}/criba-shared.cmake")

find_package(TBB QUIET)
find_package(pugixml QUIET)
if(TBB_FOUND AND pugixml_FOUND)
  include("${CMAKE_CURRENT_LIST_DIR}/criba-static.cmake")
  set(criba_static_FOUND TRUE)
endif()

foreach(criba_component IN LISTS criba_FIND_COMPONENTS)
  if(criba_FIND_REQUIRED_${criba_component} AND NOT criba_${criba_component}_FOUND)
    set(criba_FOUND FALSE)
    set(criba_NOT_FOUND_MESSAGE
        "No component '${criba_component}'. There is one, 'static', and it needs TBB and pugixml.")
  endif()
endforeach()
unset(criba_component)
