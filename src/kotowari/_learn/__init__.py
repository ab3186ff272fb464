"""Estimators that the methods share."""
