"""A figure of how many groups of each size the samples have."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from shyre.drawing.style import BLUE, TextFigure, styled
from shyre.results.samples import Samples


def size_figure(samples: Samples) -> Figure:
    """Plot the samples' mean number of groups of each size, with its range as an error bar."""
    estimates = {size: each for size, each in samples.sizes().items() if each.mean > 0}
    mean, low, high = np.array(list(estimates.values())).reshape(-1, 3).T
    with styled():
        figure = TextFigure((4.8, 3.2), layout="constrained")
        axes = figure.add_subplot(xlabel="Members", ylabel="Groups")
        axes.errorbar(list(estimates), mean, [mean - low, high - mean], fmt="o", ms=4, color=BLUE)
        axes.set_title(f"Mean and range over {len(samples):,} samples", loc="left")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        if len(mean) and mean.max() > 100 * max(mean.min(), 1):
            axes.set_yscale("symlog", linthresh=1)
        axes.set_ylim(bottom=0)
        if axes.get_yscale() != "linear":
            axes.yaxis.set_major_formatter("{x:,.0f}")
    return figure
