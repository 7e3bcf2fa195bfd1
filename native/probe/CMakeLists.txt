add_executable(bantam-probe probe.cpp)
target_link_libraries(bantam-probe PRIVATE bantam_os vst3_interfaces)
target_link_options(bantam-probe PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
set_target_properties(bantam-probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${BANTAM_OUTPUT}/runtime)
