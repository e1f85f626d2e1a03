"""What kernels do to arrays, without the temporary copy that a slice assignment may allocate."""

from lrp_aaa.algae.state import Array
from lrp_aaa.jit.compiler import inlined


@inlined
def copy(source: Array, target: Array) -> None:
    """Write `source` over the start of `target`."""
    for place in range(len(source)):
        target[place] = source[place]
