"""The `simulation` and `coverage` sections."""

from typing import Annotated, Literal

from pydantic import Field

from surgemax.common.names import Parent
from surgemax.config.base import Choices, Section

Count = Annotated[int, Field(ge=3, le=10_000)]
Probability = Annotated[float, Field(ge=0, le=1)]
Share = Annotated[float, Field(gt=0, lt=1)]
Distribution = Parent
Scenario = Literal["I", "II", "III"]


class Simulation(Section):
    """The simulation study. The defaults are the paper's."""

    replicates: int = Field(default=1000, ge=2, description="Converged replicates per setting.")
    distributions: Choices[Distribution] = Field(
        default=["exponential", "t", "beta"],
        description="Parents: exponential(1), t(5), beta(2, 5).",
    )
    scenarios: Choices[Scenario] = Field(
        default=["I", "II", "III"], description="Missingness scenarios."
    )
    blocks: Choices[Count] = Field(default=[25, 50, 100], description="Numbers of blocks.")
    block_size: Count = Field(default=100, description="Values per block in scenarios I and III.")
    pbm: Choices[Probability] = Field(
        default=[0.2, 0.5, 0.8], description="I and III: probability that a block has gaps."
    )
    pm: Choices[Probability] = Field(
        default=[0.05, 0.2, 0.35], description="I and III: expected share missing in such a block."
    )
    block_sizes_ii: Choices[Count] = Field(
        default=[50, 100], description="Values per block in scenario II."
    )
    apm: Choices[Share] = Field(
        default=[0.05, 0.15, 0.25], description="II: mean probability that a value is missing."
    )
    enclose: bool = Field(
        default=True,
        description="Keep every maximum inside the fitted support.",
    )


class Coverage(Section):
    """The coverage study. It shares `simulation.block_size`, and fits as stations are fitted."""

    distributions: Choices[Distribution] = Field(
        default=["exponential", "t", "beta"], description="Parents."
    )
    blocks: Choices[Count] = Field(default=[50, 100], description="Numbers of blocks.")
    pbm: Choices[Probability] = Field(default=[0.5], description="As in `simulation`.")
    pm: Choices[Probability] = Field(default=[0.2], description="As in `simulation`.")
    apm: Choices[Share] = Field(default=[0.25], description="As in `simulation`.")
    profile_records: int = Field(
        default=4000, ge=2, description="Simulated records per setting for profile intervals."
    )
    bootstrap_records: int = Field(
        default=400, ge=2, description="Simulated records per setting for bootstrap intervals."
    )
    resamples: int = Field(default=200, ge=2, description="Bootstrap replicates per record.")
