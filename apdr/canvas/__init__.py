"""The browser's code: the canvas, the lesson's player, the articles and a site's pages."""
