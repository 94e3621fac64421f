"""Checks the layout of a drawing by its cut files, which ezdxf reads. Needs `pip install ezdxf shapely`."""

from pathlib import Path

import ezdxf.path
import shapely
from ezdxf.filemanagement import readfile
from layout import require

# In mm: how far flattened arcs lie from the true ones, and what that and the tolerance of curves take off a gap.
FLATTENING = 0.005
ALLOWANCE = 0.03


def parts_of(path: Path) -> list[shapely.Geometry]:
    """A ring within an odd number of others is a hole, so a part that lies on another is not counted."""
    entities = [entity for entity in readfile(path).modelspace() if not entity.dxf.layer.endswith("MARK")]
    curves = [curve for curve in map(ezdxf.path.make_path, entities) if curve.is_closed]
    rings = [shapely.Polygon([point.vec2 for point in curve.flattening(FLATTENING)]) for curve in curves]
    around: list[list[int]] = [[] for _ in rings]
    for outer, inner in shapely.STRtree(rings).query(rings, predicate="contains_properly").T:
        around[inner].append(outer)
    holes: dict[int, list[shapely.LinearRing]] = {
        index: [] for index, others in enumerate(around) if len(others) % 2 == 0
    }
    for index, others in enumerate(around):
        if index not in holes:
            parent = min(others, key=lambda other: rings[other].area)
            require(parent in holes, f"{path.name} has parts that overlap")
            holes[parent].append(rings[index].exterior)
    return [shapely.Polygon(rings[index].exterior, own) for index, own in holes.items()]


def check(path: Path, copies: int, sheet: tuple[float, float], spacing: float) -> None:
    """Ends the program unless the file has so many parts, on the sheet and the spacing apart."""
    parts = parts_of(path)
    require(len(parts) == copies, f"{path.name} has {len(parts)} parts, not {copies}")
    stock = shapely.box(0, 0, *sheet).buffer(ALLOWANCE)
    require(bool(shapely.covers(stock, parts).all()), f"a part of {path.name} leaves the stock")
    ones, others = shapely.STRtree(parts).query(parts, predicate="dwithin", distance=spacing - ALLOWANCE)
    require(bool((ones == others).all()), f"two parts of {path.name} are closer than {spacing}")
