"""PackingSolver on a jagua-rs instance with one kind of bin. Needs Python 3.12 and `pip install packingsolver`."""

import packingsolver.irregular as solver
from layout import Json


def ring(points: list[list[float]]) -> "solver.Shape":
    """Counter-clockwise, with no point repeated."""
    corners = [tuple(point) for point in points]
    sides = [side for side in zip(corners, corners[1:] + corners[:1], strict=True) if side[0] != side[1]]
    doubled_area = sum(x * next_y - next_x * y for (x, y), (next_x, next_y) in sides)
    corners = [start for start, _ in sides]
    return solver.build_shape(corners if doubled_area > 0 else corners[::-1])


def outline(shape: Json) -> "solver.Shape":
    return ring(shape["data"]["outer"] if shape["type"] == "polygon" else shape["data"])


def solve(instance: Json, seconds: float, is_knapsack: bool) -> Json:
    """As a result file. A knapsack places what it can; otherwise all parts go on the fewest sheets."""
    (stock,) = instance["bins"]
    builder = solver.InstanceBuilder()
    builder.set_objective(solver.Objective.Knapsack if is_knapsack else solver.Objective.BinPackingWithLeftovers)
    builder.add_bin_type(outline(stock["shape"]), copies=stock["stock"])
    for item in instance["items"]:
        angles = item.get("allowed_orientations")
        rotations = [(angle, angle, False) for angle in angles] if angles else [(0, 360, False)]
        builder.add_item_type(outline(item["shape"]), allowed_rotations=rotations, copies=item["demand"])
    settings = solver.OptimizeParameters()
    settings.time_limit = seconds
    settings.verbosity_level = 0
    solution = solver.optimize(builder.build(), settings).solution

    sheets = []
    for index in range(solution.number_of_different_bins()):
        pattern = solution.bin(index)
        placements = [
            {
                "part": str(instance["items"][copy.item_type_id]["id"]),
                "mirrored": copy.mirror,
                "rotation": copy.angle,
                "x": copy.bl_corner.x,
                "y": copy.bl_corner.y,
            }
            for copy in pattern.items
        ]
        sheets += [{"stock": str(stock["id"]), "placements": placements}] * pattern.copies
    return {"sheets": sheets}
