import numpy as np

from lithocube.gui.views.logs.thinning import NO_SAMPLE, Envelope, nearest_samples


def test_thinning_a_log_keeps_its_peaks_and_gaps():
    values = np.zeros(10_000)
    values[1234] = 9
    values[7777] = -9
    values[4000:5000] = np.nan
    envelope = Envelope(np.arange(10_000) / 100, 0, 100)
    thin = envelope.of(values)
    rows = envelope.rows
    assert thin.size <= 204
    assert np.nanmax(thin) == 9
    assert np.nanmin(thin) == -9
    assert np.isnan(thin[(rows >= 40) & (rows < 50)]).all()


def test_no_sample_is_near_a_depth_in_a_gap_or_beyond_the_ends():
    md = np.array([10.0, 11, 12, 13, 30, 31])
    found = nearest_samples(md, np.array([5, 11.4, 11.6, 20, 40]), reach=1)
    assert found.tolist() == [NO_SAMPLE, 1, 2, NO_SAMPLE, NO_SAMPLE]
