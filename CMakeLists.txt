# Run by scripts/build/plugins.ts through cmake-js, after it has generated the headers.
cmake_minimum_required(VERSION 3.20)
project(bantam CXX)

set(BANTAM_OUTPUT ${PROJECT_SOURCE_DIR}/build CACHE PATH "Where the bundles, the runtime and the test host go")
set(BANTAM_SANITIZE "" CACHE STRING "What to pass to -fsanitize")
set(VST3_SDK_DIR /usr/share/juce/modules/juce_audio_processors/format_types/VST3_SDK
    CACHE PATH "The folder that holds Steinberg's pluginterfaces")
if(NOT EXISTS ${VST3_SDK_DIR}/pluginterfaces/vst/ivstcomponent.h)
  message(FATAL_ERROR "No VST3 interfaces in ${VST3_SDK_DIR}. Install juce-modules-source-data, or set VST3_SDK_DIR.")
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
# GCC 12 sees overlapping copies in std::string where there are none.
add_compile_options(-Wall -Wextra -Wno-restrict -ffunction-sections -fdata-sections)
# Only with the compiler that the tests use: a new warning from another must not stop a user's build.
if(CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.")
  add_compile_options(-Werror)
endif()
if(BANTAM_SANITIZE)
  add_compile_options(-fsanitize=${BANTAM_SANITIZE} -O0 -g1 -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${BANTAM_SANITIZE})
endif()
include_directories(native build/generated)

# Names a folder in native/platform, and the files that differ by system elsewhere.
string(TOLOWER ${CMAKE_SYSTEM_NAME} BANTAM_OS)

# Headers alone: none of the SDK's code is compiled.
add_library(vst3_interfaces INTERFACE)
target_include_directories(vst3_interfaces SYSTEM INTERFACE ${VST3_SDK_DIR})

# A copy of the header's own folder keeps the build machine's other headers out of a cross build.
find_path(JSON_HEADERS json.hpp PATHS /usr/include /usr/local/include PATH_SUFFIXES nlohmann
          NO_CMAKE_FIND_ROOT_PATH REQUIRED)
file(COPY ${JSON_HEADERS}/ DESTINATION ${PROJECT_BINARY_DIR}/json/nlohmann)
add_library(json INTERFACE)
target_include_directories(json SYSTEM INTERFACE ${PROJECT_BINARY_DIR}/json)

add_library(bantam_os STATIC)
add_subdirectory(native/core)
add_subdirectory(native/platform/${BANTAM_OS})
add_subdirectory(native/addon)
add_subdirectory(native/vst3)
add_subdirectory(test/host)
if(BANTAM_OS STREQUAL linux)
  add_subdirectory(native/lv2)
  add_subdirectory(native/probe)
  add_subdirectory(test/lv2)
endif()
