find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(kavy_tests ${test_sources})
target_include_directories(kavy_tests PRIVATE ${PROJECT_SOURCE_DIR}/src unit)
# The library under test stays optimised; optimising the tests only lengthens the build.
target_compile_options(kavy_tests PRIVATE -O0)
target_link_libraries(kavy_tests PRIVATE kavy ${kavy_dependencies} GTest::gtest_main)
kavy_precompile(kavy_tests <gtest/gtest.h>)
gtest_discover_tests(kavy_tests DISCOVERY_MODE PRE_TEST)

# The portfolio's tests under ThreadSanitizer. Only what runs on its threads is built again; the
# readers come from the ordinary library.
set(threaded_sources ${library_sources})
list(FILTER threaded_sources EXCLUDE REGEX "/src/(formats/|report/|word/|api/sby|api/sources)")
foreach(source IN LISTS test_sources)
  file(STRINGS ${source} tests REGEX "^TEST")
  if(NOT tests OR tests MATCHES "\\(Portfolio")
    list(APPEND threaded_sources ${source})
  endif()
endforeach()

add_executable(kavy_thread_tests EXCLUDE_FROM_ALL ${threaded_sources})
set_target_properties(kavy_thread_tests PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_compile_definitions(kavy_thread_tests PRIVATE $<TARGET_PROPERTY:kavy,COMPILE_DEFINITIONS>)
target_include_directories(kavy_thread_tests PRIVATE ${PROJECT_SOURCE_DIR}/src unit)
target_compile_options(kavy_thread_tests PRIVATE -fsanitize=thread -Og -g1)
target_link_options(kavy_thread_tests PRIVATE -fsanitize=thread)
target_link_libraries(kavy_thread_tests PRIVATE kavy ${kavy_dependencies} GTest::gtest_main)
kavy_precompile(kavy_thread_tests <gtest/gtest.h>)
