"""A decoder's settings."""

from dataclasses import dataclass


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


DEFAULT = Settings()


def decoder_fields(settings: Settings) -> dict[str, object]:
    """The settings that decide the results, as the native side reads them."""
    return {
        "algorithm": settings.algorithm,
        "max_iterations": int(settings.max_iterations),
        "early_stop": bool(settings.early_stop),
        "scale": None if settings.scale is None else float(settings.scale),
    }
