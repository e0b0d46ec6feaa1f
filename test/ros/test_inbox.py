import time

from view_path_planner.ros.frames import NoTransformError, NotYetError
from view_path_planner.ros.inbox import MOST_WAITING, Inbox
from view_path_planner.ros.troubles import Troubles


class Receiver:
    def __init__(self):
        self.used, self.errors, self.faults = [], {}, []
        self.troubles = Troubles(self.faults.append)
        self.inbox = Inbox("the cloud", self._use, self.troubles)

    def finish(self, count):
        end = time.monotonic() + 30
        while count:
            count -= self.inbox.deliver()
            assert time.monotonic() < end

    def _use(self, message, _waited):
        if message in self.errors:
            raise self.errors[message]
        self.used.append(message)


def test_a_flood_leaves_only_the_newest_few_and_the_newest_goes_first():
    receiver = Receiver()
    for number in range(100):
        receiver.inbox.put(number, supersedes=False)
    receiver.finish(MOST_WAITING)
    for number in (100, 101):
        receiver.inbox.put(number)
    receiver.finish(1)
    assert receiver.used == [99, 98, 97, 101]


def test_a_cloud_whose_pose_lags_keeps_its_turn():
    receiver = Receiver()
    receiver.errors["first"] = NotYetError()
    for message in ("first", "second"):
        receiver.inbox.put(message)
        assert not receiver.inbox.deliver()
    receiver.errors.clear()
    receiver.finish(2)
    assert receiver.used == ["first", "second"]


def test_a_cloud_without_a_transform_is_tried_again_until_a_newer_one_comes():
    receiver = Receiver()
    receiver.errors = dict.fromkeys(("first", "second"), NoTransformError("no transform"))
    for message in ("first", "second"):
        receiver.inbox.put(message)
        assert not receiver.inbox.deliver()
    assert receiver.troubles.about("the cloud").text == "Cannot use the cloud: no transform."
    receiver.errors.clear()
    receiver.finish(1)
    assert (receiver.used, receiver.troubles.current()) == (["second"], [])


def test_a_fault_is_logged_once_and_the_next_message_clears_it():
    receiver = Receiver()
    receiver.errors["bad"] = ZeroDivisionError()
    for _ in range(2):
        receiver.inbox.put("bad")
        receiver.finish(1)
    assert "Internal error" in receiver.troubles.about("the cloud").text
    assert len(receiver.faults) == 1
    receiver.inbox.put("good")
    receiver.finish(1)
    assert receiver.troubles.current() == []
