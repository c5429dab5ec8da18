package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/judge"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/report"
	"github.com/dualgap/dualgap/formats"
)

func (a *app) check() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Check one case, without searching for a proof",
		Long: `Check verifies one case, given in one or several files: an instance, with a solution, a
dual vector, a proof or several of them. It never searches.

It recognises each file's format from its content. It reads YAML and JSON documents,
OR-Library, UflLib and CSV instances, LP and MPS models, .opt solutions, and the solution
files of HiGHS, CBC, GLPK, lp_solve, python-mip, Gurobi, SCIP, MIPLIB, Xpress and CPLEX.
The file name - means standard input.`,
		Example: `  dualgap example erlenkotter | dualgap check -
  dualgap check cap71.txt cap71.txt.opt
  dualgap check instance.txt highs.sol --require optimal --format json`,
		Args: needsFiles,
	}
	j := a.judgingFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		parts, err := formats.Read(cmd.Context(), *j.input, paths...)
		if err != nil {
			return err
		}
		line := a.progress()
		j.judge.Prove.Check.Progress = checkProgress{line}
		c, _, err := judge.Case(cmd.Context(), caseName(parts), parts, j.judge)
		line.clear()
		if err != nil {
			return err
		}
		return a.report(j, c)
	}
	return cmd
}

// checkProgress shows how far the check of a proof has come.
type checkProgress struct{ line *progress }

// Checked implements certify.Progress.
func (p checkProgress) Checked(vectors int) {
	p.line.show("checking the proof: %d dual vectors", vectors)
}

// caseName names a case by its files.
func caseName(parts []*formats.Part) string {
	names := make([]string, len(parts))
	for k, part := range parts {
		names[k] = part.Source()
	}
	return strings.Join(names, " ")
}

func (a *app) report(j *judging, c report.Case) error {
	if err := j.style.WriteCase(a.stdout, c); err != nil {
		return err
	}
	a.code = c.ExitCode()
	return nil
}
