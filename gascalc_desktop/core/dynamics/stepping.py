"""Steps a plant from one stop to the next with SciPy's Radau."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.integrate import Radau
from scipy.linalg import lapack

from gascalc_desktop.core.dynamics.budget import Budget
from gascalc_desktop.core.dynamics.jacobian import Jacobian
from gascalc_desktop.core.dynamics.plant import Part, Plant
from gascalc_desktop.core.dynamics.steps import Floats
from gascalc_desktop.core.problems import RefusalError, refusal

TOLERANCE = 1e-6
_LEAST_STEPS = 50  # in a run
_LEAST_STEPS_A_PERIOD = 8
_AFTERMATH = 100  # steps, for which a switch or a failure is remembered
_FRESH_STEPS = (1e-3, 1e-6, 1e-1)  # of the longest, for each try after a failure
_END_SLOPE = np.array([1.0, 2.0, 3.0])  # of x, x² and x³
_MOST_MISS = 3.0  # tolerances
_ROUNDING = 1e-4  # tolerances: a tenth of what Radau asks of Newton's method
_SHRINKING = 0.1  # a correction over this share of the last is getting nowhere
_EASY = 0.01  # tolerances: a step with less error is not held back by its accuracy

Interpolant = Callable[[Any], Floats]
Solve = Callable[[Any, Any], Any]


def _factored(matrix: Any) -> tuple[Any, ...]:
    factor, solve = (
        (lapack.zgetrf, lapack.zgetrs)
        if matrix.dtype == complex
        else (lapack.dgetrf, lapack.dgetrs)
    )
    return solve, *factor(matrix)[:2]


def _solved(factored: tuple[Any, ...], right: Any) -> Any:
    solve, matrix, pivots = factored
    return solve(matrix, pivots, right)[0]


def _without_rounding(solve: Solve, least: Floats) -> Solve:
    """Gives no correction at all in place of one that is only rounding.

    Radau wants each of Newton's corrections to be smaller than the last. In a plant at rest they
    never are, and it would cut its steps to nothing.
    """
    sizes: dict[object, float] = {}  # of the last real correction, and the last complex one

    def solved(factored: Any, right: Any) -> Any:
        found = solve(factored, right)
        before = sizes.get(found.dtype, np.inf)
        sizes[found.dtype] = size = (np.abs(found) / least).max()
        return 0 * found if _SHRINKING * before < size <= 1 else found

    return solved


class Stepper:
    def __init__(self, plant: Plant) -> None:
        self._plant, self._derivative = plant, plant.derivative()
        self._scales = np.array(plant.scales)
        self._jacobian = Jacobian(plant, self._rates)
        self._longest = min(
            plant.duration / _LEAST_STEPS, plant.shortest_period / _LEAST_STEPS_A_PERIOD
        )
        self.budget = Budget(plant.duration, self._stalled)
        self._cost = plant.cost + 12 + len(self._scales) / 2  # with the solver's own share
        self._refused: RefusalError | None = None
        self._switched: Part | None = None
        self._last_size: float | None = None
        self._last_two = (self._scales, self._scales)

    def _rates(self, time: float, y: Floats) -> Floats:
        """NaN for a trial state that has no answer, so that the solver tries a shorter step."""
        self.budget.spend(self._cost)
        try:
            return self._derivative(time, y)
        except RefusalError as error:
            self._refused = error
        except (ArithmeticError, ValueError):
            pass
        return np.full(len(y), np.nan)

    def steps(
        self, time: float, y: Floats, stop: float, is_smooth: bool, switched: Part | None
    ) -> Iterator[tuple[float, Floats, Interpolant]]:
        """Each step's end, with its interpolant.

        `is_smooth` says that nothing has just jumped, and `switched` what has, by itself.
        """
        self._switched, count = switched, 0
        first = min(self._last_size, stop - time) if is_smooth and self._last_size else None
        self._derivative(time, y)  # this is no trial, so its refusal stands
        solver = self._solver(time, y, stop, first)
        failed_at: list[int] = []
        while solver.status == "running":
            try:
                self._step(solver)
                has_failed = solver.status == "failed" or not np.isfinite(solver.y).all()
                if not (has_failed or self._has_converged(solver)):
                    solver = self._solver(time, y, stop, solver.step_size / 4)
                    continue
            except RuntimeError:  # a singular matrix
                has_failed = True
            if has_failed:
                # Its steps can shrink to nothing at a corner that a fresh, longer one passes.
                failed_at = [each for each in failed_at if each > count - _AFTERMATH] + [count]
                if len(failed_at) > len(_FRESH_STEPS):
                    raise self._refused or self._stalled()
                size = self._longest * _FRESH_STEPS[len(failed_at) - 1]
                solver = self._solver(time, y, stop, min(size, stop - time))
                continue
            self._refused, self._last_size, self._last_two = None, solver.h_abs, (y, solver.y)
            y, count = solver.y, count + 1
            if count > _AFTERMATH:
                self._switched = None
            self.budget.reached = time = float(solver.t)
            yield time, y, solver.dense_output()

    def _solver(self, time: float, y: Floats, stop: float, first_step: float | None) -> Any:
        solver = Radau(
            self._rates,
            time,
            y,
            stop,
            max_step=self._longest,
            rtol=TOLERANCE,
            atol=TOLERANCE * self._scales,
            jac=self._jacobian,
            first_step=first_step,
        )
        # On a small plant, SciPy's checks around these calls take a third of the time.
        solver.fun = self._rates
        if self._jacobian.is_dense:
            solver.lu, solver.solve_lu = _factored, _solved
        return solver

    def _step(self, solver: Any) -> None:
        solve = solver.solve_lu
        # After a step with no error at all, Radau would predict a next one of no length.
        solver.error_norm_old = error = solver.error_norm_old or None
        if error is None or error < _EASY:
            least = _ROUNDING * TOLERANCE * (self._scales + np.abs(solver.y))
            solver.solve_lu = _without_rounding(solve, least)
        solver.step()
        solver.solve_lu = solve

    def _has_converged(self, solver: Any) -> bool:
        """Whether the step's cubic ends with the slope that the plant has there.

        Radau keeps a Jacobian while it seems to serve. That of a valve which has since shut makes
        Newton's corrections so small that a wrong step passes. So a slope that is out is judged by
        the correction that a fresh Jacobian would make.
        """
        size = solver.step_size
        miss = size * solver.f - solver.sol.Q @ _END_SLOPE
        allowed = TOLERANCE * (self._scales + np.abs(solver.y)) * _MOST_MISS
        if (np.abs(miss) <= allowed).all():
            return True
        matrix = solver.I - size * self._jacobian(solver.t, solver.y)
        return bool((np.abs(solver.solve_lu(solver.lu(matrix), miss)) <= allowed).all())

    def _stalled(self) -> RefusalError:
        before, after = self._last_two
        moving = np.abs(after - before) / self._scales * self._jacobian.is_read
        part = self._switched or self._plant.owners.get(int(moving.argmax()))
        text = (
            "The run got no further than {time:elapsed}: {what} too fast to follow for this long. "
            "Shorten the run, or look there for a tiny volume, a short time or a high gain."
        )
        what = f"“{part.name}” changes" if part else "its signals change"
        return refusal("solver-failed", "duration", text, time=self.budget.reached, what=what)
