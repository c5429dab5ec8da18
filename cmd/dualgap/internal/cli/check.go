package cli

import (
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/audit"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/judge"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/report"
	"github.com/dualgap/dualgap/formats"
	"github.com/dualgap/dualgap/prove"
)

func (a *app) check() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Verify one case, with no search",
		Long: `Check verifies one case, given in one or several files: an instance, with a solution, a
dual vector, a proof or several of them. It never searches.

Files are told apart by content: YAML and JSON documents, OR-Library, UflLib and CSV
instances, .opt solutions, and the solution files of HiGHS, CBC, GLPK, Gurobi, SCIP,
MIPLIB and CPLEX. A - is standard input.`,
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
		c, _, err := judge.Case(cmd.Context(), caseName(parts), parts, j.judge)
		if err != nil {
			return err
		}
		return a.report(j, c)
	}
	return cmd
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
	err := j.style.WriteCase(a.stdout, c)
	if err == nil {
		a.code = c.ExitCode()
	}
	return err
}

func (a *app) prove() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "prove FILE...",
		Short: "Prove a solution optimal, or find a better one",
		Long: `Prove finds a proof that the given solution is optimal, or shows a cheaper one. Given an
instance alone, it finds an optimum and proves it. What it reports has been through the
same checker as check.

At the time limit or on Ctrl-C it reports the best solution and the bound proven so far.`,
		Example: `  dualgap example nine | dualgap prove -
  dualgap prove instance.txt solution.sol --require optimal --time-limit 60s
  dualgap prove instance.txt -o proven.yaml && dualgap check proven.yaml`,
		Args: needsFiles,
	}
	j := a.judgingFlags(cmd)
	j.judge.Search = true
	timeLimitFlag(cmd, &j.judge.TimeLimit, "stop the search after this long, such as 60s")
	output := outputFlag(cmd, "save the best solution and its proof to `FILE`, for check")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if err := checkOutput(*output); err != nil {
			return err
		}
		parts, err := formats.Read(cmd.Context(), *j.input, paths...)
		if err != nil {
			return err
		}
		ctx, stop := interruptible(cmd.Context())
		defer stop()
		line := a.progress()
		j.judge.Prove.Progress = func(p prove.Progress) {
			line.show("%d nodes, best %.10g, bound %.10g, gap %.3g%%", p.Nodes, p.Best, p.Bound, 100*(p.Best-p.Bound)/math.Abs(p.Best))
		}
		c, best, err := judge.Case(ctx, caseName(parts), parts, j.judge)
		if line.clear(); err != nil {
			return err
		}
		if *output != "" && best == nil {
			a.say("dualgap: %s is not written, since the case is rejected", *output)
		} else if *output != "" {
			saved := *c.Doc
			saved.Case = *best
			err = formats.Save(*output, &saved)
		}
		if reportErr := a.report(j, c); err == nil { // a long search is reported even if it cannot be saved
			return reportErr
		}
		a.code = exitUsage
		return err
	}
	return cmd
}

func (a *app) audit() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "audit PATH...",
		Short: "Judge every case in files and folders, a row each",
		Long: `Audit checks each case, and then searches for a proof where the case does not settle
itself. A case is a document, each document of a YAML stream, or a solution X.opt or
X.anything.sol with its instance X or X.txt.

It goes on past a bad file, and exits with the first of 2, 1, 3 and 0 that any case has.`,
		Example: `  dualgap audit submissions/
  dualgap audit --instance official.txt --require optimal submissions/
  dualgap audit results/ --no-search --format junit > results.xml`,
		Args: needsFiles,
	}
	j := a.judgingFlags(cmd)
	j.judge.TimeLimit = time.Minute
	timeLimitFlag(cmd, &j.judge.TimeLimit, "stop each case's search after this long, or 0 for no limit")
	noSearch := cmd.Flags().Bool("no-search", false, "only check what each case supplies")
	instance := cmd.Flags().String("instance", "", "hold every case to the instance in `FILE`")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		ctx, stop := interruptible(cmd.Context())
		defer stop()
		j.judge.Search = !*noSearch
		line := a.progress()
		result, err := audit.Run(ctx, paths, audit.Options{
			Read: *j.input, Judge: j.judge, Instance: *instance,
			Progress: func(done, files int) { line.show("%d of %d files", done, files) },
		})
		if line.clear(); err == nil {
			err = j.style.WriteAudit(a.stdout, result)
		}
		if err == nil {
			a.code = result.ExitCode()
		}
		return err
	}
	return cmd
}
