"""The age-structured SEIRS model of Rodiah et al. (2021), run forwards or fitted week by week.

New infections in group i arise at the rate (Eq. 3)

    f[i] = b[i] S[i] sum_j c[i,j] (I_S[j] + (b_a / b_s) I_A[j]).

A guess of f over the week gives S and I (see `collocation`), and those give a better f. Repeating
this solves the week. To fit, each round also rescales f to the week's count, which yields b: the
least-squares solution, with no residual. Leading axes of the weekly values are a batch.
"""

from dataclasses import dataclass

import numpy as np

from whoinfects.solver import Array
from whoinfects.solver.collocation import WEEK, week_step
from whoinfects.solver.disease import ASYMPTOMATIC, COMPARTMENTS, SYMPTOMATIC, Disease, E, S
from whoinfects.solver.perron import perron

_ROUNDS = 2000
_TINY = 1e-300


class UnreachableError(ArithmeticError):
    """The model cannot produce a week's infections. ``week`` and ``group`` are indices."""

    def __init__(self, week: int, group: int, reason: str) -> None:
        super().__init__(f"week {week}, group {group}: {reason}")
        self.week, self.group, self.reason = week, group, reason


@dataclass(frozen=True)
class Trajectory:
    """A run of the model. Arrays have the run's batch axes first.

    Attributes:
        scaling: ``(week, group)`` the scaling values b.
        infections: ``(week, group)`` the flow from S to E.
        state: ``(week + 1, group, compartment)`` people at each week's start, and at the end.
        occupancy: ``(week, group, compartment)`` mean people over each week.
        flows: ``(week, infected, infector)`` infections, Eq. 5 integrated over the week.
        rates: ``(group, group)`` the contact rates c.
        infector_weight: the weight w in the scaling b[i]^(1 - w) b[j]^w of the pair (i, j).
    """

    scaling: Array
    infections: Array
    state: Array
    occupancy: Array
    flows: Array
    rates: Array
    disease: Disease
    infector_weight: float = 0.0

    def transmission_rates(self) -> Array:
        """``(week, infected, infector)`` the daily risk from one infectious person."""
        weight = self.infector_weight
        infected = self.scaling[..., :, None] ** (1 - weight)
        return infected * self.rates * self.scaling[..., None, :] ** weight

    def next_generation(self) -> Array:
        """``(week, infected, infector)`` Eq. 4, with S at the start of the week."""
        susceptible = self.state[..., :-1, :, S, None]
        return susceptible * self.transmission_rates() * self.disease.infectious_days()

    def reproduction_number(self) -> Array:
        """``(week,)`` R_t."""
        return perron(self.next_generation())[0]

    def marginal_force(self) -> Array:
        """``(week, infected, infector)`` the mean daily force of infection, Eq. 3."""
        infectious = self.occupancy @ _infectiousness(self.disease)
        return self.transmission_rates() * infectious[..., None, :]


def calibrate(
    disease: Disease,
    rates: Array,
    start: Array,
    infections: Array,
    *,
    infector_weight: float = 0.0,
    nodes: int | None = None,
    tolerance: float = 1e-7,
) -> Trajectory:
    """Find the scaling values that give ``infections``, ``(..., week, group)``.

    ``start`` is ``(..., group, compartment)``. An ``infector_weight`` of 0 scales the infected
    side of the contact matrix, as the paper does; 0.5, the most allowed, scales both sides alike.
    A group without infections in a week gets b = 0.

    Raises:
        UnreachableError: if a count exceeds the susceptible, or nobody could have caused it.
    """
    return _run(disease, rates, start, infections, True, infector_weight, nodes, tolerance)


def simulate(
    disease: Disease,
    rates: Array,
    start: Array,
    scaling: Array,
    *,
    infector_weight: float = 0.0,
    nodes: int | None = None,
    tolerance: float = 1e-7,
) -> Trajectory:
    """Run the model with given scaling values, ``(..., week, group)``. See `calibrate`."""
    return _run(disease, rates, start, scaling, False, infector_weight, nodes, tolerance)


def _infectiousness(disease: Disease) -> Array:
    weights = np.zeros(len(COMPARTMENTS))
    weights[[SYMPTOMATIC, ASYMPTOMATIC]] = 1, disease.asymptomatic_infectiousness
    return weights


