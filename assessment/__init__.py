"""A filed survey in, a stored result and a light out. Internal to the site."""
