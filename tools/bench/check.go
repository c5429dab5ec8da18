//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
)

// write saves a scratch file, and returns its path.
func (b *bench) write(name, text string) string {
	must(os.WriteFile(b.path(name), []byte(text), 0o600))
	return b.path(name)
}

// solution writes a document with a primal and a dual, and returns its path.
func (b *bench) solution(name string, open []int, v []string) string {
	openList := strings.ReplaceAll(fmt.Sprint(open), " ", ", ")
	return b.write(name, fmt.Sprintf("primal:\n  open: %s\ndual:\n  v: [%s]\n", openList, strings.Join(v, ", ")))
}

func megabytes(path string) float64 {
	info, err := os.Stat(path)
	must(err)
	return float64(info.Size()) / megabyte
}

// check times reading and checking against plain reading.
func (b *bench) check() {
	fmt.Print("\n## Checking\n\n")
	hasPython := has(b.python)
	fmt.Println("| Case | dualgap | Peer | Ratio | Memory |\n|---|--:|--:|--:|--:|")
	b.checkLarge()
	if hasPython {
		b.checkYAML()
	}
	b.checkStartUp()
}

func printCheckRow(name string, ours run, peer string, ratio float64) {
	fmt.Printf("| %s | %s | %s | %.2f× | %.0f MB |\n", name, ours, peer, ratio, ours.megabytes)
}

// checkLarge times a large matrix: with short numbers, with long ones, and with fractions.
func (b *bench) checkLarge() {
	const n = 3000
	instance := b.generate("koerkel-ghosh", n, "c", "ufllib")
	ascent := b.time(b.dualgap, "lp", instance, "--dual", "ascent", "--format", "json").answer()
	optimal := b.time(b.dualgap, "lp", instance, "--format", "json").answer()
	random := rand.New(rand.NewPCG(1, 1))
	// Thirteen decimals after four whole digits make 17, as in a float printed in full.
	lengthen := func(number string) string { return fmt.Sprintf("%s.%013d", number, random.Int64N(1e13)) }
	long := b.rewrite(instance, lengthen)
	longV := make([]string, n)
	for j, v := range ascent.V {
		var whole int
		_, err := fmt.Sscan(v, &whole)
		must(err)
		longV[j] = lengthen(fmt.Sprint(whole - 1)) // lowered, so that the dual stays feasible
	}
	runs := b.medians(
		[]string{"wc", "-w", instance},
		[]string{b.dualgap, "check", instance, b.solution("plain.yaml", ascent.Primal.Open, ascent.V)},
		[]string{b.dualgap, "check", long, b.solution("long.yaml", ascent.Primal.Open, longV)},
		[]string{b.dualgap, "check", instance, b.solution("optimal.yaml", ascent.Primal.Open, optimal.V)})
	wc, plain, decimals, fractions := runs[0], runs[1], runs[2], runs[3]
	printCheckRow(fmt.Sprintf("3000×3000, %.0f MB", megabytes(instance)), plain, "`wc -w` "+wc.String(), plain.seconds/wc.seconds)
	perByte := (decimals.seconds / megabytes(long)) / (plain.seconds / megabytes(instance))
	printCheckRow(fmt.Sprintf("17-digit costs and duals, %.0f MB", megabytes(long)), decimals, "the first row, per byte", perByte)
	digits := len(optimal.Objective) / 2 // about half of a fraction is its denominator
	printCheckRow(fmt.Sprintf("The exact LP's dual, over %d digits", digits), fractions, "the first row", fractions.seconds/plain.seconds)
}

// checkYAML times a matrix in YAML against a parser written in C.
func (b *bench) checkYAML() {
	matrix := b.generate("koerkel-ghosh", 1000, "b", "yaml")
	solution := b.write("open.yaml", "primal: {open: [1]}\n")
	runs := b.medians(
		[]string{b.dualgap, "check", matrix, solution},
		[]string{b.python, "-c", "import sys, yaml; yaml.load(open(sys.argv[1]), Loader=yaml.CSafeLoader)", matrix})
	ours, peer := runs[0], runs[1]
	printCheckRow("1000×1000 in YAML", ours, "PyYAML's C loader "+peer.String(), ours.seconds/peer.seconds)
}

