"""The Playground, and the entry point of `streamlit run`."""

from apdr.ui import menus, page, session
from apdr.ui.component import canvas

menu_bar, notices = page.set_up("Playground")
board = session.playground()
with menu_bar:
    menus.examples(board)
    menus.files(board, notices)
page.introduce()
canvas(board)
