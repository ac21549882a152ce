"""The app as static files. `engine.py` runs in the visitor's browser; the rest builds the site."""
