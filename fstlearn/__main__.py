"""`python -m fstlearn`."""

from fstlearn.cli import main

main()
