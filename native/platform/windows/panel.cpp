// The plugin's window on Windows: the preset's name, and buttons for the editor, which opens in a window of its own.
#include <cmath>

#include "core/app_window.h"
#include "platform/windows/window.h"

// After windows.h, which it needs.
#include <shellapi.h>

namespace bantam::os {
namespace {

constexpr COLORREF kBackground = RGB(0x0e, 0x10, 0x14), kRaised = RGB(0x25, 0x29, 0x32), kText = RGB(0xe8, 0xeb, 0xf1),
                   kQuietText = RGB(0x9d, 0xa5, 0xb4), kAccent = RGB(0x78, 0xc8, 0xff);

// In CSS pixels.
constexpr int kWidth = 520, kHeight = 250;
constexpr RECT kTitleBox{28, 20, 492, 44}, kCaptionBox{28, 64, 492, 84}, kPresetBox{28, 84, 492, 124},
    kOpenBox{28, 144, 332, 188}, kCopyBox{344, 144, 492, 188}, kNoteBox{28, 204, 492, 228};

constexpr const wchar_t* kKeepOpen = L"The editor controls this instance while this window is open.";

struct Style {
  int size;
  int weight;
  COLORREF colour;
  UINT alignment = DT_LEFT;
};

void fill(HDC canvas, const RECT& box, COLORREF colour) {
  SetDCBrushColor(canvas, colour);
  FillRect(canvas, &box, HBRUSH(GetStockObject(DC_BRUSH)));
}

bool copyToClipboard(HWND owner, const std::wstring& text) {
  if (!OpenClipboard(owner)) return false;
  const HGLOBAL memory = GlobalAlloc(GHND, (text.size() + 1) * sizeof(wchar_t));
  if (memory) text.copy(static_cast<wchar_t*>(GlobalLock(memory)), text.size());
  GlobalUnlock(memory);
  const bool copied = memory && EmptyClipboard() && SetClipboardData(CF_UNICODETEXT, memory);
  if (!copied) GlobalFree(memory);
  CloseClipboard();
  return copied;
}

class Panel final : public EditorWindow {
 public:
  explicit Panel(HWND parent)
      : window_(parent, WS_CHILD | WS_VISIBLE | WS_CLIPCHILDREN,
                [this](UINT message, WPARAM first, LPARAM second) { return receive(message, first, second); }) {}

  void show(const std::string& url) override {
    // A restarted engine has a new address. An editor that the user has closed stays closed.
    const bool first = url_.empty();
    url_ = url;
    const bool opened = (first || app_.isOpen()) && app_.open(url);
    setNote(first || opened ? kKeepOpen : L"The engine has restarted. Open the editor again.");
    for (const HWND button : {open_, copy_}) EnableWindow(button, TRUE);
  }

  void showPresetName(const std::string& name) override {
    preset_ = toWide(name);
    redraw();
  }

  void resize(int width, int height, double scale, double) override {
    scale_ = scale;
    MoveWindow(window_.handle(), 0, 0, width, height, FALSE);
    place(open_, kOpenBox);
    place(copy_, kCopyBox);
    redraw();
  }

  // The host's own loop delivers the window's messages.
  void idle() override {
    if (app_.takeFailure()) openBrowser();
  }

 private:
  std::optional<LRESULT> receive(UINT message, WPARAM first, LPARAM second) {
    if (message == WM_PAINT) {
      paint();
    } else if (message == WM_DRAWITEM) {
      paintButton(*reinterpret_cast<DRAWITEMSTRUCT*>(second));
    } else if (message == WM_COMMAND && HIWORD(first) == BN_CLICKED) {
      // The space bar is for the host's transport, and not for another click.
      SetFocus(GetParent(window_.handle()));
      HWND(second) == open_ ? openEditor() : copyAddress();
    } else {
      return {};
    }
    return TRUE;
  }

  void openEditor() { app_.open(url_) ? setNote(kKeepOpen) : openBrowser(); }

  void openBrowser() {
    // The shell delivers messages while it works, and one of them may close this window.
    const std::weak_ptr<bool> alive = alive_;
    const std::wstring url = toWide(url_);
    const bool opened = INT_PTR(ShellExecuteW(nullptr, L"open", url.c_str(), nullptr, nullptr, SW_SHOWNORMAL)) > 32;
    if (!alive.expired()) setNote(opened ? kKeepOpen : L"No browser opened. Copy the address and paste it into one.");
  }

