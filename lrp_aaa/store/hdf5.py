"""Open and make HDF5 files safely, and put arrays, JSON and instances in them."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict
from io import FileIO
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.orders import Orders
from lrp_aaa.problem.instance import Instance
from lrp_aaa.store.atomic import replacing, write_all
from lrp_aaa.store.folder import Unreadable, format_header, require_format

Array = NDArray[Any]

COMPRESSED = {"compression": "gzip", "compression_opts": 1}  # deflate has its own checksum


@contextmanager
def reading(path: Path, kind: str) -> Iterator[h5py.File]:
    """Open one of our files. They never change once written, so no lock is taken."""
    try:
        # Given a path, HDF5 would clash with a user's own h5py.File of it in this process.
        with path.open("rb") as raw, h5py.File(raw, "r") as file:
            header = {name: _plain(file.attrs.get(name)) for name in format_header(kind)}
            require_format(path, header, kind)
            yield file
    except (InputError, FileNotFoundError, PermissionError):
        raise
    except (OSError, KeyError, ValueError, TypeError, RuntimeError, OverflowError) as error:
        raise Unreadable(
            f"{path} is damaged or is not an lrp-aaa {kind} file; it is left untouched ({error})"
        ) from None


class Sink:
    """A file that keeps a failed write from HDF5, which can crash while closing after one."""

    def __init__(self, file: FileIO) -> None:
        self._file = file
        self._error: OSError | None = None
        self.read, self.readinto = file.read, file.readinto
        self.seek, self.tell, self.flush = file.seek, file.tell, file.flush

    def write(self, data: memoryview) -> None:
        try:
            write_all(self._file, data)
        except OSError as error:
            self._error = self._error or error.with_traceback(None)

    def truncate(self, size: int) -> None:
        try:
            self._file.truncate(size)
        except OSError as error:
            self._error = self._error or error.with_traceback(None)

    def check(self) -> None:
        """Raise the first error, if there was one."""
        if self._error:
            raise self._error


@contextmanager
def writing(path: Path, kind: str) -> Iterator[tuple[h5py.File, Sink]]:
    """Make a file, which appears at `path` only when it is whole."""
    with replacing(path) as raw:
        sink = Sink(raw)
        try:
            # From HDF5 1.10 on, all of a file's own structure has checksums.
            with h5py.File(sink, "w", libver=("v110", "v110")) as file:
                file.attrs.update(format_header(kind))
                yield file, sink
        finally:
            sink.check()


def put_json(group: h5py.Group, name: str, value: object) -> None:
    """Keep `value` as an attribute; one of fixed length, since only those have a checksum."""
    group.attrs[name] = np.bytes_(json.dumps(value))


def get_json(group: h5py.Group, name: str) -> Any:
    """Undo `put_json`."""
    return json.loads(group.attrs[name])


def put_arrays(group: h5py.Group, arrays: Mapping[str, Array], **filters: object) -> None:
    """Keep each array as a dataset."""
    for name, array in arrays.items():
        group.create_dataset(name, data=array, **(filters if array.size and array.ndim else {}))


def get_arrays(group: h5py.Group) -> dict[str, Array]:
    """Undo `put_arrays`."""
    return {name: group[name][...] for name in group}


def put_instance(file: h5py.File, instance: Instance) -> None:
    """Keep all that is needed to build the instance again."""
    arguments = instance.arguments() | instance.annotations()
    for records in arguments.keys() & {"vehicle_types", "plants"}:
        arguments[records] = list(map(asdict, arguments[records]))
    if orders := arguments.pop("orders", None):
        put_arrays(group := file.create_group("orders"), orders.arrays(), **COMPRESSED)
        put_json(group, "names", [orders.days, orders.lists])
    arrays = {name: value for name, value in arguments.items() if isinstance(value, np.ndarray)}
    group = file.create_group("instance")
    put_arrays(group, arrays, fletcher32=True)  # distances compress slowly and badly
    put_json(group, "arguments", {n: v for n, v in arguments.items() if n not in arrays})


def get_instance(file: h5py.File) -> Instance:
    """Undo `put_instance`."""
    arguments = get_arrays(file["instance"]) | get_json(file["instance"], "arguments")
    if "orders" in file:
        days, lists = get_json(file["orders"], "names")
        arguments["orders"] = Orders.of_arrays(days, lists, get_arrays(file["orders"]))
    return Instance(**arguments)


def read_instance(path: Path) -> Instance:
    """Read a file that holds an instance alone."""
    with reading(path, "instance") as file:
        return get_instance(file)


def write_instance(path: Path, instance: Instance) -> None:
    """Undo `read_instance`."""
    with writing(path, "instance") as (file, _):
        put_instance(file, instance)


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray):
        return None
    return value.item() if isinstance(value, np.generic) else value
