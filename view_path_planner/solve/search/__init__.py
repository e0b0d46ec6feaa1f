"""Searches over paths: the genetic algorithm of the paper, and the annealing one of `auto`."""
