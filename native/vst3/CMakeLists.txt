add_library(vst3 MODULE automation.cpp component.cpp controller.cpp factory.cpp text.cpp view.cpp)
target_link_libraries(vst3 PRIVATE bantam_core vst3_interfaces)
set_target_properties(vst3 PROPERTIES PREFIX "" OUTPUT_NAME Bantam)
include(${BANTAM_OS}/module.cmake)
