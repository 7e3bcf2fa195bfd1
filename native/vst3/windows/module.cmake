target_sources(vst3 PRIVATE windows/entry.cpp windows/timer.cpp)
set_target_properties(vst3 PROPERTIES SUFFIX .vst3
  LIBRARY_OUTPUT_DIRECTORY ${BANTAM_OUTPUT}/Bantam.vst3/Contents/${CMAKE_SYSTEM_PROCESSOR}-win)
bantam_export(vst3 GetPluginFactory InitDll ExitDll)
