"""One colour scale for errors, in pictures and in coloured clouds."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm

UNMEASURED = "#c9ced4"
_LEAST_SPAN = 2.0


@dataclass(frozen=True)
class ErrorScale:
    """Logarithmic, from dark (accurate) to yellow; grey for a point that is not measured."""

    least: float
    most: float

    @classmethod
    def covering(cls, errors: np.ndarray) -> ErrorScale:
        """The range, in metres, of all but the extremes."""
        measured = errors[np.isfinite(errors) & (errors > 0)]
        least, most = np.percentile(measured, [1, 98]) if len(measured) else (0.001, 0.1)
        return cls(float(least), float(max(most, _LEAST_SPAN * least)))

    def colours(self, errors: np.ndarray) -> np.ndarray:
        """Red, green, blue and alpha from 0 to 1, (n, 4)."""
        known = np.where(np.isfinite(errors), np.clip(errors, self.least, self.most), np.nan)
        return np.asarray(self.in_millimetres().to_rgba(np.ma.masked_invalid(1000 * known)))

    def in_millimetres(self) -> ScalarMappable:
        colours = colormaps["viridis"].with_extremes(bad=UNMEASURED)
        return ScalarMappable(LogNorm(1000 * self.least, 1000 * self.most), colours)
