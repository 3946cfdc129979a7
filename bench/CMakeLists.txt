find_package(benchmark REQUIRED)

add_library(tk_generator STATIC generator.cpp timing.cpp)
target_link_libraries(tk_generator PUBLIC tk_text INTERFACE $<TARGET_OBJECTS:tk_text>)

# The generator brings the first layer with it.
list(SUBLIST all_layers 1 -1 upper_layers)
add_executable(bench_store store.cpp board.cpp)
target_link_libraries(bench_store PRIVATE tk_generator ${upper_layers} benchmark::benchmark_main)

foreach(name process repository team scale)
  add_executable(bench_${name} ${name}.cpp)
  target_link_libraries(bench_${name} PRIVATE tk_generator)
endforeach()

add_executable(bench_floor floor.cpp)
target_link_libraries(bench_floor PRIVATE Threads::Threads)
if(TK_STATIC)
  target_link_options(bench_floor PRIVATE -static -Wl,--gc-sections)
endif()
