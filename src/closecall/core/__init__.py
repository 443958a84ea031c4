"""What every part needs: errors, notes, safe files, compiling, and the version."""
