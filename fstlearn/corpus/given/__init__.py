"""The words that a user has cut or analyzed."""
