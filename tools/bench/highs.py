"""Solve a UflLib instance with HiGHS, through SciPy, at gap 0."""
import sys

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

rows = np.loadtxt(sys.argv[1], skiprows=2, ndmin=2)
fixed, costs = rows[:, 1], rows[:, 2:]
m, n = costs.shape
serve = sparse.hstack([sparse.csr_matrix((n, m))] + [sparse.identity(n)] * m)
link = sparse.hstack([-sparse.kron(sparse.identity(m), np.ones((n, 1))), sparse.identity(m * n)])
result = milp(
    np.concatenate([fixed, costs.ravel()]),
    integrality=np.concatenate([np.ones(m), np.zeros(m * n)]),
    bounds=Bounds(0, 1),
    constraints=[LinearConstraint(serve, 1, 1), LinearConstraint(link, -np.inf, 0)],
    options={"mip_rel_gap": 0},
)
print("objective", result.fun)
