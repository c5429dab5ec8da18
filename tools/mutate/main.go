// Command mutate plants one fault at a time in the trusted core, and runs the tests.
//
//	go run ./internal/mutate [-only FILE] [PACKAGE...]
//
// It never changes the source: each fault goes to the compiler as an overlay. It fails
// if a fault survives that harmless.txt does not explain.
package main

import (
	"bytes"
	"context"
	_ "embed" // for the list of harmless faults
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dualgap/dualgap/internal/parallel"
)

//go:embed harmless.txt
var harmless string

// core lists the packages, each before those that import it.
var core = []string{"exact", "formulas", "certify"}

type fate string

const (
	invalid   fate = "do not compile"
	killed    fate = "are caught"
	explained fate = "survive, and are harmless"
	survived  fate = "SURVIVE"
)

func main() {
	log.SetFlags(0)
	only := flag.String("only", "", "plant only the faults whose names are lines of this `file`")
	flag.Parse()
	packages := flag.Args()
	if len(packages) == 0 {
		packages = core
	}
	mutants, err := collect(packages, *only)
	if err != nil {
		log.Fatal(err)
	}
	known := strings.Split(harmless, "\n")
	fates := make([]fate, len(mutants))
	parallel.Each(len(mutants), func(_, k int) {
		result, err := try(mutants[k])
		switch {
		case err != nil:
			log.Fatal(err)
		case result == survived && slices.Contains(known, mutants[k].String()):
			result = explained
		case result == survived:
			fmt.Println(mutants[k])
		}
		fates[k] = result
	})
	counts := map[fate]int{}
	for _, f := range fates {
		counts[f]++
	}
	for _, f := range []fate{invalid, killed, explained, survived} {
		log.Printf("%d %s", counts[f], f)
	}
	if counts[survived] > 0 {
		os.Exit(1)
	}
}

func collect(packages []string, only string) (all []mutant, err error) {
	for _, pkg := range packages {
		if !slices.Contains(core, pkg) {
			return nil, fmt.Errorf("%s is not in the core: choose among %v", pkg, core)
		}
		files, _ := filepath.Glob(pkg + "/*.go") // the pattern is valid
		for _, file := range slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
			more, err := mutantsOf(filepath.ToSlash(file))
			if err != nil {
				return nil, err
			}
			all = append(all, more...)
		}
	}
	if only != "" {
		names, err := os.ReadFile(only) //nolint:gosec // the user names the file
		if err != nil {
			return nil, err
		}
		wanted := strings.Split(string(names), "\n")
		all = slices.DeleteFunc(all, func(m mutant) bool { return !slices.Contains(wanted, m.String()) })
	}
	if len(all) == 0 {
		return nil, errors.New("there is nothing to mutate: run this from the project's folder")
	}
	return all, nil
}

// try runs the tests of a mutant's own package, and then the formulas' properties
// where they bear on it.
func try(m mutant) (fate, error) {
	dir, err := os.MkdirTemp("", "dualgap-mutant")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // it is scratch space
	mutated, overlay := filepath.Join(dir, "mutant.go"), filepath.Join(dir, "overlay.json")
	config, err := json.Marshal(map[string]map[string]string{"Replace": {m.file: mutated}})
	if err = errors.Join(err, os.WriteFile(mutated, m.mutated(), 0o600), os.WriteFile(overlay, config, 0o600)); err != nil {
		return "", err
	}
	pkg := "./" + filepath.Dir(m.file)
	test := []string{"test", "-overlay", overlay, "-vet=off", "-failfast", "-timeout=20s", "-ldflags=-w"}
	steps := [][]string{{"build", "-overlay", overlay, pkg}, append(slices.Clip(test), pkg)}
	if pkg == "./formulas" {
		steps = append(steps, append(slices.Clip(test), "./properties", "-run", "GapFormulas|Hypotheses|Prop|Moves|SafeBound"))
	}
	for k, args := range steps {
		output, err := exec.CommandContext(context.Background(), "go", args...).CombinedOutput() //nolint:gosec // our own arguments
		switch {
		case err != nil && (k == 0 || bytes.Contains(output, []byte("[build failed]"))):
			return invalid, nil
		case err != nil:
			return killed, nil
		}
	}
	return survived, nil
}
