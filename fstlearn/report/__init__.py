"""What a model holds, as tables for the terminal or as one web page."""
