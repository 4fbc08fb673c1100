"""From a model to transducers, and from those to an archive or AT&T text."""
