"""Compile and cache all kernels: `python -m view_path_planner.warmup`."""

from view_path_planner.mission import load_kernels

if __name__ == "__main__":
    load_kernels()
