"""From users' files to words: decoding, formats and normalization."""
