"""What the scripts that write our own models share."""

import json
import math
import struct
from collections.abc import Sequence
from pathlib import Path

Point = tuple[float, float, float]
Profile = list[tuple[float, float]]
Mesh = tuple[list[Point], list[Point], list[int]]


def turned(profile: Profile, sides: int = 40) -> Mesh:
    """Radii and heights, from the bottom up, about Y."""
    points: list[Point] = []
    normals: list[Point] = []
    for i, (radius, height) in enumerate(profile):
        below, above = profile[max(i - 1, 0)], profile[min(i + 1, len(profile) - 1)]
        slope = math.atan2(below[0] - above[0], above[1] - below[1])
        for side in range(sides):
            x, z = math.sin(side * math.tau / sides), math.cos(side * math.tau / sides)
            points.append((x * radius, height, z * radius))
            normals.append((x * math.cos(slope), math.sin(slope), z * math.cos(slope)))
    indices = [(row + up) * sides + (side + on) % sides for row in range(len(profile) - 1) for side in range(sides)
               for up, on in ((0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0))]
    return points, normals, indices


def ball(radius: float, middle: float = 0) -> Profile:
    return [(middle + radius * math.sin(i * math.pi / 12), -radius * math.cos(i * math.pi / 12)) for i in range(13)]


def about(axis: int, degrees: float) -> list[float]:
    half = math.radians(degrees) / 2
    return [math.sin(half) if i == axis else 0 for i in range(3)] + [math.cos(half)]


class Writer:
    def __init__(self) -> None:
        self.data = b""
        self.views: list[dict[str, object]] = []
        self.accessors: list[dict[str, object]] = []

    def accessor(self, values: Sequence[float], kind: str, code: str = "f") -> int:
        """`code` is struct's: f or H."""
        packed = struct.pack(f"<{len(values)}{code}", *values)
        stored = struct.unpack(f"<{len(values)}{code}", packed)
        width = {"SCALAR": 1, "VEC3": 3, "VEC4": 4, "MAT4": 16}[kind]
        self.accessors.append({"bufferView": len(self.views), "componentType": 5126 if code == "f" else 5123,
                               "type": kind, "count": len(values) // width,
                               "min": [min(stored[i::width]) for i in range(width)],
                               "max": [max(stored[i::width]) for i in range(width)]})
        self.views.append({"buffer": 0, "byteOffset": len(self.data), "byteLength": len(packed)})
        self.data += packed + bytes(-len(packed) % 4)
        return len(self.accessors) - 1

    def save(self, name: str, document: dict[str, object]) -> None:
        """Into the assets folder."""
        text = json.dumps({"asset": {"version": "2.0"}, "buffers": [{"byteLength": len(self.data)}],
                           "bufferViews": self.views, "accessors": self.accessors, **document}).encode()
        text += b" " * (-len(text) % 4)
        body = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(self.data), b"BIN") + self.data
        (Path(__file__).parent.parent / name).write_bytes(struct.pack("<4sII", b"glTF", 2, len(body) + 12) + body)
