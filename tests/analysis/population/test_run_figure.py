import numpy as np

import lrp_aaa
from lrp_aaa.analysis.population.plans import Decoder
from lrp_aaa.analysis.population.run_figure import run_figure
from lrp_aaa.render.places import place_sites


def test_a_lone_awake_colony_is_not_drawn_as_a_loss_of_diversity(tmp_path):
    towns = lrp_aaa.read("towns")
    result = lrp_aaa.solve(towns, time_limit=600, iterations=2, out=tmp_path)
    with lrp_aaa.open_run(tmp_path) as run:
        assert np.count_nonzero(run.population(1).energy) == 1
        figure = run_figure(run, Decoder(run), result.solution, "Best plan", place_sites(towns))
    (awake,) = [line for axes in figure.axes for line in axes.lines if line.get_label() == "awake"]
    assert awake.get_ydata()[0] > 0
    assert np.isnan(awake.get_ydata()[1])
