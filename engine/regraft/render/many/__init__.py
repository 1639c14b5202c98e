"""The pictures and tables of many trees."""
