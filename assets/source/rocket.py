"""Writes assets/rocket.glb: a few turned profiles and three fins, each with a colour."""

import json
import math
import struct
from pathlib import Path

Point = tuple[float, float, float]
Profile = list[tuple[float, float]]
Mesh = tuple[list[Point], list[Point], list[int]]

SIDES = 40


def turned(profile: Profile) -> Mesh:
    """Radii and heights, from the bottom up, about Y."""
    points: list[Point] = []
    normals: list[Point] = []
    for i, (radius, height) in enumerate(profile):
        below, above = profile[max(i - 1, 0)], profile[min(i + 1, len(profile) - 1)]
        slope = math.atan2(below[0] - above[0], above[1] - below[1])
        for side in range(SIDES):
            x, z = math.sin(side * math.tau / SIDES), math.cos(side * math.tau / SIDES)
            points.append((x * radius, height, z * radius))
            normals.append((x * math.cos(slope), math.sin(slope), z * math.cos(slope)))
    indices = [(row + up) * SIDES + (side + on) % SIDES for row in range(len(profile) - 1) for side in range(SIDES)
               for up, on in ((0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0))]
    return points, normals, indices


def hull(start: float, end: float) -> Profile:
    heights = [start + (end - start) * i / 12 for i in range(13)]
    return [(0.42 * max(1 - ((y - 0.1) / 1.1) ** 2, 0) ** 0.8, y) for y in heights]


def ball(radius: float, middle: float = 0) -> Profile:
    return [(middle + radius * math.sin(i * math.pi / 12), -radius * math.cos(i * math.pi / 12)) for i in range(13)]


def about(axis: int, degrees: float) -> list[float]:
    half = math.radians(degrees) / 2
    return [math.sin(half) if i == axis else 0 for i in range(3)] + [math.cos(half)]


def main() -> None:
    red, cream, steel, glass, fire = ([0.8, 0.06, 0.04], [0.9, 0.85, 0.72], [0.12, 0.14, 0.2], [0.1, 0.55, 0.85],
                                      [1, 0.5, 0.03])
    parts = [(hull(-0.7, 0.68), cream), (hull(0.68, 1.2), red), ([(0, -0.8), (0.27, -0.86), (0.2, -0.68)], steel),
             (ball(0.2), steel), (ball(0.15), glass), (ball(0.5), red), (ball(0.17), fire)]
    nodes: list[dict[str, object]] = [
        {"mesh": 0}, {"mesh": 1}, {"mesh": 2},
        {"mesh": 3, "translation": [0, 0.25, 0.36], "scale": [1, 1, 0.5]},
        {"mesh": 4, "translation": [0, 0.25, 0.42], "scale": [1, 1, 0.5]},
        {"mesh": 6, "translation": [0, -1.02, 0], "scale": [1, 2.2, 1]},
        *({"rotation": about(1, 60 + 120 * i), "children": [9 + i]} for i in range(3)),
        *[{"mesh": 5, "translation": [0, -0.58, 0.42], "rotation": about(0, -32), "scale": [0.1, 0.95, 0.36]}] * 3]

    data = b""
    views: list[dict[str, object]] = []
    accessors: list[dict[str, object]] = []
    for profile, _ in parts:
        points, normals, indices = turned(profile)
        for values, code, kind in ((sum(points, ()), "f", "VEC3"), (sum(normals, ()), "f", "VEC3"),
                                   (indices, "H", "SCALAR")):
            packed = struct.pack(f"<{len(values)}{code}", *values)
            stored = struct.unpack(f"<{len(values)}{code}", packed)
            width = 3 if kind == "VEC3" else 1
            accessors.append({"bufferView": len(views), "componentType": 5126 if code == "f" else 5123, "type": kind,
                              "count": len(values) // width, "min": [min(stored[i::width]) for i in range(width)],
                              "max": [max(stored[i::width]) for i in range(width)]})
            views.append({"buffer": 0, "byteOffset": len(data), "byteLength": len(packed)})
            data += packed
    text = json.dumps({
        "asset": {"version": "2.0"}, "buffers": [{"byteLength": len(data)}], "bufferViews": views,
        "accessors": accessors, "nodes": nodes, "scenes": [{"nodes": list(range(9))}], "scene": 0,
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [*color, 1], "metallicFactor": 0,
                                                "roughnessFactor": 0.4}} for _, color in parts],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 3 * i, "NORMAL": 3 * i + 1}, "indices": 3 * i + 2,
                                    "material": i}]} for i in range(len(parts))]}).encode()
    text += b" " * (-len(text) % 4)
    body = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(data), b"BIN") + data
    (Path(__file__).parent.parent / "rocket.glb").write_bytes(struct.pack("<4sII", b"glTF", 2, len(body) + 12) + body)


if __name__ == "__main__":
    main()
