"""The front page and the Paper page, as descriptions that canvas/article shows on every host."""
