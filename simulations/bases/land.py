"""Coasts, lakes and borders, from the TopoJSON of Natural Earth that the console shows."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from engine.model.wind_field import Floats

Land = Mapping[str, Sequence[Floats]]
"""By layer, the outer ring of each shape, as rows of longitude and latitude."""

LAYERS = ("countries", "subunits", "lakes")


def land_of(topology: Mapping[str, Any]) -> Land:
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    # Each point is a step from the one before.
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]

    def rings(layer: str) -> Iterator[Floats]:
        for shape in topology["objects"][layer]["geometries"]:
            polygons = [shape["arcs"]] if shape["type"] == "Polygon" else shape["arcs"]
            for outer, *_ in filter(None, polygons):
                ring = np.concatenate([arcs[n] if n >= 0 else arcs[~n][::-1] for n in outer])
                yield np.column_stack([np.unwrap(ring[:, 0], period=360), ring[:, 1]])

    return {layer: list(rings(layer)) for layer in LAYERS}
