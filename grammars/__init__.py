"""The rule files that ship with fstlearn."""
