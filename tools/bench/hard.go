//go:build unix

package main

import (
	"encoding/csv"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// releaseCommit is the release that the hard instances are timed against.
const releaseCommit = "33b88e3"

// largeGapFamilies matches the names of Körkel–Ghosh, M* and GapC instances.
var largeGapFamilies = regexp.MustCompile(`^g[as]\d|^M[O-T]\d|GapC`)

// record is a line of hard/records.tsv.
type record struct{ name, best, status string }

// proofRun is one run of prove, and one of check on what it saved.
type proofRun struct {
	find, check    run
	proofMegabytes float64
}

// total returns the time of both processes, and the memory of the larger.
func (p proofRun) total() run {
	return run{
		seconds:   p.find.seconds + p.check.seconds,
		megabytes: max(p.find.megabytes, p.check.megabytes),
		timedOut:  p.find.timedOut || p.check.timedOut,
	}
}

// hard times finding and checking proofs for large gaps, against the release.
func (b *bench) hard() {
	fmt.Print("\n## Large gaps\n\n")
	records := b.hardRecords()
	if len(records) == 0 {
		return
	}
	release := b.releaseCommand()
	fmt.Println("| Instance | Find | Check | Memory | Proof | Release, find + check | Its memory | Its proof | Ratio |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|")
	var ratios []float64
	anyStopped := false
	for _, r := range records {
		path := filepath.Join(b.data, "hard", r.name+".gz")
		ours := b.proveOnce(b.dualgap, path, r.best, hangLimit)
		if ours.total().timedOut {
			log.Fatalf("%s is unproven after %d s", r.name, hangLimit)
		}
		peer := b.proveOnce(release, path, r.best, b.releaseLimit)
		peerTotal := peer.total()
		peerProof := "-"
		if !peer.find.timedOut {
			peerProof = fmt.Sprintf("%.1f MB", peer.proofMegabytes)
		}
		ratio := peerTotal.seconds / ours.total().seconds
		ratios = append(ratios, ratio)
		anyStopped = anyStopped || peerTotal.timedOut
		fmt.Printf("| %s | %s | %s | %.0f MB | %.1f MB | %s | %.0f MB | %s | %s |\n", r.name, ours.find, ours.check,
			ours.total().megabytes, ours.proofMegabytes, peerTotal, peerTotal.megabytes, peerProof, formatRatio(ratio, peerTotal.timedOut))
	}
	fmt.Printf("\nGeometric mean: %s.\n", formatRatio(geometricMean(ratios), anyStopped))
}

func formatRatio(ratio float64, peerStopped bool) string {
	if peerStopped {
		return fmt.Sprintf("at least %.1f×", ratio)
	}
	return fmt.Sprintf("%.1f×", ratio)
}

// records reads hard/records.tsv. It returns nil if that is missing.
func (b *bench) records() []record {
	path := b.public("hard/records.tsv")
	if path == "" {
		return nil
	}
	text, err := os.ReadFile(path) //nolint:gosec // the user names the folder
	must(err)
	table := csv.NewReader(strings.NewReader(string(text)))
	table.Comma = '\t'
	rows, err := table.ReadAll()
	must(err)
	if len(rows) == 0 || !strings.HasPrefix(strings.Join(rows[0], " "), "instance best status") {
		log.Fatalf("%s must start with the columns instance, best and status", path)
	}
	var records []record
	for _, row := range rows[1:] {
		records = append(records, record{name: row[0], best: row[1], status: row[2]})
	}
	return records
}

// hardRecords returns the records that -instances names, or else the proven ones with large gaps.
func (b *bench) hardRecords() []record {
	records := b.records()
	if b.instances == "" {
		return slices.DeleteFunc(records, func(r record) bool { return r.status != "proven" || !largeGapFamilies.MatchString(r.name) })
	}
	var chosen []record
	for name := range strings.SplitSeq(b.instances, ",") {
		k := slices.IndexFunc(records, func(r record) bool { return r.name == name })
		if k < 0 {
			log.Fatalf("-instances: records.tsv has no instance %q", name)
		}
		chosen = append(chosen, records[k])
	}
	return chosen
}

// releaseCommand returns the command that -release names, or else builds it from git's history.
func (b *bench) releaseCommand() string {
	if b.release != "" {
		return b.release
	}
	archive, source, command := b.path("release.tar"), b.path("release-source"), b.path("release")
	must(os.MkdirAll(source, 0o700))
	b.time("git", "-C", b.root, "archive", "-o", archive, releaseCommit)
	b.time("tar", "-xf", archive, "-C", source)
	b.time("go", "build", "-C", source, "-buildvcs=false", "-o", command, "./cmd/dualgap")
	return command
}

// proveOnce saves a proof and checks it, within limit seconds for both. It stops the
// benchmark unless the check proves the optimum, which may be "" if none is known.
func (b *bench) proveOnce(command, instance, optimum string, limit float64) (p proofRun) {
	dir := b.path("proof")
	must(os.RemoveAll(dir)) // it holds the last proof
	must(os.Mkdir(dir, 0o700))
	saved := filepath.Join(dir, "proven.yaml")
	p.find = within(limit, command, "prove", instance, "-o", saved)
	if p.find.timedOut || p.find.seconds >= limit {
		p.find.timedOut = true
		return p
	}
	files, err := os.ReadDir(dir)
	must(err)
	for _, file := range files {
		p.proofMegabytes += megabytes(filepath.Join(dir, file.Name()))
	}
	p.check = within(limit-p.find.seconds, command, "check", saved, "--require", "optimal", "--format", "json")
	if p.check.timedOut || optimum == "" {
		return p
	}
	if got := p.check.answer().Primal.Objective; parseFloat(got) != parseFloat(optimum) {
		log.Fatalf("%s proves %s for %s, but the record is %s", command, got, instance, optimum)
	}
	return p
}

// euclidean times proofs for small gaps. A row of generated instances has the worst
// figures over its seeds.
func (b *bench) euclidean() {
	fmt.Print("\n## Small gaps\n\n")
	records := b.records()
	fmt.Println("| Instance | Seeds | Find, worst | Its seed | Check, worst | Memory, worst |\n|---|--:|--:|--:|--:|--:|")
	for _, r := range records {
		if r.name == "500-1000" {
			p := b.proveOnce(b.dualgap, filepath.Join(b.data, "hard", r.name+".gz"), r.best, b.euclideanLimit)
			fmt.Printf("| %s | - | %s | - | %s | %.0f MB |\n", r.name, p.find, p.check.orDash(), p.total().megabytes)
		}
	}
	for word := range strings.SplitSeq(b.sizes, ",") {
		size, err := strconv.Atoi(word)
		if err != nil {
			log.Fatalf("-sizes: %q is not a whole number", word)
		}
		for class := range strings.SplitSeq(b.classes, ",") {
			b.euclideanRow(size, class)
		}
	}
}

func (b *bench) euclideanRow(size int, class string) {
	var find, check run
	var slowestSeed int
	var memory float64
	for seed := 1; seed <= b.seeds; seed++ {
		p := b.proveOnce(b.dualgap, b.generateSeeded("euclidean", size, class, "yaml", seed), "", b.euclideanLimit)
		if p.find.seconds > find.seconds {
			find = p.find
			slowestSeed = seed
		}
		if p.check.seconds > check.seconds {
			check = p.check
		}
		memory = max(memory, p.total().megabytes)
	}
	fmt.Printf("| Euclidean %d %s | %d | %s | %d | %s | %.0f MB |\n", size, class, b.seeds, find, slowestSeed, check.orDash(), memory)
}
