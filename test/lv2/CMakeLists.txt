find_package(X11 REQUIRED)
add_executable(lv2-host host.cpp)
target_link_libraries(lv2-host PRIVATE X11::X11 ${CMAKE_DL_LIBS})
set_target_properties(lv2-host PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${BANTAM_OUTPUT})
