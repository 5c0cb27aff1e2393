"""Writes assets/robot.glb: capsules on a skeleton of twelve bones, with four clips."""

import math
from collections.abc import Callable

from glb import Point, Profile, Writer, about, ball, turned

SIDES = 20
KEYS = 16

# Each bone's parent, and where it is at rest.
BONES: dict[str, tuple[str, Point]] = {
    "hips": ("", (0, 0.72, 0)), "chest": ("hips", (0, 0.85, 0)), "head": ("chest", (0, 1.25, 0)),
    "crown": ("head", (0, 1.66, 0)),
    **{f"{bone}.{side}": (parent if parent in ("chest", "hips") else f"{parent}.{side}", (x * sign, y, 0))
       for side, sign in (("L", 1), ("R", -1))
       for bone, parent, x, y in (("arm", "chest", 0.29, 1.14), ("forearm", "arm", 0.29, 0.9),
                                  ("thigh", "hips", 0.12, 0.68), ("shin", "thigh", 0.12, 0.38))}}
NAMES = list(BONES)
COLORS = {"shell": [0.85, 0.82, 0.75], "suit": [0.9, 0.3, 0.05], "limbs": [0.1, 0.12, 0.16], "eyes": [0.01, 0.01, 0.02]}

Pose = dict[str, tuple[int, float]]  # A bone's axis and its degrees.


def capsule(radius: float, length: float) -> Profile:
    """From the origin downwards."""
    ends = ball(radius)
    return ([(r, y - length) for r, y in ends[:6]] + [(radius, -length * i / 8) for i in range(8, -1, -1)] + ends[7:])


def pieces() -> list[tuple[str, Profile, Point, Point, str, str]]:
    """Each has a material, a shape, a place, a scale, and the bones of its upper and its lower half."""
    whole = (1, 1, 1)
    found: list[tuple[str, Profile, Point, Point, str, str]] = [
        ("suit", capsule(0.22, 0.22), (0, 1.04, 0), (1, 1, 0.82), "chest", "hips"),
        ("shell", ball(0.22), (0, 1.46, 0), (1.15, 0.95, 1), "head", "head")]
    for side, sign in (("L", 1), ("R", -1)):
        found += [("limbs", capsule(0.05, 0.44), BONES[f"arm.{side}"][1], whole, f"arm.{side}", f"forearm.{side}"),
                  ("limbs", capsule(0.065, 0.58), BONES[f"thigh.{side}"][1], whole, f"thigh.{side}", f"shin.{side}"),
                  ("suit", ball(0.085), (0.27 * sign, 1.14, 0), whole, "chest", "chest"),
                  ("shell", ball(0.075), (0.29 * sign, 0.66, 0), whole, f"forearm.{side}", f"forearm.{side}"),
                  ("shell", ball(0.1), (0.12 * sign, 0.07, 0.05), (0.9, 0.7, 1.5), f"shin.{side}", f"shin.{side}"),
                  ("eyes", ball(0.035), (0.085 * sign, 1.48, 0.195), (1, 1.5, 0.6), "head", "head")]
    return found


def stride(swing: float, knee: float, elbow: float, lean: float) -> Callable[[float], Pose]:
    def pose(turn: float) -> Pose:
        bones = {"chest": (0, lean), "head": (0, -lean / 2)}
        for side, phase in (("L", turn), ("R", turn + math.pi)):
            bones |= {f"thigh.{side}": (0, -swing * math.sin(phase) - knee / 5),
                      f"shin.{side}": (0, knee * (0.55 + 0.45 * math.cos(phase + 0.6))),
                      f"arm.{side}": (0, swing * math.sin(phase)), f"forearm.{side}": (0, -elbow)}
        return bones
    return pose


def idle(turn: float) -> Pose:
    return {"head": (1, 12 * math.sin(turn)), "arm.L": (2, 8), "arm.R": (2, -8)}


