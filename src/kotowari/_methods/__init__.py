"""One folder for each training method, and for imported MeCab dictionaries."""
