"""Exports that other tools load as source: Hunspell's dictionaries, and lexc."""
