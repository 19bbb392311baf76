"""How much one solution may take: in evaluations of g, in counted work, and on the clock.

Work is in nanoseconds, roughly, but is added up from the sizes of things and never measured. So
a default budget ends at the same sample on every machine.
"""

import math
import time


class BudgetSpentError(Exception):
    pass


class Budget:
    def __init__(
        self,
        *,
        evaluations: int | None = None,
        work: float = math.inf,
        seconds: float | None = None,
    ) -> None:
        self.evaluations, self.work = 0, 0.0
        self.ran_out_of_time = self.is_set_by_clock = False
        self._most_evaluations, self._most_work = evaluations or math.inf, work
        self._deadline = math.inf if seconds is None else time.monotonic() + seconds

    def affords(self, work_each: float) -> int:
        """How many more evaluations there is room for."""
        if self.ran_out_of_time:
            return 0
        by_work = (self._most_work - self.work) / work_each
        return int(max(0, min(by_work, self._most_evaluations - self.evaluations, 1e15)))

    def fit_to_clock(self, seconds_each: float, work_each: float) -> None:
        """Shares of the budget are counted, so a slow g would use all the time on the first."""
        affordable = 0.8 * (self._deadline - time.monotonic()) / max(seconds_each, 1e-9)
        if affordable < self.affords(work_each):
            self._most_evaluations, self.is_set_by_clock = self.evaluations + affordable, True

    def spend(self, evaluations: int, work: float) -> None:
        self.ran_out_of_time = time.monotonic() > self._deadline
        # Loops stop themselves when the work is used up. The margin is for their last step.
        is_overworked = self.work > 1.1 * self._most_work
        is_over = self.evaluations + evaluations > self._most_evaluations
        if self.ran_out_of_time or is_overworked or is_over:
            raise BudgetSpentError
        self.evaluations += evaluations
        self.work += work
