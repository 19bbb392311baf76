"""Limit states that mislead one method or another, each with a Pf that owes the engine nothing.

Every Pf is a closed form, or SciPy's quadrature of one.
"""

import math

import numpy as np
from scipy import integrate, optimize, stats

from reliability import Exponential, Gamma, Gumbel, Lognormal, Normal, Problem, Uniform, Weibull

sf, cdf, pdf = stats.norm.sf, stats.norm.cdf, stats.norm.pdf


def standard(formula, count, variable=Normal(0, 1), correlation=None):  # noqa: B008
    return Problem(formula, {f"x{i}": variable for i in range(1, count + 1)}, correlation)


def each(term, first, last, joiner=" + "):
    return joiner.join(term.replace("#", f"x{i}") for i in range(first, last + 1))


def integral(function, low=-12, high=12):
    edges = np.linspace(low, high, 25)
    return sum(
        integrate.quad(function, a, b, epsabs=0, epsrel=1e-7)[0]
        for a, b in zip(edges, edges[1:], strict=False)  # noqa: RUF007
    )


def union(*probabilities):
    return -math.expm1(sum(math.log1p(-p) for p in probabilities))


def rotated(count, seed):
    """Independent standard normal variables again, as sums of all the x."""
    matrix = stats.ortho_group.rvs(count, random_state=seed)
    return ["(" + " + ".join(f"{a:.9f}*x{i}" for i, a in enumerate(row, 1)) + ")" for row in matrix]


def paraboloid(count, curvature, offset):
    formula = f"{offset} + {curvature}*({each('#**2', 2, count)}) - x1"
    squares = stats.chi2(count - 1)
    pf = integral(lambda q: squares.pdf(q) * sf(offset + curvature * q), 0, 4 * count + 90)
    return standard(formula, count), pf


def sum_of(count, variable, total, *, pf, upper):
    terms = each("#", 1, count)
    formula = f"{total.isf(pf)} - ({terms})" if upper else f"{terms} - {total.ppf(pf)}"
    return standard(formula, count, variable), pf


def sphere(count, pf):
    return standard(f"{stats.chi2.isf(pf, count)} - ({each('#**2', 1, count)})", count), pf


def ball(count, distance, radius):
    formula = f"(x1 - {distance})**2 + {each('#**2', 2, count)} - {radius}**2"
    return formula, stats.ncx2.cdf(radius**2, count, distance**2)


def hidden_ball():
    formula, pf = ball(5, 3.5, 0.8)
    return standard(f"min(0.01*(5.5 + x1), {formula})", 5), pf + sf(5.5)


def rotated_modes(count, modes, beta):
    terms = [f"{3.0**i}*({beta} - {y})" for i, y in enumerate(rotated(count, 1)[:modes])]
    return standard(f"min({', '.join(terms)})", count), union(*[sf(beta)] * modes)


def rotated_paraboloid(count, curvature, offset):
    first, *others = rotated(count, 2)
    formula = f"{offset} + {curvature}*({' + '.join(f'{y}**2' for y in others)}) - {first}"
    return standard(formula, count), paraboloid(count, curvature, offset)[1]


def product(limit):
    return 2 * integral(lambda x: pdf(x) * sf(limit / x), 1e-9, 12)


def common_factor(count, rho, beta):
    matrix = np.full((count, count), rho) + (1 - rho) * np.eye(count)
    given = lambda z: stats.norm.logcdf((beta - math.sqrt(rho) * z) / math.sqrt(1 - rho))  # noqa: E731
    pf = integral(lambda z: pdf(z) * -math.expm1(count * given(z)))
    return standard(f"{beta} - max({each('#', 1, count, ', ')})", count, correlation=matrix), pf


def unlike_gammas(count, pf):
    shapes = np.linspace(0.5, 6, count)
    variables = {f"x{i}": Gamma(k, math.sqrt(k)) for i, k in enumerate(shapes, 1)}
    return Problem(f"{stats.gamma.isf(pf, shapes.sum())} - ({each('#', 1, count)})", variables), pf


def lognormal_product(count, beta):
    zeta = math.sqrt(math.log(1.04))
    limit = math.exp(-count * zeta**2 / 2 - beta * zeta * math.sqrt(count))
    return standard(f"{each('#', 1, count, '*')} - {limit}", count, Lognormal(1, 0.2)), sf(beta)


