import pytest

from view_path_planner.config import Settings, declarations
from view_path_planner.errors import InputError


def test_values_arrive_as_ros_and_yaml_give_them():
    settings = Settings().updated(
        {"budget": 30, "depth_noise": "5e-06", "goal": "[1, 2, 3]", "return_home": "True"}
    )
    assert (settings.budget, settings.depth_noise) == (30.0, 5e-6)
    assert isinstance(settings.budget, float)
    assert settings.goal == (1.0, 2.0, 3.0)
    assert settings.return_home is True


def test_plain_values_lead_back_to_the_same_settings():
    settings = Settings(budget=12, keep_out=[0, 0, 1, 1], state_file="a b: #c")
    assert Settings().updated(settings.to_dict()) == settings
    assert None not in Settings().to_dict().values()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("budget", -1),
        ("budget", float("nan")),
        ("budget", True),
        ("budget", "far"),
        ("budget", 10**400),
        ("landmarks", 2.5),
        ("motion", "walking"),
        ("goal", [1, 2]),
        ("goal", [[1, 2, 3]]),
        ("geofence", [0, 0, 1, 1]),
        ("refine", 2),
        ("map_frame", ""),
        ("robot_radius", None),
    ],
)
def test_a_bad_value_is_refused_with_what_is_allowed(name, value):
    with pytest.raises(InputError, match=f"^{name} must be .+, not "):
        Settings().updated({name: value})


def test_settings_that_contradict_each_other_are_refused():
    with pytest.raises(InputError, match=r"min_height .* above max_height"):
        Settings(min_height=5, max_height=2)


def test_a_misspelt_name_gets_the_nearest():
    with pytest.raises(InputError, match="nearest is 'robot_radius'"):
        Settings().updated({"robot_raduis": 1})


def test_each_default_is_already_in_its_proper_form():
    for declared in declarations():
        assert declared.rule.convert(declared.default) == declared.default
