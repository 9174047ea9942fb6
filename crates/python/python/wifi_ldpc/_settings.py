"""A decoder's settings."""

from dataclasses import dataclass, replace

from . import _native


class _Unnamed(str):
    """The algorithm of settings that name none. It reads as "fast", and a code may have another."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to decode.

    `algorithm` is "fast", "rescue", "deep", or another that `wifi-ldpc decode --algorithm` takes.
    Unless it is named it is "fast", but for a `MatrixCode` "sum-product". `scale` and `backend`
    belong to "fast", so giving either chooses that.
    `scale` is the units for a float LLR of 1, or None to find each codeword's own.
    `backend` is one of `backends()`, or None for the best.
    """

    algorithm: str = _Unnamed("fast")
    max_iterations: int = 20
    early_stop: bool = True
    scale: float | None = None
    backend: str | None = None

    def __post_init__(self) -> None:
        _native.check_settings(self)

    def _with_default_algorithm(self, algorithm: str) -> "Settings":
        """These settings, for a code whose own algorithm is `algorithm`."""
        is_chosen = (
            not isinstance(self.algorithm, _Unnamed)
            or self.scale is not None
            or self.backend is not None
        )
        if is_chosen or algorithm == self.algorithm:
            return self
        return replace(self, algorithm=algorithm)


DEFAULT = Settings()
