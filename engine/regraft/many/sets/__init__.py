"""One set of trees against another."""
