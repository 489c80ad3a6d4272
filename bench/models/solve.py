import sys

from ortools.sat.python import cp_model


def solve(model):
    """Prints the optimum in clingo's words, so that one reader serves for both peers."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = int(sys.argv[2])
    solver.parameters.max_time_in_seconds = float(sys.argv[3])
    if solver.solve(model) == cp_model.OPTIMAL:
        print(f"Optimization: {round(solver.objective_value)}\nOPTIMUM FOUND")
