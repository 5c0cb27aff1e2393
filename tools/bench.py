"""The benchmark. Run it through tools/bench, which builds what it needs."""

import base64
import json
import os
import shutil
import statistics
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

BUILD = Path(__file__).resolve().parent.parent / "build"
DIORAMA = BUILD / "diorama"
BOX = Path("/usr/share/assimp/models/glTF2/BoxTextured-glTF-Binary/BoxTextured.glb")
RUNS = 7

Command = list[str | Path]


@dataclass
class Cost:
    ms: float
    mib: float


def run(command: Command) -> Cost:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {command}")
    return Cost((time.perf_counter() - start) * 1000, usage.ru_maxrss / 1024)


def output(command: Command) -> bytes:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout


def in_turn(*commands: Command, cold: bool = False, runs: int = RUNS) -> list[Cost]:
    """Each command's medians. They take turns, so that a slow moment falls on all of them."""
    costs: list[list[Cost]] = [[] for _ in commands]
    for _ in range(runs + 1):
        for command, series in zip(commands, costs):
            if cold:
                shutil.rmtree("cache", ignore_errors=True)
                os.mkdir("cache")
            series.append(run(command))
    return [
        Cost(statistics.median(c.ms for c in series[1:]), statistics.median(c.mib for c in series[1:]))
        for series in costs
    ]


def row(work: str, ours: str, other: str, ratio: str) -> None:
    print(f"| {work} | {ours} | {other} | {ratio} |", flush=True)


def compared(work: str, ours: float, other: str, theirs: float) -> None:
    row(work, f"{ours:.0f} ms", f"{other} {theirs:.0f} ms", f"{ours / theirs:.2f}x the time")


def generated(name: str) -> Path:
    """In a process of its own, because a child's peak of memory starts from this one's."""
    if not Path(name).exists():
        output([sys.executable, Path(__file__).with_name("bench_inputs.py"), name])
    return Path(name)


def measured(*words: str | Path) -> float:
    return float(output([BUILD / "tests/probe", *words]))


def render(scene: str | Path, *options: str) -> Command:
    return [DIORAMA, "render", scene, "--size", "1280x720", "--samples", "1", *options]


def silhouette(picture: str) -> list[bool]:
    return [level > 0 for level in output(["convert", picture, "-alpha", "off", "-depth", "8", "gray:-"])]


def beside_f3d(work: str, model: Path, distance: float = 3, cold: bool = False, runs: int = 5) -> None:
    ours, theirs = in_turn(
        render(model, "-o", "ours.png", "--set", "background=#000", "--set", "camera.target=0,0,0",
               "--set", f"camera.position={distance / 2},{distance / 3},{distance}"),
        ["f3d", "--dry-run", model, "--output", "f3d.png", "--resolution", "1280,720", "--bg-color", "0,0,0",
         "--camera-focal-point", "0,0,0", "--camera-position", f"{distance / 2},{distance / 3},{distance}",
         "--camera-view-angle", "30"],
        cold=cold, runs=runs)
    pairs = list(zip(silhouette("ours.png"), silhouette("f3d.png"), strict=True))
    if sum(a and b for a, b in pairs) < max(0.97 * sum(a or b for a, b in pairs), 50_000):
        sys.exit(f"{work}: Diorama and F3D did not cover the same pixels")
    row(work, f"{ours.ms:.0f} ms, {ours.mib:.0f} MiB", f"F3D {theirs.ms:.0f} ms, {theirs.mib:.0f} MiB",
        f"{theirs.ms / ours.ms:.1f}x faster, {ours.mib / theirs.mib:.2f} of the memory")


def start() -> None:
    for name, what in (("jpg.glb", "five 2048² JPEGs"), ("png.glb", "37 MB of PNGs")):
        beside_f3d(f"Start to PNG, a glTF with {what}", generated(name))
    beside_f3d("... `BoxTextured.glb`", BOX)
    beside_f3d("... that box, with every cache empty", BOX, cold=True)
    ours, bare = in_turn(render(BOX, "-o", "ours.png"), [BUILD / "tests/bare-cubes", *"1 1 1 2 2.5 0 bare.png".split()])
    compared("... that box again", ours.ms, "bare Vulkan", bare.ms)


def meshes() -> None:
    for count in (100_000, 2_000_000):
        for kind in ("obj", "ply", "stl"):
            beside_f3d(f"Start to PNG, {kind.upper()} of {count:,} triangles", generated(f"{count}.{kind}"), runs=3)


