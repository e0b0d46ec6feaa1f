import math
import threading

from view_path_planner.solve.stop import Cancelled, Count, Deadline, Stagnation, When


def test_count_lets_its_rounds_pass():
    rule = Count(3)
    assert [rule(), rule()] == [False, False]
    assert rule.share_used() == 0.5
    assert [rule(), rule()] == [False, True]


def test_stagnation_starts_again_with_each_improvement():
    rule = Stagnation(iter([5, 5, 4, 4, 4]).__next__, rounds=2)
    assert [rule() for _ in range(5)] == [False, False, False, False, True]


def test_deadlines():
    assert (Deadline(0)(), Deadline(0).seconds_left(), Deadline(0).share_used()) == (True, 0, 1)
    assert (Deadline(None)(), Deadline(None).seconds_left()) == (False, math.inf)


def test_combined_rules_stop_with_the_first():
    event = threading.Event()
    rule = Cancelled(None) | Deadline(1000) | When(lambda: False) | Cancelled(event)
    assert not rule()
    assert 0 < rule.seconds_left() <= 1000
    event.set()
    assert rule()
