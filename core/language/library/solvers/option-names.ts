// The names that MATLAB's and Octave's solvers have for their options.

function words(list: string): string[] {
  return list.trim().split(/\s+/);
}

export const ODE_OPTIONS = words(`
  RelTol AbsTol NormControl NonNegative OutputFcn OutputSel Refine Stats InitialStep MaxStep MinStep
  Events Jacobian JPattern JConstant Vectorized Mass MStateDependence MvPattern MassSingular
  InitialSlope MaxOrder BDF`);

export const SEARCH_OPTIONS = words(`
  TolX TolFun MaxIter MaxFunEvals StepTolerance FunctionTolerance MaxIterations
  MaxFunctionEvaluations Display Diagnostics Algorithm LargeScale FunValCheck OutputFcn PlotFcn
  PlotFcns TolCon ConstraintTolerance OptimalityTolerance ObjectiveLimit MaxTime TypicalX
  Jacobian JacobMult JacobianMultiplyFcn JacobPattern GradObj GradConstr SpecifyObjectiveGradient
  SpecifyConstraintGradient DerivativeCheck CheckGradients DiffMaxChange DiffMinChange FinDiffType
  FinDiffRelStep FiniteDifferenceType FiniteDifferenceStepSize Hessian HessFcn HessMult HessPattern
  HessUpdate HessianApproximation HessianFcn HessianMultiplyFcn LinearSolver MaxPCGIter TolPCG
  PrecondBandWidth SubproblemAlgorithm Preprocess Simplex ScaleProblem InitDamping UseParallel
  AutoScaling ComplexEqn Updating`);

/** The newer names of some options. */
export const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['StepTolerance', 'TolX'],
  ['FunctionTolerance', 'TolFun'],
  ['MaxIterations', 'MaxIter'],
  ['MaxFunctionEvaluations', 'MaxFunEvals'],
]);

/** These change the problem itself, so to pass over one would solve another problem. */
export const UNSUPPORTED_OPTIONS = ['Mass', 'NonNegative'];
