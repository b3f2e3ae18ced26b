from simulations.bases.land import LAYERS, land_of


def test_a_ring_is_joined_from_arcs_of_steps_either_way_round():
    shapes = {"geometries": [{"type": "MultiPolygon", "arcs": [[[0, ~1]], []]}]}
    topology = {
        "transform": {"scale": [2, 1], "translate": [10, 40]},
        "arcs": [[[0, 0], [1, 0], [0, 1]], [[0, 0], [1, 1]]],
        "objects": dict.fromkeys(LAYERS, shapes),
    }
    [ring] = land_of(topology)["lakes"]
    assert ring.tolist() == [[10, 40], [12, 40], [12, 41], [12, 41], [10, 40]]
