import math

import pytest
from matplotlib.image import imread

import matchsway as ms
from matchsway.research import plot


def row(cost, action="swap", size=10, bound=None, status=None, generator="uniform"):
    status = status or ("optimal" if bound is None else "feasible")
    facts = {"generator": generator, "size": size, "goal": "include", "action": action, "agents": 2 * size}
    return facts | {"status": status, "cost": cost, "lower_bound": cost if bound is None else bound}


def means(axes):
    return [[None if math.isnan(y) else y for y in line.get_ydata()] for line in axes.lines]


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_actions_stand_side_by_side_on_one_axis():
    rows = [row(4), row(6), row(1, "delete"), row(2, "delete")]
    (axes,) = plot(rows, compare="actions").axes
    assert means(axes) == [[5], [1.5]]
    assert axes.lines[0].get_xdata()[0] < 10 < axes.lines[1].get_xdata()[0]
    assert [means(axes) for axes in plot(rows).axes] == [[[5]], [[1.5]]]


def test_infeasible_runs_are_shown_and_leave_no_mean():
    rows = [row(1, size=5), row(1), *[row(None, status="infeasible")] * 2, row(None, status="failed")]
    figure = plot(rows)
    strip, axes = figure.axes
    assert [(bar.get_y(), bar.get_height()) for bar in strip.patches] == [(0, 50), (50, 25)]
    assert means(axes) == [[1, None]]
    assert {"infeasible, share of runs", "failed, share of runs"} <= set(legend(figure))


def test_an_open_run_makes_the_mean_a_range():
    figure = plot([row(2), row(8, bound=4)], log=True)
    assert means(figure.axes[0]) == [[None]]
    assert list(figure.axes[0].collections[-1].get_offsets()[:, 1]) == [3, 5]
    assert ("range of the mean" in legend(figure), "mean, where all are proven" in legend(figure)) == (
        True,
        False,
    )


def test_any_names_fit_the_picture_as_text(tmp_path):
    names = [rf"_$\frac{{{i}$ " + "long" * 3 * i for i in range(9)]
    figure = plot([row(3, generator=name) for name in names], tmp_path / "plot.png")
    assert imread(tmp_path / "plot.png")[:, [0, 1, -2, -1], :3].min() > 0.8
    assert len(legend(figure)) == len(names) + 2
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_bad_requests(tmp_path):
    for arguments, options, message in (
        ([[]], {}, "no rows"),
        ([[row(1)], tmp_path / "plot.doc"], {}, "must end in"),
        ([[row(1)]], {"compare": "sizes"}, "generators or actions"),
    ):
        with pytest.raises(ms.InputError, match=message):
            plot(*arguments, **options)
