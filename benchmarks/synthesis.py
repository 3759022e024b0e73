"""Gearbox synthesis and the atlas, as whole commands, and the candidates that each stage removes.

The search with four sets keeps every core busy for about half a minute.
"""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from timing import duration, table

from gearnet.tasks.pool import available_cores

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import synthesis_oracle

THREE_SPEED = "2.417,1.417,1,-2.4"
FOUR_SPEED = "3.059,1.625,1,0.696,-2.294"
SIX_SPEED = "3.10,1.81,1.41,1,0.71,0.61,-4.49"
EIGHT_SPEED = "4.696,3.130,2.104,1.667,1.285,1,0.839,0.667,-3.297"

STAGES = {
    "attached": "A shaft is idle",
    "enough_gears": "Too few different gears",
    "different": "A renamed copy",
    "in_reach": "A ratio is out of reach",
    "single_shifts": "No chain of single shifts",
    "bisected": "Ruled out by bisection",
    "fitted": "Ruled out by branch and bound",
}


class Search(NamedTuple):
    ratios: str
    sets: int
    elements: int
    dof: int
    goal: int
    """In seconds."""

    def __str__(self) -> str:
        return f"{self.sets} sets, {self.elements} elements, {self.ratios.count(',') + 1} ratios"


SEARCHES = (
    Search(THREE_SPEED, sets=2, elements=4, dof=3, goal=2),
    Search(FOUR_SPEED, sets=2, elements=5, dof=3, goal=2),
    Search(SIX_SPEED, sets=3, elements=5, dof=3, goal=4),
    Search(EIGHT_SPEED, sets=4, elements=5, dof=4, goal=60),
)


class Measured(NamedTuple):
    data: dict[str, Any]
    seconds: float
    megabytes: float
    """The peaks of the command and of its workers, added up. It is 0 except on Linux."""


def measure(line: str) -> Measured:
    words = [sys.executable, "-m", "gearnet", *line.split(), "--json"]
    peaks: dict[str, int] = {}
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        command = subprocess.Popen(words, stdout=output)
        while command.poll() is None:
            peaks |= kilobytes_at_peak(str(command.pid))
            time.sleep(0.02)
        seconds = time.perf_counter() - start
        output.seek(0)
        return Measured(json.load(output), seconds, sum(peaks.values()) / 1024)


def kilobytes_at_peak(process: str) -> dict[str, int]:
    peaks = {}
    with suppress(OSError, IndexError):  # it may end while it is read
        status = Path(f"/proc/{process}/status").read_text()
        peaks[process] = int(status.split("VmHWM:")[1].split()[0])
        for child in Path(f"/proc/{process}/task/{process}/children").read_text().split():
            peaks |= kilobytes_at_peak(child)
    return peaks


def brute_force(search: Search, solutions: int) -> str:
    """The time of the tests' plain NumPy search, which serves for two sets only."""
    if search.sets != 2:
        return ""
    ratios = [float(ratio) for ratio in search.ratios.split(",")]
    start = time.perf_counter()
    assert len(synthesis_oracle.solutions(ratios, search.elements, search.dof)) == solutions
    return duration(time.perf_counter() - start)


def stage_rows(left: list[dict[str, int]]) -> list[list[str]]:
    rows = [["Candidates at the start", *(f"{counts['placed']:,}" for counts in left)]]
    before = "placed"
    for stage, cause in STAGES.items():
        rows.append([cause, *(f"−{counts[before] - counts[stage]:,}" for counts in left)])
        before = stage
    for stage, label in {
        "fitted": "Candidates left",
        "solutions": "Solutions, with the roles of the members",
        "nested": "Those with coaxial ports",
    }.items():
        rows.append([label, *(f"{counts[stage]:,}" for counts in left)])
    return rows


def main() -> None:
    rows = []
    left = []
    for search in SEARCHES:
        size = f"--sets {search.sets} --elements {search.elements} --dof {search.dof}"
        run = measure(f"synthesize --ratio {search.ratios} {size}")
        assert run.data["complete"]
        left.append(run.data["searched"][0]["left"])
        solutions = left[-1]["solutions"]
        figures = [duration(run.seconds), f"{search.goal} s", f"{run.megabytes:.0f} MB"]
        rows.append([search, solutions, *figures, brute_force(search, solutions)])
    run = measure("atlas --links 8")
    figures = [duration(run.seconds), "30 s", f"{run.megabytes:.0f} MB"]
    rows.append(["`atlas --links 8`", f"{run.data['count']:,}", *figures, ""])

    heading = f"Whole command, on {available_cores()} cores"
    table([heading, "Found", "Time", "Goal", "Peak memory", "Brute force"], rows)
    table(["Removed because", *map(str, SEARCHES)], stage_rows(left))


if __name__ == "__main__":
    main()
