"""What the studies of tested specimens share: how their value meets an element's row."""
