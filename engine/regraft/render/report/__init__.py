"""The block model of a page, and its writers for HTML, Markdown and PDF."""
