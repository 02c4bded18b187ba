"""The posterior of the number missed when logit(capture) = effects + sigma * a normal deviate.

With a prior of 1/N on each stratum's total, the sum over N is closed: the likelihood is that of
the histories of those seen, and the number missed is negative binomial given the parameters. The
person's deviate is integrated by the trapezoid rule, and the parameters by a fixed lattice of
points laid over a Laplace approximation and weighted to correct it. Nothing is random.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from linkcrc.arrays import Floats

_POINTS = 2048
_GRID = 24  # values of sigma
_WIDENING = 1.2  # of the Laplace approximation, so that it covers the posterior's tails


class Points(NamedTuple):
    """Weighted points of a posterior."""

    log_weights: Floats  # their exponentials add up to the marginal likelihood
    odds_missed: Floats  # (points, strata)
    logits: Floats  # (points, strata, lists)
    log_frequency: Floats  # (points, strata, 0..lists): see `Likelihood.integrals`


@dataclass(frozen=True)
class Likelihood:
    """The parameters have standard normal priors, and `design` carries their scale."""

    design: Floats  # (strata, lists, parameters)
    sizes: Floats  # (strata, lists): persons on each list
    frequencies: Floats  # (strata, 0..lists): persons on that many lists
    nodes: Floats  # values of the person's deviate

    def integrands(self, theta: Floats, sigma: Floats) -> tuple[Floats, Floats, Floats]:
        """Logits, capture at each node, and the scaled chance of no list at each node."""
        logits = np.einsum("slp,np->nsl", self.design, theta)
        shifted = logits[..., None] + (sigma[:, None] * self.nodes)[:, None, None]
        prior = -(self.nodes**2) / 2 - scipy.special.logsumexp(-(self.nodes**2) / 2)
        nowhere = prior - np.log1p(np.exp(np.minimum(shifted, 200))).sum(axis=2)
        return logits, shifted, nowhere

    def integrals(self, nowhere: Floats, sigma: Floats) -> tuple[Floats, Floats]:
        """The log chance of a history of c lists, less its logits; and the deviate given c."""
        times = np.arange(self.frequencies.shape[1])[:, None]
        terms = nowhere[:, :, None] + (sigma[:, None, None] * times * self.nodes)[:, None]
        top = terms.max(axis=-1, keepdims=True)
        scaled = np.exp(terms - top)
        sums = scaled.sum(axis=-1, keepdims=True)
        return (top + np.log(sums))[..., 0], scaled / sums

    def evaluate(self, theta: Floats, sigma: Floats) -> Points:
        """`log_weights` is the likelihood times the prior of theta, less its constant."""
        logits, _, nowhere = self.integrands(theta, sigma)
        chances = self.integrals(nowhere, sigma)[0]
        seen = np.log(np.maximum(-np.expm1(chances[..., 0]), 1e-15))
        given_seen = chances - seen[..., None]
        value = (logits * self.sizes).sum(axis=(1, 2)) - (theta**2).sum(axis=1) / 2
        value += (given_seen * self.frequencies).sum(axis=(1, 2))
        return Points(value, np.exp(given_seen[..., 0]), logits, given_seen)

    def slopes(self, theta: Floats, sigma: Floats) -> tuple[Floats, Floats]:
        """The gradient of the log posterior, and minus its second derivative."""
        _, shifted, nowhere = self.integrands(theta, sigma)
        chances, deviate = self.integrals(nowhere, sigma)
        capture = scipy.special.expit(shifted)
        seen = self.frequencies.sum(axis=1)
        odds = np.exp(chances[..., 0]) / np.maximum(-np.expm1(chances[..., 0]), 1e-15)
        persons = np.broadcast_to(self.frequencies, chances.shape).copy()
        persons[..., 0] = seen * odds
        mean = deviate @ capture.swapaxes(-1, -2)  # (points, strata, c, lists)
        at_node = persons[..., None, :] @ deviate
        gradient = self.sizes - (capture * at_node).sum(axis=-1)
        persons[..., 0] -= seen * odds * (1 + odds)
        curve = (mean * persons[..., None]).swapaxes(-1, -2) @ mean
        curve -= (capture * at_node) @ capture.swapaxes(-1, -2)
        curve += (capture * (1 - capture) * at_node).sum(axis=-1)[..., None] * np.eye(
            curve.shape[-1]
        )
        flat = self.design.reshape(-1, theta.shape[1])
        information = flat.T @ (curve @ self.design).reshape(len(theta), *flat.shape)
        return gradient.reshape(len(theta), -1) @ flat - theta, information + np.eye(flat.shape[1])

    def modes(self, sigma: Floats, start: Floats) -> tuple[Floats, Floats, Floats]:
        """At each sigma: the mode, a root of the covariance, and Laplace's log marginal."""
        theta = start
        value = self.evaluate(theta, sigma).log_weights
        for _ in range(100):
            gradient, information = self.slopes(theta, sigma)
            curvature, axes = np.linalg.eigh(information)
            # The symmetric root changes smoothly with sigma, as the lattice needs.
            curvature = np.maximum(np.abs(curvature), 0.5)
            root = (axes / np.sqrt(curvature)[:, None]) @ axes.swapaxes(1, 2)
            step = (root @ root @ gradient[..., None])[..., 0]
            if (step * gradient).sum(axis=1).max() < 1e-3:
                break
            step /= np.maximum(np.abs(step).max(axis=1, keepdims=True), 1)
            for _ in range(8):
                trial = self.evaluate(theta + step, sigma).log_weights
                if not (worse := trial < value - 1e-6).any():
                    break
                step[worse] /= 2
            theta, value = theta + step, trial
        return theta, root, value - np.log(curvature).sum(axis=1) / 2


