package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// A mutant may loop forever, so its tests have a time limit, and reaching it counts as
// caught. The limit is far above the baseline's time, so that a busy machine does not
// make a survivor look caught.
const (
	slowdownAllowed = 5
	extraTime       = 5 * time.Second

	// baselineLimit only stops tests that hang. It is the default of go test.
	baselineLimit = 10 * time.Minute
)

// suite is the tests of one package whose names match a pattern. An empty pattern
// matches all of them.
type suite struct{ pkg, pattern string }

// outcome is the result of building and running a suite.
type outcome struct {
	status  status
	output  []byte
	elapsed time.Duration // of the tests, without the build
}

type status int

const (
	passed status = iota
	failed
	buildFailed
	noTests
)

// baseline runs, with no fault planted, each suite that the mutants need. If a suite
// failed anyway, every mutant would count as caught. It returns each suite's time limit.
func (p project) baseline(ctx context.Context, mutants []mutant) (map[suite]time.Duration, error) {
	limits := map[suite]time.Duration{}
	for _, m := range mutants {
		for _, s := range p.suites[m.pkg()] {
			if _, done := limits[s]; done {
				continue
			}
			result, err := p.runSuite(ctx, s, nil, baselineLimit)
			switch {
			case err != nil:
				return nil, err
			case result.status == noTests:
				log.Printf("%s has no tests", s.pkg)
			case result.status != passed:
				return nil, fmt.Errorf("the tests of %s fail with no fault planted, so mend them first:\n%s", s.pkg, result.output)
			}
			limits[s] = slowdownAllowed*result.elapsed + extraTime
		}
	}
	return limits, nil
}

// try runs a mutant's suites in order, and stops at the first that fails.
func (p project) try(ctx context.Context, m mutant, limits map[suite]time.Duration) (fate, error) {
	for _, s := range p.suites[m.pkg()] {
		result, err := p.runSuite(ctx, s, &m, limits[s])
		switch {
		case err != nil:
			return "", err
		case result.status == buildFailed:
			return invalid, nil
		case result.status == failed:
			return caught, nil
		}
	}
	return survived, nil
}

// runSuite builds a suite, with a mutant unless that is nil, and runs it up to its
// first failure. The build leaves out vet and debug information, to save time.
func (p project) runSuite(ctx context.Context, s suite, m *mutant, limit time.Duration) (outcome, error) {
	scratch, err := os.MkdirTemp("", "dualgap-mutant")
	if err != nil {
		return outcome{}, err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // it is scratch space

	binary := filepath.Join(scratch, "suite.exe") // Windows needs the extension
	args := []string{"test", "-c", "-o", binary, "-vet=off", "-ldflags=-s -w"}
	if m != nil {
		overlay, err := writeOverlay(scratch, *m)
		if err != nil {
			return outcome{}, err
		}
		args = append(args, "-overlay", overlay)
	}
	args = append(args, "./"+s.pkg)
	output, ok, err := execute(ctx, p.root, "go", args...)
	if !ok {
		return outcome{status: buildFailed, output: output}, err
	}
	_, err = os.Stat(binary)
	if errors.Is(err, os.ErrNotExist) {
		return outcome{status: noTests}, nil
	}

	// The test binary's own -test.timeout would not stop a loop in a package's initialization.
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	start := time.Now()
	output, ok, err = execute(limited, filepath.Join(p.root, s.pkg), binary, "-test.failfast", "-test.run="+s.pattern)
	if !ok {
		return outcome{status: failed, output: output}, errors.Join(err, ctx.Err())
	}
	return outcome{status: passed, elapsed: time.Since(start)}, nil
}

// writeOverlay writes a mutant's source into dir, and returns the path of the file
// that tells the compiler to use it.
func writeOverlay(dir string, m mutant) (string, error) {
	source := filepath.Join(dir, "mutant.go")
	if err := os.WriteFile(source, m.mutated(), 0o600); err != nil {
		return "", err
	}
	config, err := json.Marshal(map[string]map[string]string{"Replace": {m.file: source}})
	if err != nil {
		return "", err
	}
	overlay := filepath.Join(dir, "overlay.json")
	return overlay, os.WriteFile(overlay, config, 0o600)
}

// execute runs a program in dir, and reports whether it succeeded. Only a program that
// cannot be started gives an error.
func execute(ctx context.Context, dir, program string, args ...string) (output []byte, ok bool, err error) {
	cmd := exec.CommandContext(ctx, program, args...) //nolint:gosec // our own arguments
	cmd.Dir = dir
	output, err = cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); exited {
		return output, false, nil
	}
	return output, err == nil, err
}
