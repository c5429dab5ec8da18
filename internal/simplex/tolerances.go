package simplex

// The tolerances of the float simplex. They affect only how near to the optimum it
// gets, because its last basis is solved and checked exactly. y and the entries of M⁻¹
// are usually of the order of 1, so their tolerances are absolute. Costs can have any
// size, so theirs are relative.
const (
	// residualTarget ends the refinement of y. It is about the rounding error of a sum
	// of some tens of terms, so another round would gain nothing.
	residualTarget = 1e-14
	// residualLimit is the residual that shows, if refinement cannot get below it, that
	// the inverse has drifted and must be computed again.
	residualLimit = 1e-12
	// feasibilityTolerance is the violation of a primal constraint that is ignored. It
	// is just above residualTarget, and far below the perturbation.
	feasibilityTolerance = 1e-13
	// unperturbedTolerance is the same for demands of exactly 1. It is looser, because
	// that vertex is degenerate: many values are 0 but for rounding.
	unperturbedTolerance = 1e-11
	// optimalityTolerance is the relative reduced cost that is too small for a pivot.
	// It leaves five digits for the errors that updates add between refreshes.
	optimalityTolerance = 1e-11
	// pivotTolerance is the least rate that the ratio test takes as not 0. A pivot on a
	// smaller one would make M nearly singular.
	pivotTolerance = 1e-9
	// dropTolerance is the size up to which a term of an update of M⁻¹ is taken as a
	// rounded 0. Dropping those keeps M⁻¹ sparse.
	dropTolerance = 1e-11
	// dualChangeTolerance is the relative change of v_j that is only a few units in
	// its last place, and so is not worth an update of the slacks.
	dualChangeTolerance = 1e-15
	// divergedDual is far above any cost that package ranking gives. A v_j beyond it
	// comes from a numerical failure.
	divergedDual = 1e200
)
