package formats_test

import (
	"runtime/metrics"
	"testing"
	"time"

	"github.com/dualgap/dualgap/certify"
	"github.com/dualgap/dualgap/formats"
)

// The caps on a small file. Fuzzed files are tiny, so all that they allocate counts, and
// not only what is in use at one time.
const (
	maxFuzzTime  = 10 * time.Second
	maxFuzzBytes = 2 << 30
)

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// watchCaps returns a function that fails the test if the work until then passes a cap.
func watchCaps(t *testing.T) func() {
	t.Helper()
	start, before := time.Now(), allocated()
	return func() {
		if took := time.Since(start); took > maxFuzzTime {
			t.Errorf("it took %v", took)
		}
		if bytes := allocated() - before; bytes > maxFuzzBytes {
			t.Errorf("it allocated %d bytes", bytes)
		}
	}
}

// fuzzReader mutates files of one format, which go with the two depots unless they hold
// an instance. Whatever is read must survive a check, and being written and read again.
func fuzzReader(f *testing.F, withDepots bool, seeds ...string) {
	f.Helper()
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	opts := formats.Options{MaxCosts: 10000}
	f.Fuzz(func(t *testing.T, data []byte) {
		defer watchCaps(t)()
		files := []string{"input", string(data), "depots", ufllib}
		if !withDepots {
			files = files[:2]
		}
		doc, err := load(t, opts, files...)
		if err != nil {
			return
		}
		if _, err := certify.Check(t.Context(), doc.Case, certify.Options{}); err != nil && doc.Proof != nil {
			return
		}
		text := written(doc, formats.YAML)
		again, err := formats.Parse(t.Context(), opts, "again", []byte(text))
		if err != nil {
			t.Fatalf("%v, in\n%s", err, text)
		}
		if second := written(again, formats.YAML); second != text {
			t.Fatalf("it is written as\n%s\nand then as\n%s", text, second)
		}
	})
}

func FuzzYAML(f *testing.F) {
	fuzzReader(f, false,
		depots+"primal: {open: [1, 2], assignment: [1, 1, 2]}\ndual: {v: &v [4, 2, 1/3], w: [*v, *v], t: implied}\nclaim: {objective: 11.0, optimal: true}\nmeta: {a: [b]}",
		"name: x\ninstance:\n  fixed_costs: 1\n  points: [[0, 0], [0.3, 4]]\n  scale: 10\n  rounding: nearest\n  facilities: [a, b]\n  demands: [1, 2]\n---\nprimal:\n  y: [true, 1e-7]\n  x: {a: {1: 1, 2: 1}}\n",
		depots+"proof: |\n  dualgap proof 1\n  size 2 3\n  leaf v 4 2 5\n  end\n")
}

func FuzzJSON(f *testing.F) {
	fuzzReader(f, false, `{"name": "a\"\u00e9", "index_base": 0, "instance": {"fixed_costs": [3, "4"], "costs": [[1, 2e0], [8, -7.5]]}, "primal": {"open": [1.0]}, "dual": null}`)
}

func FuzzORLibrary(f *testing.F) {
	fuzzReader(f, false, "2 3\ncapacity 3\n10 4.\n5 1 8\n5 2 7\n5 9 1e+01\n")
}
func FuzzUflLib(f *testing.F) { fuzzReader(f, false, ufllib, zipped(ufllib), wide(ufllib, true)) }
func FuzzOpt(f *testing.F)    { fuzzReader(f, true, "0 0 1 11.00\n") }
func FuzzHiGHS(f *testing.F)  { fuzzReader(f, true, solverFiles["highs"]) }
func FuzzCBC(f *testing.F)    { fuzzReader(f, true, solverFiles["cbc"]) }
func FuzzGLPK(f *testing.F)   { fuzzReader(f, true, solverFiles["glpk"]) }
func FuzzCPLEX(f *testing.F)  { fuzzReader(f, true, solverFiles["cplex"]) }

func FuzzPairs(f *testing.F) {
	fuzzReader(f, true, solverFiles["gurobi"], solverFiles["scip"], solverFiles["miplib"])
}

func FuzzTable(f *testing.F) {
	fuzzReader(f, false, "Title\nsite;f;a;b\nnorth;3;1,5;1.234,5\n\"so;uth\";4;8;7\n", "f,a\n1,2\n3,4\n")
}

func FuzzProof(f *testing.F) {
	fuzzReader(f, true, "dualgap proof 1\nsize 2 3\nbranch 2 v 1/3 -2 5\nleaf\nleaf v 4 2 5\nend\n")
}
