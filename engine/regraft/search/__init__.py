"""Searches on prepared trees, over their orders and pairings. They give numbers, never words."""
