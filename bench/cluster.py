"""One process against a local Dask cluster on each model, and what a task costs. Needs biperp[dask]."""

import argparse
import importlib
import math
import statistics
import time
from pathlib import Path

import biperp
from common import table_row
from distributed import Client, get_task_stream


def compare(file: Path, client: Client, workers: int) -> float:
    """A worker is idle outside its tasks. The driver's time includes Dask's scheduler, which runs here."""
    model = biperp.read_model(file)
    alone = biperp.solve(model, threads=1)
    with get_task_stream(client) as stream:
        start, start_of_own = time.time(), time.process_time()
        spread = biperp.solve(model, threads=1, client=client)
        own_seconds = time.process_time() - start_of_own
    if alone.status != spread.status or not math.isclose(
        alone.bound or 0, spread.bound or 0, rel_tol=2e-6, abs_tol=2e-6
    ):
        raise SystemExit(f"{file}: the answers disagree: {alone!r} and {spread!r}")
    spans = [span for task in stream.data for span in task["startstops"] if span["action"] == "compute"]
    if not spans:
        print(table_row(file.stem, "solved before any task was sent"), flush=True)
        return alone.seconds / spread.seconds
    busy = sum(span["stop"] - span["start"] for span in spans)
    prelude = min(span["start"] for span in spans) - start
    idle = workers * (spread.seconds - prelude) - busy
    times = (
        f"{alone.seconds:.1f}",
        f"{spread.seconds:.1f}",
        f"{prelude:.1f}",
        f"{alone.seconds / spread.seconds:.2f}",
    )
    overheads = (f"{1000 * seconds / len(spans):.1f}" for seconds in (idle, own_seconds - prelude))
    print(
        table_row(file.stem, *times, f"{spread.nodes / alone.nodes:.2f}", len(spans), *overheads), flush=True
    )
    return alone.seconds / spread.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--workers", type=int, default=2)
    arguments = parser.parse_args()
    times = ("1 process: s", f"{arguments.workers} workers: s", "before any task: s", "speed-up")
    print(table_row("model", *times, "nodes, as a ratio", "tasks", "idle: ms a task", "driver: ms a task"))
    print(table_row("---", *["--:"] * 8))
    with Client(
        n_workers=arguments.workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as client:
        client.run(lambda: importlib.import_module("biperp._worker").__name__)
        ratios = [compare(file, client, arguments.workers) for file in arguments.models]
    print(f"\nGeometric mean speed-up {statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
