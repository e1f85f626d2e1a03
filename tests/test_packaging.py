"""An editable installation finds what a wheel would leave out, so setup.cfg is checked here."""

import configparser
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SETUP = configparser.ConfigParser()
SETUP.read(ROOT / "setup.cfg", encoding="utf-8")


def folder_of(package):
    return ROOT / ("instances" if package == "lrp_aaa.examples" else package.replace(".", "/"))


def test_a_wheel_gets_every_file_of_the_package_and_the_examples():
    patterns = [(package, "*.py") for package in SETUP["options"]["packages"].split()]
    for package, listed in SETUP["options.package_data"].items():
        patterns += [(package, pattern.strip()) for pattern in listed.split(",")]
    shipped = {path for package, pattern in patterns for path in folder_of(package).glob(pattern)}
    present = {
        path
        for folder in ("lrp_aaa", "instances")
        for path in (ROOT / folder).rglob("[!.]*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    assert present - shipped == set()
