"""Building transducers fast. Nothing here knows about morphology."""
