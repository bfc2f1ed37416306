"""Cost against size. No run is left out: those with no cost are counted in a strip above the costs."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import cycle, pairwise
from typing import Any, Literal, NamedTuple

from matchsway.formats.containers.decoding import PathLike
from matchsway.formats.writing.saving import save
from matchsway.formats.writing.writers import format_of
from matchsway.pages.plots import PLOT_FORMATS, as_file, new_figure
from matchsway.research.construction import one_of
from matchsway.research.rows import Row
from matchsway.research.summary import grouped, summarise
from matchsway.support.errors import InputError
from matchsway.support.wording import inert

# Okabe and Ito's colours. With one shape fewer, 42 looks pass before a pair of them comes again.
_COLOURS, _SHAPES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"), "osDPXp"
_NEUTRAL = "#555555"
_NO_COST = {"infeasible": "", "failed": "//////"}  # with the hatching of each
_MOST_ACROSS, _MOST_TICKS, _LETTERS_PER_LINE = 4, 8, 32


class Look(NamedTuple):
    """One generator, or one action, as it looks in every panel."""

    colour: str
    shape: str
    shift: float  # of its marks, and the `width` of its bars, as shares of the least step between two sizes
    width: float


def plot(
    rows: Iterable[Row],
    path: PathLike | None = None,
    *,
    compare: Literal["generators", "actions"] = "generators",
    log: bool = False,
) -> Any:
    """Cost against size, as a Matplotlib figure. With a `path`, it is saved as .png, .svg or .pdf too.

    What is to `compare` stands side by side on one axis, with a panel for each combination of the rest.
    With `log`, costs above 1 are on a logarithmic scale.
    """
    rows, kind = list(rows), format_of(path or "", PLOT_FORMATS, "png")
    if not rows:
        raise InputError("there are no rows to plot")
    compared = one_of(compare, "compare", "generators", "actions").removesuffix("s")
    other, word = ("action", "by") if compared == "generator" else ("generator", "on")
    panels, names = grouped(rows, "goal", other), [name for (name,) in grouped(rows, compared)]
    width = 0.75 / max(len(names), 3)
    looks = {
        name: Look(colour, shape, (i - (len(names) - 1) / 2) * width, width)
        for i, (name, colour, shape) in enumerate(zip(names, cycle(_COLOURS), cycle(_SHAPES)))
    }
    figure, across = new_figure(), min(len(panels), _MOST_ACROSS)
    grid = figure.add_gridspec(math.ceil(len(panels) / across), across)
    inches = max(3.1, min(len(names), 7)) * across
    figure.set_size_inches(max(inches, 7), (4.6 if len(panels) <= 2 else 2.8) * grid.nrows)
    for cell, ((goal, name), panel) in zip(grid, panels.items(), strict=False):
        drawn = [(looks[key], group) for (key,), group in grouped(panel, compared).items()]
        _panel(figure, cell, f"{goal} {word} {name}", drawn, log)
    _legend(figure, rows, looks)
    figure._repr_png_ = partial(as_file, figure, "png")  # a notebook knows only the figures of pyplot
    if path is not None:
        save(path, as_file(figure, kind))
    return figure


def _label(text: str) -> str:
    """A user's name, as text that is no formula and fits its place."""
    return textwrap.fill(inert(text), _LETTERS_PER_LINE).replace("$", r"\$")


def _panel(figure: Any, cell: Any, title: str, drawn: Sequence[tuple[Look, list[Row]]], log: bool) -> None:
    rows = [row for _, group in drawn for row in group]
    sizes = sorted({row["size"] for row in rows})
    step = min((b - a for a, b in pairwise(sizes)), default=1)
    if any(row["status"] in _NO_COST for row in rows):
        strip, axes = cell.subgridspec(2, 1, height_ratios=(1, 5)).subplots(sharex=True)
        for look, group in drawn:
            _shares(strip, look, group, step)
        strip.set(ylim=(0, 100), yticks=(0, 100), yticklabels=("0%", "100%"), ylabel="no cost")
        strip.spines[["top", "right"]].set_visible(False)
    else:
        strip = axes = figure.add_subplot(cell)
    for look, group in drawn:
        _costs(axes, look, group, step)
    strip.set_title(_label(title), fontsize="medium")
    if log:
        axes.set_yscale("symlog", linthresh=1, linscale=0.4)
        axes.yaxis.set_major_formatter("{x:,.0f}")
    else:
        axes.yaxis.get_major_locator().set_params(integer=True)
    if len(sizes) <= _MOST_TICKS and step * 2 * _MOST_TICKS >= sizes[-1] - sizes[0]:
        axes.set_xticks(sizes)
    axes.set(xlabel="left agents", ylabel="cost", xlim=(sizes[0] - step / 2, sizes[-1] + step / 2))
    top = max(axes.get_ylim()[1], 1)
    axes.set_ylim(-0.15 if log else -0.03 * top, top)
    axes.spines[["top", "right"]].set_visible(False)


