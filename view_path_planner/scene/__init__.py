"""From a cloud to a problem: the map, landmarks, cameras, free space and the view graph."""
