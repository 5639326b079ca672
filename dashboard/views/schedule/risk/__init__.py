"""The Risk tab: which promises are safe."""
