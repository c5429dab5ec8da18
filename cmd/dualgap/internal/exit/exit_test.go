package exit_test

import (
	"fmt"
	"io"
	"testing"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/exit"
)

// The numbers are those of dualgap --help and dualgap audit --help.
func TestCodes(t *testing.T) {
	for name, c := range map[string]struct{ got, want exit.Code }{
		"proven":                  {exit.ForReport(&certify.Report{Outcome: certify.Proven}), 0},
		"refuted":                 {exit.ForReport(&certify.Report{Outcome: certify.Refuted}), 1},
		"unreadable":              {exit.ForReport(nil), 2},
		"unproven":                {exit.ForReport(&certify.Report{Outcome: certify.Unproven}), 3},
		"no outcome never passes": {exit.ForReport(&certify.Report{}), 3},
		"true statement":          {exit.ForStatement(true), 0},
		"false statement":         {exit.ForStatement(false), 1},
		"2 before 1":              {exit.Worst([]exit.Code{0, 3, 1, 2}), 2},
		"1 before 3":              {exit.Worst([]exit.Code{0, 3, 1}), 1},
		"3 before 0":              {exit.Worst([]exit.Code{0, 3}), 3},
		"no error":                {exit.ForRun(0, nil), 0},
		"error":                   {exit.ForRun(0, io.EOF), 2},
		"error after a result":    {exit.ForRun(1, io.EOF), 1},
		"stopped":                 {exit.ForRun(0, fmt.Errorf("case.yaml: %w", exit.ErrStopped)), 3},
	} {
		if c.got != c.want {
			t.Errorf("%s: got %d, want %d", name, c.got, c.want)
		}
	}
}
