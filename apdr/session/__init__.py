"""All that answers a canvas, wherever Python runs. Nothing here needs a server."""
