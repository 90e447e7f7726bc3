"""A progress bar on a terminal."""

import os
import sys

WIDTH = 24


class ProgressBar:
    """Draws on stderr when that is a terminal, and is silent otherwise."""

    def __init__(self) -> None:
        self._visible = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._shown = ""

    def show(self, share: float, solutions: int) -> None:
        filled = round(share * WIDTH)
        bar = "#" * filled + "-" * (WIDTH - filled)
        self.tell(f"[{bar}] {share:4.0%}  {solutions:,} plans")

    def tell(self, state: str) -> None:
        self._draw(f"{os.path.basename(sys.argv[0])} {state}")

    def clear(self) -> None:
        self._draw("")

    def _draw(self, line: str) -> None:
        if self._visible and line != self._shown:
            self._shown = line
            print(f"\r\x1b[K{line}", end="", file=sys.stderr, flush=True)
