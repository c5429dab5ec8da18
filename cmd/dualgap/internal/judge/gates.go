package judge

import (
	"slices"

	"github.com/dualgap/dualgap/certify"
)

// HasGate reports whether each case must pass a gate.
func (o Options) HasGate() bool { return o.Prove.Check.RequireOptimal || o.Prove.Check.MaxGap != nil }

// gateSubjects words each gate, by its name in a report.
var gateSubjects = map[string]string{"require_optimal": "the required optimality", "max_gap": "the required gap"}

// withholdGates makes unproven each gate that a case passed only for the relaxation.
func withholdGates(r *certify.Report) {
	fractional := r.Primal != nil && r.Primal.Fractional
	if !r.Relaxed && !fractional {
		return
	}
	for k, claim := range r.Claims {
		subject, isGate := gateSubjects[claim.Name]
		if !isGate || claim.Outcome != certify.Proven {
			continue
		}
		message := subject + " is unproven: --instance asks for a solution of the integer problem; give --relaxed to accept one of the relaxation"
		r.Claims[k].Outcome = certify.Unproven
		r.Claims[k].Message = message
		if r.Outcome == certify.Proven {
			r.Outcome = certify.Unproven
		}
		afterErrors := 0
		for afterErrors < len(r.Findings) && r.Findings[afterErrors].Severity == certify.Error {
			afterErrors++
		}
		r.Findings = slices.Insert(r.Findings, afterErrors, certify.Finding{Code: claim.Name + "_unproven", Severity: certify.Warning, Message: message})
	}
}
