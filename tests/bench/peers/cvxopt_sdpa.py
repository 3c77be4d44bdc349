"""Prints the milliseconds that CVXOPT takes to solve an SDPA file as Sigmapad writes them."""
import sys
import time

from cvxopt import matrix, solvers, spmatrix

lines = open(sys.argv[1]).read().splitlines()
sizes = [int(word) for word in lines[2].split()]
costs = [float(word) for word in lines[3].split()]

# CVXOPT wants the linear rows first, and then each matrix whole.
starts = {}
rows = 0
for block in sorted(range(len(sizes)), key=lambda block: sizes[block] > 0):
    starts[block] = rows
    rows += sizes[block] ** 2 if sizes[block] > 0 else -sizes[block]

values, places, columns = [], [], []
for line in lines[4:]:
    *indices, value = line.split()
    variable, block, i, j = map(int, indices)
    side = max(sizes[block - 1], 0)
    values.append(-float(value))
    places.append(starts[block - 1] + (i - 1) * side + j - 1)
    columns.append(variable)
F = spmatrix(values, places, columns, (rows, len(costs) + 1))
cones = {"l": -sum(size for size in sizes if size < 0), "q": [], "s": [size for size in sizes if size > 0]}
options = {"show_progress": False, "reltol": 1e-8, "feastol": 1e-8}

start = time.perf_counter()
solvers.conelp(matrix(costs), F[:, 1:], matrix(F[:, 0]), cones, options=options)
print(1000 * (time.perf_counter() - start))
