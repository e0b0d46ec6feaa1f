"""Where to go and where to look, within a travel budget, for the best 3D reconstruction."""
