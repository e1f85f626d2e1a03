"""Word an instance's notes and warnings for readers of a page, who type no commands."""

import copy
import re

from lrp_aaa.formats.reading import OPTIONS
from lrp_aaa.formats.solutions.descriptions import reading_notes
from lrp_aaa.problem.facts.records import FLAGGED
from lrp_aaa.problem.instance import Instance

_FLAGS = [*(one.flag for one in FLAGGED.values()), *(one.flag for one in OPTIONS.values())]
_FLAG = rf"(?<![^ (])--({'|'.join(flag.name[2:] for flag in _FLAGS if flag)})(?![\w-])"


def without_flags(instance: Instance) -> Instance:
    """Return the instance with what its remarks say, but not what they advise to type."""
    plain = copy.copy(instance)
    plain.notes = tuple(map(_plain, reading_notes(instance)))
    plain.warnings = tuple(map(_plain, instance.warnings))
    return plain


def _plain(remark: str) -> str:
    remark = re.sub(rf" \({_FLAG}[^()]*\)", "", remark)
    remark = re.sub(rf"(;|:(?= give))[^;]*({_FLAG}|the flag).*", "", remark)
    return re.sub(_FLAG, lambda flag: f"the setting “{flag[1].replace('-', ' ')}”", remark)
