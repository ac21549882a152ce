"""Files to and from the browser, over the page's own WebSocket.

Streamlit's uploader writes large files to the disk, and is refused in a cross-site frame. Its
deferred downloads are dropped when any other visitor's script runs.
"""
