import numpy as np
import pytest

from test.solve.workbench import lattice, new_run
from view_path_planner.solve.search.legs import walk
from view_path_planner.solve.stratified import reduce_graph


def test_the_reduced_graph_joins_the_nodes_with_flow_by_shortest_paths():
    run = new_run(lattice(target=48, budget=40))
    graph, used = run.graph, np.arange(10, 35)
    legs, network = reduce_graph(graph, np.isin(graph.heads, used) / 8, run.workshop())
    assert sorted(legs.waypoints) == [graph.start, *used, graph.end]
    assert legs.lengths[0, 1:] == pytest.approx(graph.from_start[legs.waypoints[1:]])
    assert legs.lengths[:-1, -1] == pytest.approx(graph.to_end[legs.waypoints[:-1]])
    assert len(network.outgoing.neighbours) == 26 + 25 * 25

    nodes = np.append(graph.start, walk(legs, np.array([0, 5, 26])))
    assert legs.waypoints[5] in nodes
    assert graph.length(nodes) == pytest.approx(legs.lengths[0, 5] + legs.lengths[5, 26])
