# What `cmake --install` and `cpack` ship: the component "program", and "library" for developers.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/kavy)
write_basic_package_version_file(kavyConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS kavy EXPORT kavyTargets COMPONENT library
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/kavy TYPE INCLUDE COMPONENT library)
install(EXPORT kavyTargets NAMESPACE kavy:: DESTINATION ${package_folder} COMPONENT library)
set(links_to_slang_package OFF)
if(TARGET slang::slang)
  set(links_to_slang_package ON)
else()
  set(slang_package "")
endif()
configure_file(cmake/kavyConfig.cmake.in kavyConfig.cmake @ONLY)
install(FILES cmake/Dependencies.cmake ${PROJECT_BINARY_DIR}/kavyConfig.cmake
              ${PROJECT_BINARY_DIR}/kavyConfigVersion.cmake
        DESTINATION ${package_folder} COMPONENT library)
if(TARGET kavy_cli)
  install(TARGETS kavy_cli COMPONENT program)
endif()
if(private_libraries)
  include(cmake/PrivateLibraries.cmake)
endif()

if(NOT TARGET kavy_cli)
  return()
endif()

install(DIRECTORY docs examples TYPE DOC COMPONENT program PATTERN build EXCLUDE)
install(FILES README.md TYPE DOC COMPONENT program OPTIONAL)
install(FILES LICENSE TYPE DOC RENAME copyright COMPONENT program)

# install_generated(WHAT DESTINATION NAME) installs what `kavy generate WHAT` prints.
function(install_generated what destination name)
  set(file ${PROJECT_BINARY_DIR}/generated/${what})
  install(CODE "execute_process(COMMAND [[$<TARGET_FILE:kavy_cli>]] generate ${what}
                                OUTPUT_FILE [[${file}]] COMMAND_ERROR_IS_FATAL ANY)"
          COMPONENT program)
  install(FILES ${file} DESTINATION ${destination} RENAME ${name} COMPONENT program)
endfunction()
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/generated)
install_generated(man ${CMAKE_INSTALL_MANDIR}/man1 kavy.1)
install_generated(bash ${CMAKE_INSTALL_DATADIR}/bash-completion/completions kavy)
install_generated(zsh ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions _kavy)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The kavy project")
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME kavy)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION electronics)
if(KAVY_HAS_SLANG)
  set(CPACK_DEBIAN_PROGRAM_PACKAGE_RECOMMENDS "python3, yosys")
else()
  set(CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS yosys)
  set(CPACK_DEBIAN_PROGRAM_PACKAGE_RECOMMENDS python3)
endif()
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS "gtkwave, slurm-client")
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION
    "Proves or refutes the properties of AIGER, BTOR2 and Verilog designs.")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libkavy-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS
    "libcadical-dev, libfmt-dev, libgmp-dev, liblzma-dev, zlib1g-dev")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_RECOMMENDS yosys)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The static C++ library, its headers and its CMake package.")
include(CPack)
