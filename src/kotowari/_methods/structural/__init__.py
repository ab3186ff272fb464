"""The structural language model of Mori, Nishimura, Itoh, Ogino and Watanabe."""
