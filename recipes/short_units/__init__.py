"""What `ja-ud` learns from besides its treebank: UniDic, and model-labelled raw text."""
