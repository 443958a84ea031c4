"""How often collisions happen: arrays in, results out."""
