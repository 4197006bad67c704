if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# Users may link the libraries into shared ones of their own.
add_compile_options(-fPIC -fno-semantic-interposition)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Werror -Wno-missing-field-initializers)
# No fused multiply-add behind our back: a run gives the same bytes whichever vector clone the processor picks.
add_compile_options(-fno-math-errno -fno-trapping-math -ffp-contract=off -fopenmp-simd)

set(MYOTIS_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize=")
if(MYOTIS_SANITIZE)
  # Instrumented code makes g++ see flow problems that are not there.
  add_compile_options(-fsanitize=${MYOTIS_SANITIZE} -fno-sanitize-recover=all -g1 -O1 -Wno-maybe-uninitialized)
  add_link_options(-fsanitize=${MYOTIS_SANITIZE})
endif()

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1
      CCACHE_DEPEND=1 CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${CCACHE})
endif()

find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()
