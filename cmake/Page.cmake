# The style and scripts of the HTML page become strings of the library.
set(page_folder ${PROJECT_SOURCE_DIR}/src/report/page)
set(page_scripts ${page_folder}/dom.js ${page_folder}/waveform.js ${page_folder}/source.js
                 ${page_folder}/page.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_folder}/page.css ${page_scripts})
file(READ ${page_folder}/page.css page_style)
set(page_script "")
foreach(script IN LISTS page_scripts)
  file(READ ${script} text)
  string(APPEND page_script "${text}")
endforeach()
configure_file(${page_folder}/assets.cpp.in page_assets.cpp @ONLY)
target_sources(kavy PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/page_assets.cpp)
