// Stands in for the web view where WebKit is missing: a few words, and a button that opens the editor in a browser.
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <string_view>

#include "platform/linux/window/embedding.h"

namespace bantam::window {
namespace {

constexpr unsigned long kText = 0xe6e8ec, kQuietText = 0x9aa1ad, kAccent = 0xffaa46;
constexpr int kButtonWidth = 380, kButtonHeight = 48, kLineHeight = 28;

class Panel {
 public:
  Panel(Display* display, Window parent) : display_(display) {
    XSetWindowAttributes attributes{};
    attributes.background_pixel = kBackground;
    attributes.event_mask = ExposureMask | ButtonPressMask;
    window_ = XCreateWindow(display, parent, 0, 0, 1, 1, 0, CopyFromParent, InputOutput, nullptr,
                            CWBackPixel | CWEventMask, &attributes);
    pen_ = XCreateGC(display, window_, 0, nullptr);
    for (const char* name : {"-*-helvetica-medium-r-normal--18-*-iso8859-1", "10x20", "fixed"}) {
      if (!font_) font_ = XLoadQueryFont(display, name);
    }
    if (font_) XSetFont(display, pen_, font_->fid);
  }

  void resize(int width, int height) {
    width_ = width;
    height_ = height;
    XResizeWindow(display_, window_, width, height);
    XMapWindow(display_, window_);
  }

  void show(const std::string& url) {
    // A restarted engine has a new address.
    note_ = url_.empty() ? "" : "The engine has restarted. Open the editor again.";
    url_ = url;
    draw();
  }

  void handle(const XEvent& event) {
    const XButtonEvent& click = event.xbutton;
    if (event.type == ButtonPress && click.button == Button1 && !url_.empty() &&
        2 * abs(click.x - width_ / 2) <= kButtonWidth && 2 * abs(click.y - height_ / 2) <= kButtonHeight) {
      note_ = "The editor works for as long as this window stays open.";
      std::fputs("@open\n", stderr);
    }
    draw();
  }

  // True while it waits to hear whether a browser opened.
  bool checkBrowser() {
    int status = 0;
    if (opener_ <= 0 || waitpid(opener_, &status, WNOHANG) == 0) return opener_ > 0;
    opener_ = 0;
    if (status != 0) offerAddress();
    return false;
  }

  // The browser must outlive this window, so it gets a session of its own and none of the shim's channel.
  void openBrowser() {
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    for (int standard = 0; standard < 3; standard++)
      posix_spawn_file_actions_addopen(&files, standard, "/dev/null", O_RDWR, 0);
    char program[] = "xdg-open";
    char* arguments[] = {program, url_.data(), nullptr};
    if (posix_spawnp(&opener_, program, &files, &attributes, arguments, environ) != 0) offerAddress();
    posix_spawn_file_actions_destroy(&files);
    posix_spawnattr_destroy(&attributes);
  }

 private:
  void offerAddress() {
    note_ = "No browser opened. The address is " + url_;
    draw();
  }

  void write(std::string_view text, int line, unsigned long colour) {
    if (!font_) return;
    XSetForeground(display_, pen_, colour);
    const int x = (width_ - XTextWidth(font_, text.data(), int(text.size()))) / 2;
    const int y = height_ / 2 + line * kLineHeight + (font_->ascent - font_->descent) / 2;
    XDrawString(display_, window_, pen_, x, y, text.data(), int(text.size()));
  }

  void draw() {
    XClearWindow(display_, window_);
    write("Bantam", -4, kText);
    write("The editor needs WebKitGTK 4.1 to appear here, and that is missing or does not run.", -3, kQuietText);
    write("The audio is not affected.", -2, kQuietText);
    XSetForeground(display_, pen_, url_.empty() ? kQuietText : kAccent);
    XFillRectangle(display_, window_, pen_, (width_ - kButtonWidth) / 2, (height_ - kButtonHeight) / 2, kButtonWidth,
                   kButtonHeight);
    write("Open the editor", 0, kBackground);
    write(note_, 2, kText);
  }

  Display* const display_;
  Window window_ = None;
  GC pen_ = nullptr;
  XFontStruct* font_ = nullptr;
  int width_ = 1, height_ = 1;
  std::string url_, note_;
  pid_t opener_ = 0;
};

}  // namespace
}  // namespace bantam::window

int main(int count, char** arguments) {
  using namespace bantam::window;
  const Window parent = parentFrom(count, arguments);
  Display* display = XOpenDisplay(nullptr);
  if (!display) return std::fputs("cannot open the display\n", stderr), 1;
  Panel panel(display, parent);
  Commands commands;
  commands.onSize = [&](int width, int height, double, double) { panel.resize(width, height); };
  commands.onShow = [&](const std::string& url) { panel.show(url); };
  commands.onBrowse = [&] { panel.openBrowser(); };
  for (;;) {
    for (XEvent event; XPending(display);) {
      XNextEvent(display, &event);
      panel.handle(event);
    }
    const int timeoutMs = panel.checkBrowser() ? 200 : -1;
    XFlush(display);
    pollfd watched[] = {{STDIN_FILENO, POLLIN, 0}, {ConnectionNumber(display), POLLIN, 0}};
    if (poll(watched, 2, timeoutMs) > 0 && watched[0].revents && !commands.read()) return 0;
  }
}
