"""The default method: linear models, learned from features and compiled into costs."""
