target_sources(bantam_os PRIVATE desktop.cpp launch.cpp pipe.cpp process.cpp shared_memory.cpp system.cpp win32.cpp
                                 window.cpp)
# It uses the core's window for the page.
target_sources(bantam_core PRIVATE panel.cpp)
# Node 22 needs Windows 10, so nothing older is catered for.
target_compile_definitions(bantam_os PUBLIC _WIN32_WINNT=0x0A00 UNICODE NOMINMAX WIN32_LEAN_AND_MEAN)
target_link_libraries(bantam_os PUBLIC avrt)
# A user has none of MinGW's libraries.
target_link_options(bantam_os INTERFACE -static -s LINKER:--gc-sections)

# A DLL must name where its symbols come from. cmake-js makes this library for the addon only when it runs on Windows.
set(node_library ${CMAKE_CURRENT_BINARY_DIR}/libnode.a)
execute_process(COMMAND ${CMAKE_DLLTOOL} --input-def ${PROJECT_SOURCE_DIR}/node_modules/node-api-headers/def/node_api.def
                        --dllname node.exe --output-lib ${node_library}
                WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} COMMAND_ERROR_IS_FATAL ANY)
set(CMAKE_JS_LIB ${node_library} PARENT_SCOPE)

add_executable(command command.cpp)
target_link_libraries(command PRIVATE bantam_os)
target_link_options(command PRIVATE -municode)
set_target_properties(command PROPERTIES OUTPUT_NAME bantam RUNTIME_OUTPUT_DIRECTORY ${BANTAM_OUTPUT})

# Makes a module that exports the symbols named.
function(bantam_export target)
  list(JOIN ARGN "\n" symbols)
  set(definition ${CMAKE_CURRENT_BINARY_DIR}/${target}.def)
  file(CONFIGURE OUTPUT ${definition} CONTENT "EXPORTS\n${symbols}\n")
  target_sources(${target} PRIVATE ${definition})
endfunction()
