package cli

import (
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/audit"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/report"
	"github.com/dualgap/dualgap/formats"
)

func (a *app) audit() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "audit PATH...",
		Short: "Judge every case in files and folders, a row each",
		Long: `Audit checks each case, and then searches for a proof where the case does not settle
itself. A case is a document, or a solution X.opt or X.anything.sol with its instance X
or X.txt, or else with its model X.lp or X.mps. A YAML stream is one case if check takes
it as one, and otherwise a case for each document. Whatever else is in a folder is listed
as skipped.

With --results, each row of a table of instance names and costs is a claim that some
solution costs that much, and the paths hold the instances. A row is impossible, optimal,
or so many percent above the optimum. Gates apply to its figure.

It goes on past a bad file, and exits with the first of 2, 1, 3 and 0 that any case has.`,
		Example: `  dualgap audit submissions/
  dualgap audit --instance official.txt --require optimal submissions/
  dualgap audit --results table3.tex --column "Best cost" instances/
  dualgap audit results/ --no-search --format junit > results.xml`,
		Args: needsFiles,
	}
	j := a.judgingFlags(cmd)
	j.judge.TimeLimit = time.Minute
	timeLimitFlag(cmd, &j.judge.TimeLimit, "end each case after about this long, or 0 for no limit")
	noSearch := cmd.Flags().Bool("no-search", false, "only check what each case supplies")
	instance := cmd.Flags().String("instance", "", "hold every case to the instance in `FILE`")
	table, layout := resultsFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		ofResults := cmd.Flags().Changed("results")
		if !ofResults && *layout != (formats.ResultOptions{}) {
			return errors.New("--column, --sheet and --decimal are about a table of results: name one with --results")
		}
		ctx, stop := interruptible(cmd.Context())
		defer stop()
		j.judge.Search = !*noSearch
		line := a.progress()
		opts := audit.Options{
			Read: *j.input, Judge: j.judge, Instance: *instance,
			Progress: func(done, files int) { line.show("%d of %d files", done, files) },
		}
		var result report.Audit
		var err error
		if ofResults {
			result, err = audit.Results(ctx, *table, *layout, paths, opts)
		} else {
			result, err = audit.Run(ctx, paths, opts)
		}
		line.clear()
		if err != nil {
			return err
		}
		if err := j.style.WriteAudit(a.stdout, result); err != nil {
			return err
		}
		a.code = result.ExitCode()
		return nil
	}
	return cmd
}

// resultsFlags adds the flags that name a table of results, and say how to read it.
func resultsFlags(cmd *cobra.Command) (table *string, layout *formats.ResultOptions) {
	flags := cmd.Flags()
	layout = &formats.ResultOptions{}
	table = flags.String("results", "", "judge the rows of `TABLE`, which gives instance names and costs")
	flags.StringVar(&layout.Column, "column", "", "with --results, the `HEADING` or number of the column of costs")
	flags.StringVar(&layout.Sheet, "sheet", "", "with --results, the `NAME` of the workbook's sheet")
	choice(cmd, "decimal", "", "with --results, the decimal mark", []string{"point", "comma"}, func(word string) {
		layout.Decimal = map[string]byte{"point": '.', "comma": ','}[word]
	})
	cmd.MarkFlagsMutuallyExclusive("results", "instance")
	cmd.MarkFlagsMutuallyExclusive("results", "no-search")
	return table, layout
}