def posterior(design: Floats, sizes: Floats, frequencies: Floats, spread: float) -> Points:
    """`spread` is the scale of sigma's half-normal prior; 0 makes all persons alike."""
    nodes = np.linspace(-6.5, 6.5, 45) if spread else np.zeros(1)
    likelihood = Likelihood(design, sizes, frequencies, nodes)
    dimensions = design.shape[2]
    lattice = _lattice(dimensions)
    grid, modes, roots, marginal = _sigma_grid(likelihood, spread)
    sigma, log_ratio = _sigma_points(grid, marginal, spread)
    widening = 1 + (_WIDENING - 1) * min(1, 4 / dimensions)
    theta = np.column_stack([np.interp(sigma, grid, column) for column in modes.T])
    nearest = np.abs(sigma[:, None] - grid).argmin(axis=1)
    for node in np.unique(nearest):
        theta[nearest == node] += widening * lattice[nearest == node] @ roots[node]
    log_ratio += np.linalg.slogdet(widening * roots)[1][nearest] + (lattice**2).sum(axis=1) / 2
    chunks = np.array_split(np.arange(_POINTS), min(1 + frequencies.size * len(nodes) // 50, 256))
    pieces = [likelihood.evaluate(theta[chunk], sigma[chunk]) for chunk in chunks]
    points = Points(*(np.concatenate(part) for part in zip(*pieces, strict=True)))
    return points._replace(log_weights=points.log_weights + log_ratio - np.log(_POINTS))


def _sigma_grid(likelihood: Likelihood, spread: float) -> tuple[Floats, Floats, Floats, Floats]:
    """A grid narrowed to where the posterior of sigma lies, and `modes` on it."""
    grid: Floats = np.linspace(0, min(5 * spread, 6), _GRID) if spread else np.zeros(1)
    start: Floats = np.zeros((len(grid), likelihood.design.shape[2]))
    while True:
        modes, roots, marginal = likelihood.modes(grid, start)
        if not spread:
            return grid, modes, roots, marginal
        marginal = marginal - (grid / spread) ** 2 / 2
        held = np.flatnonzero(marginal > marginal.max() - 12)
        first, last = max(held[0] - 1, 0), min(held[-1] + 1, _GRID - 1)
        if last - first >= _GRID // 2 or grid[1] - grid[0] < 1e-6:
            return grid, modes, roots, marginal
        finer = np.linspace(grid[first], grid[last], _GRID)
        start = np.column_stack([np.interp(finer, grid, column) for column in modes.T])
        grid = finer


def _sigma_points(grid: Floats, marginal: Floats, spread: float) -> tuple[Floats, Floats]:
    """Evenly spaced quantiles of sigma's approximate posterior, and log(prior / that density)."""
    if not spread:
        return np.zeros(_POINTS), np.zeros(_POINTS)
    edges = np.linspace(grid[0], grid[-1], 401)
    middles = (edges[1:] + edges[:-1]) / 2
    mass = np.exp(0.8 * (np.interp(middles, grid, marginal) - marginal.max())) + 1e-12
    mass /= mass.sum()
    sigma = np.interp((np.arange(_POINTS) + 0.5) / _POINTS, np.append(0, mass.cumsum()), edges)
    density = mass[np.searchsorted(edges[1:-1], sigma)] / (edges[1] - edges[0])
    prior = np.log(np.sqrt(2 / np.pi) / spread) - (sigma / spread) ** 2 / 2
    return sigma, prior - np.log(density)


def _lattice(dimensions: int) -> Floats:
    """Evenly spread normal points in mirrored pairs, from multiples of the roots of primes."""
    numbers = np.arange(2, 12 * dimensions + 2)
    primes = [n for n in numbers.tolist() if np.all(n % numbers[numbers**2 <= n])][:dimensions]
    half = scipy.special.ndtri(np.arange(1, _POINTS // 2 + 1)[:, None] * np.sqrt(primes) % 1)
    return np.stack([half, -half], axis=1).reshape(_POINTS, dimensions)
