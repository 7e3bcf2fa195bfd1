find_package(X11 REQUIRED)
target_sources(test_host PRIVATE linux/system.cpp linux/watch.cpp linux/window.cpp)
target_link_libraries(test_host PRIVATE X11::X11)
# So that the plugin calls the host's malloc and pthread_mutex_lock, which count.
set_target_properties(test_host PROPERTIES ENABLE_EXPORTS ON)
