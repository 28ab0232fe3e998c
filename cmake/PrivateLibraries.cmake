# Installs conda-forge's libraries, which Slang.cmake has chosen. The program and the library each
# get a copy, so that either package is complete without the other.

# install_private_libraries(COMPONENT DESTINATION)
function(install_private_libraries component destination)
  install(FILES ${private_libraries} DESTINATION ${destination} COMPONENT ${component})
  # CMake strips only what it has built. Nine tenths of libstdc++ are debugging information.
  install(CODE "if(CMAKE_INSTALL_DO_STRIP)
                  cmake_path(APPEND CMAKE_INSTALL_PREFIX [[${destination}]] OUTPUT_VARIABLE kavy_folder)
                  execute_process(COMMAND [[${CMAKE_STRIP}]] --strip-debug
                                          \"\$ENV{DESTDIR}\${kavy_folder}/libstdc++.so.6\")
                endif()" COMPONENT ${component})
  # Their licences stay in the client's cache, which the environment points to.
  foreach(package slang-verilog fmt libstdcxx libboost-headers)
    file(GLOB records ${slang_prefix}/conda-meta/${package}-[0-9]*.json)
    foreach(record IN LISTS records)
      file(STRINGS ${record} line REGEX "\"extracted_package_dir\"")
      string(REGEX REPLACE ".*: \"(.*)\".*" "\\1/info/licenses" licences "${line}")
      if(IS_DIRECTORY "${licences}")
        install(DIRECTORY ${licences}/ DESTINATION ${destination}/licenses/${package}
                COMPONENT ${component})
      endif()
    endforeach()
  endforeach()
  install(DIRECTORY ${slang_prefix}/share/licenses/libstdc++/ OPTIONAL
          DESTINATION ${destination}/licenses/libstdcxx COMPONENT ${component})
endfunction()

install_private_libraries(library ${private_destination})
if(TARGET kavy_cli)
  install_private_libraries(program ${CMAKE_INSTALL_LIBDIR}/kavy)
  file(RELATIVE_PATH from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/kavy)
  # CMake's own way would pad the path of build/kavy with empty entries, which mean the current
  # folder. So it has both paths, and loses the first when it is installed.
  set_target_properties(kavy_cli PROPERTIES BUILD_WITH_INSTALL_RPATH ON
                        INSTALL_RPATH "${private_folder};$ORIGIN/${from_program}")
  install(CODE "cmake_path(APPEND CMAKE_INSTALL_PREFIX [[${CMAKE_INSTALL_BINDIR}]] kavy
                           OUTPUT_VARIABLE kavy_file)
                file(RPATH_SET FILE \"\$ENV{DESTDIR}\${kavy_file}\"
                     NEW_RPATH [[$ORIGIN/${from_program}]])" COMPONENT program)
endif()
