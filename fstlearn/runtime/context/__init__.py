"""Words in their sentences. chooser.py is the one model that picks among options in context."""
