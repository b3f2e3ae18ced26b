from repair_service.area import Area
from tests.worlds import aircraft, request


def warnings(requests=(), bases=("CYQT",), airports=()):
    day = {
        "aircraft": [aircraft(base=b) for b in bases],
        "requests": requests,
        "airports": airports,
    }
    return [str(warning) for warning in Area(day).warnings(day)]


def test_a_far_airport_is_named_once_with_its_distance():
    assert warnings([request("R1", "YTS", "HSN"), request("R2", "HSN", "CYOW")]) == [
        "requests[0].destination: HSN is ZSZS (Zhoushan, CN), 5,807 nm from the fleet's nearest "
        "base. If that is meant, write ZSZS"
    ]


def test_a_longitude_without_its_sign_is_named_at_a_stop_or_a_base():
    camp = [{"code": "CAMP", "lat": 51.2, "lon": 90.4}]
    [at_stop] = warnings([request("R1", "CAMP", "YQT")], airports=camp)
    assert "Should its longitude be -90.4?" in at_stop
    [at_base] = warnings([request("R1", "YTS", "YQT")], ("CYQT", "CAMP"), camp)
    assert at_base.startswith("aircraft[1].base: CAMP is 4,")


def test_a_code_without_its_c_is_doubted_unless_the_other_airport_is_much_farther():
    [warning] = warnings([request("R1", "YLS", "YTZ")])
    assert "Write CYLS or CSH4" in warning
    assert not warnings([request("R1", "YLK", "YTZ")])