def window() -> None:
    box, model = (measured("open", DIORAMA, file, "--no-ui", "--samples", "1") for file in (BOX, generated("jpg.glb")))
    compared("The window's first picture of the glTF with JPEGs", model, "the box's", box)


def nodes() -> None:
    corners = [c for i in range(8) for c in ((i & 1) - 0.5, (i >> 1 & 1) - 0.5, (i >> 2) - 0.5)]
    faces = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]
    data = struct.pack("<24f36H", *corners, *(f[i] for f in faces for i in (0, 1, 2, 0, 2, 3)))
    places = [[(i % 25 - 12) * 1.5, (i // 25 % 20 - 9.5) * 1.5, (i // 500 - 9.5) * 1.5] for i in range(10_000)]
    Path("nodes.gltf").write_text(json.dumps({
        "asset": {"version": "2.0"},
        "buffers": [{"byteLength": len(data),
                     "uri": "data:application/octet-stream;base64," + base64.b64encode(data).decode()}],
        "bufferViews": [{"buffer": 0, "byteLength": 96}, {"buffer": 0, "byteOffset": 96, "byteLength": 72}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 8,
                       "min": [-0.5] * 3, "max": [0.5] * 3},
                      {"bufferView": 1, "componentType": 5123, "type": "SCALAR", "count": 36}],
        "materials": [{"pbrMetallicRoughness": {"metallicFactor": 0}}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1, "material": 0}]}],
        "nodes": [{"mesh": 0, "translation": place} for place in places],
        "scenes": [{"nodes": list(range(len(places)))}], "scene": 0}))
    beside_f3d("Start to PNG, 10,000 nodes sharing a cube", Path("nodes.gltf"), 85, runs=3)


def cube_scene(name: str, distance: float, objects: list[dict[str, object]]) -> str:
    for i, cube in enumerate(objects):
        cube.update(name=f"c{i}", model="cube", material="n", rotation=[30, 0, 0])
    Path(name).write_text(json.dumps({
        "background": "#000", "camera": {"position": [0, 0, distance]},
        "projection": {"near": distance / 10, "far": distance * 10},
        "materials": {"n": {"shading": "normals"}}, "objects": objects,
        "animation": {"tracks": [{"target": f"objects.c{i}.rotation.y", "rate": 90}
                                 for i in range(len(objects))]}}))
    return name


def bare_frame(count: list[int], distance: float, frames: int) -> float:
    return float(output([BUILD / "tests/bare-cubes", *map(str, count), "2", str(distance), str(frames), "bare.png"]))


def exported_frame(count: list[int], distance: float, frames: int) -> tuple[float, float]:
    """Milliseconds for a frame, start-up aside: exported to PNG by Diorama, and drawn by the baseline."""
    scene = cube_scene("grid.json", distance, [{"grid": {"count": count, "spacing": 2}}])
    ours, bare = [], []
    for _ in range(5):
        long, short = (run(render(scene, "-o", "f-%d.png", "--frames", f"0:{n}")).ms for n in (frames + 1, 1))
        ours.append((long - short) / frames)
        bare.append(bare_frame(count, distance, frames))
    output(render(scene, "--time", str(frames / 60), "--compare", "bare.png", "--outliers", "0.5"))
    if sum(silhouette("bare.png")) < 50_000:
        sys.exit("the baseline drew too little")
    return statistics.median(ours), statistics.median(bare)


def cubes() -> None:
    ours, bare = exported_frame([50, 40, 50], 130, 20)
    compared("An exported frame of 100,000 spinning cubes", ours, "bare Vulkan", bare)
    Path("own.vert").write_text("""#version 330
        in vec3 position, normal; uniform mat4 model, view, projection; uniform mat3 normalMatrix; out vec3 n;
        void main() { n = normalMatrix * normal; gl_Position = projection * view * model * vec4(position, 1); }""")
    Path("own.frag").write_text("""#version 330
        in vec3 n; out vec4 color; void main() { color = vec4(normalize(n) * 0.5 + 0.5, 1); }""")
    Path("own.json").write_text(Path("grid.json").read_text().replace(
        '"shading": "normals"', '"vertex": "own.vert", "fragment": "own.frag"'))
    pairs = [[measured("draw", scene, "5") for scene in ("own.json", "grid.json")] for _ in range(3)]
    own, built_in = (statistics.median(side) for side in zip(*pairs))
    compared("... drawn with a user's own shaders", own, "the built-in material", built_in)


