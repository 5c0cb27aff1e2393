"""Writes assets/beat.ogg through ffmpeg: four bars of drums, bass and a broken chord, made to loop."""

import math
import random
import struct
import subprocess
from pathlib import Path

RATE = 44100
BEAT = 0.5
ROOTS = (0, -4, 3, -2)  # Semitones from A, one for each bar.


def note(semitones: float, time: float) -> float:
    return math.sin(math.tau * 55 * math.pow(2, semitones / 12) * time)


def sample(time: float, hiss: float) -> float:
    root = ROOTS[int(time / (4 * BEAT))]
    beat, eighth, off = time % BEAT, time % (BEAT / 2), (time + BEAT / 2) % BEAT
    step = (0, 7, 12, 3 if root == 0 else 4)[int(time / (BEAT / 2)) % 4]
    kick = math.sin(math.tau * (50 * beat + 2 * (1 - math.exp(-40 * beat)))) * math.exp(-11 * beat)
    bass = note(root + 12, off) * min(off * 200, 1) * math.exp(-12 * off)
    pluck = (note(root + 36 + step, eighth) + note(root + 48 + step, eighth) / 3) * math.exp(-14 * eighth)
    return 0.5 * kick + 0.2 * bass + 0.2 * pluck * min(eighth * 400, 1) + 0.12 * hiss * math.exp(-25 * off)


def main() -> None:
    chance = random.Random(1)
    noise = [chance.uniform(-1, 1) for _ in range(int(RATE * 4 * BEAT * len(ROOTS)))]
    samples = [sample(i / RATE, noise[i] - noise[i - 1]) for i in range(len(noise))]
    subprocess.run(["ffmpeg", "-v", "error", "-y", "-f", "f32le", "-ar", str(RATE), "-i", "-", "-q:a", "0", "-fflags",
                    "+bitexact", Path(__file__).parent.parent / "beat.ogg"],
                   input=struct.pack(f"<{len(samples)}f", *samples), check=True)


if __name__ == "__main__":
    main()
