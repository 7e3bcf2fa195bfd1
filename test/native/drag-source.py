"""A small window at X, Y from which FILE can be dragged, as from a file manager."""
import pathlib
import sys

import gi

gi.require_version("Gtk", "3.0")
gi.require_version("Gdk", "3.0")
from gi.repository import Gdk, Gtk

file, x, y = sys.argv[1:]
window = Gtk.Window(title="Drag source", default_width=80, default_height=80)
box = Gtk.EventBox()
box.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY)
box.drag_source_add_uri_targets()
box.connect("drag-data-get", lambda _box, _context, data, *_: data.set_uris([pathlib.Path(file).as_uri()]))
box.connect("drag-end", Gtk.main_quit)
window.add(box)
window.move(int(x), int(y))
window.show_all()
Gtk.main()
