"""What a set of side-by-side runs comes to: whether they agree, the tables, and the performance profile."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from common import Run, table_row
from peers import EARLIER, HIGHS_WITH_BIG_M

OURS = "biperp"

#: For each instance, the fastest of the other solvers. An earlier biperp is not among them.
BEST = "the better peer"

#: Each solver may stop 1e-6 from the optimum, and a peer's feasibility tolerance lets it go a little beyond.
AGREEMENT = 2e-5

#: The clocks do not resolve less.
SHORTEST = 1e-4


@dataclass(frozen=True)
class Race:
    """One instance, by solver."""

    name: str
    runs: dict[str, Run]
    maximizes: bool = False
    is_relaxed: bool = False  # The peers got a relaxation, so their value may be better.

    @property
    def peers(self) -> list[str]:
        return [solver for solver in self.runs if solver != OURS]

    def lead(self, peer: str, other: str) -> float:
        """How far the peer's point is beyond the other's bound, as a share; or the reverse, negated."""
        ours, theirs = self.runs[other], self.runs[peer]

        def beyond(point: Run, proof: Run) -> float:
            if point.objective is None or (proof.bound is None and proof.status != "infeasible"):
                return 0
            if proof.bound is None or proof.status == "infeasible":
                return math.inf
            gain = (point.objective - proof.bound) * (1 if self.maximizes else -1)
            return max(0, gain / max(1, abs(point.objective)))

        one_is_unbounded = (ours.status == "unbounded") != (theirs.status == "unbounded")
        if one_is_unbounded and ours.finished and theirs.finished and not self.is_relaxed:
            return math.inf
        return beyond(theirs, ours) or -beyond(ours, theirs)

    def verdict(self, peer: str) -> str:
        if peer == HIGHS_WITH_BIG_M:  # Any of the others may show that a guess was wrong.
            is_wrong = any(abs(self.lead(peer, other)) > AGREEMENT for other in self.runs if other != peer)
            return "wrong M" if is_wrong else "agree"
        lead = self.lead(peer, OURS)
        if abs(lead) <= AGREEMENT:
            return "agree"
        return "only a bound" if self.is_relaxed and lead > 0 and peer != EARLIER else "DISAGREE"

    def counted(self, peer: str, limit: float) -> Run:
        """The run that stands for a peer. One with a wrong M has not finished."""
        if peer == BEST:
            runs = (self.counted(other, limit) for other in self.peers if other != EARLIER)
            return min(runs, key=lambda run: (not run.finished, charged(run, limit), run.status == "error"))
        is_wrong = peer == HIGHS_WITH_BIG_M and self.verdict(peer) == "wrong M"
        return replace(self.runs[peer], status="wrong_m") if is_wrong else self.runs[peer]

    def ratio(self, peer: str, limit: float) -> float:
        """The peer's time over ours. A run that did not finish counts as the time limit."""
        return charged(self.counted(peer, limit), limit) / charged(self.runs[OURS], limit)


def charged(run: Run, limit: float) -> float:
    return max(run.seconds, SHORTEST) if run.finished else limit


def time_cell(run: Run) -> str:
    if run.finished:
        return f"{run.seconds:.3g}"
    if run.status != "time_limit" or run.objective is None or run.bound is None:
        return run.status.replace("_", " ")
    return f"gap {abs(run.objective - run.bound) / max(1, abs(run.objective)):.2%}"


def instance_table(races: Sequence[Race], limit: float) -> list[str]:
    peers = list(dict.fromkeys(peer for race in races for peer in race.peers))
    header = ["instance", "value", "nodes", f"{OURS} s"]
    header += [cell for peer in peers for cell in (f"{peer} s", "ratio", "answers")]
    lines = [table_row(*header), table_row("---", *["--:"] * (len(header) - 1))]
    for race in races:
        ours = race.runs[OURS]
        cells = [
            race.name,
            ours.status if ours.value is None else f"{ours.value:.7g}",
            ours.nodes,
            time_cell(ours),
        ]
        for peer in peers:
            if peer not in race.runs:
                cells += ["not run", "", ""]
                continue
            theirs = race.runs[peer]
            outcome = (
                ("", "")
                if theirs.status == "error"
                else (f"{race.ratio(peer, limit):.1f}", race.verdict(peer))
            )
            cells += [time_cell(theirs), *outcome]
        lines.append(table_row(*cells))
    return lines


