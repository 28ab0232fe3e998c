# The target kavy_hwmcc: one static program for the Hardware Model Checking Competition. It is
# linked from the objects of kavy, as archives, so that only what it uses comes along.
set(static_libraries)
foreach(name cadical gmpxx gmp lzma xxhash z)
  find_library(KAVY_STATIC_${name} lib${name}.a)
  if(NOT KAVY_STATIC_${name})
    message(STATUS "No target kavy_hwmcc: lib${name}.a is missing")
    return()
  endif()
  list(APPEND static_libraries ${KAVY_STATIC_${name}})
endforeach()

add_library(kavy_commands STATIC EXCLUDE_FROM_ALL
            "$<FILTER:$<TARGET_OBJECTS:kavy_cli>,EXCLUDE,/main\\.cpp\\.o$>")
set_target_properties(kavy_commands PROPERTIES LINKER_LANGUAGE CXX)
add_dependencies(kavy_commands kavy_cli)

add_executable(kavy_hwmcc EXCLUDE_FROM_ALL src/cli/competition/main.cpp
               src/cli/competition/static_fmt.cpp)
set_source_files_properties(src/cli/competition/static_fmt.cpp PROPERTIES COMPILE_OPTIONS
                            "-DFMT_HEADER_ONLY;-O1;-fno-inline;-fkeep-inline-functions")
set_target_properties(kavy_hwmcc PROPERTIES OUTPUT_NAME kavy-hwmcc)
target_include_directories(kavy_hwmcc PRIVATE include src
                           $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
# By its file, since the target would bring its shared libraries.
target_link_libraries(kavy_hwmcc PRIVATE kavy_commands $<TARGET_FILE:kavy> ${static_libraries}
                                         Threads::Threads)
target_link_options(kavy_hwmcc PRIVATE -static -s)
