// A Windows host calls these two around its use of the module, which has nothing to set up.
extern "C" {
// [main-thread]
bool InitDll() { return true; }
bool ExitDll() { return true; }
}
