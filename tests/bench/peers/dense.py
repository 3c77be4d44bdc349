"""Prints the milliseconds of SciPy's dense routines on the matrices in the current folder."""
import json
import timeit

import numpy as np
import scipy.linalg as linalg

A, B, Large = (np.loadtxt(f"{name}.txt") for name in ("A", "B", "Large"))
Q, R = np.eye(len(A)), np.eye(B.shape[1])
work = {
    "product100": lambda: A @ A,
    "product300": lambda: Large @ Large,
    "schur": lambda: linalg.schur(A),
    "lyap": lambda: linalg.solve_continuous_lyapunov(A, -Q),
    "care": lambda: linalg.solve_continuous_are(A, B, Q, R),
}
print(json.dumps({name: 1000 * min(timeit.repeat(call, number=1, repeat=30)) for name, call in work.items()}))
