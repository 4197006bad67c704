# usage: cmake -DSOURCES=console/src -P bundle.cmake, in a folder that has the console's node_modules
#
# Writes NAME.html there for each SOURCES/NAME/page.html, with its script, its style and the licences inside it.
cmake_minimum_required(VERSION 3.25)
set(modules ${CMAKE_CURRENT_BINARY_DIR}/node_modules)
set(ENV{NODE_PATH} ${modules})
execute_process(COMMAND ${modules}/.bin/esbuild live=${SOURCES}/live/main.ts report=${SOURCES}/report/main.ts
                        --bundle --minify --target=es2022 --loader:.woff2=dataurl --outdir=bundles --log-level=warning
                COMMAND_ERROR_IS_FATAL ANY)

file(READ ${modules}/three/LICENSE three_licence)
file(READ ${modules}/@fontsource-variable/inter/LICENSE font_licence)
set(LICENCES "three.js\n\n${three_licence}\nThe Inter typeface\n\n${font_licence}")

foreach(name live report)
  file(READ bundles/${name}.js SCRIPT)
  file(READ bundles/${name}.css STYLE)
  file(READ ${SOURCES}/${name}/page.html template)
  string(CONFIGURE "${template}" page @ONLY)
  file(WRITE ${name}.html "${page}")
endforeach()
