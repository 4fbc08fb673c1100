"""The learners. Each turns a Lexicon into analyses."""
