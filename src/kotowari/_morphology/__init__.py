"""Learns and predicts the morphological features of CoNLL-U: its FEATS."""
