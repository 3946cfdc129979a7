# A run pays a page fault for each 64 kB of code that it touches. So tk is linked twice: the first binary is traced, and in
# the second the code that everyday commands ran is in one place. Without valgrind or GNU ld, it is linked once.

find_program(TK_VALGRIND valgrind)
file(WRITE ${PROJECT_BINARY_DIR}/probe.ld "SECTIONS { .text.warm : { *(.text.main) } } INSERT BEFORE .text;")
check_linker_flag(CXX "-static;-Wl,-T,${PROJECT_BINARY_DIR}/probe.ld" TK_ORDERS_CODE)
if(NOT TK_VALGRIND OR NOT TK_ORDERS_CODE OR CMAKE_CROSSCOMPILING)
  return()
endif()

set(map ${PROJECT_BINARY_DIR}/unordered.map)
set(script ${PROJECT_BINARY_DIR}/warm.ld)
add_executable(tk_unordered src/main.cpp)
target_link_libraries(tk_unordered PRIVATE ${all_layers})
target_link_options(tk_unordered PRIVATE -static -Wl,--gc-sections,-Map=${map})
add_custom_command(
  OUTPUT ${script}
  COMMAND bash ${PROJECT_SOURCE_DIR}/cmake/order-code.sh $<TARGET_FILE:tk_unordered> ${map} ${script}
  DEPENDS tk_unordered ${PROJECT_SOURCE_DIR}/cmake/order-code.sh
  VERBATIM)
add_custom_target(tk_order DEPENDS ${script})
add_dependencies(tk tk_order)
target_link_options(tk PRIVATE -Wl,-T,${script})
set_target_properties(tk PROPERTIES LINK_DEPENDS ${script})
