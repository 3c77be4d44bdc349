"""references.py FOLDER CASE...: prints the milliseconds that reference programs take on each case.

Each program in the folder may offer a dictionary METHODS, from a method's name to a function of its input.
"""
import importlib
import json
import pathlib
import sys
import time

folder, *files = sys.argv[1:]
sys.path.insert(0, folder)
methods = {}
for program in pathlib.Path(folder).glob("*.py"):
    methods.update(getattr(importlib.import_module(program.stem), "METHODS", {}))

times = {}
for file in files:
    case = json.loads(pathlib.Path(file).read_text())
    trials = []
    while case["method"] in methods and sum(trials) < 0.3:
        start = time.perf_counter()
        methods[case["method"]](case["input"])
        trials.append(time.perf_counter() - start)
        times[file] = 1000 * min(trials)
print(json.dumps(times))
