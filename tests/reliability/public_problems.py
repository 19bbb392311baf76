"""Problems of TNO's reliability problem repository, as otbenchmark 0.2.1 gives them.

The probabilities of RP8 and RP14 are from simulation, with a relative error of 0.8 %. From RP24
on they are the collection's own, and the others are from quadrature.
"""

from typing import NamedTuple

import numpy as np

from reliability import Exponential, Gumbel, Lognormal, Normal, Problem, Uniform
from tests.reliability.hard_problems import each, standard


class Known(NamedTuple):
    problem: Problem
    pf: float
    form_beta: float | None = None
    breitung_pf: float | None = None


def numbered(limit_state, *variables):
    return Problem(limit_state, {f"x{i}": variable for i, variable in enumerate(variables, 1)})


def normals(*moments):
    return [Normal(*pair) for pair in moments]


PUBLIC_PROBLEMS = {
    "RP8": Known(
        numbered(
            "x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6",
            *[Lognormal(120, 12)] * 4, Lognormal(50, 10), Lognormal(40, 8),
        ),
        7.965e-4, 3.2116, 7.837e-4,
    ),
    "RP14": Known(
        numbered(
            "x1 - 32/(pi*x2**3)*sqrt(x3**2*x4**2/16 + x5**2)",
            Uniform.between(70, 80), Normal(39, 0.1), Gumbel(1500, 350),
            Normal(400, 0.1), Normal(250_000, 35_000),
        ),
        7.7375e-4, 3.1945, 6.988e-4,
    ),
    "RP22": Known(
        standard("2.5 - (x1 + x2)/sqrt(2) + 0.1*(x1 - x2)**2", 2), 4.2073e-3, 2.5, 4.391e-3
    ),
    "RP25": Known(standard("max(x1**2 - 8*x2 + 16, -16*x1 + x2 + 32)", 2), 4.1486e-5),
    "RP28": Known(
        numbered("x1*x2 - 146.14", *normals((78_064, 11_710), (0.0104, 0.00156))), 1.4533e-7
    ),
    "RP33": Known(standard("min(3*sqrt(3) - x1 - x2 - x3, 3 - x3)", 3), 2.5756e-3),
    "RP54": Known(standard(f"{each('#', 1, 20)} - 8.951", 20, Exponential(1, 1)), 9.906e-4),
    "RP75": Known(standard("3 - x1*x2", 2), 9.8193e-3),
    "RP89": Known(standard("min(8 - x1**2 - x2, 6 - x1/5 - x2)", 2), 5.4713e-3),
    "RP107": Known(standard(f"5*sqrt(10) - ({each('#', 1, 10)})", 10), 2.8665e-7, 5, 2.867e-7),
    "four branches": Known(
        standard(
            "min(3 + 0.1*(x1 - x2)**2 - (x1 + x2)/sqrt(2),"
            " 3 + 0.1*(x1 - x2)**2 + (x1 + x2)/sqrt(2), x1 - x2 + 7/sqrt(2), x2 - x1 + 7/sqrt(2))",
            2,
        ),
        2.2228e-3,
    ),
    "R − S": Known(numbered("x1 - x2", *normals((4, 1), (2, 1))), 0.07865, 1.4142, 0.07865),
    "axial beam": Known(
        numbered("x1 - x2/(100*pi)", Lognormal(300, 30), Normal(75_000, 5000)),
        0.029198, 1.881, 0.02933,
    ),
    "RP24": Known(
        standard("2.5 - 0.2357*(x1 - x2) + 0.00463*(x1 + x2 - 20)**4", 2, Normal(10, 3)), 2.86e-3
    ),
    "RP35": Known(
        standard("min(2 - x2 + exp(-0.1*x1**2) + (0.2*x1)**4, 4.5 - x1*x2)", 2), 3.479e-3
    ),
    "RP38": Known(
        numbered(
            "15.59e4 - x1*x2**3/(2*x3**3) * (x4**2 - 4*x5*x6*x7**2 + x4*(x6 + 4*x5 + 2*x6*x7))"
            " / (x4*x5*(x4 + x6 + 2*x6*x7))",
            *(Normal(mean, mean / 10) for mean in (350, 50.8, 3.81, 173, 9.38, 33.1, 0.036)),
        ),
        8.1e-3,
    ),
    "RP55": Known(
        standard(
            "min(0.2 + 0.6*(x1 - x2)**4 - abs(x1 - x2)/sqrt(2), 5/sqrt(2) - 2.2 - abs(x1 - x2))",
            2, Uniform.between(-1, 1),
        ),
        0.56001,
    ),
    "RP57": Known(
        standard("min(max(3 - x1**2 + x2**3, 2 - x1 - 8*x2), (x1 + 3)**2 + (x2 + 3)**2 - 4)", 2),
        0.0284,
    ),
    "RP60": Known(
        numbered(
            "min(x1 - x5, max(min(x2, x3, x4) - x5/2, max(x4, min(x2, x3)) - x5))",
            *(Lognormal(mean, mean / 10) for mean in (2200, 2100, 2300, 2000)),
            Lognormal(1200, 480),
        ),
        0.0456,
    ),
    "RP77": Known(
        numbered(
            lambda x1, x2, x3: np.where(x3 <= 5, x1 - x2 - x3, x3 - x2),
            *normals((10, 0.5), (0, 1), (4, 1)),
        ),
        2.6908e-7,  # by quadrature; the collection gives Φ(−5), 7 % more
    ),
    "RP91": Known(
        numbered(
            "min(0.847 + 0.96*x2 + 0.986*x3 - 0.216*x4 + 0.077*x2**2 + 0.11*x3**2 + 7/378*x4**2"
            " - x3*x2 - 0.106*x2*x4 - 0.11*x3*x4,"
            " 84000*x1/sqrt(x3**2 + x4**2 - x3*x4 + 3*x5**2) - 1, 84000*x1/abs(x4) - 1)",
            *normals((0.07433, 0.005), (0.1, 0.01), (13, 60), (4751, 48), (-684, 11)),
        ),
        6.97e-4,
    ),
    "RP110": Known(
        standard(
            lambda x1, x2: min(
                0.85 - 0.1 * x1 if x1 <= 3.5 else 4 - x1, 2.3 - x2 if x2 <= 2 else 0.5 - 0.1 * x2
            ),
            2,
        ),
        3.19e-5,
    ),
}  # fmt: skip
