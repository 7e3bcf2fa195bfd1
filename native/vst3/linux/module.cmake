target_sources(vst3 PRIVATE linux/entry.cpp linux/timer.cpp)
set_target_properties(vst3 PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${BANTAM_OUTPUT}/Bantam.vst3/Contents/${CMAKE_SYSTEM_PROCESSOR}-linux)
target_link_options(vst3 PRIVATE LINKER:--no-undefined)
bantam_export(vst3 GetPluginFactory ModuleEntry ModuleExit)