def showcase() -> None:
    row("A frame of `showcase.json`", f"{measured('draw', BUILD.parent / 'scenes/showcase.json', '30'):.0f} ms", "", "")


def table() -> None:
    dots = ",".join(f"Dot(vec2({i * 0.37 % 1:.2f}, {i * 0.61 % 1:.2f}), vec3({i / 100}, {i * 0.07 % 1:.2f}, 0.5))"
                    for i in range(100))
    Path("table.frag").write_text(f"""#version 330
        struct Dot {{ vec2 at; vec3 ink; }}; const Dot dots[] = Dot[]({dots}); out vec4 color;
        void main() {{
            float best = 9.0;
            for (int i = 0; i < dots.length(); i++) {{
                float d = distance(dots[i].at, gl_FragCoord.xy / vec2(1280, 720));
                if (d < best) {{ best = d; color = vec4(dots[i].ink, 1); }}
            }}
        }}""")
    ours, theirs = in_turn(render("table.frag", "-o", "ours.png"),
                           [BUILD / "tests/bare-opengl", "table.frag", "gl.png"], runs=3)
    output(render("table.frag", "--compare", "gl.png", "--outliers", "0.1"))
    compared("Start to PNG, a shader with a table of 100 structs", ours.ms, "OpenGL", theirs.ms)


