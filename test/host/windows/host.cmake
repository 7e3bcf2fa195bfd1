target_sources(test_host PRIVATE windows/system.cpp windows/window.cpp)
