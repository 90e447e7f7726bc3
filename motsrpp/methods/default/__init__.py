"""The default construction and search, which take any instance."""
