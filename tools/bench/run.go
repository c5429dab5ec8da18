//go:build unix

package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"math/big"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// run is one finished process.
type run struct {
	seconds, megabytes float64
	output             []byte
	timedOut           bool
}

// within runs a process for at most so many seconds.
func within(limit float64, command ...string) run {
	ctx, cancel := context.WithTimeout(context.Background(), time.Duration(limit*float64(time.Second)))
	defer cancel()
	cmd := exec.CommandContext(ctx, command[0], command[1:]...) //nolint:gosec // the benchmark's own commands
	start := time.Now()
	output, err := cmd.CombinedOutput()
	r := run{seconds: time.Since(start).Seconds(), output: output, timedOut: ctx.Err() != nil}
	if err != nil && !r.timedOut {
		log.Printf("%v: %s", command, output)
		must(err)
	}
	if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok {
		if r.megabytes = float64(usage.Maxrss) / 1e6; runtime.GOOS != "darwin" {
			r.megabytes *= 1024
		}
	}
	return r
}

func (b *bench) time(command ...string) run { return within(3600, command...) }

// medians runs the commands in turn, over and over for a few seconds, and returns the
// median run of each. Taking turns spreads the machine's noise over all of them.
func (b *bench) medians(commands ...[]string) []run {
	runs := make([][]run, len(commands))
	for start, count := time.Now(), 0; count%2 == 0 || count < 101 && time.Since(start).Seconds() < 3*float64(len(commands)); count++ {
		for k, command := range commands {
			runs[k] = append(runs[k], b.time(command...))
		}
	}
	middle := make([]run, len(commands))
	for k, list := range runs {
		slices.SortFunc(list, func(a, b run) int { return cmp.Compare(a.seconds, b.seconds) })
		middle[k] = list[len(list)/2]
	}
	return middle
}

func (b *bench) median(command ...string) run { return b.medians(command)[0] }

func (r run) String() string {
	switch {
	case r.timedOut:
		return fmt.Sprintf("over %.0f s", r.seconds)
	case r.seconds < 0.01:
		return fmt.Sprintf("%.1f ms", r.seconds*1000)
	case r.seconds < 1:
		return fmt.Sprintf("%.0f ms", r.seconds*1000)
	}
	return fmt.Sprintf("%.1f s", r.seconds)
}

// answer is what the benchmark reads of dualgap's JSON.
type answer struct {
	Objective string
	V         []string
	Primal    struct {
		Objective string
		Open      []int
	}
}

func (r run) answer() (a answer) {
	must(json.Unmarshal(r.output, &a))
	return a
}

// agree stops the run unless a peer printed the same value after the pattern, to the
// six digits that all of them print.
func (r run) agree(pattern, want string) {
	if r.timedOut {
		return
	}
	got, expected := new(big.Rat), new(big.Rat)
	match := regexp.MustCompile(pattern + `\s*([-+.\de/]+)`).FindSubmatch(r.output)
	if match == nil {
		log.Fatalf("no %q in: %s", pattern, r.output)
	}
	_, okGot := got.SetString(string(match[1]))
	_, okWant := expected.SetString(want)
	x, _ := got.Float64()
	y, _ := expected.Float64()
	if !okGot || !okWant || math.Abs(x-y) > 1e-5*math.Abs(y) {
		log.Fatalf("a peer got %s, and dualgap %s", match[1], want)
	}
}

func geometricMean(ratios []float64) float64 {
	var sum float64
	for _, ratio := range ratios {
		sum += math.Log(ratio)
	}
	return math.Exp(sum / float64(len(ratios)))
}

func mark(met bool) string { return map[bool]string{true: "met", false: "MISSED"}[met] }
