"""What `selection.py` needs of OR-Tools' module of this name, on the same native solver.

That module imports pandas, which takes longer than planning a small day does.
"""

# mypy: allow-untyped-calls

from ortools.sat.python import cp_model_helper as native

OPTIMAL = native.CpSolverStatus.OPTIMAL
FEASIBLE = native.CpSolverStatus.FEASIBLE
INFEASIBLE = native.CpSolverStatus.INFEASIBLE
MODEL_INVALID = native.CpSolverStatus.MODEL_INVALID


class CpModel:
    def __init__(self) -> None:
        self.proto = native.CpModelProto()

    def validate(self) -> str:
        return native.CpSatHelper.validate_model(self.proto)


class CpSolver:
    def __init__(self) -> None:
        self.parameters = native.SatParameters()
        self.response_proto = native.CpSolverResponse()

    def solve(self, model: CpModel) -> native.CpSolverStatus:
        solver = native.SolveWrapper()
        solver.set_parameters(self.parameters)
        self.response_proto = solver.solve(model.proto)
        status: native.CpSolverStatus = self.response_proto.status
        return status
