"""Keep the public instances on disk, and fetch the missing ones."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from time import sleep

import platformdirs

from lrp_aaa.catalogue.entries import Entry
from lrp_aaa.formats.reading import ReadOptions, errors_at
from lrp_aaa.formats.recognise import read_file
from lrp_aaa.formats.retry_after import BUSY_STATUSES, asked_pause
from lrp_aaa.formats.text import read_bytes
from lrp_aaa.problem.errors import InputError

# The collection of Cavagnini, Santini and Schneider, at a fixed commit.
REPOSITORY = "alberto-santini/lrp-instances"
ORIGIN = f"https://raw.githubusercontent.com/{REPOSITORY}/91aba0cf5a6373e74fca3e39d180a7110ba42994"
DATA_VARIABLE = "LRP_AAA_DATA"
OFFLINE_VARIABLE = "LRP_AAA_OFFLINE"
_TIMEOUT_SECONDS = 20
_PAUSES = (0.5, 1, 2, 4)  # seconds before each further try, unless the server names its own
_LONGEST_PAUSE = 120


def data_folder() -> Path:
    """Return the folder that holds the public instances under their catalogue paths."""
    if named := os.environ.get(DATA_VARIABLE):
        return Path(os.path.expanduser(named))  # noqa: PTH111 (never raises, unlike Path's)
    return platformdirs.user_cache_path("lrp-aaa") / "instances"


def local_path(entry: Entry) -> Path:
    """Return where an instance is kept, whether or not it is there yet."""
    return data_folder() / entry.path


def fetch(entry: Entry, origin: str | None = None) -> bool:
    """Make sure that an instance is on disk and intact; return whether it had to be fetched.

    `origin` is a folder or a URL that has the catalogue's paths under it.
    """
    path = local_path(entry)
    if os.path.isfile(path):  # noqa: PTH113 (never raises, unlike Path's)
        if _is_intact(path, entry):
            return False
        if os.environ.get(DATA_VARIABLE):  # the user's own folder, where nothing is overwritten
            raise InputError(
                f"{path} is not the catalogue's {entry.name}: its checksum and content differ. "
                "Move it away to have it fetched again, or give its path to use it as it is"
            )
    address = f"{(origin or ORIGIN).rstrip('/')}/{entry.path}"
    if _is_remote(address) and _is_offline():
        raise InputError(
            f"there is no intact copy of {entry.name} at {path}, and {OFFLINE_VARIABLE} forbids "
            f"downloading it. Unset that variable, or point {DATA_VARIABLE} at a folder that has it"
        )
    _require_writable(path, entry)
    _retrieve(entry, address, path)
    return True


def _is_offline() -> bool:
    return os.environ.get(OFFLINE_VARIABLE, "").strip().lower() not in ("", "0", "no", "false")


def _is_remote(address: str) -> bool:
    return address.lower().startswith(("http://", "https://"))


def _is_intact(path: Path, entry: Entry) -> bool:
    with errors_at(path):
        data = read_bytes(path)
    if hashlib.sha256(data).hexdigest() == entry.sha256:
        return True
    try:  # git may have changed the line ends
        return read_file(path, data, ReadOptions()).instance.fingerprint == entry.fingerprint
    except InputError:
        return False


def _require_writable(path: Path, entry: Entry) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise InputError(
            f"{entry.name} is not in {data_folder()}, and cannot be saved there "
            f"({error.strerror}). Point {DATA_VARIABLE} at a folder that you can write to"
        ) from None


def _retrieve(entry: Entry, address: str, path: Path) -> None:
    import pooch

    pooch.get_logger().setLevel("WARNING")
    downloader = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS) if _is_remote(address) else _copy

    def retrieve() -> None:
        pooch.retrieve(address, entry.sha256, path.name, path.parent, downloader=downloader)

    try:
        _with_retries(retrieve)
        path.chmod(path.parent.stat().st_mode & 0o666)  # pooch leaves it private to its owner
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot fetch {entry.name} from {address}: {_cause(error)}. Try again when online, or "
            f"get a copy of github.com/{REPOSITORY} and run "
            f"`lrp-aaa instances fetch --from FOLDER` or set {DATA_VARIABLE}=FOLDER"
        ) from None


def _with_retries(download: Callable[[], None]) -> None:
    """Try again after a dropped connection or a busy server, as late as the server asks."""
    from requests import RequestException

    for usual in _PAUSES:
        try:
            return download()
        except RequestException as error:
            response = error.response
            passing = response is None or response.status_code in BUSY_STATUSES
            pause = _asked_pause(error) or usual
            if not passing or isinstance(error, ValueError) or pause > _LONGEST_PAUSE:
                raise
            sleep(pause)
    return download()


def _asked_pause(error: Exception) -> float:
    response = getattr(error, "response", None)
    return 0.0 if response is None else asked_pause(response.headers.get("Retry-After", ""))


def _copy(source: str, target: str, _pooch: object) -> None:
    shutil.copyfile(source, target)


def _cause(error: OSError | ValueError) -> str:
    if (response := getattr(error, "response", None)) is not None:
        wait = f", and asks to wait {pause:,.0f} s" if (pause := _asked_pause(error)) else ""
        return f"the server answered {response.status_code} {response.reason}{wait}"
    if isinstance(error, OSError):
        return error.strerror or f"the connection failed or broke off ({type(error).__name__})"
    if "SHA256" in str(error):
        return "its checksum is wrong, so it is cut short or another file, and was not kept"
    return str(error)
