"""Checks a result against the jagua-rs instance that it answers, and measures it. Needs `pip install shapely`.

It shares no code with snugnest. Run alone, it takes INSTANCE RESULT and prints the figures as JSON.
"""

import json
import sys
from collections import Counter
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import shapely
from shapely import affinity

Json = dict[str, Any]

# Touching parts may intrude by two cells of a grid with at least 400,000 cells along the stock.
INTRUSION = 5e-6


@dataclass
class Figures:
    placed: int
    unplaced: int
    sheets: int
    material: float
    """Sheets, with the last counted by the share of its length that is used."""
    patterns: int
    density: float
    """In % of the whole sheets, or of the length of a strip that is used."""
    corner_density: float
    """In % of the rectangle from the last sheet's corner that holds its parts."""


def require(is_so: bool, fault: str) -> None:
    if not is_so:
        raise SystemExit(f"invalid layout: {fault}")


def region(shape: Json) -> shapely.Geometry:
    rings = shape["data"] if shape["type"] == "polygon" else {"outer": shape["data"]}
    return shapely.make_valid(shapely.Polygon(rings["outer"], rings.get("inner")))


def posed(item: Json, placement: Json) -> shapely.Geometry:
    require(not placement["mirrored"], f"part {item['id']} is mirrored")
    allowed = item.get("allowed_orientations")
    if allowed is not None:
        differences = [(placement["rotation"] - angle) % 360 for angle in allowed or [0]]
        is_allowed = any(min(difference, 360 - difference) < 1e-6 for difference in differences)
        require(is_allowed, f"part {item['id']} may not turn by {placement['rotation']}")
    turned = affinity.rotate(region(item["shape"]), placement["rotation"], origin=(0, 0))
    return affinity.translate(turned, placement["x"], placement["y"])


def check_sheet(stock: shapely.Geometry, zones: list[Json], items: list[Json], parts: list[shapely.Geometry]) -> None:
    left, bottom, right, top = stock.bounds
    cores = shapely.buffer(parts, -INTRUSION * max(right - left, top - bottom) / 2)
    require(bool(shapely.covers(stock, cores).all()), "a part leaves the stock")
    tree = shapely.STRtree(cores)
    ones, others = tree.query(cores, predicate="intersects")
    require(bool((ones == others).all()), "two parts overlap")
    for zone in zones:
        for index in tree.query(region(zone["shape"]), predicate="intersects"):
            needed = items[index].get("min_quality")
            require(needed is not None and zone["quality"] >= needed, f"part {items[index]['id']} lies on a flaw")


def measure(instance: Json, result: Json) -> Figures:
    """Ends the program if the layout is invalid."""
    items = {str(item["id"]): item for item in instance["items"]}
    bins = {str(stock["id"]): stock for stock in instance.get("bins", [])}
    sheets = result["sheets"]
    demand = sum(item["demand"] for item in items.values())
    if not sheets:
        return Figures(placed=0, unplaced=demand, sheets=0, material=0, patterns=0, density=0, corner_density=0)
    require(bool(bins) or len(sheets) == 1, f"a strip has {len(sheets)} sheets")
    copies = Counter(placement["part"] for sheet in sheets for placement in sheet["placements"])
    require(all(count <= items[name]["demand"] for name, count in copies.items()), "it has too many copies")
    used = Counter(sheet["stock"] for sheet in sheets)
    require(all(used[name] <= stock["stock"] for name, stock in bins.items()), "it has too many sheets")

    # A sheet that is the same as another is checked once.
    measured: dict[str, tuple[shapely.Geometry, list[shapely.Geometry]]] = {}
    part_area = stock_area = 0.0
    for sheet in sheets:
        key = json.dumps([sheet["stock"], sorted(json.dumps(placement) for placement in sheet["placements"])])
        if key not in measured:
            own_items = [items[placement["part"]] for placement in sheet["placements"]]
            parts = [posed(item, placement) for item, placement in zip(own_items, sheet["placements"], strict=True)]
            if bins:
                stock, zones = region(bins[sheet["stock"]]["shape"]), bins[sheet["stock"]].get("zones", [])
            else:
                stock, zones = shapely.box(0, 0, shapely.total_bounds(parts)[2], instance["strip_height"]), []
            check_sheet(stock, zones, own_items, parts)
            measured[key] = stock, parts
        stock, parts = measured[key]
        part_area += sum(part.area for part in parts)
        stock_area += stock.area

    left, bottom, right, _ = stock.bounds
    _, _, reach, height = shapely.total_bounds(parts)
    return Figures(
        placed=copies.total(),
        unplaced=demand - copies.total(),
        sheets=len(sheets),
        material=float(len(sheets) - 1 + (reach - left) / (right - left)),
        patterns=len(measured),
        density=100 * part_area / stock_area,
        corner_density=float(100 * sum(part.area for part in parts) / ((reach - left) * (height - bottom))),
    )


if __name__ == "__main__":
    inputs = [json.loads(Path(path).read_text()) for path in sys.argv[1:3]]
    print(json.dumps(asdict(measure(*inputs))))
