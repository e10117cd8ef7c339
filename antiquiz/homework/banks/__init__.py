"""Questions in a file that a platform imports, and then poses and marks by itself."""
