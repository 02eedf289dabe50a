from functools import partial

import numpy as np
import pytest
from scipy.stats import genextreme

from surgemax.extremes.solver.anchors import Anchors, anchored_likelihood
from surgemax.extremes.solver.likelihood import Terms

SHAPES = [-0.3, -1.001e-3, -0.999e-3, -1e-9, 0, 1e-12, 0.999e-3, 1.001e-3, 0.4]
MAXIMA = np.linspace(-1.5, 3, 12)[None]
WEIGHT = np.linspace(0.1, 1, 12)[None]
TERMS = Terms(MAXIMA, WEIGHT, survival=1 - WEIGHT)
ROW = np.array([0])


def check_derivatives(objective, point, step=1e-5):
    here = objective(ROW, point)
    for i, offset in enumerate(step * np.eye(3)):
        up, down = objective(ROW, point + offset), objective(ROW, point - offset)
        assert here.gradient[0, i] == pytest.approx(
            (up.value - down.value)[0] / (2 * step), rel=1e-5
        )
        slope = (up.gradient - down.gradient)[0] / (2 * step)
        assert here.hessian[0, i] == pytest.approx(slope, rel=1e-5, abs=1e-6)


@pytest.mark.parametrize("shape", SHAPES)
def test_value_and_derivatives_are_right_through_shape_zero(shape):
    point, law = np.array([[0.2, 0.1, shape]]), genextreme(-shape, 0.2, np.exp(0.1))
    expected = (WEIGHT * law.logpdf(MAXIMA) + (1 - WEIGHT) * law.logsf(MAXIMA)).sum()
    assert TERMS.evaluate(ROW, point).value[0] == pytest.approx(expected, rel=1e-12)
    check_derivatives(TERMS.evaluate, point)
    check_derivatives(Terms(MAXIMA, np.ones((1, 12)), exposure=WEIGHT).evaluate, point)


@pytest.mark.parametrize("shape", SHAPES)
def test_anchored_coordinates_describe_the_same_surface(shape):
    anchors, parameters = (
        Anchors(MAXIMA[:, 0], MAXIMA[:, -1], np.array([0.1])),
        np.array([[0.2, 0.1, shape]]),
    )
    point = anchors.point_of(parameters)
    assert anchors.chart(point).parameters == pytest.approx(parameters)
    check_derivatives(partial(anchored_likelihood, TERMS, anchors), point)


def test_a_censored_maximum_above_the_support_is_impossible():
    terms = Terms(
        np.array([[0.0, 1, 9]]), np.array([[1.0, 1, 0]]), survival=np.array([[0.0, 0, 1]])
    )
    assert terms.evaluate(ROW, np.array([[0, 0, -0.5]])).value[0] == -np.inf
