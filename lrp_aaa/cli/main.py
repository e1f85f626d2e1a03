"""The `lrp-aaa` command: its subcommands, and the exit status that each kind of ending gets."""

import io
import os
import signal
import sys
from contextlib import suppress
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from lrp_aaa import version
from lrp_aaa.cli.help import CommandList, GroupedHelp
from lrp_aaa.displays.console import advise, complain, err, show
from lrp_aaa.problem.errors import InputError
from lrp_aaa.runner.errors import RunError, Stopped, is_disk_full
from lrp_aaa.runner.workers.collector import collect_seldom

COMMANDS = (
    "read",
    "solve",
    "explore",
    "bound",
    "bench",
    "resume",
    "status",
    "inspect",
    "report",
    "check",
    "tune",
    "instances",
)


def main() -> None:
    """Run the command line."""
    collect_seldom()
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()  # if closed
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            build_app(sys.argv[1] if len(sys.argv) > 1 else None)(prog_name="lrp-aaa")
        finally:
            sys.stdout.flush()
    except InputError as error:
        _fail(error, 2)
    except RunError as error:
        _fail(error, 1)
    except Stopped as stop:
        _leave(stop)
    except KeyboardInterrupt:
        _leave(Stopped(signal.SIGINT))
    except BrokenPipeError:
        os._exit(1)  # a normal exit would try the pipe again
    except MemoryError as error:
        _fail(error, 1, "there is not enough memory")
    except OSError as error:
        _fail(error, 1, _describe(error))


def build_app(wanted: str | None = None) -> typer.Typer:
    """Return the application. If `wanted` is a command, only that one is imported."""
    app = typer.Typer(
        cls=CommandList,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,  # plain help is quicker, and stays whole in a narrow window
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_top)
    for name in (wanted,) if wanted in COMMANDS else COMMANDS:
        module = import_module(f"lrp_aaa.cli.{name}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=name, cls=CommandList)
        else:
            app.command(name, cls=GroupedHelp)(getattr(module, name))
    return app


def _show_version(asked: bool) -> None:
    if asked:
        show(f"lrp-aaa {version.__version__}")
        raise typer.Exit


def _top(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Choose depots and plan routes with the Artificial Algae Algorithm.

    Try `lrp-aaa solve village`. Each command's --help has its flags and examples.
    """


def _describe(error: OSError) -> str:
    if is_disk_full(error):
        cause = f"the disk is full: cannot write {error.filename or 'a file'} ({error.strerror})"
    elif error.filename:
        cause = f"{error.filename}: {error.strerror}"
    else:
        cause = str(error)
    return cause


def _fail(error: Exception, status: int, message: str = "") -> NoReturn:
    with suppress(OSError):
        complain(message or error)
        _show_advice(error)
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    except OSError:
        os._exit(status)
    sys.exit(status)


def _show_advice(error: BaseException) -> None:
    for note in getattr(error, "__notes__", []):
        advise(note)


def _leave(stop: Stopped) -> NoReturn:
    with suppress(OSError):  # after SIGHUP there may be no terminal
        err.print(str(stop))
        _show_advice(stop)
        sys.stdout.flush()
    # All is saved, and a normal exit would wait for a compiler that is still at work.
    os._exit(128 + stop.signal)
