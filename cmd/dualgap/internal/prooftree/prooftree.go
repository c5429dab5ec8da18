// Package prooftree unfolds a small proof for showing, with the bound at each node.
package prooftree

import (
	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formulas"
	"github.com/dualgap/dualgap/model"
)

// MaxNodes is the size of the largest proof that is worth showing whole.
const MaxNodes = 63

// Row is one node, in preorder.
type Row struct {
	Depth int
	// Choice says what leads here, such as "facility 3 open".
	Choice    string
	Leaf      bool
	OwnVector bool
	// Bound is nil if no v applies, or if every facility is closed.
	Bound *exact.Num
}

// Rows lists the nodes of a proof that the checker has accepted. It returns nil if
// there are more than MaxNodes.
func Rows(in *model.Instance, proof model.Proof) ([]Row, error) {
	var nodes []model.Node
	for node, err := range proof {
		if err != nil || len(nodes) == MaxNodes {
			return nil, err
		}
		nodes = append(nodes, node)
	}
	var rows []Row
	forced := map[int]bool{} // to be open, or closed
	var visit func(choice string, v []exact.Num) error
	visit = func(choice string, v []exact.Num) error {
		node := nodes[len(rows)]
		if node.V != nil {
			v = node.V
		}
		bound, err := boundAt(in, v, forced)
		rows = append(rows, Row{Depth: len(forced), Choice: choice, Leaf: !node.Branch, OwnVector: node.V != nil, Bound: bound})
		for _, side := range []string{" open", " closed"} {
			if node.Branch && err == nil {
				forced[node.Facility] = side == " open"
				err = visit("facility "+in.FacilityLabel(node.Facility)+side, v)
				delete(forced, node.Facility)
			}
		}
		return err
	}
	err := visit("all solutions", nil)
	return rows, err
}

func boundAt(in *model.Instance, v []exact.Num, forced map[int]bool) (bound *exact.Num, err error) {
	if v == nil {
		return nil, nil //nolint:nilnil // a branch need have no bound
	}
	slack, err := formulas.Slacks(in, v, nil)
	total := exact.Total(v)
	for i, s := range slack {
		open, isForced := forced[i]
		if open || !isForced && s.Sign() < 0 {
			total = total.Add(s)
		}
		if open || !isForced {
			bound = &total
		}
	}
	return bound, err
}