def summary_table(sets: dict[str, list[Race]], peer: str, limit: float) -> list[str]:
    """Each speed-up is a geometric mean, with the number of instances in it."""

    def speed_up(races: list[Race]) -> str:
        ratios = [race.ratio(peer, limit) for race in races]
        return f"{statistics.geometric_mean(ratios):.1f} ({len(ratios)})" if ratios else "none"

    finishers = (f"{OURS} finishes", f"{peer} finishes")
    means = (f"speed-up where {peer} finishes", "and takes over 1 s", "with time-outs at the limit")
    lines = [table_row("set", "instances", *finishers, *means, "losses"), table_row("---", *["--:"] * 7)]
    for name, members in sets.items():
        races = [race for race in members if peer == BEST or peer in race.runs]
        if not races:
            continue
        by_peer = [race for race in races if race.counted(peer, limit).finished]
        slow = [race for race in by_peer if race.counted(peer, limit).seconds > 1]
        timed = [race for race in races if race.counted(peer, limit).status != "error"]
        counts = (len(races), sum(race.runs[OURS].finished for race in races), len(by_peer))
        losses = sum(race.ratio(peer, limit) < 1 for race in races)
        lines.append(table_row(name, *counts, *map(speed_up, (by_peer, slow, timed)), losses))
    return lines


def large_losses(races: Sequence[Race], limit: float) -> list[str]:
    lost = [
        f"- {race.name}: {time_cell(race.runs[OURS])} against {time_cell(best)}"
        for race in races
        if race.ratio(BEST, limit) < 0.5 and (best := race.counted(BEST, limit)).seconds > 0.1
    ]
    heading = f"Instances where {BEST} takes over 0.1 s, and {OURS} over twice as long"
    return [f"{heading}, with their seconds:", "", *lost] if lost else [f"{heading}: none."]


def draw_profile(sets: dict[str, list[Race]], limit: float, target: Path) -> None:
    """The share of instances that a solver finishes within a factor of the best (Dolan and Moré, 2002)."""
    from matplotlib.figure import Figure

    columns = min(len(sets), 4)
    rows = math.ceil(len(sets) / columns)
    figure = Figure(figsize=(3 * columns + 0.5, 3 * rows), layout="constrained")
    solvers = list(dict.fromkeys(solver for races in sets.values() for race in races for solver in race.runs))
    curves = {}
    for place, (name, races) in enumerate(sets.items()):
        panel = figure.add_subplot(rows, columns, place + 1)
        factors: dict[str, list[float]] = {}
        for race in races:
            runs = {solver: race.counted(solver, limit) for solver in race.runs}
            least = min(charged(run, limit) for run in runs.values())
            for solver, run in runs.items():
                factors.setdefault(solver, []).extend([charged(run, limit) / least] if run.finished else [])
        end = 2 * max([5, *(factor for found in factors.values() for factor in found)])
        for solver, found in factors.items():
            shares = [count / len(races) for count in (*range(len(found) + 1), len(found))]
            k = solvers.index(solver)
            style = f"C{k}{('-', '--', ':', '-.')[k % 4]}"
            [curves[solver]] = panel.step([1, *sorted(found), end], shares, style, where="post")
        panel.set(xscale="log", xlim=(1, end), ylim=(0, 1.03), xlabel="time over the best time")
        panel.set_title(name, parse_math=False)
        if place % columns == 0:
            panel.set_ylabel("share of the instances")
    figure.legend(list(curves.values()), list(curves), loc="outside lower center", ncols=columns)
    figure.savefig(target, dpi=100)
