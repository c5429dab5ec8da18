/*
Package simplex is a simplex method for the strong relaxation. [Strong] solves it exactly,
for package lp. [Problem.Estimate] solves it in floats with some facilities forced open or
closed, for the proof search.

# The compact form

The strong relaxation has m·n variables x_ij and as many constraints x_ij ≤ y_i. They
are never written out, because the best x follows from y: each customer goes through
the facilities from the cheapest, and takes y_i from each until its demand of 1 is met.
Call the cost of that θ_j(y). It is convex and piecewise linear, and the relaxation is

	minimise Σ_i f_i y_i + Σ_j θ_j(y) over y ≥ 0.

θ_j has a breakpoint where the y of customer j's cheapest few facilities sum to exactly
1. The customer is then called tight. A vertex has k basic facilities, whose y may be
positive, and k tight customers. They give k equations M·y = 1, where the basis matrix
M has only zeros and ones. k is usually tens or hundreds.

For example, take three facilities with f_i = 1. Each of three customers has cost 0 at
two of them and a large cost at the third. At the optimum all three are tight:

	y₁ + y₂      = 1
	     y₂ + y₃ = 1
	y₁      + y₃ = 1

So y = (½, ½, ½). The transposed equations say that the customers pay each f_i exactly,
and give the dual v = (½, ½, ½). Both sides have the value 3/2.

# The method

 1. A primal simplex in floating point finds a basis that seems optimal.
 2. The equations of that basis are solved exactly, by iterative refinement and
    rational reconstruction.
 3. The kernel checks that both sides are feasible and equal in value.
 4. If they are not, the simplex goes on from that basis in exact arithmetic.

So no tolerance in this package can change an optimal value. A poor one only costs time.
*/
package simplex
