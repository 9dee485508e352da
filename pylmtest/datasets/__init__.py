"""Classic series, bundled for examples and teaching."""

from pylmtest.datasets.bundled import describe, load, names

__all__ = ["describe", "load", "names"]