// model times reading a model file and checking a solution, against CBC's reading alone.
func (b *bench) model() {
	fmt.Print("\n## Reading a model\n\n")
	if !has("cbc") {
		return
	}
	fmt.Println("| Case | dualgap | Peer | Ratio | Memory |\n|---|--:|--:|--:|--:|")
	solution := b.write("open.yaml", "primal: {open: [1]}\n")
	for _, format := range []string{"mps", "lp"} {
		model := b.generate("koerkel-ghosh", b.modelSize, "b", format)
		runs := b.medians([]string{b.dualgap, "check", model, solution}, []string{"cbc", model, "-quit"})
		ours, peer := runs[0], runs[1]
		name := fmt.Sprintf("%d×%[1]d in %s, %.0f MB", b.modelSize, strings.ToUpper(format), megabytes(model))
		printCheckRow(name, ours, fmt.Sprintf("CBC %s, %.0f MB", peer, peer.megabytes), ours.seconds/peer.seconds)
	}
}

// checkStartUp times a tiny case against a program that does nothing.
func (b *bench) checkStartUp() {
	example := b.time(b.dualgap, "example", "erlenkotter")
	nine := b.write("nine.yaml", string(example.output))
	source := b.write("empty.go", "package main\n\nfunc main() {}\n")
	b.time("go", "build", "-o", b.path("empty"), source)
	runs := b.medians([]string{b.dualgap, "check", nine}, []string{b.path("empty")})
	ours, peer := runs[0], runs[1]
	printCheckRow("The nine points", ours, "an empty Go program "+peer.String(), ours.seconds/peer.seconds)
}

// rewrite copies a UflLib file with each cost changed, and returns the copy's path.
func (b *bench) rewrite(path string, change func(string) string) string {
	in, err := os.Open(path) //nolint:gosec // the benchmark's own file
	must(err)
	out, err := os.Create(path + ".long") //nolint:gosec // the benchmark's own file
	must(err)
	const (
		headerLines = 2 // the file's name, and the sizes
		firstCost   = 2 // a row starts with the facility's number and its fixed cost
	)
	lines := bufio.NewScanner(in)
	w := bufio.NewWriter(out)
	for number := 0; lines.Scan(); number++ {
		words := strings.Fields(lines.Text())
		for k := firstCost; number >= headerLines && k < len(words); k++ {
			words[k] = change(words[k])
		}
		w.WriteString(strings.Join(words, " ") + "\n")
	}
	must(errors.Join(lines.Err(), w.Flush(), out.Close(), in.Close()))
	return out.Name()
}

// scale times checks of growing size, up to 15000×15000 as points.
func (b *bench) scale() {
	fmt.Print("\n## Growth\n\n| Euclidean, as points | Costs | Time | Memory | Per cost |\n|---|--:|--:|--:|--:|\n")
	const openEvery = 20 // any feasible solution will do
	for _, n := range []int{1500, 4743, 15000} {
		var open []int
		v := make([]string, n)
		for j := range n {
			v[j] = "100"
			if j%openEvery == 0 {
				open = append(open, j+1)
			}
		}
		ours := b.median(b.dualgap, "check", b.generate("euclidean", n, "b", "yaml"), b.solution("scale.yaml", open, v))
		costs := float64(n) * float64(n)
		fmt.Printf("| %d×%[1]d | %.4g million | %s | %.0f MB | %.0f ns, %.1f bytes |\n", n, costs/1e6, ours, ours.megabytes, ours.seconds*1e9/costs, ours.megabytes*megabyte/costs)
	}
}
