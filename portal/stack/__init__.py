"""Running the registry on one machine: its servers as child processes of one command."""
