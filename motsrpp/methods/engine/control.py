"""What a caller may ask of a running method. Light to import."""

from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass
class Control:
    """Lets a caller watch a method and end it early; the method then returns its best so far.

    `on_progress` hears the share that is done and the number of solutions.
    """

    on_progress: Callable[[float, int], None] = lambda share, solutions: None
    stopped: bool = False
    on_stop: Callable[[], None] = field(default=lambda: None, repr=False)

    def stop(self) -> None:
        """Ask the method to end. Safe in a signal handler and from any thread."""
        self.stopped = True
        self.on_stop()
