"""The learners. Each turns a Lexicon into analyses, or analyses into strategies."""
