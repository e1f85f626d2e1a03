"""Read an HTTP answer that asks to be tried again, for downloads and road servers alike."""

from contextlib import suppress
from email.utils import parsedate_to_datetime
from time import time

BUSY_STATUSES = (408, 429, 500, 502, 503, 504)


def asked_pause(retry_after: str) -> float:
    """Return the seconds of a Retry-After header, which holds seconds or a date; else 0."""
    asked = retry_after.strip()
    with suppress(ValueError, OverflowError):
        seconds = (
            int(asked) if asked.isdigit() else parsedate_to_datetime(asked).timestamp() - time()
        )
        return max(float(seconds), 0.0)
    return 0.0
