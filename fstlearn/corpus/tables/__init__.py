"""Files of rows and columns. Start at roles.py, which decides what each column holds."""