def weakest_link(count, pf):
    shape = 8
    link = stats.weibull_min(shape)
    formula = f"min({each('#', 1, count, ', ')}) - {(pf / count) ** (1 / shape)}"
    return standard(formula, count, Weibull(link.mean(), link.std())), pf


def sum_of_magnitudes(limit):
    """|x1| + |x2| is √2 times the larger of two other magnitudes."""
    return union(*[2 * sf(limit / math.sqrt(2))] * 2)


def wavy():
    formula = "sin(5*x1/2) + 2 - (x1**2 + 4)*(x2 - 1)/20"
    limit = lambda x: 1 + 20 * (math.sin(2.5 * x) + 2) / (x * x + 4)  # noqa: E731
    pf = integral(lambda x: pdf(x - 1.5) * sf(limit(x) - 2.5))
    return Problem(formula, {"x1": Normal(1.5, 1), "x2": Normal(2.5, 1)}), pf


def two_sided_sums(count, pf):
    """Two failure regions on opposite sides, each far wider than its design point suggests."""
    total = stats.gamma(count)
    low, high = total.ppf(pf / 2), total.isf(pf / 2)
    formula = f"{(high - low) / 2} - abs({each('#', 1, count)} - {(high + low) / 2})"
    return standard(formula, count, Exponential(1, 1)), pf


def two_paraboloids(count, offset):
    """The origin fails, and the likely failures lie in two separate regions."""
    formula = f"{offset} + 0.1*({each('#**2', 2, count)}) - abs(x1)"
    squares = stats.chi2(count - 1)
    pf = integral(lambda q: squares.pdf(q) * min(1, 2 * sf(offset + 0.1 * q)), 0, 300)
    return standard(formula, count), pf


def uniform_corner(count, pf):
    limit = optimize.brentq(lambda s: s**count / math.factorial(count) - pf, 0, 1)
    return standard(f"{each('#', 1, count)} - {limit}", count, Uniform.between(0, 1)), pf


def behind_a_plane(case, *, beta, unit):
    problem, pf = case
    formula = f"min({unit}*({beta} - y), {problem.limit_state})"
    return Problem(formula, {**problem.variables, "y": Normal(0, 1)}), union(pf, sf(beta))


def series_of_parallels(groups, size, beta):
    terms = [f"max({each('#', i * size + 1, (i + 1) * size, ', ')})" for i in range(groups)]
    pf = union(*[sf(beta) ** size] * groups)
    return standard(f"{beta} + min({', '.join(terms)})", groups * size), pf


