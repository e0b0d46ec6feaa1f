"""Other ways to choose a path, as strategies for the same replanner.

They get the planner's scene: its map, free space, view graph and model of the camera.
"""
