find_package(X11 REQUIRED)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${BANTAM_OUTPUT})
add_compile_options(-O0)

add_executable(lv2-host host.cpp)
target_link_libraries(lv2-host PRIVATE X11::X11 ${CMAKE_DL_LIBS})

add_executable(lv2-shuffle shuffle.cpp)
target_link_libraries(lv2-shuffle PRIVATE bantam_os)
