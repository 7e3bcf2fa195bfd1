# A project of its own, which only `npm run test:hosts` builds. JUCE compiles several times faster without optimisation.
cmake_minimum_required(VERSION 3.20)
project(juce_host CXX)

set(JUCE_MODULES /usr/share/juce/modules CACHE PATH "The folder that holds JUCE's modules")
set(formats ${JUCE_MODULES}/juce_audio_processors/format_types)
set(CMAKE_CXX_STANDARD 17)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET freetype2 libjpeg libpng zlib)

add_executable(juce-host juce.cpp ${JUCE_MODULES}/juce_audio_processors/juce_audio_processors_lv2_libs.cpp)
foreach(module audio_basics audio_processors core data_structures events graphics gui_basics gui_extra)
  target_sources(juce-host PRIVATE ${JUCE_MODULES}/juce_${module}/juce_${module}.cpp)
  target_compile_definitions(juce-host PRIVATE JUCE_MODULE_AVAILABLE_juce_${module}=1)
endforeach()
target_compile_definitions(juce-host PRIVATE
  NDEBUG JUCE_GLOBAL_MODULE_SETTINGS_INCLUDED=1 JUCE_STANDALONE_APPLICATION=1 JUCE_MODAL_LOOPS_PERMITTED=1
  JUCE_PLUGINHOST_VST3=1 JUCE_PLUGINHOST_LV2=1 JUCE_USE_CURL=0 JUCE_WEB_BROWSER=0 JUCE_USE_XCURSOR=0)
target_include_directories(juce-host SYSTEM PRIVATE ${JUCE_MODULES} ${formats}/VST3_SDK ${formats}/LV2_SDK)
foreach(folder lv2 serd sord sord/src sratom lilv lilv/src)
  target_include_directories(juce-host SYSTEM PRIVATE ${formats}/LV2_SDK/${folder})
endforeach()
target_compile_options(juce-host PRIVATE -O0 -w)
target_link_libraries(juce-host PRIVATE PkgConfig::LIBRARIES ${CMAKE_DL_LIBS} pthread)
