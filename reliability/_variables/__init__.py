"""Random variables, and their map from standard normal ones."""
