"""What `annotate` reads and writes. inputs.py tells the format, and each other file has one."""
