"""The web page with its API, and the SKK server."""
