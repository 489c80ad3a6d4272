# The model of rota.ts. Arguments: the data, the threads and the time limit.
import json
import sys

from ortools.sat.python import cp_model

from solve import solve

NIGHT = 2
data = json.load(open(sys.argv[1]))
people, days, shifts = range(data["people"]), range(7 * data["weeks"]), range(len(data["needed"]))
model = cp_model.CpModel()
works = {(p, d, s): model.new_bool_var("") for p in people for d in days for s in shifts}
costs = []
for d in days:
    for s in shifts:
        model.add(sum(works[p, d, s] for p in people) == data["needed"][s])
for p in people:
    for d in days:
        model.add_at_most_one(works[p, d, s] for s in shifts)
    for d in days[1:]:
        for s in range(NIGHT):
            model.add_implication(works[p, d - 1, NIGHT], ~works[p, d, s])
    for monday in days[::7]:
        week = sum(works[p, d, s] for d in days[monday : monday + 7] for s in shifts)
        model.add_linear_constraint(week, 3, 5)
    extra = model.new_int_var(0, 4, "")
    model.add(sum(works[p, d, NIGHT] for d in days) <= 4 + extra)
    costs.append(3 * extra)
for request in data["requests"]:
    p, d, s = request["person"], request["day"], request["shift"]
    denied = sum(works[p, d, other] for other in shifts) if s is None else 1 - works[p, d, s]
    costs.append(request["weight"] * denied)
model.minimize(sum(costs))
solve(model)
