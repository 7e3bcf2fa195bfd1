target_sources(test_host PRIVATE windows/system.cpp windows/window.cpp)

add_executable(test-browser windows/browser.cpp)
target_link_libraries(test-browser PRIVATE bantam_os)
set_target_properties(test-browser PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${BANTAM_OUTPUT})
