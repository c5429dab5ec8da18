// Command mutate plants one fault at a time in the trusted core, and runs the tests.
//
//	go run -C tools ./mutate [-only LIST] [PACKAGE | FILE]...
//
// Packages and files are named from the project's folder, such as exact or
// exact/num.go. With none, it takes the whole core.
//
// It never changes the source: each fault goes to the compiler as an overlay. It
// refuses to start if the tests fail with no fault planted. It fails if a fault
// survives that harmless.txt does not explain.
package main

import (
	"context"
	_ "embed" // for the list of harmless faults
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"

	"github.com/dualgap/dualgap/internal/parallel"
)

//go:embed harmless.txt
var harmless string

// core lists the packages to mutate, each with the tests that must catch its faults.
// A package's own tests come first: they are the quickest to build, and catch the most.
var core = map[string][]suite{
	"exact":           {{pkg: "exact"}},
	"model":           {{pkg: "model"}, {pkg: "certify"}},
	"internal/kernel": {{pkg: "internal/kernel"}, {pkg: "certify"}, {pkg: "properties", pattern: "Proof|Check|Reference|Kernel"}},
	"formulas":        {{pkg: "formulas"}, {pkg: "properties", pattern: "GapFormulas|Hypotheses|Prop|Moves|SafeBound"}},
	"certify":         {{pkg: "certify"}},
}

// project is a module under test.
type project struct {
	root     string             // its folder
	suites   map[string][]suite // by the package to mutate
	harmless []string           // the names of the mutants that may survive
}

// fate is what became of a mutant.
type fate string

const (
	invalid   fate = "do not compile"
	caught    fate = "are caught"
	explained fate = "survive, and are harmless"
	survived  fate = "SURVIVE"
)

func main() {
	log.SetFlags(0)
	only := flag.String("only", "", "plant only the faults whose names are lines of this `file`")
	flag.Parse()
	if err := run(flag.Args(), *only); err != nil {
		log.Fatal(err)
	}
}

func run(targets []string, only string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	root, err := exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}", "github.com/dualgap/dualgap").Output()
	if err != nil {
		return fmt.Errorf("cannot find the project (%w): in its folder, use go run -C tools ./mutate", err)
	}
	p := project{root: strings.TrimSpace(string(root)), suites: core, harmless: strings.Split(harmless, "\n")}
	mutants, err := p.collect(targets, only)
	if err != nil {
		return err
	}
	log.Printf("%d faults to plant", len(mutants))
	counts, err := p.test(ctx, mutants, os.Stdout)
	if err != nil {
		return err
	}
	for _, f := range []fate{invalid, caught, explained, survived} {
		log.Printf("%d %s", counts[f], f)
	}
	if counts[survived] > 0 {
		return fmt.Errorf("add a test for each of the %d survivors, or explain it in harmless.txt", counts[survived])
	}
	return nil
}

// test runs the baseline and then every mutant, and counts their fates. It writes the
// name of each unexplained survivor to out.
func (p project) test(ctx context.Context, mutants []mutant, out io.Writer) (map[fate]int, error) {
	limits, err := p.baseline(ctx, mutants)
	if err != nil {
		return nil, err
	}
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	survivors := log.New(out, "", 0) // a logger is safe for parallel use
	fates := make([]fate, len(mutants))
	parallel.Each(len(mutants), func(_, k int) {
		if ctx.Err() != nil {
			return
		}
		result, err := p.try(ctx, mutants[k], limits)
		switch {
		case err != nil:
			abort(err)
		case result == survived && slices.Contains(p.harmless, mutants[k].String()):
			result = explained
		case result == survived:
			survivors.Println(mutants[k])
		}
		fates[k] = result
	})
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	counts := map[fate]int{}
	for _, f := range fates {
		counts[f]++
	}
	return counts, nil
}
