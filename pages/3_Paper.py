"""The paper, beside its reproduction."""

from apdr.ui import page, paper

page.set_up("Paper")
paper.show()
