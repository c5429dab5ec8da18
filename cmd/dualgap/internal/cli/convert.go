package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/report"
	"github.com/dualgap/dualgap/formats"
)

func (a *app) convert() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert FILE... --to FORMAT",
		Short: "Rewrite a case, or write its model for a solver",
		Long: `Convert rewrites a case with no loss of digits. YAML and JSON hold all of it, and UflLib
its instance. LP and free MPS hold the model, with the names y_i, x_i_j, serve_j and
link_i_j, so that check can read the solver's solution file as it is.`,
		Example: `  dualgap convert cap71.txt cap71.txt.opt --to yaml
  dualgap convert instance.yaml --to lp -o model.lp
  dualgap convert instance.yaml --to mps --relaxed`,
		Args: needsFiles,
	}
	in := a.inputFlags(cmd)
	write := a.writeFlags(cmd, "")
	_ = cmd.MarkFlagRequired("to") // the flag exists
	relaxed := cmd.Flags().Bool("relaxed", false, "write the strong relaxation, and not the integer problem")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		doc, err := formats.Load(cmd.Context(), *in, paths...)
		if err != nil {
			return err
		}
		doc.Relaxed = doc.Relaxed || *relaxed
		noted := slices.DeleteFunc(slices.Clone(doc.Read), func(r formats.Reading) bool { return len(r.Notes) == 0 })
		for _, line := range report.ReadLines(noted) {
			a.say("dualgap: read %s", line)
		}
		for _, note := range doc.Notes {
			a.say("dualgap: note: %s", page.Plain(note))
		}
		return write(doc)
	}
	return cmd
}
