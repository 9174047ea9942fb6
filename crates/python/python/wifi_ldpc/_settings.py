"""A decoder's settings."""

from dataclasses import dataclass

from . import _native


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to decode.

    `algorithm` is "fast", "rescue", "deep", or another that `wifi-ldpc decode --algorithm` takes.
    `scale` is the units for a float LLR of 1, or None to find each codeword's own.
    `backend` is one of `backends()`, or None for the best.
    """

    algorithm: str = "fast"
    max_iterations: int = 20
    early_stop: bool = True
    scale: float | None = None
    backend: str | None = None

    def __post_init__(self) -> None:
        _native.check_settings(self)


DEFAULT = Settings()
