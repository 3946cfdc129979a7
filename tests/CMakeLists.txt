# Without libFuzzer the targets are still compiled, so that they cannot rot.
foreach(target ticket cache merge date reader object history request)
  if(TK_FUZZ)
    add_executable(fuzz_${target} fuzz/${target}.cpp)
    target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${target} OBJECT fuzz/${target}.cpp)
  endif()
  target_link_libraries(fuzz_${target} PRIVATE ${all_layers})
endforeach()

if(NOT TK_TESTS)
  return()
endif()

find_package(Catch2 REQUIRED)
set(groups os ticket cache config store git workflow history team app render exchange tui web cli)
list(TRANSFORM groups APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
file(GLOB sources CONFIGURE_DEPENDS support/*.cpp ${patterns})
add_executable(tk_tests ${sources})
set_target_properties(tk_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8)
target_include_directories(tk_tests PRIVATE .)
target_link_libraries(tk_tests PRIVATE ${all_layers} Catch2::Catch2WithMain)
target_compile_options(tk_tests PRIVATE -O0) # Assertions take long to optimise, and no time to run.
target_compile_definitions(tk_tests PRIVATE TK_BINARY="$<TARGET_FILE:tk>" TK_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_dependencies(tk_tests tk)

# A test case has one of these tags. Those that run threads side by side have [threads] too, and those that
# need a second user [users].
foreach(tag ${groups} faults model)
  add_test(NAME ${tag} COMMAND tk_tests "[${tag}]~[threads]~[users]" --warn NoAssertions)
endforeach()
add_test(NAME threads COMMAND tk_tests "[threads]" --warn NoAssertions)
add_test(NAME users COMMAND tk_tests "[users]" --warn NoAssertions)
set_tests_properties(users PROPERTIES SKIP_REGULAR_EXPRESSION "skipped: ")
set_tests_properties(git team history cli faults PROPERTIES COST 100) # The longest start first.
add_test(NAME layers COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P ${CMAKE_CURRENT_SOURCE_DIR}/layers.cmake)
