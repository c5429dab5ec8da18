// Package exit decides the command's exit code.
package exit

import (
	"errors"
	"slices"

	"github.com/dualgap/dualgap/certify"
)

// Code is an exit code.
type Code int

// The exit codes. Scripts depend on their values.
const (
	Proven    Code = 0 // nothing supplied is false, and every claim and gate is proven
	Refuted   Code = 1 // something is proven false
	NoVerdict Code = 2 // wrong usage or unreadable input
	Unproven  Code = 3 // nothing is false, but something is unproven
)

// ErrStopped marks a solve that a time limit or Ctrl-C ended before it had a result.
var ErrStopped = errors.New("the solve was stopped before it finished: allow it more time")

// ForReport returns the code of one case. A case that cannot be read has a nil report.
func ForReport(r *certify.Report) Code {
	switch {
	case r == nil:
		return NoVerdict
	case r.Outcome == certify.Proven:
		return Proven
	case r.Outcome == certify.Refuted:
		return Refuted
	}
	return Unproven
}

// ForStatement returns the code of a statement that is known to be true or false,
// such as "the restricted dual is feasible".
func ForStatement(holds bool) Code {
	if holds {
		return Proven
	}
	return Refuted
}

// Worst returns the code of an audit, given the codes of its cases.
func Worst(codes []Code) Code {
	for _, code := range []Code{NoVerdict, Refuted, Unproven} {
		if slices.Contains(codes, code) {
			return code
		}
	}
	return Proven
}

// ForRun returns the code of a whole run, given the code of its result so far and
// the error that ended it, if any. A run with an error never passes.
func ForRun(result Code, err error) Code {
	switch {
	case err == nil || result != Proven:
		return result
	case errors.Is(err, ErrStopped):
		return Unproven
	}
	return NoVerdict
}
