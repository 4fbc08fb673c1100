"""Dictionaries, and what other analyzers print. Each reader gives words or rows."""
