import numpy as np
import pytest
from scipy.special import expit

from prevalence.stats.waves import expit_waves


@pytest.mark.parametrize("ends", [(-3, -3), (-6.1, 2.4), (-30, -29), (28, 30), (-20, 10), (-45, 40)], ids=str)
def test_the_waves_add_up_to_expit_and_its_slope(ends):
    x, waves = np.linspace(*ends, 10_007), expit_waves(*ends)
    angles = np.outer(x, waves.frequency) + waves.phase
    np.testing.assert_allclose(np.sin(angles) @ waves.amplitude, expit(x), rtol=0, atol=1e-11)
    slopes = np.cos(angles) @ (waves.amplitude * waves.frequency)
    np.testing.assert_allclose(slopes, expit(x) * expit(-x), rtol=0, atol=2e-11)
