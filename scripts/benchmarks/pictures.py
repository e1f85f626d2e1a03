"""Make the pictures in docs/images from real runs on our own instances. Needs Chromium on PATH."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

import lrp_aaa
from lrp_aaa.catalogue.generator import generate

IMAGES = Path(__file__).parents[2] / "docs" / "images"
CHROMIUM_FLAGS = """
    --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --hide-scrollbars
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10, help="search time of the run shown")
    parser.add_argument("--algorithm", default="hybrid", help="algorithm of the run shown")
    parser.add_argument("--out", type=Path, default=IMAGES)
    options = parser.parse_args()
    chromium = shutil.which("chromium") or sys.exit("chromium is not on PATH")
    with tempfile.TemporaryDirectory() as scratch:
        work, out = Path(scratch), options.out.resolve()
        run_pictures(work, out, options.algorithm, options.seconds)
        report_page(work, options.algorithm, options.seconds / 10)
        decision_page(work)
        screenshot(chromium, work / "explored/explore.html", out / "decision.png", "1400,1130")
        screenshot(chromium, work / "replay.html", out / "replay.png", "1400,860")
        screenshot(chromium, work / "report.html", out / "report.png", "1020,2200")
    for name in ("decision", "map", "run", "replay", "report"):
        shrink(out / f"{name}.png")


def run_pictures(work: Path, out: Path, algorithm: str, seconds: float) -> None:
    """Draw a run on a generated instance that is stretched to suit a page."""
    square = generate(200, 15, seed=3)
    assert square.depot_positions is not None and square.customer_positions is not None
    instance = square.replace(
        name="200 customers, 15 candidate depots",
        depot_positions=square.depot_positions * (1.6, 1),
        customer_positions=square.customer_positions * (1.6, 1),
    )
    lrp_aaa.solve(instance, algorithm=algorithm, time_limit=seconds, out=work / "run")
    command(work, "inspect", "run", "--map", out / "map.png", "--plot", out / "run.png")
    early = lrp_aaa.open_run(work / "run").last_iteration // 4
    command(work, "inspect", "run", "--iteration", early, "--html", "replay.html")


def decision_page(work: Path) -> None:
    """Explore the bakery as the README does."""
    flags = "--vehicle-capacity=60", "--vehicle-cost=40", "--distance-cost=0.9"
    command(work, "explore", "bakery", *flags, "--iterations=10", "--out=explored")


def report_page(work: Path, algorithm: str, seconds: float) -> None:
    """Report on the examples, with the paper's algorithm beside `algorithm`."""
    algorithms = [f"--algorithm={name}" for name in dict.fromkeys(["paper", algorithm])]
    command(
        work, "bench", "examples", *algorithms, "--seeds=3", f"--time-limit={seconds}", "--out=both"
    )
    command(work, "report", "both", "--out=.")


def command(work: Path, *arguments: object) -> None:
    """Run lrp-aaa in the scratch folder, so that no picture shows a path."""
    subprocess.run([sys.executable, "-m", "lrp_aaa", *map(str, arguments)], cwd=work, check=True)


def screenshot(chromium: str, page: Path, picture: Path, size: str) -> None:
    """Photograph the top of a page."""
    flags = [*CHROMIUM_FLAGS.split(), f"--user-data-dir={page.with_suffix('.profile')}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")  # Chromium will not start as root without it
    flags += [f"--window-size={size}", f"--screenshot={picture}"]
    subprocess.run([chromium, *flags, page.as_uri()], check=True, capture_output=True, timeout=120)


def shrink(picture: Path) -> None:
    """Keep the repository small: these pictures need few colours."""
    with Image.open(picture) as image:
        paletted = image.convert("RGB").quantize(
            256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE
        )
    paletted.save(picture, optimize=True)


if __name__ == "__main__":
    main()
