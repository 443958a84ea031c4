"""Crash probabilities of a controller, by simulating scenarios."""
