"""Plain data that every other package shares, and its text format."""
