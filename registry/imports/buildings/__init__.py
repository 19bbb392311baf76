"""Lists of buildings, from the command line and the browser alike."""
