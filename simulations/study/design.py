"""How a study flies its days."""

from dataclasses import dataclass

from engine.risk.spread import PUNCTUAL, Draws, Spread
from simulations.study.cases import Case


@dataclass(frozen=True)
class Design:
    spread: Spread = PUNCTUAL
    seed: int = 1
    hedge: bool = False
    """Whether the policy `hedge` takes part."""
    samples: int = 1
    """How often `hedge` and `repair` fly each day."""

    def draws(self, case: Case, level: float, sample: int = 0) -> Draws:
        """The same for every policy, and none that hedging has seen. Level 0 is on paper."""
        return Draws(self.spread if level else PUNCTUAL, f"study {self.seed} {case.name} {sample}")


TO_THE_MINUTE = Design()