class _Week:
    """Solves one week for a whole batch. Arrays are ``(group, node or compartment, run)``."""

    def __init__(
        self, disease: Disease, rates: Array, weight: float, nodes: int | None, tolerance: float
    ) -> None:
        transitions = disease.transitions()
        size = len(COMPARTMENTS)
        # Short stays bend the curves within a week, and need more nodes.
        self.nodes = nodes or 6 + int(WEEK * np.abs(transitions).max())
        self.step = week_step(transitions, np.eye(size)[E] - np.eye(size)[S], self.nodes)
        at_nodes = self.step.at_nodes
        seen = np.concatenate([at_nodes[:, :, S], _infectiousness(disease) @ at_nodes], axis=1)
        self.from_state, self.from_rate = seen[..., :size].copy(), seen[..., size:].copy()
        self.rates, self.weight, self.tolerance = rates, weight, tolerance

    def solve(self, week: int, state: Array, given: Array, fit: bool) -> tuple[Array, Array, Array]:
        """The rate f at the nodes, the scaling values, and the flows ``(run, i, j)``."""
        weights, weight, nodes = self.step.weights, self.weight, self.nodes
        unforced = self.from_state @ state
        rate = np.repeat(given[:, None] * (1 / WEEK if fit else 0.0), nodes, axis=1)
        scaling = (given > 0).astype(float) if fit else given
        for _ in range(_ROUNDS):
            seen = self.from_rate @ rate
            seen += unforced
            susceptible, infectious = seen[:, :nodes], seen[:, nodes:]
            if weight:
                infectious = infectious * scaling[:, None] ** weight
            better = (self.rates @ infectious.reshape(len(rate), -1)).reshape(rate.shape)
            better *= susceptible
            if fit:
                unscaled = weights @ better
                if unscaled.min() <= _TINY:
                    _require(week, (unscaled > _TINY * given) | (given == 0), "no source")
                    unscaled = np.maximum(unscaled, _TINY)
                own = given / unscaled
                previous, scaling = scaling, own * scaling**weight
            else:
                own, previous = scaling ** (1 - weight), scaling
            better *= own[:, None]
            rate -= better
            settled = weights @ np.abs(rate, out=rate) <= self.tolerance * (weights @ better)
            rate = better
            if weight:
                settled &= np.abs(scaling - previous) <= self.tolerance * scaling
            if settled.all():
                break
        _require(week, settled, "too fast")
        exposed = (susceptible * weights[:, None] * own[:, None]).transpose(2, 0, 1)
        return rate, scaling, (exposed @ infectious.transpose(2, 1, 0)) * self.rates


def _require(week: int, holds: np.ndarray, reason: str) -> None:
    if not holds.all():
        raise UnreachableError(week, int(np.argwhere(~holds)[0, 0]), reason)


def _run(
    disease: Disease,
    rates: Array,
    start: Array,
    weekly: Array,
    fit: bool,
    weight: float,
    nodes: int | None,
    tolerance: float,
) -> Trajectory:
    weeks, groups = weekly.shape[-2:]
    size = len(COMPARTMENTS)
    batch = np.broadcast_shapes(weekly.shape[:-2], start.shape[:-2])

    def runs_last(array: Array) -> Array:
        flat = np.broadcast_to(array, batch + array.shape[-2:]).reshape(-1, *array.shape[-2:])
        return np.ascontiguousarray(np.moveaxis(flat, 0, -1), dtype=float)

    def runs_first(array: Array, axis: int = -1) -> Array:
        moved = np.moveaxis(array, axis, 0)
        return moved.reshape(batch + moved.shape[1:])

    solver = _Week(disease, rates, weight, nodes, tolerance)
    given = runs_last(weekly)
    runs = given.shape[-1]
    state = np.empty((weeks + 1, groups, size, runs))
    occupancy = np.empty((weeks, groups, size, runs))
    scaling, infections = np.empty_like(given), np.empty_like(given)
    flows = np.empty((weeks, runs, groups, groups))
    state[0] = runs_last(start)
    with np.errstate(over="ignore", invalid="ignore"):  # a week that diverges is refused
        for week in range(weeks):
            _require(week, state[week, :, S] >= (given[week] if fit else 0), "too many")
            rate, scaling[week], flows[week] = solver.solve(week, state[week], given[week], fit)
            infections[week] = solver.step.weights @ rate
            inputs = np.concatenate([state[week], rate], axis=1)
            np.matmul(solver.step.mean, inputs, out=occupancy[week])
            np.matmul(solver.step.end, inputs, out=state[week + 1])
    return Trajectory(
        scaling=runs_first(scaling),
        infections=runs_first(infections),
        state=runs_first(state),
        occupancy=runs_first(occupancy),
        flows=runs_first(flows, 1),
        rates=rates,
        disease=disease,
        infector_weight=weight,
    )
