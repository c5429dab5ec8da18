package cli

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/audit"
)

func (a *app) audit() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "audit PATH...",
		Short: "Judge every case in files and folders, a row each",
		Long: `Audit checks each case, and then searches for a proof where the case does not settle
itself. A case is a document, or a solution X.opt or X.anything.sol with its instance X
or X.txt. A YAML stream is one case if check takes it as one, and otherwise a case for
each document. Whatever else is in a folder is listed as skipped.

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
