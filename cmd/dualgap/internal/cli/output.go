package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/dualgap/dualgap/formats"
	"github.com/dualgap/dualgap/internal/safefile"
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

// writeFlags adds --to and -o, and returns what writes a document as they say. more
// lists the formats that only this command offers.
func (a *app) writeFlags(cmd *cobra.Command, preset string, more ...string) func(*formats.Document) error {
	var format formats.Format
	words := append([]string{"yaml", "json", "ufllib", "lp", "mps"}, more...)
	choice(cmd, "to", preset, "the format to write", words, func(word string) { format = formats.Format(word) })
	output := outputFlag(cmd, "write to `FILE`, and not to standard output")
	return func(doc *formats.Document) error {
		write := func(out io.Writer) error { return formats.Write(out, doc, format) }
		if *output == "" || *output == "-" {
			return write(a.stdout)
		}
		return safefile.Write(*output, write)
	}
}