def _shares(strip: Any, look: Look, rows: list[Row], step: int) -> None:
    for (size,), runs in grouped(rows, "size").items():
        below = 0.0
        for status, hatch in _NO_COST.items():
            if share := 100 * sum(row["status"] == status for row in runs) / len(runs):
                fill = {"facecolor": "white" if hatch else look.colour, "edgecolor": look.colour}
                strip.bar(size + look.shift * step, share, look.width * step, below, hatch=hatch, **fill)
                below += share


def _costs(axes: Any, look: Look, rows: list[Row], step: int) -> None:
    colour, shift = look.colour, look.shift * step

    def values(status: str, *keys: str) -> list[list[float]]:
        runs = [row for row in rows if row["status"] == status]
        return [[row["size"] + shift for row in runs], *([row[key] for row in runs] for key in keys)]

    hollow = {"edgecolors": colour, "facecolors": "white", "s": 20, "zorder": 3}
    axes.scatter(*values("optimal", "cost"), color=colour, marker=look.shape, s=14, alpha=0.4, linewidths=0)
    sizes, costs, bounds = values("feasible", "cost", "lower_bound")
    axes.vlines(sizes, bounds, costs, color=colour, linestyles="dotted", linewidths=1)
    axes.scatter(sizes, costs, marker=look.shape, **hollow)
    axes.scatter(*values("unknown", "lower_bound"), marker="^", **hollow)
    # A mean of some runs would flatter an action that often fails, so the line breaks at such a size.
    lines = sorted(summarise(rows), key=lambda line: line["size"])
    sizes = [line["size"] + shift for line in lines]
    low, high = ([math.nan if x[key] is None else x[key] for x in lines] for key in ("mean_low", "mean_high"))
    axes.fill_between(sizes, low, high, color=colour, alpha=0.25, linewidth=0)
    axes.vlines(sizes, low, high, color=colour, alpha=0.25, linewidths=6)
    axes.scatter(sizes * 2, low + high, color=colour, marker="_", s=100, alpha=0.4)
    exact = [a if a == b else math.nan for a, b in zip(low, high, strict=True)]
    axes.plot(sizes, exact, color=colour, marker="_", markersize=10, markeredgewidth=2)


def _marks(rows: Sequence[Row]) -> Iterator[tuple[str, Any]]:
    """Those that the plot has, each after its meaning."""
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    mark, area = partial(Line2D, [], [], color=_NEUTRAL, ls="none"), partial(Patch, ec=_NEUTRAL, fc=_NEUTRAL)
    shown = {row["status"] for row in rows}
    for line in summarise(rows):
        if line["mean_low"] is not None:
            shown.add("mean" if line["mean_low"] == line["mean_high"] else "range")
    meanings = {
        "optimal": ("proven optimum", mark(marker="o", alpha=0.5)),
        "feasible": ("best found, down to its bound", mark(marker="o", ls=":", mfc="white")),
        "unknown": ("bound only", mark(marker="^", mfc="white")),
        "mean": ("mean, where all are proven", mark(ls="-")),
        "range": ("range of the mean", area(alpha=0.25)),
        "infeasible": ("infeasible, share of runs", area()),
        "failed": ("failed, share of runs", area(fc="white", hatch=_NO_COST["failed"])),
    }
    return (meaning for key, meaning in meanings.items() if key in shown)


def _legend(figure: Any, rows: Sequence[Row], looks: dict[str, Look]) -> None:
    """The names have the colours, and the marks are explained once. It has as many columns as fit."""
    from matplotlib.lines import Line2D

    names = [
        (_label(name), Line2D([], [], color=x.colour, marker=x.shape, ls="none")) for name, x in looks.items()
    ]
    labels, handles = zip(*names, *_marks(rows), strict=True)
    for columns in range(min(len(labels), 6), 0, -1):
        legend = figure.legend(handles, labels, loc="outside lower center", ncols=columns, frameon=False)
        box = legend.get_window_extent()
        if box.width < 0.95 * figure.bbox.width or columns == 1:
            figure.set_figheight(figure.get_figheight() + box.height / figure.dpi)
            return
        legend.remove()
