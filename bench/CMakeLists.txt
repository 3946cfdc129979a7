find_package(benchmark REQUIRED)

add_library(tk_generator STATIC generator.cpp timing.cpp)
target_link_libraries(tk_generator PUBLIC tk_text INTERFACE $<TARGET_OBJECTS:tk_text>)

add_executable(bench_store store.cpp board.cpp)
target_link_libraries(bench_store PRIVATE tk_generator tk_storage tk_rules tk_interface benchmark::benchmark_main)

add_executable(bench_process process.cpp)
target_link_libraries(bench_process PRIVATE tk_generator)

add_executable(bench_repository repository.cpp)
target_link_libraries(bench_repository PRIVATE tk_generator)

add_executable(bench_floor floor.cpp)
target_link_libraries(bench_floor PRIVATE Threads::Threads)
if(TK_STATIC)
  target_link_options(bench_floor PRIVATE -static -Wl,--gc-sections)
endif()
