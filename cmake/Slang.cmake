# Adds the slang reader to the library, if slang is there.
set(KAVY_SLANG_PREFIX "" CACHE PATH "A conda environment with slang-verilog and libboost-headers")
if(NOT EXISTS ${KAVY_SLANG_PREFIX}/lib/libsvlang.so)
  return()
endif()

# The environment's other headers would shadow Debian's.
set(slang_headers ${PROJECT_BINARY_DIR}/slang-headers)
file(MAKE_DIRECTORY ${slang_headers})
foreach(name slang boost expected.hpp)
  file(CREATE_LINK ${KAVY_SLANG_PREFIX}/include/${name} ${slang_headers}/${name} SYMBOLIC)
endforeach()

file(GLOB_RECURSE slang_sources CONFIGURE_DEPENDS src/formats/verilog/slang/*.cpp)
if(NOT slang_sources)
  return()
endif()
add_library(kavy_slang OBJECT ${slang_sources})
target_compile_definitions(kavy_slang PRIVATE SLANG_USE_THREADS)
target_include_directories(kavy_slang PRIVATE include src)
target_include_directories(kavy_slang SYSTEM PRIVATE ${slang_headers})
# Walking the tree takes little time to run, but long to optimise.
target_compile_options(kavy_slang PRIVATE $<$<CONFIG:Release>:-O1>)
target_precompile_headers(kavy_slang PRIVATE src/formats/verilog/slang/ast.hpp)

target_sources(kavy PRIVATE $<TARGET_OBJECTS:kavy_slang>)
target_compile_definitions(kavy PRIVATE KAVY_HAS_SLANG)
target_link_libraries(kavy PRIVATE ${KAVY_SLANG_PREFIX}/lib/libsvlang.so.11
                                   ${KAVY_SLANG_PREFIX}/lib/libstdc++.so.6)
