# The readers are built again with sanitizers; the engines are not needed.
set(reader_sources ${library_sources})
list(FILTER reader_sources INCLUDE REGEX "/src/(support|circuit|evidence|word|formats)/")
list(FILTER reader_sources EXCLUDE REGEX "/src/formats/(sby|verilog)/")

set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
add_library(kavy_readers STATIC ${reader_sources} no_concurrent_assertions.cpp)
target_compile_options(kavy_readers PUBLIC -O1 -gline-tables-only -fsanitize=fuzzer-no-link
                                           ${sanitizers})
target_compile_definitions(kavy_readers PUBLIC _GLIBCXX_ASSERTIONS)
target_include_directories(kavy_readers PUBLIC ${PROJECT_SOURCE_DIR}/include
                                               ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(kavy_readers PUBLIC ${kavy_dependencies})
target_link_options(kavy_readers PUBLIC -fsanitize=fuzzer ${sanitizers})
kavy_precompile(kavy_readers)

foreach(reader aiger btor2 witness)
  add_executable(fuzz_${reader} fuzz_${reader}.cpp entry_point.cpp)
  target_link_libraries(fuzz_${reader} PRIVATE kavy_readers)
endforeach()
