// A module's own copy of libstdc++ takes 71 kB for exceptions as it loads, and does not return it when it is unloaded.
namespace __gnu_cxx {
void __freeres() noexcept;
}

// The lowest priority that is free to use runs last, after the destructors of statics.
[[gnu::destructor(101)]] static void returnExceptionPool() { __gnu_cxx::__freeres(); }
