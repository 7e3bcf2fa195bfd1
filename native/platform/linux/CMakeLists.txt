target_sources(bantam_os PRIVATE process.cpp shared_memory.cpp system.cpp)
find_package(Threads REQUIRED)
target_link_libraries(bantam_os PUBLIC Threads::Threads ${CMAKE_DL_LIBS})

# These use the core's messages and log.
target_sources(bantam_core PRIVATE desktop.cpp editor_window.cpp)
add_subdirectory(window)

# Makes a module that any host can load: it brings its own C++ runtime, and exports only the symbols named.
function(bantam_export target)
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/unload.cpp)
  list(JOIN ARGN "; " symbols)
  set(script ${CMAKE_CURRENT_BINARY_DIR}/${target}.map)
  file(CONFIGURE OUTPUT ${script} CONTENT "{ global: ${symbols}; local: *; };\n")
  target_link_options(${target} PRIVATE -static-libstdc++ -static-libgcc LINKER:--version-script=${script}
                      LINKER:--gc-sections LINKER:-z,now)
endfunction()
