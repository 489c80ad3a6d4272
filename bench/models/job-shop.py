# The model of job-shop.ts. Arguments: the data, the threads and the time limit.
import json
import sys
from collections import defaultdict

from ortools.sat.python import cp_model

from solve import solve

data = json.load(open(sys.argv[1]))
model = cp_model.CpModel()
makespan = model.new_int_var(0, data["horizon"], "")
bookings = defaultdict(list)
for job in data["jobs"]:
    starts = [model.new_int_var(0, data["horizon"], "") for _ in job]
    for task, start, following in zip(job, starts, starts[1:] + [makespan]):
        model.add(start + task["length"] <= following)
        bookings[task["machine"]].append(model.new_fixed_size_interval_var(start, task["length"], ""))
for intervals in bookings.values():
    model.add_no_overlap(intervals)
model.minimize(makespan)
solve(model)
