# Most of a file's time goes on the standard library's headers and templates, which its neighbours
# need too. So the files of a folder are compiled together, and their private names must differ.
function(meant_compile_by_folder target)
  if(NOT MEANT_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    # Highway reads a file again for each vector target; the others take long whatever is beside them.
    file(STRINGS "${source}" stands_alone REGEX "^#include [<\"](hwy/foreach_target|Eigen/|fst/|tbb/|boost/beast/websocket)")
    if(NOT stands_alone)
      get_filename_component(folder "${source}" DIRECTORY)
      get_filename_component(folder "${folder}" NAME)
      set_property(SOURCE "${source}" PROPERTY UNITY_GROUP "${folder}")
    endif()
  endforeach()
endfunction()