# Each is built only when it is asked for.
HARD_PROBLEMS = {
    "narrow quartic": lambda: (
        standard("2 - x2 + 256*x1**4", 2),
        integral(lambda x: pdf(x) * sf(2 + 256 * x**4), -2, 2),
    ),
    "narrow quartic, far": lambda: (
        standard("4.7 - x2 + 256*x1**4", 2),
        integral(lambda x: pdf(x) * sf(4.7 + 256 * x**4), -2, 2),
    ),
    "waves": wavy,
    "waves, far": lambda: (
        standard("5.5 + sin(5*x1) - x2", 2),
        integral(lambda x: pdf(x) * sf(5.5 + math.sin(5 * x))),
    ),
    "four hyperbolas": lambda: (standard("12.5 - abs(x1*x2)", 2), 2 * product(12.5)),
    "square": lambda: (standard("7.4 - abs(x1) - abs(x2)", 2), sum_of_magnitudes(7.4)),
    "steep late mode": lambda: (
        standard("min(0.85 - 0.1*x1, 4 - x1, max(2.3 - x2, 0.5 - 0.1*x2))", 2),
        union(sf(4), sf(5)),
    ),
    "plateau": lambda: (standard("min(1, 50*(5 - x1), 6 - x2)", 2), union(sf(5), sf(6))),
    "thin slab": lambda: (standard("abs(x1 - 4) - 0.001 + 0*x2", 2), sf(3.999) - sf(4.001)),
    "four corners": lambda: (standard("3.5 - min(abs(x1), abs(x2))", 2), 4 * sf(3.5) ** 2),
    "corner of 5": lambda: (standard(f"1.7 - min({each('#', 1, 5, ', ')})", 5), sf(1.7) ** 5),
    "corner of 20": lambda: (standard(f"-0.1 - min({each('#', 1, 20, ', ')})", 20), cdf(0.1) ** 20),
    "corner of 100": lambda: (
        standard(f"max({each('#', 1, 100, ', ')}) - 1.1", 100),
        cdf(1.1) ** 100,
    ),
    "corner behind a plane": lambda: (
        standard("min(0.05*(5.6 - x1), max(2.6 + x2, 2.6 + x3, 2.6 + x4))", 4),
        union(sf(5.6), sf(2.6) ** 3),
    ),
    "small ball": lambda: (standard(ball(3, 4.5, 0.5)[0], 3), ball(3, 4.5, 0.5)[1]),
    "ball behind a plane": hidden_ball,
    "pole": lambda: (standard("1/(x1 + 5.2) + 0.001*x2**2", 2), sf(5.2)),
    "failing origin, small region": lambda: (
        standard(f"{each('#**2', 1, 3)} - {stats.chi2.ppf(1e-6, 3)}", 3),
        1e-6,
    ),
    "failing origin, 100 variables": lambda: paraboloid(100, 0.1, -4.5),
    "failing origin, 100 variables, far": lambda: paraboloid(100, 0.1, -2.3),
    "failing origin, two regions": lambda: two_paraboloids(100, -2.3),
    "convex, 50 variables": lambda: paraboloid(50, 0.05, 3),
    "concave, 100 variables": lambda: paraboloid(100, -0.05, 11),
    "concave, 10 variables": lambda: paraboloid(10, -0.12, 7),
    "rotated convex, 20 variables": lambda: rotated_paraboloid(20, 0.3, 1.5),
    "rotated concave, 20 variables": lambda: rotated_paraboloid(20, -0.08, 7.3),
    "circle": lambda: sphere(2, 1e-7),
    "sphere, 10 variables": lambda: sphere(10, 1e-7),
    "sphere, 100 variables": lambda: sphere(100, 1e-7),
    "plane, 100 variables": lambda: sum_of(
        100, Normal(0, 1), stats.norm(0, 10), pf=1e-7, upper=True
    ),
    "100 exponentials, low": lambda: sum_of(
        100, Exponential(1, 1), stats.gamma(100), pf=1e-7, upper=False
    ),
    "100 exponentials, high": lambda: sum_of(
        100, Exponential(1, 1), stats.gamma(100), pf=1e-7, upper=True
    ),
    "10 exponentials, high": lambda: sum_of(
        10, Exponential(1, 1), stats.gamma(10), pf=1e-7, upper=True
    ),
    "100 exponentials, either end": lambda: two_sided_sums(100, 2e-7),
    "100 skewed gammas": lambda: sum_of(
        100, Gamma(0.2, 0.2**0.5), stats.gamma(20), pf=1e-7, upper=True
    ),
    "100 unlike gammas": lambda: unlike_gammas(100, 1e-7),
    "product of 100 lognormals": lambda: lognormal_product(100, 5.1),
    "corner of 8 uniforms": lambda: uniform_corner(8, 1e-7),
    "chain of 100 Weibull links": lambda: weakest_link(100, 1e-7),
    "largest of 100 Gumbels": lambda: (
        standard(f"20 - max({each('#', 1, 100, ', ')})", 100, Gumbel.from_location(0, 1)),
        -math.expm1(-100 * math.exp(-20)),
    ),
    "200 modes": lambda: (
        standard(f"6 - max({each('abs(#)', 1, 100, ', ')})", 100),
        union(*[2 * sf(6)] * 100),
    ),
    "6 modes of unlike scale, 100 variables": lambda: rotated_modes(100, 6, 5.4),
    "sphere behind a plane": lambda: behind_a_plane(sphere(50, 1e-6), beta=5, unit=1),
    "plane behind a failing origin": lambda: behind_a_plane(
        paraboloid(99, 0.1, -2.3), beta=4.5, unit=100
    ),
    "corner of 20 behind a plane": lambda: behind_a_plane(
        (standard(f"max({each('#', 1, 20, ', ')}) - 0.15", 20), cdf(0.15) ** 20), beta=5, unit=0.002
    ),
    "50 parallel pairs in series": lambda: series_of_parallels(50, 2, 4),
    "10 parallel tens in series": lambda: series_of_parallels(10, 10, 0.9),
    "50 correlated modes": lambda: common_factor(50, 0.5, 5.8),
}
