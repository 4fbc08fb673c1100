"""From an archive to answers. Needs neither Pynini nor NumPy where the kernel is built."""
