add_library(bantam_core STATIC
  app_window.cpp
  channel.cpp
  editor.cpp
  engine.cpp
  fallback.cpp
  instance.cpp
  link.cpp
  log.cpp
  parameters.cpp
  player.cpp
  scale.cpp
  settings.cpp
  state.cpp
  supervisor.cpp
)
target_link_libraries(bantam_core PUBLIC bantam_os PRIVATE json)
