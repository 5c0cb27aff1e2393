"""Writes assets/rocket.glb: a few turned profiles and three fins, each with a colour."""

from glb import Profile, Writer, about, ball, turned


def hull(start: float, end: float) -> Profile:
    heights = [start + (end - start) * i / 12 for i in range(13)]
    return [(0.42 * max(1 - ((y - 0.1) / 1.1) ** 2, 0) ** 0.8, y) for y in heights]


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

    writer = Writer()
    for profile, _ in parts:
        points, normals, indices = turned(profile)
        writer.accessor(sum(points, ()), "VEC3")
        writer.accessor(sum(normals, ()), "VEC3")
        writer.accessor(indices, "SCALAR", "H")
    writer.save("rocket.glb", {
        "nodes": nodes, "scenes": [{"nodes": list(range(9))}], "scene": 0,
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [*color, 1], "metallicFactor": 0,
                                                "roughnessFactor": 0.4}} for _, color in parts],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 3 * i, "NORMAL": 3 * i + 1}, "indices": 3 * i + 2,
                                    "material": i}]} for i in range(len(parts))]})


if __name__ == "__main__":
    main()
