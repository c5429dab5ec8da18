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

// solution writes a document with a primal and a dual, and returns its path.
func (b *bench) solution(name string, open []int, v []string) string {
	text := fmt.Sprintf("primal:\n  open: %s\ndual:\n  v: [%s]\n", strings.ReplaceAll(fmt.Sprint(open), " ", ", "), strings.Join(v, ", "))
	must(os.WriteFile(b.path(name), []byte(text), 0o600))
	return b.path(name)
}

func size(path string) float64 {
	info, err := os.Stat(path)
	must(err)
	return float64(info.Size())
}

// check times reading and checking against plain reading.
func (b *bench) check() {
	fmt.Print("\n## Checking\n\n")
	const n = 3000
	instance := b.generate("koerkel-ghosh", n, "c", "ufllib")
	ascent := b.time(b.dualgap, "lp", instance, "--dual", "ascent", "--format", "json").answer()
	optimal := b.time(b.dualgap, "lp", instance, "--format", "json").answer()
	random := rand.New(rand.NewPCG(1, 1))
	lengthen := func(number string) string { return fmt.Sprintf("%s.%013d", number, random.Int64N(1e13)) }
	long, longV := b.rewrite(instance, lengthen), make([]string, n)
	for j, v := range ascent.V {
		var whole int
		_, err := fmt.Sscan(v, &whole)
		must(err)
		longV[j] = lengthen(fmt.Sprint(whole - 1))
	}
	runs := b.medians(
		[]string{"wc", "-w", instance},
		[]string{b.dualgap, "check", instance, b.solution("plain.yaml", ascent.Primal.Open, ascent.V)},
		[]string{b.dualgap, "check", long, b.solution("long.yaml", ascent.Primal.Open, longV)},
		[]string{b.dualgap, "check", instance, b.solution("optimal.yaml", ascent.Primal.Open, optimal.V)})
	wc, plain := runs[0], runs[1]
	fmt.Println("| Case | dualgap | Peer | Ratio | Target | |\n|---|--:|--:|--:|---|---|")
	row := func(name string, ours run, peer string, ratio, target float64) {
		fmt.Printf("| %s | %s | %s | %.2f× | %g× | %s |\n", name, ours, peer, ratio, target, mark(ratio <= target))
	}
	row(fmt.Sprintf("3000×3000, %.0f MB", size(instance)/1e6), plain, "`wc -w` "+wc.String(), plain.seconds/wc.seconds, 3)
	row(fmt.Sprintf("17-digit costs and duals, %.0f MB", size(long)/1e6), runs[2], "the first row, per byte", runs[2].seconds/size(long)/(plain.seconds/size(instance)), 2)
	row(fmt.Sprintf("The exact LP's dual, over %d digits", len(optimal.Objective)/2), runs[3], "the first row", runs[3].seconds/plain.seconds, 2)

	yamlMemory := "not measured without Python"
	if has(b.python) {
		matrix := b.generate("koerkel-ghosh", 1000, "b", "yaml")
		must(os.WriteFile(b.path("open.yaml"), []byte("primal: {open: [1]}\n"), 0o600))
		pair := b.medians([]string{b.dualgap, "check", matrix, b.path("open.yaml")},
			[]string{b.python, "-c", "import sys, yaml; yaml.load(open(sys.argv[1]), Loader=yaml.CSafeLoader)", matrix})
		yaml := pair[0]
		yamlMemory = fmt.Sprintf("%.0f MB, of 500: %s", yaml.megabytes, mark(yaml.megabytes < 500))
		row("1000×1000 in YAML", yaml, "PyYAML's C loader "+pair[1].String(), yaml.seconds/pair[1].seconds, 1)
	}

	must(errors.Join(os.WriteFile(b.path("empty.go"), []byte("package main\n\nfunc main() {}\n"), 0o600),
		os.WriteFile(b.path("nine.yaml"), b.time(b.dualgap, "example", "erlenkotter").output, 0o600)))
	b.time("go", "build", "-o", b.path("empty"), b.path("empty.go"))
	pair := b.medians([]string{b.dualgap, "check", b.path("nine.yaml")}, []string{b.path("empty")})
	row("The nine points", pair[0], "an empty Go program "+pair[1].String(), pair[0].seconds/pair[1].seconds, 5)

	allowed := 16*n*n/1e6 + 50.0
	most := max(plain.megabytes, runs[2].megabytes, runs[3].megabytes)
	fmt.Printf("\nAim of 1× `wc -w`: %s. Memory at 3000×3000: at most %.0f MB, of %.0f allowed: %s. For YAML: %s.\n",
		mark(plain.seconds <= wc.seconds), most, allowed, mark(most < allowed), yamlMemory)
}

// rewrite copies a UflLib file with each cost changed, and returns the copy's path.
func (b *bench) rewrite(path string, change func(string) string) string {
	in, err := os.Open(path) //nolint:gosec // the benchmark's own file
	must(err)
	out, err := os.Create(path + ".long") //nolint:gosec // the benchmark's own file
	must(err)
	lines, w := bufio.NewScanner(in), bufio.NewWriter(out)
	for number := 0; lines.Scan(); number++ {
		words := strings.Fields(lines.Text())
		for k := 2; number >= 2 && k < len(words); k++ {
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
	for _, n := range []int{1500, 4743, 15000} {
		var open []int
		v := make([]string, n)
		for j := range n {
			if v[j] = "100"; j%20 == 0 {
				open = append(open, j+1)
			}
		}
		ours := b.median(b.dualgap, "check", b.generate("euclidean", n, "b", "yaml"), b.solution("scale.yaml", open, v))
		costs := float64(n) * float64(n)
		fmt.Printf("| %d×%[1]d | %.4g million | %s | %.0f MB | %.0f ns, %.1f bytes |\n", n, costs/1e6, ours, ours.megabytes, ours.seconds*1e9/costs, ours.megabytes*1e6/costs)
	}
}
