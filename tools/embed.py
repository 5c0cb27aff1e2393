"""Write the C++ file that defines embeddedFiles(). Usage: embed.py OUTPUT ROOT FILE..."""

import sys
from pathlib import Path


def literal(data: bytes) -> str:
    lines = (data[at:at + 32] for at in range(0, len(data), 32))
    return "\n".join('"' + "".join(f"\\{byte:03o}" for byte in line) + '"' for line in lines)


def entry(root: Path, file: Path) -> str:
    data = file.read_bytes()
    name = file.resolve().relative_to(root.resolve()).as_posix()
    return f'{{"{name}", {{{literal(data)}, {len(data)}}}}},\n'


def main(output: str, root: str, *files: str) -> None:
    entries = "".join(entry(Path(root), Path(file)) for file in files)
    Path(output).write_text(
        '#include "base/embedded.hpp"\n'
        "std::span<const diorama::EmbeddedFile> diorama::embeddedFiles() {\n"
        f"static constexpr EmbeddedFile files[] = {{\n{entries}}};\n"
        "return files;\n}\n",
        encoding="ascii",
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
