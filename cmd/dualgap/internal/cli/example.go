package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/fixtures"
)

func (a *app) example() *cobra.Command {
	return &cobra.Command{
		Use:   "example [NAME]",
		Short: "List the built-in cases, or print one as YAML",
		Example: `  dualgap example
  dualgap example erlenkotter > case.yaml`,
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: fixtures.Names(),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 1 {
				data, err := fixtures.YAML(args[0])
				if err != nil {
					return err
				}
				_, err = a.stdout.Write(data)
				return err
			}
			t := page.NewTable()
			for _, name := range fixtures.Names() {
				data, err := fixtures.YAML(name)
				if err != nil {
					return err
				}
				about, _, _ := strings.Cut(string(data), "\n")
				t.Add(name, strings.TrimPrefix(about, "# "))
			}
			return (&page.Page{Blocks: []page.Block{{Table: t}}}).WriteText(a.stdout, false)
		},
	}
}
