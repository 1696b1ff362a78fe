"""Word from the steps that can take a while."""

import time
from collections.abc import Callable

Say = Callable[[str], None]

PROGRESS_MARK = "... "
_QUIET_SECONDS = 3


class Progress:
    """Says where a step has got to in dbt's log, every few seconds. A quick step says nothing."""

    def __init__(self) -> None:
        self._last = time.monotonic()

    def __call__(self, message: str) -> None:
        from dbt_common.events.functions import fire_event
        from dbt_common.events.types import Note

        if time.monotonic() - self._last >= _QUIET_SECONDS:
            self._last = time.monotonic()
            fire_event(Note(msg=PROGRESS_MARK + message))