def wave(turn: float) -> Pose:
    return {"head": (2, -8), "arm.L": (2, 8), "arm.R": (2, -115), "forearm.R": (2, -40 + 28 * math.sin(turn))}


def primitive(writer: Writer, material: str) -> dict[str, object]:
    positions: list[float] = []
    normals: list[float] = []
    joints: list[int] = []
    weights: list[float] = []
    indices: list[int] = []
    for _, profile, place, scale, upper, lower in (piece for piece in pieces() if piece[0] == material):
        points, directions, order = turned(profile, SIDES)
        indices += [index + len(positions) // 3 for index in order]
        middle = (profile[0][1] + profile[-1][1]) / 2
        for point, direction in zip(points, directions):
            normal = [d / s for d, s in zip(direction, scale)]
            share = 1 if upper == lower else min(max((point[1] - middle) / 0.16 + 0.5, 0), 1)
            positions += [p * s + at for p, s, at in zip(point, scale, place)]
            normals += [n / math.hypot(*normal) for n in normal]
            joints += [NAMES.index(upper) if share > 0 else 0, NAMES.index(lower) if share < 1 else 0, 0, 0]
            weights += [share, 1 - share, 0, 0]
    return {"attributes": {"POSITION": writer.accessor(positions, "VEC3"), "NORMAL": writer.accessor(normals, "VEC3"),
                           "JOINTS_0": writer.accessor(joints, "VEC4", "H"),
                           "WEIGHTS_0": writer.accessor(weights, "VEC4")},
            "indices": writer.accessor(indices, "SCALAR", "H"), "material": list(COLORS).index(material)}


def clip(writer: Writer, name: str, seconds: float, pose: Callable[[float], Pose], bounce: float) -> dict[str, object]:
    turns = [math.tau * key / KEYS for key in range(KEYS + 1)]
    times = writer.accessor([seconds * turn / math.tau for turn in turns], "SCALAR")
    outputs = {("hips", "translation"): writer.accessor(
        [n for turn in turns for n in (0, BONES["hips"][1][1] + bounce * math.cos(2 * turn) - abs(bounce), 0)], "VEC3")}
    for bone in pose(0):
        outputs[bone, "rotation"] = writer.accessor([n for turn in turns for n in about(*pose(turn)[bone])], "VEC4")
    return {"name": name, "samplers": [{"input": times, "output": output} for output in outputs.values()],
            "channels": [{"sampler": i, "target": {"node": NAMES.index(bone), "path": path}}
                         for i, (bone, path) in enumerate(outputs)]}


def main() -> None:
    writer = Writer()
    nodes: list[dict[str, object]] = []
    for name, (parent, place) in BONES.items():
        above = BONES[parent][1] if parent else (0, 0, 0)
        children = [NAMES.index(child) for child in NAMES if BONES[child][0] == name]
        nodes.append({"name": name, "translation": [a - b for a, b in zip(place, above)],
                      **({"children": children} if children else {})})
    unbind = [n for _, (x, y, z) in BONES.values() for n in (1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, -y, -z, 1)]
    writer.save("robot.glb", {
        "nodes": [*nodes, {"name": "body", "mesh": 0, "skin": 0}], "scenes": [{"nodes": [0, len(nodes)]}], "scene": 0,
        "skins": [{"joints": list(range(len(nodes))), "inverseBindMatrices": writer.accessor(unbind, "MAT4")}],
        "meshes": [{"primitives": [primitive(writer, material) for material in COLORS]}],
        "materials": [{"name": name, "pbrMetallicRoughness": {"baseColorFactor": [*color, 1], "metallicFactor": 0,
                                                              "roughnessFactor": 0.4}}
                      for name, color in COLORS.items()],
        "animations": [clip(writer, "idle", 3, idle, 0), clip(writer, "walk", 1, stride(26, 38, 18, 2), 0.015),
                       clip(writer, "run", 0.6, stride(48, 85, 80, 14), -0.025), clip(writer, "wave", 0.7, wave, 0)]})


if __name__ == "__main__":
    main()
