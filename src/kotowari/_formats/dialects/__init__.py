"""One reader for each dialect of user dictionary. `user_dictionary` chooses among them."""
