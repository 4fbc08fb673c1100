"""From users' files to a Lexicon. Start at read.py.

The line `12 Cities` of a word list goes through these in turn. source.py unpacks and decodes it.
detect.py, with sniff.py, finds from a sample that its file has a count and a word on each line.
rows.py picks the reader for that layout, from one of the packages here. read.py then normalizes
the word to *cities*, and adds 12 to its count. ledger.py reports whatever was skipped.
"""
