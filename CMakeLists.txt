cmake_minimum_required(VERSION 3.25)
project(tk VERSION 1.3.0 DESCRIPTION "Tickets as Markdown files in a git repository" LANGUAGES CXX)
set(TK_DATE 2026-12-24) # Of this version, for the man page and the package.

option(TK_STATIC "Link tk statically, which halves its start-up time (Linux only)" ON)
option(TK_PORTABLE "Use nothing that only Linux has, as on other systems" OFF)
option(TK_TESTS "Build the tests" OFF)
option(TK_BENCHMARKS "Build the benchmarks" OFF)
option(TK_FUZZ "Link the fuzz targets with libFuzzer (needs clang)" OFF)
option(CMAKE_UNITY_BUILD "Compile each library as one unit, which is much quicker from nothing" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(TK_SANITIZE "" CACHE STRING "The value of -fsanitize=, if any")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT TK_PORTABLE)
  set(TK_LINUX ON)
  add_compile_definitions(TK_LINUX)
endif()
if(TK_SANITIZE OR NOT TK_LINUX)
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
if(APPLE)
  add_compile_options(-Werror=unguarded-availability) # A call that the oldest system lacks.
  # Each inline function that stayed visible would be looked up again at every start.
  add_compile_options(-fvisibility=hidden)
endif()
if(TK_SANITIZE)
  add_compile_options(-fsanitize=${TK_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  if(TK_FUZZ)
    add_compile_options(-fno-sanitize=pointer-overflow) # RapidJSON adds to a null pointer to see if it has room.
  endif()
  add_compile_definitions(_GLIBCXX_ASSERTIONS TK_SANITIZED)
  add_link_options(-fsanitize=${TK_SANITIZE})
endif()

include(cmake/dependencies.cmake)

# A library of sources, by their paths in src. One that an earlier library has taken is left out. Each unit pays seconds
# for the standard headers and their templates, so there are few, of about one size. tests/layers.cmake keeps the layers
# apart.
function(add_unit library)
  list(TRANSFORM ARGN REPLACE ".+" "src/\\0*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  list(REMOVE_ITEM sources ${taken_sources} "")
  set(taken_sources ${taken_sources} ${sources} PARENT_SCOPE)
  add_library(${library} OBJECT ${sources})
  target_include_directories(${library} PUBLIC include)
endfunction()

# Keeps sources out of the joined units. A name that has gone stale is an error.
function(compile_alone)
  foreach(source ${ARGN})
    if(NOT EXISTS ${PROJECT_SOURCE_DIR}/${source})
      message(FATAL_ERROR "no such source: ${source}")
    endif()
  endforeach()
  set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# Time is spent in these three, by the lists above all.
add_unit(tk_text os/ ticket/)
add_unit(tk_storage cache/ config/ store/)
add_unit(tk_reading workflow/reading/ workflow/checking/check workflow/project app/cards app/lists
  render/rows render/json_writer render/output)
# The next two get less optimisation, and the last, which has most of the code, hardly any.
add_unit(tk_history git/ history/ cli/arguments cli/parse_arguments)
add_unit(tk_actions workflow/ team/ app/ render/ exchange/)
add_unit(tk_interface tui/ web/ cli/)
# Of the copies of an inline function the linker keeps the first, so the best optimised are linked first.
set(all_layers tk_text tk_storage tk_reading tk_history tk_actions tk_interface)
target_compile_options(tk_history PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_options(tk_actions PRIVATE $<$<CONFIG:Release>:-Og>)
target_compile_options(tk_interface PRIVATE $<$<CONFIG:Release>:-Og>)
# In a unit this large GCC stops inlining before it reaches the parser's smallest helpers.
target_compile_options(tk_text PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=300>)

target_link_libraries(tk_text PUBLIC Threads::Threads tk_fmt tk_yaml tk_utf8proc tk_markdown_extensions tk_markdown tk_event)
target_link_libraries(tk_storage PUBLIC tk_text tk_xxhash tk_rapidjson)
foreach(library tk_reading tk_history tk_actions tk_interface)
  target_link_libraries(${library} PUBLIC tk_storage)
endforeach()
target_link_libraries(tk_history PRIVATE CLI11::CLI11)
target_link_libraries(tk_interface PRIVATE tk_ncurses)
target_compile_definitions(tk_interface PRIVATE TK_VERSION="${PROJECT_VERSION}" TK_DATE="${TK_DATE}")
include(cmake/page.cmake)
# Each of these needs macros or flags that the others should not meet.
compile_alone(src/os/format.cpp src/os/http_server.cpp src/cache/checksum_avx2.cpp src/tui/terminal.cpp)

# glibc has already asked the processor what it can do. Asking again costs more, in a virtual
# machine, than AVX2 saves.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(CPU_FEATURE_ACTIVE sys/platform/x86.h TK_AVX2_CHECKSUM)
if(TK_AVX2_CHECKSUM AND TK_LINUX)
  target_compile_definitions(tk_storage PRIVATE TK_AVX2_CHECKSUM)
  set_source_files_properties(src/cache/checksum_avx2.cpp PROPERTIES COMPILE_OPTIONS -mavx2)
endif()

add_executable(tk src/main.cpp)
target_link_libraries(tk PRIVATE ${all_layers})
if(TK_STATIC)
  target_link_options(tk PRIVATE -static -Wl,--gc-sections)
  include(cmake/order.cmake)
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
