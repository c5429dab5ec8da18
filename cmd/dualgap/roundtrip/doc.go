// Package roundtrip has only tests. They build models with PuLP and MathProg, solve them
// with CBC, GLPK and lp_solve, and give each model and answer to the command.
package roundtrip
