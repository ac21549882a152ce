"""The Playground, and the entry point of `streamlit run`."""

from apdr.ui import page, session
from apdr.ui.component import canvas

page.set_up("Playground")
page.introduce()
canvas(session.playground())
