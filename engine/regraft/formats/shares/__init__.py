"""Shares of cells, from the figures in a tree's own file or in a table beside it."""
