"""Solving a model."""

from typing import Unpack

from ._job import Options, run
from ._model import Model, snapshot
from ._results import Result


def solve(model: Model, **options: Unpack[Options]) -> Result:
    """Solves the model globally. Other Python threads run meanwhile, and Ctrl-C raises `Interrupted`.

    Options:
        time_limit: In seconds. The result then has the best point and bound so far.
        memory_limit: The same, in megabytes of the whole process's resident memory.
            By default, most of what a container or a batch job has free.
        checkpoint: A file in which to keep the search, from time to time and when it ends.
        resume: A checkpoint of the same model, to go on from. By default the search is kept there too.
        gap: `optimal` means |objective - bound| <= gap * max(1, |objective|). The default is 1e-6.
        threads: At most this many. By default, one for each core that the process may use.
        engine: Which LP engine goes first.
        without: Names of techniques to switch off.
        stats: Count and time each phase and technique, for the result's `statistics`.
        verbose: Show the method and the progress on standard error.
        on_progress: Is called with a `Progress`, often and from another thread. Its exception ends the solve.
        client: A Dask `Client`, whose workers share a search that takes more than a second.

    Raises `Error` if an option is out of range, or the model is of a kind that is not solved. What is
    doubtful but can be solved gives a `RuntimeWarning`.
    """
    core = snapshot(model)
    return run(lambda job: Result(job.solve(core)), options)


def describe(model: Model) -> str:
    """The model's sizes and class, and the method that `solve` uses, as text for people."""
    core = snapshot(model)
    return run(lambda job: job.describe(core), {})
