"""From analyses and rules to the HMM, its weighted transducer, and Viterbi search with it."""
