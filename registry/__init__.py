"""What exists and who may touch it: buildings, organisations, people. Internal to the site."""
