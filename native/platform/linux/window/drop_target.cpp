// The target's side of XDND, version 5. GTK's own is no use here: a source speaks to the top-level window, which is the
// host's. So for the length of a drag that window names ours as its proxy, and gets back whatever lands outside ours.
#include "platform/linux/window/drop_target.h"

#include <X11/Xatom.h>
#include <gdk/gdkx.h>

#include <algorithm>
#include <array>
#include <vector>

namespace bantam::window {
namespace {

constexpr guint kPollMs = 300;

DropListener listener;
Display* display = nullptr;
Window own = None;
GtkClipboard* dragged = nullptr;
// The host's window while it names ours as its proxy.
Window claimed = None;
// The drag in hand: its first message, whether that offers files, and who has it.
XClientMessageEvent enter{};
bool offersFiles = false;
enum class Holder { nobody, us, host } holder = Holder::nobody;

// Any of the other programs' windows may be gone at any time.
struct IgnoredErrors {
  IgnoredErrors() { gdk_x11_display_error_trap_push(gdk_display_get_default()); }
  ~IgnoredErrors() { gdk_x11_display_error_trap_pop_ignored(gdk_display_get_default()); }
};

Atom atom(const char* name) { return gdk_x11_get_xatom_by_name(name); }

std::vector<long> property(Window window, const char* name) {
  Atom type = None;
  int format = 0;
  unsigned long count = 0, left = 0;
  unsigned char* data = nullptr;
  XGetWindowProperty(display, window, atom(name), 0, 1024, False, AnyPropertyType, &type, &format, &count, &left,
                     &data);
  const long* values = reinterpret_cast<long*>(data);
  std::vector<long> found(values, values + (format == 32 ? count : 0));
  if (data) XFree(data);
  return found;
}

bool isOurs(Window window) {
  GdkWindow* known = gdk_x11_window_lookup_for_display(gdk_display_get_default(), window);
  return known && gdk_window_get_window_type(known) != GDK_WINDOW_FOREIGN;
}

void nameProxy(Window window) {
  XChangeProperty(display, window, atom("XdndProxy"), XA_WINDOW, 32, PropModeReplace,
                  reinterpret_cast<unsigned char*>(&own), 1);
}

// The window that the window manager has from the host or, without one, the outermost.
Window topLevel() {
  for (Window window = own;;) {
    Window root = None, above = None, *children = nullptr;
    unsigned int count = 0;
    if (!XQueryTree(display, window, &root, &above, &children, &count)) return None;
    XFree(children);
    if (above == root || !property(window, "WM_STATE").empty()) return window;
    window = above;
  }
}

bool isOverUs(Window window, int rootX, int rootY) {
  const Window root = DefaultRootWindow(display);
  for (int x = 0, y = 0; window != None && window != own;) {
    if (!XTranslateCoordinates(display, root, window, rootX, rootY, &x, &y, &window)) return false;
  }
  return window == own;
}

void send(Window to, const char* type, std::array<long, 5> data) {
  XEvent event{};
  event.xclient = {ClientMessage, 0, True, display, to, atom(type), 32, {}};
  std::copy(data.begin(), data.end(), event.xclient.data.l);
  XSendEvent(display, to, False, NoEventMask, &event);
}

void passOn(const XClientMessageEvent& message) {
  XEvent event{};
  event.xclient = message;
  XSendEvent(display, message.window, False, NoEventMask, &event);
}

void handTo(Holder next) {
  if (next == holder) return;
  if (holder == Holder::host) send(enter.window, "XdndLeave", {enter.data.l[0]});
  if (next == Holder::host) passOn(enter);
  if (holder == Holder::us || next == Holder::us) listener.onDrag(next == Holder::us);
  holder = next;
}

void begin(const XClientMessageEvent& message) {
  handTo(Holder::nobody);
  enter = message;
  const long* words = message.data.l;
  const auto types = words[1] & 1 ? property(words[0], "XdndTypeList") : std::vector<long>(words + 2, words + 5);
  // The page can start a drag that names any file. Only other programs' drags count.
  offersFiles = !isOurs(words[0]) && std::ranges::count(types, long(atom("text/uri-list")));
}

void move(const XClientMessageEvent& message) {
  const bool over = isOverUs(message.window, message.data.l[2] >> 16 & 0xffff, message.data.l[2] & 0xffff);
  const bool hostTakesDrops = message.window != own && !property(message.window, "XdndAware").empty();
  handTo(over && offersFiles ? Holder::us : !over && hostTakesDrops ? Holder::host : Holder::nobody);
  if (holder == Holder::host) return passOn(message);
  // The flags are "accepted" and "keep sending positions".
  const bool accepted = holder == Holder::us;
  send(message.data.l[0], "XdndStatus",
       {long(message.window), accepted | 2, 0, 0, accepted ? long(atom("XdndActionCopy")) : 0});
}

void finish(GtkClipboard*, char** uris, gpointer) {
  const IgnoredErrors ignored;
  const bool taken = uris && uris[0];
  send(enter.data.l[0], "XdndFinished", {long(enter.window), taken, taken ? long(atom("XdndActionCopy")) : 0});
  if (taken) listener.onDrop(uris[0]);
}

void drop(const XClientMessageEvent& message) {
  if (holder == Holder::host) {
    holder = Holder::nobody;
    return passOn(message);
  }
  holder == Holder::us ? gtk_clipboard_request_uris(dragged, finish, nullptr) : finish(dragged, nullptr, nullptr);
  handTo(Holder::nobody);
}

GdkFilterReturn filter(GdkXEvent* event, GdkEvent*, gpointer) {
  const XClientMessageEvent& message = static_cast<XEvent*>(event)->xclient;
  // Our file dialogs take their own drops.
  if (message.type != ClientMessage || (message.window != own && isOurs(message.window))) return GDK_FILTER_CONTINUE;
  const IgnoredErrors ignored;
  const auto is = [&](const char* type) { return message.message_type == atom(type); };
  if (is("XdndEnter"))
    begin(message);
  else if (is("XdndPosition"))
    move(message);
  else if (is("XdndLeave"))
    handTo(Holder::nobody);
  else if (is("XdndDrop"))
    drop(message);
  else
    return GDK_FILTER_CONTINUE;
  return GDK_FILTER_REMOVE;
}

// A proxy that outlived this program would stop the host's own drops, so it is named only while a button is down.
gboolean releaseAfterDrag(gpointer) {
  const IgnoredErrors ignored;
  Window root = None, child = None;
  int ignoredPlace = 0;
  unsigned int state = 0;
  XQueryPointer(display, own, &root, &child, &ignoredPlace, &ignoredPlace, &ignoredPlace, &ignoredPlace, &state);
  if (state & (Button1Mask | Button2Mask | Button3Mask)) return G_SOURCE_CONTINUE;
  XDeleteProperty(display, claimed, atom("XdndProxy"));
  claimed = None;
  return G_SOURCE_REMOVE;
}

// A drag starts with its source taking the selection.
void claimForDrag() {
  const IgnoredErrors ignored;
  const Window window = topLevel();
  if (claimed != None || window == None || !property(window, "XdndProxy").empty()) return;
  nameProxy(claimed = window);
  g_timeout_add(kPollMs, releaseAfterDrag, nullptr);
}

}  // namespace

void takeDrops(GdkWindow* window, DropListener newListener) {
  listener = std::move(newListener);
  display = GDK_WINDOW_XDISPLAY(window);
  own = GDK_WINDOW_XID(window);
  gdk_window_register_dnd(window);
  nameProxy(own);
  gdk_window_add_filter(nullptr, filter, nullptr);
  dragged = gtk_clipboard_get(gdk_atom_intern_static_string("XdndSelection"));
  g_signal_connect(dragged, "owner-change", G_CALLBACK(claimForDrag), nullptr);
}

}  // namespace bantam::window
