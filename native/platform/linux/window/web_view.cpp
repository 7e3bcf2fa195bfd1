// The editor's page in WebKitGTK, inside the host's X11 window.
#include <gdk/gdkx.h>
#include <glib-unix.h>
#include <gtk/gtkx.h>
#include <webkit2/webkit2.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <utility>

#include "core/channel.h"
#include "core/parameters.h"
#include "platform/linux/window/drop_target.h"
#include "platform/linux/window/embedding.h"
#include "platform/linux/window/foreground.h"

namespace bantam::window {
namespace {

constexpr guint kVisibilityIntervalMs = 150;

Window parent = None;
GtkWidget* plug = nullptr;
WebKitWebView* view = nullptr;
std::string address;
double scale = 1, zoom = 1;

Display* display() { return GDK_DISPLAY_XDISPLAY(gdk_display_get_default()); }
Window ownWindow() { return GDK_WINDOW_XID(gtk_widget_get_window(plug)); }

// ui/shell/page-events.ts and zoom.tsx listen for these.
void tellPage(const std::string& event, const std::string& detail) {
  const std::string script = "dispatchEvent(new CustomEvent('" + event + "', {detail: " + detail + "}))";
  webkit_web_view_evaluate_javascript(view, script.c_str(), -1, nullptr, nullptr, nullptr, nullptr, nullptr);
}

void tellZoom() { tellPage("windowzoom", (Message("") << zoom).line()); }

// The page sends the zoom that the user has chosen, or 0 to learn the present one.
void passZoom(WebKitUserContentManager*, WebKitJavascriptResult* message) {
  const double wanted = jsc_value_to_double(webkit_javascript_result_get_js_value(message));
  if (wanted > 0) std::fprintf(stderr, "%s\n", (Message("@zoom") << wanted).line().c_str());
  if (wanted == 0) tellZoom();
}

void passForeground(WebKitUserContentManager*, WebKitJavascriptResult* message) {
  g_autofree char* text = jsc_value_to_string(webkit_javascript_result_get_js_value(message));
  gsize size = 0;
  g_autofree guchar* bytes = g_base64_decode(text, &size);
  setForeground(GTK_WIDGET(view), {reinterpret_cast<const int16_t*>(bytes), size / sizeof(int16_t)}, scale);
}

// Ardour only unmaps an editor that is closed, and so does a window manager with one that is minimised. X11 tells the
// windows inside nothing of that. A view that GTK hides makes the page stop drawing and asking for frames.
gboolean followVisibility(gpointer) {
  gtk_widget_set_visible(GTK_WIDGET(view), isViewable(display(), ownWindow()));
  return G_SOURCE_CONTINUE;
}

void resize(int width, int height, double newScale, double newZoom) {
  gtk_window_resize(GTK_WINDOW(plug), width, height);
  gdk_window_resize(gtk_widget_get_window(plug), width, height);
  if (newScale != scale) webkit_web_view_set_zoom_level(view, scale = newScale);
  if (std::exchange(zoom, newZoom) != newZoom) tellZoom();
  gtk_widget_show(plug);
  // A plug leaves this to its embedder, and most hosts give a plain window that knows nothing of XEmbed.
  XMapWindow(display(), ownWindow());
}

// Tells the plug what an XEmbed embedder would.
void tellPlug(long message) {
  XEvent event{};
  event.xclient = {ClientMessage, 0, True, display(), ownWindow(), XInternAtom(display(), "_XEMBED", False), 32, {}};
  event.xclient.data.l[1] = message;
  XSendEvent(display(), ownWindow(), False, NoEventMask, &event);
}

// Without this, a text field has no caret.
gboolean followFocus(GtkWidget*, GdkEventFocus* focus) {
  constexpr long kActivate = 1, kDeactivate = 2, kFocusIn = 4, kFocusOut = 5;
  tellPlug(focus->in ? kActivate : kDeactivate);
  tellPlug(focus->in ? kFocusIn : kFocusOut);
  return FALSE;
}

gboolean takeFocus(GtkWidget*, GdkEventButton*) {
  XSetInputFocus(display(), ownWindow(), RevertToParent, CurrentTime);
  gtk_widget_grab_focus(GTK_WIDGET(view));
  return FALSE;
}

// WebKit takes every key at first, and sends it round again if the page did not use it.
gboolean offerKey(GtkWidget*, GdkEventKey* key) {
  if (gtk_window_propagate_key_event(GTK_WINDOW(plug), key)) return TRUE;
  // An XEmbed host may send the key straight back, with its time unchanged.
  static guint32 lastTime = 0;
  if (key->send_event && key->time <= lastTime) return TRUE;
  lastTime = key->time;
  passToHost(display(), parent, key->type == GDK_KEY_PRESS, key->hardware_keycode, key->state, key->time);
  return TRUE;
}

// The window shows the engine's page and nothing else, not even a file that is dropped on it.
gboolean decidePolicy(WebKitWebView*, WebKitPolicyDecision* decision, WebKitPolicyDecisionType type) {
  if (type == WEBKIT_POLICY_DECISION_TYPE_RESPONSE) return FALSE;
  WebKitNavigationAction* action =
      webkit_navigation_policy_decision_get_navigation_action(WEBKIT_NAVIGATION_POLICY_DECISION(decision));
  const std::string_view target = webkit_uri_request_get_uri(webkit_navigation_action_get_request(action));
  if (target == address || target.starts_with("blob:")) return FALSE;
  webkit_policy_decision_ignore(decision);
  return TRUE;
}

gboolean chooseDestination(WebKitDownload* download, const char* suggestedName) {
  GtkFileChooserNative* dialog =
      gtk_file_chooser_native_new("Export", nullptr, GTK_FILE_CHOOSER_ACTION_SAVE, nullptr, nullptr);
  GtkFileChooser* chooser = GTK_FILE_CHOOSER(dialog);
  gtk_file_chooser_set_do_overwrite_confirmation(chooser, TRUE);
  gtk_file_chooser_set_current_folder(chooser, g_get_home_dir());
  gtk_file_chooser_set_current_name(chooser, suggestedName);
  const bool accepted = gtk_native_dialog_run(GTK_NATIVE_DIALOG(dialog)) == GTK_RESPONSE_ACCEPT;
  g_autofree char* destination = accepted ? gtk_file_chooser_get_uri(chooser) : nullptr;
  g_object_unref(dialog);
  webkit_download_set_allow_overwrite(download, TRUE);
  destination ? webkit_download_set_destination(download, destination) : webkit_download_cancel(download);
  return TRUE;
}

void reportFailure(WebKitDownload*, GError* error) {
  if (g_error_matches(error, WEBKIT_DOWNLOAD_ERROR, WEBKIT_DOWNLOAD_ERROR_CANCELLED_BY_USER)) return;
  GtkWidget* dialog = gtk_message_dialog_new(nullptr, GTK_DIALOG_MODAL, GTK_MESSAGE_ERROR, GTK_BUTTONS_CLOSE,
                                             "The file was not saved: %s", error->message);
  g_signal_connect(dialog, "response", G_CALLBACK(gtk_widget_destroy), nullptr);
  gtk_widget_show(dialog);
}

void watchDownload(WebKitWebContext*, WebKitDownload* download) {
  g_signal_connect(download, "decide-destination", G_CALLBACK(chooseDestination), nullptr);
  g_signal_connect(download, "failed", G_CALLBACK(reportFailure), nullptr);
}

std::string quotedBase64(std::string_view bytes) {
  g_autofree char* text = g_base64_encode(reinterpret_cast<const guchar*>(bytes.data()), bytes.size());
  return std::string("'") + text + "'";
}

// WebKitGTK gives a page no dropped files, so the page gets the bytes from here: enough of them to see that there are
// too many, or none if they cannot be read.
void passFile(const char* uri) {
  g_autoptr(GFile) place = g_file_new_for_uri(uri);
  g_autofree char* path = g_file_get_path(place);
  g_autofree char* name = g_file_get_basename(place);
  std::error_code error;
  std::ifstream file;
  if (path && std::filesystem::is_regular_file(path, error)) file.open(path, std::ios::binary);
  const uintmax_t size = file.is_open() ? std::filesystem::file_size(path, error) : 0;
  std::string bytes(size_t(std::min<uintmax_t>(size, kMaxDroppedBytes + 1)), 0);
  bytes.resize(size_t(file.read(bytes.data(), std::streamsize(bytes.size())).gcount()));
  const std::string content = file.is_open() && !file.bad() ? quotedBase64(bytes) : "null";
  tellPage("windowdrop", "{name: " + quotedBase64(name ? name : uri) + ", content: " + content + "}");
}

void reportLoad(WebKitWebView*, WebKitLoadEvent event) {
  if (event == WEBKIT_LOAD_FINISHED) std::fputs("@ready\n", stderr);
}

// The shim starts another window.
void giveUp() {
  std::fputs("the page's process has ended\n", stderr);
  _exit(1);
}

void createView() {
  WebKitWebContext* context = webkit_web_context_new_ephemeral();
  webkit_web_context_set_cache_model(context, WEBKIT_CACHE_MODEL_DOCUMENT_VIEWER);
  // A proxy must never see the token.
  webkit_website_data_manager_set_network_proxy_settings(webkit_web_context_get_website_data_manager(context),
                                                         WEBKIT_NETWORK_PROXY_MODE_NO_PROXY, nullptr);
  g_signal_connect(context, "download-started", G_CALLBACK(watchDownload), nullptr);

  view = WEBKIT_WEB_VIEW(webkit_web_view_new_with_context(context));
  WebKitSettings* settings = webkit_web_view_get_settings(view);
  webkit_settings_set_javascript_can_access_clipboard(settings, TRUE);
  // The page is flat, and with several drivers an accelerated view stays blank.
  webkit_settings_set_hardware_acceleration_policy(settings, WEBKIT_HARDWARE_ACCELERATION_POLICY_NEVER);
  const GdkRGBA background{(kBackground >> 16) / 255.0, (kBackground >> 8 & 255) / 255.0, (kBackground & 255) / 255.0,
                           1};
  webkit_web_view_set_background_color(view, &background);
  WebKitUserContentManager* content = webkit_web_view_get_user_content_manager(view);
  g_signal_connect(content, "script-message-received::zoom", G_CALLBACK(passZoom), nullptr);
  webkit_user_content_manager_register_script_message_handler(content, "zoom");
  g_signal_connect(content, "script-message-received::foreground", G_CALLBACK(passForeground), nullptr);
  webkit_user_content_manager_register_script_message_handler(content, "foreground");
  g_signal_connect_after(view, "draw", G_CALLBACK(drawForeground), nullptr);
  gtk_widget_show(GTK_WIDGET(view));
  g_signal_connect(view, "button-press-event", G_CALLBACK(takeFocus), nullptr);
  g_signal_connect(view, "decide-policy", G_CALLBACK(decidePolicy), nullptr);
  g_signal_connect(view, "load-changed", G_CALLBACK(reportLoad), nullptr);
  g_signal_connect(view, "web-process-terminated", G_CALLBACK(giveUp), nullptr);
}

void createPlug() {
  plug = gtk_plug_new(parent);
  gtk_container_add(GTK_CONTAINER(plug), GTK_WIDGET(view));
  gtk_widget_realize(plug);
  g_signal_connect(plug, "focus-in-event", G_CALLBACK(followFocus), nullptr);
  g_signal_connect(plug, "focus-out-event", G_CALLBACK(followFocus), nullptr);
  g_signal_connect(plug, "key-press-event", G_CALLBACK(offerKey), nullptr);
  g_signal_connect(plug, "key-release-event", G_CALLBACK(offerKey), nullptr);
  takeDrops(gtk_widget_get_window(plug),
            {[](bool over) { tellPage("windowdrag", over ? "true" : "false"); }, passFile});
  g_signal_connect(plug, "destroy", G_CALLBACK(gtk_main_quit), nullptr);
}

gboolean readCommands(int, GIOCondition, gpointer commands) {
  if (!static_cast<Commands*>(commands)->read()) _exit(0);
  return G_SOURCE_CONTINUE;
}

}  // namespace
}  // namespace bantam::window

int main(int count, char** arguments) {
  using namespace bantam::window;
  parent = parentFrom(count, arguments);
  // Sizes are in the screen's pixels, and the page zooms by the shim's scale alone, whatever the desktop's is.
  g_setenv("GDK_SCALE", "1", TRUE);
  // The parent is an X11 window, also on a Wayland desktop.
  g_setenv("GDK_BACKEND", "x11", TRUE);
  g_set_prgname("Bantam");
  gtk_init(nullptr, nullptr);
  g_object_set(gtk_settings_get_default(), "gtk-xft-dpi", 96 * 1024, nullptr);
  createView();
  createPlug();
  Commands commands;
  commands.onSize = resize;
  commands.onShow = [](const std::string& url) { webkit_web_view_load_uri(view, (address = url).c_str()); };
  g_unix_fd_add(STDIN_FILENO, GIOCondition(G_IO_IN | G_IO_HUP), readCommands, &commands);
  g_timeout_add(kVisibilityIntervalMs, followVisibility, nullptr);
  gtk_main();
}
