"""Candidate words, Viterbi and N-best."""
