"""The lexicalised Markov tagger of Mori and Nagao."""
