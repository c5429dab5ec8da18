package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
	"github.com/dualgap/dualgap/fixtures"
	"github.com/dualgap/dualgap/formats"
	"github.com/dualgap/dualgap/internal/safefile"
	"github.com/dualgap/dualgap/internal/spell"
)

func outputFlag(cmd *cobra.Command, usage string) *string {
	return cmd.Flags().StringP("output", "o", "", usage)
}

// checkOutput refuses a path that cannot be saved to, before any long work.
func checkOutput(path string) error {
	if path == "-" {
		return errors.New("standard output carries the report: give -o a file")
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("%s: it is a folder: give -o a file", path)
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return fmt.Errorf("%s: its folder does not exist: create it, or choose another path", path)
	}
	return nil
}

// writeFlags adds --to and -o, and returns what writes a document as they say.
func (a *app) writeFlags(cmd *cobra.Command, preset string) func(*formats.Document) error {
	var format formats.Format
	choice(cmd, "to", preset, "the format to write", []string{"yaml", "json", "ufllib", "lp", "mps"}, func(word string) { format = formats.Format(word) })
	output := outputFlag(cmd, "write to `FILE`, and not to standard output")
	return func(doc *formats.Document) error {
		write := func(out io.Writer) error { return formats.Write(out, doc, format) }
		if *output == "" || *output == "-" {
			return write(a.stdout)
		}
		return safefile.Write(*output, write)
	}
}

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
	in, write := a.inputFlags(cmd), a.writeFlags(cmd, "")
	_ = cmd.MarkFlagRequired("to") // the flag exists
	relaxed := cmd.Flags().Bool("relaxed", false, "write the strong relaxation, and not the integer problem")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		doc, err := formats.Load(cmd.Context(), *in, paths...)
		if err != nil {
			return err
		}
		doc.Relaxed = doc.Relaxed || *relaxed
		return write(doc)
	}
	return cmd
}

func (a *app) gen() *cobra.Command {
	families := map[string]func(context.Context, fixtures.Spec) (*formats.Document, error){
		"euclidean": fixtures.Euclidean, "koerkel-ghosh": fixtures.KoerkelGhosh, "gap": fixtures.LargeGap,
	}
	names := slices.Sorted(maps.Keys(families))
	cmd := &cobra.Command{
		Use:   "gen FAMILY",
		Short: "Write a seeded random instance",
		Long: `Gen writes an instance with as many facilities as customers. The same flags always give
the same instance.

  family         costs                           class a      class b      class c
  euclidean      10000 × distance, unit square   f = √n/1000  √n/100       √n/10
  koerkel-ghosh  1000 to 2000                    f = 100–200  1000–2000    10000–20000
  gap            0 to 4 at a few, else 30000     2 cheap      5 cheap      10 cheap`,
		Example: `  dualgap gen euclidean --size 1000 --class b --seed 7 > points.yaml
  dualgap gen koerkel-ghosh --size 250 --to ufllib
  dualgap gen gap --size 60 | dualgap prove -`,
		ValidArgs: names,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("give one family: %s", strings.Join(names, ", "))
			} else if families[args[0]] == nil {
				return fmt.Errorf("the family %q is unknown: %s", args[0], spell.Suggest(args[0], names))
			}
			return nil
		},
	}
	var spec fixtures.Spec
	cmd.Flags().IntVarP(&spec.Size, "size", "n", 100, "the number of facilities, and of customers")
	cmd.Flags().Uint64Var(&spec.Seed, "seed", 1, "the random seed")
	choice(cmd, "class", "b", "the family's class", []string{"a", "b", "c"}, func(word string) { spec.Class = word[0] })
	write := a.writeFlags(cmd, "yaml")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		doc, err := families[args[0]](cmd.Context(), spec)
		if err != nil {
			return err
		}
		return write(doc)
	}
	return cmd
}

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
				if err == nil {
					_, err = a.stdout.Write(data)
				}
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