  void copyAddress() {
    setNote(copyToClipboard(window_.handle(), toWide(url_)) ? L"Copied. The address works while this window is open."
                                                            : L"Another program is using the clipboard. Try again.");
  }

  void setNote(const wchar_t* note) {
    note_ = note;
    redraw();
  }

  void redraw() {
    if (window_.handle()) RedrawWindow(window_.handle(), nullptr, nullptr, RDW_INVALIDATE | RDW_ALLCHILDREN);
  }

  // Windows' own buttons, though drawn here, so that screen readers know them.
  HWND addButton(const wchar_t* label) {
    return CreateWindowExW(0, L"BUTTON", label, WS_CHILD | WS_VISIBLE | WS_TABSTOP | WS_DISABLED | BS_OWNERDRAW, 0, 0,
                           1, 1, window_.handle(), nullptr, thisModule(), nullptr);
  }

  LONG toPixels(LONG length) const { return std::lround(length * scale_); }
  RECT toPixels(const RECT& box) const {
    return {toPixels(box.left), toPixels(box.top), toPixels(box.right), toPixels(box.bottom)};
  }

  void place(HWND button, const RECT& box) {
    const RECT at = toPixels(box);
    MoveWindow(button, at.left, at.top, at.right - at.left, at.bottom - at.top, FALSE);
  }

  void write(HDC canvas, std::wstring_view text, RECT pixels, Style style) const {
    const HFONT font = CreateFontW(-toPixels(style.size), 0, 0, 0, style.weight, FALSE, FALSE, FALSE, DEFAULT_CHARSET,
                                   OUT_TT_PRECIS, CLIP_DEFAULT_PRECIS, CLEARTYPE_QUALITY, FF_SWISS, L"Segoe UI");
    const HGDIOBJ before = SelectObject(canvas, font);
    SetBkMode(canvas, TRANSPARENT);
    SetTextColor(canvas, style.colour);
    DrawTextW(canvas, text.data(), int(text.size()), &pixels,
              style.alignment | DT_SINGLELINE | DT_VCENTER | DT_NOPREFIX | DT_END_ELLIPSIS);
    DeleteObject(SelectObject(canvas, before));
  }

  void paint() {
    PAINTSTRUCT painting;
    const HDC canvas = BeginPaint(window_.handle(), &painting);
    fill(canvas, painting.rcPaint, kBackground);
    write(canvas, L"Bantam", toPixels(kTitleBox), {18, FW_BOLD, kAccent});
    write(canvas, L"Preset", toPixels(kCaptionBox), {13, FW_NORMAL, kQuietText});
    write(canvas, preset_.empty() ? L"Default" : preset_, toPixels(kPresetBox), {26, FW_NORMAL, kText});
    write(canvas, note_, toPixels(kNoteBox), {13, FW_NORMAL, kQuietText});
    EndPaint(window_.handle(), &painting);
  }

  void paintButton(const DRAWITEMSTRUCT& button) {
    const bool enabled = !(button.itemState & ODS_DISABLED), pressed = button.itemState & ODS_SELECTED;
    const bool bright = enabled && (pressed || button.hwndItem == open_);
    fill(button.hDC, button.rcItem, pressed ? kText : bright ? kAccent : kRaised);
    wchar_t label[64] = L"";
    GetWindowTextW(button.hwndItem, label, std::size(label));
    const COLORREF colour = bright ? kBackground : enabled ? kText : kQuietText;
    write(button.hDC, label, button.rcItem, {14, FW_SEMIBOLD, colour, DT_CENTER});
    if (button.itemState & ODS_FOCUS) DrawFocusRect(button.hDC, &button.rcItem);
  }

  const std::shared_ptr<bool> alive_ = std::make_shared<bool>();
  std::string url_;
  std::wstring preset_;
  AppWindow app_;
  const wchar_t* note_ = L"Waiting for the engine. If this stays, see %LOCALAPPDATA%\\bantam.";
  double scale_ = 1;
  Window window_;
  const HWND open_ = addButton(L"Open the editor");
  const HWND copy_ = addButton(L"Copy address");
};

}  // namespace

std::optional<WindowSize> fixedEditorSize() { return WindowSize{kWidth, kHeight}; }

std::unique_ptr<EditorWindow> openEditorWindow(uintptr_t parent, const std::filesystem::path&) {
  return std::make_unique<Panel>(HWND(parent));
}

}  // namespace bantam::os
