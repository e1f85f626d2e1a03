import pytest

import lrp_aaa
from lrp_aaa.cli.main import COMMANDS
from lrp_aaa.displays.console import show

HEAVY = {"numba", "scipy", "matplotlib", "pooch", "openpyxl", "distributed", "h5py"}


def imported(process):
    return {line.rpartition("|")[2].strip() for line in process.stderr.splitlines()}


@pytest.mark.slow
def test_help_lists_every_command_without_heavy_imports(cli):
    shown = cli("--help", env={"PYTHONPROFILEIMPORTTIME": 1}, check=True)
    assert all(f"  {name} " in shown.stdout for name in COMMANDS)
    assert "typer" in imported(shown) and not {*HEAVY, "numpy"} & imported(shown)


@pytest.mark.slow
def test_status_needs_no_heavy_import_but_h5py(cli, tmp_path):
    lrp_aaa.solve(lrp_aaa.read("village"), algorithm="paper", iterations=30, out=tmp_path)
    shown = cli("status", tmp_path, env={"PYTHONPROFILEIMPORTTIME": 1}, check=True)
    assert "village, paper, seed 491: done, iteration 30" in shown.stdout
    assert HEAVY & imported(shown) == {"h5py"}


def test_version(call):
    assert call("--version").stdout == f"lrp-aaa {lrp_aaa.__version__}\n"


def test_a_missing_argument_is_named(call):
    assert "Missing argument 'INSTANCE'" in call("check").stderr  # not so before typer 0.17.5


@pytest.mark.parametrize("command", ["status", "resume"])
def test_a_folder_without_results_is_refused_and_not_made(call, tmp_path, command):
    for folder, cause in ((tmp_path, "holds no results"), (tmp_path / "no", "does not exist")):
        refused = call(command, folder)
        assert refused.returncode == 2 and cause in refused.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("text", "shown"),
    [("[red]São[/]", "[red]São[/]"), ("a\x1b[2J\n", r"a\x1b[2J\n"), ("\u202eabc", r"\u202eabc")],
)
def test_users_text_stays_text(text, shown, capsys):
    show(text)
    assert capsys.readouterr().out == f"{shown}\n"
