package formats

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/model"
)

// The model has the variables y_i and x_i_j, the rows serve_j for (2) and link_i_j
// for (3), all counted from 1. An instance's own names never enter it.

// requireDecimals returns an error for the first cost that LP and MPS cannot hold.
func requireDecimals(in *model.Instance) error {
	const longest = 255 // what solvers read of a word
	check := func(x exact.Num, where func() string) error {
		switch text := numberText(x); {
		case strings.Contains(text, "/"):
			return fmt.Errorf("%s is %s, which has no finite decimal form, so LP and MPS cannot hold it: multiply all costs by a common denominator", where(), x.Brief())
		case len(text) > longest:
			return fmt.Errorf("%s has more than %d digits, so LP and MPS cannot hold it: round it", where(), longest)
		}
		return nil
	}
	_, n := in.Size()
	for i, f := range in.Fixed {
		if err := check(f, func() string { return "the fixed cost of facility " + in.FacilityLabel(i) }); err != nil {
			return err
		}
		for j := range n {
			if err := check(in.Costs.At(i, j), func() string {
				return fmt.Sprintf("the cost of customer %s at facility %s", in.CustomerLabel(j), in.FacilityLabel(i))
			}); err != nil {
				return err
			}
		}
	}
	return nil
}

func signed(x exact.Num) string {
	if x.Sign() < 0 {
		return "- " + numberText(x.Neg())
	}
	return "+ " + numberText(x)
}

// eachPair calls visit for each facility and customer, counted from 1.
func eachPair(in *model.Instance, visit func(i, j int, cost exact.Num)) {
	m, n := in.Size()
	for i := range m {
		for j := range n {
			visit(i+1, j+1, in.Costs.At(i, j))
		}
	}
}

func writeLP(w *bufio.Writer, doc *Document) error {
	in := doc.Instance
	if err := requireDecimals(in); err != nil {
		return err
	}
	m, n := in.Size()
	w.WriteString("Minimize\n cost:\n")
	for i, f := range in.Fixed {
		fmt.Fprintf(w, " %s y_%d\n", signed(f), i+1)
	}
	eachPair(in, func(i, j int, cost exact.Num) { fmt.Fprintf(w, " %s x_%d_%d\n", signed(cost), i, j) })
	w.WriteString("Subject To\n")
	for j := 1; j <= n; j++ {
		fmt.Fprintf(w, " serve_%d:\n", j)
		for i := 1; i <= m; i++ {
			fmt.Fprintf(w, " + x_%d_%d\n", i, j)
		}
		w.WriteString(" = 1\n")
	}
	eachPair(in, func(i, j int, _ exact.Num) { fmt.Fprintf(w, " link_%d_%d: x_%[1]d_%[2]d - y_%[1]d <= 0\n", i, j) })
	heading, line := "Binary\n", " y_%d\n"
	if doc.Relaxed {
		heading, line = "Bounds\n", " y_%d <= 1\n"
	}
	w.WriteString(heading)
	for i := 1; i <= m; i++ {
		fmt.Fprintf(w, line, i)
	}
	w.WriteString("End\n")
	return nil
}

func writeMPS(w *bufio.Writer, doc *Document) error {
	in := doc.Instance
	if err := requireDecimals(in); err != nil {
		return err
	}
	m, n := in.Size()
	fmt.Fprintf(w, "NAME %s FREE\nROWS\n N cost\n", safeName(doc.Name))
	for j := 1; j <= n; j++ {
		fmt.Fprintf(w, " E serve_%d\n", j)
	}
	eachPair(in, func(i, j int, _ exact.Num) { fmt.Fprintf(w, " L link_%d_%d\n", i, j) })
	w.WriteString("COLUMNS\n")
	marker := func(kind string) {
		if !doc.Relaxed {
			fmt.Fprintf(w, " MARKER 'MARKER' '%s'\n", kind)
		}
	}
	marker("INTORG")
	for i, f := range in.Fixed {
		fmt.Fprintf(w, " y_%d cost %s\n", i+1, numberText(f))
		for j := 1; j <= n; j++ {
			fmt.Fprintf(w, " y_%d link_%[1]d_%d -1\n", i+1, j)
		}
	}
	marker("INTEND")
	eachPair(in, func(i, j int, cost exact.Num) {
		fmt.Fprintf(w, " x_%d_%d cost %s serve_%[2]d 1\n x_%[1]d_%[2]d link_%[1]d_%[2]d 1\n", i, j, numberText(cost))
	})
	w.WriteString("RHS\n")
	for j := 1; j <= n; j++ {
		fmt.Fprintf(w, " RHS serve_%d 1\n", j)
	}
	w.WriteString("BOUNDS\n")
	for i := 1; i <= m; i++ {
		fmt.Fprintf(w, " UP BOUND y_%d 1\n", i)
	}
	w.WriteString("ENDATA\n")
	return nil
}
