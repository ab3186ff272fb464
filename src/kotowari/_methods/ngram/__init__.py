"""The class n-gram model of Mori and Itoh."""
