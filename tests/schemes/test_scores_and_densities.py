import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import gaussian_kde
from sklearn import metrics

from lithocube.base.values import replace
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.density import ClassDensity, fit_density
from lithocube.schemes.polygons.outlines import suggest_rules
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Plane
from lithocube.schemes.raster import Raster
from lithocube.schemes.scores import Score


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=20)
@given(st.integers(0, 999), st.sampled_from([np.int8, np.int64]))
def test_scores_equal_scikit_learn(seed, kind):
    random = np.random.default_rng(seed)
    labels = random.choice([0, 1, 2, 127], 300).astype(kind)
    found = random.choice([-1, 0, 1, 2, 9, 127], 600).astype(kind)[::2]
    score = Score.total([Score.of(labels[:99], found[:99]), Score.of(labels[99:], found[99:])])
    kept = (labels > 0) & (found >= 0)
    pair = labels[kept], found[kept]
    np.testing.assert_array_equal(
        score.confusion, metrics.confusion_matrix(*pair, labels=range(128))
    )
    assert score.balanced_accuracy == pytest.approx(metrics.balanced_accuracy_score(*pair))
    precision, recall, *_ = metrics.precision_recall_fscore_support(*pair, labels=score.labelled)
    assert [score.precision(code) for code in score.labelled] == pytest.approx(precision)
    assert [score.recall(code) for code in score.labelled] == pytest.approx(recall)


def test_nothing_to_score_is_not_a_score_of_zero():
    score = Score.of(np.array([0, 1], np.int8), np.array([1, -1], np.int8))
    assert (score.samples, score.balanced_accuracy, score.precision(1)) == (0, None, None)


def clouds(seed, count=3):
    """Tilted clouds of different sizes, each in two lobes."""
    random = np.random.default_rng(seed)

    def lobe():
        shape = random.normal(0, 2, (2, 2)) + 2 * np.eye(2)
        return random.uniform(20, 45, 2) + random.normal(size=(random.integers(10, 400), 2)) @ shape

    return {code: np.vstack([lobe(), lobe()]) for code in range(1, count + 1)}


@pytest.mark.parametrize(("seed", "priors"), [(0, (1, 1, 1)), (1, (0.2, 3, 1)), (2, (1, 0, 2))])
def test_bayesian_probabilities_equal_scipys_kernel_density(seed, priors):
    groups = clouds(seed)
    fitted = (replace(fit_density(c, p), prior=priors[c - 1]) for c, p in groups.items())
    scheme = BayesScheme("Bayes", "a", "b", densities=tuple(fitted))
    points = np.vstack([p for c, p in groups.items() if priors[c - 1]])
    values = {"a": points[:, 0].copy(), "b": points[:, 1].copy()}
    weighted = np.array([priors[c - 1] * gaussian_kde(p.T)(points.T) for c, p in groups.items()])
    codes = scheme.classify(values, {})
    assert np.mean(codes == weighted.argmax(axis=0) + 1) > 0.98
    error = [
        scheme.product(f"probability_{c}", values, codes) for c in groups
    ] - weighted / weighted.sum(0)
    assert np.abs(error).mean() < 0.01 and np.abs(error).max() < 0.12


def test_far_from_all_training_data_is_unclassified():
    one = ClassDensity(1, points=((0.0, 0.0, 1),))
    scheme = BayesScheme(
        "Bayes", "a", "b", densities=(one, ClassDensity(2, points=((20.0, 0.0, 1),)))
    )
    x = np.array([2.8, 3.2, 10, 17.3, 1e9, -1e29, np.nan])
    assert scheme.classify({"a": x, "b": np.zeros(7)}, {}).tolist() == [1, 0, 0, 2, 0, 0, -1]


def test_a_kernel_narrower_than_a_cell_is_not_favoured():
    narrow = ClassDensity(1, bandwidth=(1e-6, 0.0, 1e-6), points=((5.5, 5.5, 3),))
    assert Raster(0, 0, 1, 1, 16).density(narrow)[0].sum() == pytest.approx(1)


@settings(max_examples=10)
@given(st.integers(0, 9999), st.integers(2, 5), st.booleans())
def test_suggested_polygons_are_simple_and_nearly_as_good_as_densities(seed, count, log):
    groups = {code: points / 20 for code, points in clouds(seed, count).items()}
    plane = Plane("a", "b", log_x=log)
    rules = suggest_rules(plane, groups)
    for rule in rules:
        (region,) = rule.regions
        assert len(region.vertices) <= 16 and shapely.Polygon(region.drawn()).is_valid
    scheme, kernels = PolygonScheme("S", tuple(rules)), [gaussian_kde(p.T) for p in groups.values()]
    ours, best = [], []
    for code, points in groups.items():
        x, y = plane.data(*points.T.copy())
        ours.append(np.mean(scheme.classify({"a": x, "b": y}, {}) == code))
        best.append(np.mean(np.argmax([k(points.T) for k in kernels], axis=0) == code - 1))
    # Sixteen vertices cannot follow lobes that interleave.
    assert np.mean(ours) > np.mean(best) - 0.1


def test_a_class_inside_another_keeps_its_polygon():
    random = np.random.default_rng(0)
    turn = random.uniform(0, 2 * np.pi, 900)
    ring = random.normal(10, 0.7, (900, 1)) * np.column_stack([np.cos(turn), np.sin(turn)])
    rules = suggest_rules(Plane("a", "b"), {1: ring, 2: random.normal(0, 1, (300, 2))})
    values = {"a": np.array([0.0, 10, -7, 90]), "b": np.array([0.0, 0, 7, 0])}
    assert PolygonScheme("S", tuple(rules)).classify(values, {}).tolist() == [2, 1, 1, 0]
