"""Writes the benchmark's larger inputs into the working folder. Usage: bench_inputs.py NAME..."""

import json
import math
import struct
import subprocess
import sys
from array import array
from itertools import chain
from pathlib import Path

Vector = tuple[float, float, float]


def photograph(name: str, seed: int, size: str = "2048x2048") -> bytes:
    """Clouds of colour at every scale, with a camera's grain."""
    subprocess.run(["convert", "-seed", str(seed), "-size", size, "plasma:fractal", "-attenuate", "0.15",
                    "+noise", "Gaussian", "-depth", "8", "-quality", "90" if name.endswith(".jpg") else "45",
                    name], check=True)
    return Path(name).read_bytes()


def lumpy_ball(triangles: int) -> tuple[list[Vector], list[tuple[float, float]], list[tuple[int, int, int]]]:
    rows = round(math.sqrt(triangles / 4))
    columns = 2 * rows
    uvs = [(x / columns, y / rows) for y in range(rows + 1) for x in range(columns + 1)]
    points = []
    for u, v in uvs:
        around, down = 2 * math.pi * u, math.pi * v
        radius = 0.6 + 0.03 * math.sin(9 * around) * math.sin(7 * down)
        ring = radius * math.sin(down)
        points.append((ring * math.sin(around), radius * math.cos(down), ring * math.cos(around)))
    corners = [y * (columns + 1) + x for y in range(rows) for x in range(columns)]
    faces = [face for a in corners for b in [a + columns + 1] for face in ((a, b, b + 1), (a, b + 1, a + 1))]
    return points, uvs, faces


def write_textured(name: str, image_type: str) -> None:
    """15,000 triangles with all five of glTF's textures."""
    points, uvs, faces = lumpy_ball(15_000)
    normals = [c / math.hypot(*point) for point in points for c in point]
    parts = [array("f", chain(*points)).tobytes(), array("f", normals).tobytes(),
             array("f", chain(*uvs)).tobytes(), array("I", chain(*faces)).tobytes(),
             *(photograph(f"texture.{image_type}", seed) for seed in range(5))]
    data, views = b"", []
    for part in parts:
        views.append({"buffer": 0, "byteOffset": len(data), "byteLength": len(part)})
        data += part + bytes(-len(part) % 4)
    vertices = {"componentType": 5126, "count": len(points)}
    text = json.dumps({
        "asset": {"version": "2.0"}, "buffers": [{"byteLength": len(data)}], "bufferViews": views,
        "accessors": [{"bufferView": 0, "type": "VEC3", "min": [-0.63] * 3, "max": [0.63] * 3, **vertices},
                      {"bufferView": 1, "type": "VEC3", **vertices}, {"bufferView": 2, "type": "VEC2", **vertices},
                      {"bufferView": 3, "type": "SCALAR", "componentType": 5125, "count": 3 * len(faces)}],
        "images": [{"bufferView": 4 + i, "mimeType": "image/png" if image_type == "png" else "image/jpeg"}
                   for i in range(5)],
        "samplers": [{"minFilter": 9987, "magFilter": 9729}],
        "textures": [{"source": i, "sampler": 0} for i in range(5)],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0},
                                                "metallicRoughnessTexture": {"index": 1}},
                       "normalTexture": {"index": 2, "scale": 0.1}, "occlusionTexture": {"index": 3},
                       "emissiveTexture": {"index": 4}, "emissiveFactor": [0.3] * 3}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2},
                                    "indices": 3, "material": 0}]}],
        "nodes": [{"mesh": 0}], "scenes": [{"nodes": [0]}], "scene": 0}).encode()
    text += b" " * (-len(text) % 4)
    Path(name).write_bytes(struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(data), len(text), b"JSON") +
                           text + struct.pack("<I4s", len(data), b"BIN") + data)


def write_mesh(path: Path) -> None:
    """Its name is its count of triangles. It has only positions, as a scan does."""
    points, _, faces = lumpy_ball(int(path.stem))
    if path.suffix == ".obj":
        path.write_text("".join(chain((f"v {x:.6f} {y:.6f} {z:.6f}\n" for x, y, z in points),
                                      (f"f {a + 1} {b + 1} {c + 1}\n" for a, b, c in faces))))
    elif path.suffix == ".ply":
        header = (f"ply\nformat binary_little_endian 1.0\nelement vertex {len(points)}\nproperty float x\n"
                  f"property float y\nproperty float z\nelement face {len(faces)}\n"
                  "property list uchar int vertex_indices\nend_header\n")
        path.write_bytes(header.encode() + array("f", chain(*points)).tobytes() +
                         b"".join(struct.pack("<B3i", 3, *face) for face in faces))
    else:
        path.write_bytes(struct.pack("<80xI", len(faces)) + b"".join(
            struct.pack("<12x9f2x", *points[a], *points[b], *points[c]) for a, b, c in faces))


for wanted in map(Path, sys.argv[1:]):
    if wanted.suffix == ".glb":
        write_textured(wanted.name, wanted.stem)
    elif wanted.suffix == ".hdr":
        photograph(wanted.name, 1, "2048x1024")
    else:
        write_mesh(wanted)
