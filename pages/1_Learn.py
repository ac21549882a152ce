"""A lesson: ours, or a teacher's own."""

from apdr.ui import component, page, session

page.set_up("Learn")
component.lesson(session.playground().scene)
