"""A module for each kind of result in `render/kinds.py`, which gives its page as blocks."""
