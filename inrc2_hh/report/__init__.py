"""The HTML page for the person with the roster."""
