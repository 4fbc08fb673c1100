"""Running text: plain, inside markup, or in a treebank."""
