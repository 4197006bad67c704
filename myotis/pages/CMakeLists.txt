myotis_room(pages)

set(console ${PROJECT_SOURCE_DIR}/console)
set(manifests ${console}/package.json ${console}/package-lock.json)
add_custom_command(OUTPUT installed.stamp DEPENDS ${manifests} COMMENT "Fetching the console's npm packages"
                   COMMAND ${CMAKE_COMMAND} -E copy ${manifests} .
                   COMMAND npm ci --omit=dev --ignore-scripts --prefer-offline --no-audit --no-fund --loglevel=error
                   COMMAND ${CMAKE_COMMAND} -E touch installed.stamp)

file(GLOB_RECURSE console_sources CONFIGURE_DEPENDS ${console}/src/*)
set(pages ${CMAKE_CURRENT_BINARY_DIR}/live.html ${CMAKE_CURRENT_BINARY_DIR}/report.html)
add_custom_command(OUTPUT ${pages} DEPENDS installed.stamp bundle.cmake ${console_sources} COMMENT "Bundling the console"
                   COMMAND ${CMAKE_COMMAND} -DSOURCES=${console}/src -P ${CMAKE_CURRENT_SOURCE_DIR}/bundle.cmake)

# ccache does not see the files that the assembler includes.
set_target_properties(myotis_pages PROPERTIES CXX_COMPILER_LAUNCHER "" UNITY_BUILD OFF DISABLE_PRECOMPILE_HEADERS ON)
set_source_files_properties(pages.cpp PROPERTIES OBJECT_DEPENDS "${pages}"
                            COMPILE_DEFINITIONS "MYOTIS_PAGES_FOLDER=\"${CMAKE_CURRENT_BINARY_DIR}\"")
