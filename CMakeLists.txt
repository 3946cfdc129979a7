cmake_minimum_required(VERSION 3.25)
project(tk VERSION 1.0.0 DESCRIPTION "Tickets as Markdown files in a git repository" LANGUAGES CXX)

option(TK_STATIC "Link tk statically, which halves its start-up time (Linux only)" ON)
option(TK_TESTS "Build the tests" OFF)
option(TK_BENCHMARKS "Build the benchmarks" OFF)
option(TK_FUZZ "Link the fuzz targets with libFuzzer (needs clang)" OFF)
set(TK_SANITIZE "" CACHE STRING "The value of -fsanitize=, if any")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
if(TK_SANITIZE OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(TK_STATIC OFF)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -ffunction-sections -fdata-sections)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict) # GCC 12 raises it falsely inside std::string.
endif()
if(TK_SANITIZE)
  add_compile_options(-fsanitize=${TK_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${TK_SANITIZE})
endif()

include(cmake/dependencies.cmake)

# One library a layer. Each may include only those named after it; tests/layers.cmake holds them to that.
function(add_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${name}/*.cpp)
  add_library(tk_${name} STATIC ${sources})
  target_include_directories(tk_${name} PUBLIC include)
  target_link_libraries(tk_${name} PUBLIC ${ARGN})
endfunction()

add_layer(os Threads::Threads tk_fmt)
add_layer(ticket tk_os tk_yaml tk_utf8proc)
add_layer(cache tk_ticket tk_xxhash)
add_layer(store tk_cache tk_rapidjson)
add_layer(git tk_store)
add_layer(workflow tk_git)
add_layer(exchange tk_workflow)
add_layer(cli tk_exchange CLI11::CLI11)
target_compile_definitions(tk_cli PRIVATE TK_VERSION="${PROJECT_VERSION}")
set_source_files_properties(src/os/format.cpp src/cli/parse_arguments.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# glibc has already asked the processor what it can do. Asking again costs more, in a virtual
# machine, than AVX2 saves.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(CPU_FEATURE_ACTIVE sys/platform/x86.h TK_AVX2_CHECKSUM)
if(TK_AVX2_CHECKSUM)
  target_compile_definitions(tk_cache PRIVATE TK_AVX2_CHECKSUM)
  set_source_files_properties(src/cache/checksum_avx2.cpp PROPERTIES COMPILE_OPTIONS -mavx2 SKIP_UNITY_BUILD_INCLUSION ON)
endif()

# Code that no profile shows is built for size: a run faults in the pages around what it calls.
file(GLOB rarely_hot src/cli/*.cpp src/cli/commands/*.cpp src/exchange/*.cpp src/git/*.cpp src/workflow/*.cpp)
list(FILTER rarely_hot EXCLUDE REGEX "/src/(cli/(fields|json|list_flags|output|rows)|workflow/(graph|listing|readiness|trees))\\.cpp$")
if(CMAKE_BUILD_TYPE STREQUAL "Release")
  set_source_files_properties(${rarely_hot} PROPERTIES COMPILE_OPTIONS -Os)
endif()

add_executable(tk src/main.cpp)
target_link_libraries(tk PRIVATE tk_cli)
if(TK_STATIC)
  target_link_options(tk PRIVATE -static -Wl,--gc-sections)
endif()

if(NOT TK_SANITIZE)
  include(cmake/package.cmake)
endif()

if(TK_TESTS OR TK_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TK_BENCHMARKS)
  add_subdirectory(bench)
endif()
