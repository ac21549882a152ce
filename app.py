"""The Playground, and the entry point of `streamlit run`."""

from apdr.ui import menus, page, session
from apdr.ui.component import canvas

menu_bar, notices = page.set_up("Playground")
state = session.playground()
with menu_bar:
    menus.examples(state)
    menus.files(state, notices)
page.introduce()
canvas(state)
