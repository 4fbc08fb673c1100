"""Hand-written rewrite rules: from text to a syntax tree to transducers."""