def separate_objects(count: int) -> str:
    return cube_scene(f"objects-{count}.json", 130, [
        {"position": [i % 50 * 2 - 49, i // 50 % 40 * 2 - 39, i // 2000 * 2 - 49]} for i in range(count)])


def objects() -> None:
    few, many = (measured("frames", separate_objects(n)) for n in (10_000, 100_000))
    bare = bare_frame([50, 40, 50], 130, 20)
    row("Working out a frame of 100,000 separately animated objects", f"{many:.1f} ms",
        f"bare Vulkan's frame {bare:.0f} ms", f"{many / bare:.3f}")
    row("... of 10,000", f"{few:.2f} ms", "", f"{many / few:.1f}x for ten times as many")


def data() -> None:
    def table_scene(rows: int, copies: dict[str, object]) -> str:
        with open(f"{rows}.csv", "w") as file:
            file.write("name,x,z,height,hue\n")
            for i in range(rows):
                file.write(f"item {i},{i % 400 / 4 - 50},{i // 400 / 4:.2f},{i * 0.37 % 5:.4f},{i * 0.61 % 1:.3f}\n")
        Path(f"{rows}.json").write_text(json.dumps({
            "camera": {"position": [0, 60, 130]}, "projection": {"near": 13, "far": 1300}, "data": {"t": f"{rows}.csv"},
            "objects": [copies]}))
        return f"{rows}.json"

    scene = table_scene(100_000, {
        "each": "t", "model": "cube", "scale": 0.2,
        "position": "=vec3(row.x, row.height * sin(time + index / 100), row.z)",
        "material": {"color": "=hsv(row.hue + time / 10, 0.7, 1 - 0.5 * index / count)"}})
    if json.loads(output([DIORAMA, "inspect", scene, "--json"]))["draws"] != 1:
        sys.exit("the copies were not one draw")
    tracked = separate_objects(100_000)
    pairs = [[measured("frames", each) for each in (scene, tracked)] for _ in range(5)]
    formulas, tracks = (statistics.median(side) for side in zip(*pairs))
    row("Working out a frame of 100,000 copies whose place and colour are formulas", f"{formulas:.1f} ms",
        f"as many objects on tracks {tracks:.1f} ms", f"{formulas / tracks:.2f}x the time")

    total = " + ".join(f"data.t.{column}.sum" for column in ("x", "z", "height", "hue"))
    sums: dict[str, object] = {"model": "cube", "scale": f"=1 + 1e-9 * ({total})"}
    checks: list[Command] = [[DIORAMA, "check", table_scene(rows, sums)] for rows in (1, 100_000, 1_000_000)]
    reading = "import csv, sys\nfor row in csv.reader(open(sys.argv[1], newline='')): pass"
    readers: list[Command] = [[sys.executable, "-c", reading, f"{rows}.csv"] for rows in (1, 1_000_000)]
    one, tenth, whole, python_start, python = (cost.ms for cost in in_turn(*checks, *readers, runs=5))
    compared("Loading a table of a million rows, start-up aside", whole - one, "Python's `csv`", python - python_start)
    compared("... that table again", whole - one, "a tenth as many rows", tenth - one)


def export() -> None:
    ours, bare = exported_frame([1, 1, 1], 2.5, 120)
    compared("120 PNG frames of a spinning cube", ours * 120, "drawing and reading back", bare * 120)
    output(render(BUILD.parent / "scenes/showcase.json", "-o", "showcase.png"))
    fast, stb, size, stb_size = map(float, output([BUILD / "tests/probe", "encode", "showcase.png"]).split())
    row("Encoding the showcase as PNG", f"{fast:.1f} ms, {size / 1024:.0f} KiB",
        f"stb {stb:.0f} ms, {stb_size / 1024:.0f} KiB", f"{stb / fast:.0f}x faster")


def processor_seconds(process: int) -> float:
    threads = Path(f"/proc/{process}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def save_to_pixel(scene: str) -> tuple[float, float]:
    """Milliseconds from saving live.frag, and the share of a core that the window then uses."""
    Path("live.frag").write_text("void main() { gl_FragColor = vec4(0); }")
    with subprocess.Popen([DIORAMA, scene, "--no-ui", "--paused", "--size", "1280x720", "--samples", "1"],
                          stderr=subprocess.DEVNULL) as window:
        try:
            median = measured("save", str(window.pid), "live.frag")
            before = processor_seconds(window.pid)
            time.sleep(3)
            idle = (processor_seconds(window.pid) - before) / 3
        finally:
            window.terminate()
    return median, idle


def save() -> None:
    median, idle = save_to_pixel("live.frag")
    row("Save to pixel, small shader", f"{median:.0f} ms", "", "")
    row("A still window", f"{idle:.2%} of a core", "", "")
    Path("rich.json").write_text(json.dumps({
        "environment": {"file": generated("sky.hdr").name, "visible": False}, "camera": {"position": [0, 0, 4]},
        "objects": [{"model": generated("jpg.glb").name}, {"model": "screen", "material": {"fragment": "live.frag"}}]}))
    compared("Save to pixel, behind the glTF with JPEGs in an HDR's light", save_to_pixel("rich.json")[0],
             "the shader alone", median)


def feedback_scene() -> str:
    """Four buffers that each mix a blur of their last frame with the one before, and a pass that shows them."""
    steps = []
    for i in range(5):
        Path(f"step{i}.frag").write_text(f"""#version 450
            layout(set = 0, binding = 0) uniform sampler2D own; layout(set = 0, binding = 1) uniform sampler2D other;
            layout(location = 0) in vec2 uv; layout(location = 0) out vec4 color;
            void main() {{
                vec2 d = 1.0 / vec2(textureSize(own, 0));
                vec4 blur = (texture(own, uv + d) + texture(own, uv - d) + texture(own, uv + vec2(d.x, -d.y))) / 3;
                color = vec4(mix(blur, texture(other, uv), 0.3).rgb * 0.9 + 0.1 * sin(uv.xyx * {i + 5}), 1);
            }}""")
        steps.append({"name": f"b{i}", "fragment": f"step{i}.frag",
                      "textures": {"own": f"$b{i % 4}", "other": f"$b{(i + 3) % 4}"}})
    Path("feedback.json").write_text(json.dumps({"passes": steps}))
    return "feedback.json"


def passes() -> None:
    scene, frames = feedback_scene(), 30
    pairs = [[float(output([BUILD / "tests" / program, *words])) for program, words in
              (("probe", ["draw", scene, str(frames)]), ("bare-feedback", [scene, str(frames), "bare.png"]))]
             for _ in range(5)]
    output(render(scene, "--time", str(frames / 60), "--compare", "bare.png"))
    ours, bare = (statistics.median(side) for side in zip(*pairs))
    compared("A frame of four feedback buffers and a picture", ours, "bare Vulkan", bare)

    os.mkdir("frames")
    few, many = (run([DIORAMA, "render", scene, "--size", "64x36", "--frames", f"0:{n}", "-o", "frames/%d.png"]).mib
                 for n in (1000, 10_000))
    row("... peak memory over 10,000 small frames", f"{many:.0f} MiB", f"1,000 frames {few:.0f} MiB",
        f"{many / few:.2f}")

    buffers = json.loads(Path(scene).read_text())["passes"][:4]
    Path("last.json").write_text(json.dumps({"passes": [*buffers, {"fragment": "live.frag"}]}))
    Path("show.frag").write_text("""uniform sampler2D b0, b3; uniform vec2 u_resolution; void main() {
        vec2 p = gl_FragCoord.xy / u_resolution; gl_FragColor = vec4(texture2D(b0, p).r, texture2D(b3, p).gb, 1); }""")
    Path("first.json").write_text(json.dumps({"passes": [{"name": "b0", "fragment": "live.frag"}, *buffers[1:],
                                                         {"fragment": "show.frag"}]}))
    alone, last, first = (save_to_pixel(file)[0] for file in ("live.frag", "last.json", "first.json"))
    compared("... save to pixel, paused, of the picture's shader", last, "one pass", alone)
    compared("... of the first buffer's, which every pass depends on", first, "one pass", alone)


def probe() -> None:
    """A ray marcher of 300 lines: thirty shapes, each in a function of its own."""
    shapes = "".join(f"""float shape{i}(vec3 p) {{
        vec3 q = p - vec3({i % 6 - 2.5}, {i // 6 - 2}, 0);
        float angle = {i} + SEED;
        q.xy = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * q.xy;
        vec3 d = abs(q) - vec3(0.3, 0.2, 0.25);
        float box = length(max(d, 0.0));
        float ball = length(q) - 0.35;
        return mix(box, ball, {i / 30});
    }}\n""" for i in range(30))
    nearest = "".join(f"d = min(d, shape{i}(p));\n" for i in range(30))
    Path("march.frag").write_text(f"""{shapes}float scene(vec3 p) {{ float d = 1.0 - p.z;\n{nearest}return d; }}
        void mainImage(out vec4 color, vec2 pixel) {{
            vec3 ray = normalize(vec3((pixel - 0.5 * iResolution.xy) / iResolution.y, 1));
            float t = 0.0;
            for (int i = 0; i < 24; ++i) t += scene(vec3(0, 0, -6) + ray * t);
            color = vec4(vec3(8.0 - t) / 3.0, 1);
        }}""")
    first, frame, first_probed, moved = map(float, output([BUILD / "tests/probe", "debug", "march.frag"]).split())
    compared("The first probe of a 300-line ray marcher", first_probed, "compiling and drawing", first)
    compared("... moving the pixel", moved, "a plain frame", frame)


def many_keys(count: int) -> str:
    keys = [{"time": i, "value": i % 7} for i in range(count)]
    Path(f"keys-{count}.json").write_text(json.dumps({
        "objects": [{"name": "a", "model": "cube"}],
        "animation": {"tracks": [{"target": "objects.a.position.x", "keys": keys}]}}))
    return f"keys-{count}.json"


def load() -> None:
    makers: list[tuple[str, Callable[[int], str], int]] = [("objects", separate_objects, 10_000),
                                                           ("keys", many_keys, 40_000)]
    for what, make, count in makers:
        checks: list[Command] = [[DIORAMA, "check", make(n)] for n in (1, count, count * 10)]
        one, few, many = in_turn(*checks, runs=3)
        row(f"`check` on {count * 10:,} {what}", f"{many.ms:.0f} ms, {many.mib:.0f} MiB",
            f"a tenth as many {few.ms:.0f} ms, {few.mib:.0f} MiB",
            f"{(many.ms - one.ms) / (few.ms - one.ms):.1f}x the time, start-up aside")


def main(names: list[str]) -> None:
    parts = {part.__name__: part for part in (start, meshes, nodes, window, save, showcase, cubes, objects, data,
                                              export, passes, table, probe, load)}
    server_command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp", "-noreset"]
    with tempfile.TemporaryDirectory() as folder, \
            subprocess.Popen(server_command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            assert server.stdout is not None
            os.chdir(folder)
            os.mkdir("cache")
            # The drivers are left as a user has them. Mesa's own cache is in this folder too.
            os.environ.update(DISPLAY=f":{int(server.stdout.readline())}", XDG_CACHE_HOME=f"{folder}/cache")
            os.environ.pop("WAYLAND_DISPLAY", None)
            print("| Work | Diorama | Beside | Ratio |\n|---|---|---|---|")
            for name in names or parts:
                parts[name]()
        finally:
            server.terminate()


if __name__ == "__main__":
    main(sys.argv[1:])
