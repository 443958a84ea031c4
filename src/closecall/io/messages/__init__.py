"""From serialized messages to columns, with a small file for each family."""
