"""Estimates as JSON, as plain words and as a page."""
